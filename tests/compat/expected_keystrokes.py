"""The keystrokes that give another result today than in a release, each with its reason.

docs/upgrading.md tells users of the changes.
"""
from .differences import Keystrokes

LAYOUT = "layout|hotkey"
CTRL = r"\+ctrl"  # either one
ALT = r"\+alt"
CAPS_LOCK = r"\+caps_lock|locks [8A]0"
PRESSED_TWICE = r"\+(\w+);.*\+\1\b"
WORD = r"(..00|00 ..|other\(\S+)(\*\d+)?"  # a key with no character, in bios, dos or editor


def ends_with(step):
    return rf"(^|; )({step})(; ready)?$"


# Changes that are here to stay.
CHANGED = [
    Keystrokes(
        "1.0.0", "an acute or a diaeresis that does not combine types ' or \", as before Space",
        example="layout de; compose dec; +equal; +q",
        needs=(LAYOUT, "compose"),
        was=r".*(B4|A8|3F|EF|F9|\?).*", now=r".*(27|22|'|\").*"),
    Keystrokes(
        "1.0.0", "Ctrl with a character that has no control code goes by the key's US place",
        example="layout de; +ctrl; +bracket_right",
        needs=(LAYOUT, CTRL, r"\+(bracket_right|backslash|less|minus|m)\b|"
               r"(colemak|bepo_afnor|neo).*\+[gpvqw]\b")),
    Keystrokes(
        "1.0.0", "right Ctrl with AltGr goes by the key's US place if there is no control code",
        example="layout cz; +ctrl_r; +alt_r; +a",
        needs=(LAYOUT, r"\+ctrl_r", ALT), was=rf"(down|up)\S+|{WORD}|"),
    Keystrokes(
        "1.0.0", "Ctrl with @ is NUL wherever the layout has that character",
        example="read bios; layout jp; +ctrl; +bracket_left",
        needs=(LAYOUT, CTRL, r"\+bracket_left"), was=WORD, now="0300|00 03|"),
    Keystrokes(
        "1.0.0", "Alt with a letter gives the word of that letter, not of the key's US place",
        example="read bios; layout de; +alt; +y",
        needs=("read (bios|dos|editor)", LAYOUT, ALT), was=f"({WORD})?", now=f"({WORD})?"),
    Keystrokes(
        "1.0.0", "Pause pauses while listening too",
        example="listen on; +pause",
        needs=("listen on", ends_with(r"\+(pause|break)")), now="notice=pause.*"),
    Keystrokes(
        "1.0.0", "while listening, only the records reader loses Ctrl+C and Ctrl+Break",
        example="listen on; console 17; +ctrl; +c",
        needs=("listen on", "console", r"\+break|\+ctrl.*\+(c|pause)\b", "^(?!read records)|busy")),
    Keystrokes(
        "1.0.0", "the editor follows the console's mode, listening or not",
        example="read editor; console 3; +a",
        needs=("read editor", "console (?!17)")),
    Keystrokes(
        "1.0.0", "each keyboard has its own held keys",
        example="+shift; on keys; -shift",
        needs=(r"on (?:keys|usb).*\+.*(?:overrun|scanset)|\+(\w+);.*\bon .*[-+]\1\b",)),
    Keystrokes(
        "1.0.0", "keys that are released together come up in another order",
        example="listen on; +grave_accent; +sysrq; release-all",
        needs=("listen on", ends_with("release-all")),
        was=r".*up\(.* up\(.*", now=r".*up\(.* up\(.*"),
    Keystrokes(
        "1.0.0", "once a keyboard has repeated by itself, the tick repeats only while it does",
        example="+a; wait 30; +a; wait 1200",
        needs=(PRESSED_TWICE, ends_with(r"wait (300|500|600|1200)") + "|busy"), was=".+"),
    Keystrokes(
        "1.0.0", "a new table has the layout's level keys and locks, which format 1 left out",
        example="regenerate; layout de(neo); +caps_lock",
        needs=("regenerate", r"layout (de\(neo\)|de\(e1\)|ca\(multix\)|lv\(apostrophe\))")),
    Keystrokes(
        "1.0.0", "a tap on Alt counts although SysRq is still down",
        example="compose dec; +sysrq; +alt; -alt; +a",
        needs=("compose", r"\+sysrq.*\+alt;.*-alt")),
    Keystrokes(
        "1.0.0", "a layout's Compose key makes no event while Alt is down",
        example="layout de(e1); +alt; +alt_r; +a",
        needs=(r"layout de\(e1\)", r"\+alt;", r"\+alt_r", ends_with(r"\+a")), now=""),
    Keystrokes(
        "1.0.0", "a new table has the characters beyond U+FFFF, which format 1 left out",
        example="regenerate; layout fr(bepo_afnor); +shift; +alt_r; +backslash",
        needs=("regenerate", r"layout fr\(bepo_afnor\)", r"\+shift", ALT, r"\+backslash")),
]

# Results that were wrong in the release.
CORRECTED = [
    Keystrokes(
        "1.0.0", "Colemak's Backspace on the Caps Lock key was reported as a held Caps Lock",
        example="layout us(colemak); +caps_lock",
        needs=(r"layout us\(colemak\)", ends_with(r"\+caps_lock")), was=".*flags=[4-7C-F].*"),
    Keystrokes(
        "1.0.0", "with Caps Lock on, some keys for the micro sign and sharp s typed nothing",
        example="layout de; +caps_lock; +alt_r; +m",
        needs=(LAYOUT, CAPS_LOCK, r"\+(m|s|minus|semicolon|backslash)\b"),
        now=r".*(B5|DF|E6|E1|9F).*|tone=\S+"),
    Keystrokes(
        "1.0.0", "the record of a word from INT 16h had the virtual key of another letter",
        example="read records; layout fr; console 17; int16 0500 1E61",
        needs=("read records", LAYOUT, "int16 0500"), now=r".*vk=41,scan=1E,char=0061.*"),
    Keystrokes(
        "1.0.0", "two dead keys that make a character together typed both accents",
        example="layout cz; compose dec; +equal; +backslash; +e",
        needs=("layout cz", "compose", r"\+equal", r"\+backslash"), now=r".*(0385|3F|\\xCE).*"),
    Keystrokes(
        "1.0.0", "Extkey took back one character, however many the key's definition had typed",
        example='read dos; compose extkey; define 97;"xy"; +a; +ctrl; +grave_accent',
        needs=("read (dos|editor)", "compose extkey", "define", CTRL), was=".*08.*"),
    Keystrokes(
        "1.0.0", "a key with Alt did not end a pause, if compose took it",
        example="compose dec; +pause; +alt; +kp_7; -alt; +a",
        needs=("compose", r"\+(pause|break).*\+alt;.*\+.*-alt")),
    Keystrokes(
        "1.0.0", "a mouse click did not cancel a tap on Alt unless records were being read",
        example="compose dec; +alt; mouse 0 1; -alt; +a",
        needs=("compose", r"\+alt;.*mouse . 1.*-alt")),
    Keystrokes(
        "1.0.0", "the release of Alt+AltGr+Space had another character than its press",
        example="read records; layout lv(apostrophe); console 3; listen on; "
                "+alt_r; +alt; +spc; -spc",
        needs=("read records", r"\+alt;", ends_with("-spc")), now=r"up\(vk=20,scan=39,char=0020.*"),
]

# Results that were right in the release. Mend the library, and remove the entry.
FAULTS = [
    Keystrokes(
        "1.0.0", "on a Japanese layout, Ctrl with the Ro or Yen key no longer gives 1C",
        example="layout jp; +ctrl; +ro",
        needs=("layout jp", CTRL, r"\+(ro|yen)\b")),
    Keystrokes(
        "1.0.0", "with Neo's format 1 table, keypad 0 toggles Insert although Num Lock is on",
        example="layout de(neo); locks 20; +kp_0",
        needs=(r"layout de\(neo\)", ends_with(r"\+kp_0")), now=".*modifiers=.8.*"),
    Keystrokes(
        "1.0.0", "the keyboard's own repeats, and not the settings, decide when a key repeats",
        example="repeat 250 30; +a; wait 500; +a; wait 90",
        needs=(PRESSED_TWICE, "wait")),
]

EXPECTED = CORRECTED + CHANGED + FAULTS
