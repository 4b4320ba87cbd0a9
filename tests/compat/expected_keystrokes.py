"""The keystrokes that give another result today than in a release, each with its reason.

docs/upgrading.md tells users of the changes.
"""
from .differences import Keystrokes

LAYOUT = "layout|hotkey"
CTRL = r"\+ctrl"  # either one
ALT = r"\+alt"
CAPS_LOCK = r"\+caps_lock|locks [8A]0"
BOTH = "1.0.0 1.1.0"
UNREAD = "busy|read held|read records(?!.*console)"  # the queue is not read, so it can fill
ONE_BELL = r"tone=1760/62(?!\*)"
ANY_KEY = r"\w+"
MODIFIER = r"(?:shift|ctrl|alt)(?:_r)?|meta_[lr]|\w+_lock"
# The keys that may have no release. Num Lock's place is one of them, and on Neo it types.
MAY_LACK_RELEASE = r"f\d+|left|right|up|down|home|end|pgup|pgdn|delete|menu|volumeup|num_lock"
WORD = r"(..00|00 ..|other\(\S+)(\*\d+)?"  # a key with no character, in bios, dos or editor


def ends_with(step):
    return rf"(^|; )({step})(; ready)?$"


def sent_again(keys, times=1, after=""):
    """One of the keys is pressed, and then sent again with no release in between."""
    still_down = r"(?:(?!-\1\b).)*"
    return rf"\+({keys})\b" + rf"{still_down}{after}{still_down}\+\1\b" * times


# Changes that are here to stay.
CHANGED = [
    Keystrokes(
        "1.0.0", "an acute or a diaeresis that does not combine types ' or \", as before Space",
        example="layout de; compose dec; +equal; +q",
        needs=(LAYOUT, "compose"),
        was=r".*(B4|A8|3F|EF|F9|\?).*", now=r".*(27|22|'|\").*"),
    Keystrokes(
        "1.0.0", "Ctrl with a character that has no control code goes by place at [, \\ and ]",
        example="layout de; +ctrl; +bracket_right",
        needs=(LAYOUT, CTRL, r"\+(bracket_left|bracket_right|backslash|less)\b"),
        now=r".*(1[BCD]|\^[][\\]).*"),
    Keystrokes(
        BOTH, "on a Latin layout, Ctrl goes by the key's character and not by its US place",
        example="layout de(neo); +ctrl; +c",
        needs=(r"(layout|hotkey( \S+)?) (?!us\b(?!\()|ru\b)", CTRL + r"|remap \w+ ctrl")),
    Keystrokes(
        BOTH, "left Ctrl with AltGr is Ctrl, on a layout that is not Latin too",
        example="layout gr; +ctrl; +alt_r; +e",
        needs=(LAYOUT, r"\+ctrl\b", r"\+alt_r")),
    Keystrokes(
        "1.1.0", "the terminal reader has X11's control codes, and none of the BIOS's own",
        example="read tty; +ctrl; +minus",
        needs=("read tty", CTRL,
               r"\+(minus|2|6|equal|bracket_left|bracket_right|backslash|less)\b")),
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
        "1.0.0", "a listener with no records stage sees the key that ends a pause",
        example="+pause; listen on; +a",
        needs=(r"\+(pause|break);.*listen on",), was="notice=resume.*",
        only=r"down\S+silent\)"),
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
        "1.0.0", "each keyboard has its own Pause and PrintScreen, under either name",
        example="+break; on usb; +pause",
        needs=(r"\+(pause|break);.*\bon .*\+(pause|break)$|"
               r"\+(print|sysrq);.*\bon .*\+(print|sysrq)$",), was=""),
    Keystrokes(
        "1.0.0", "keys that are released together come up in another order",
        example="listen on; +grave_accent; +sysrq; release-all",
        needs=("listen on", ends_with("release-all|overrun|scanset .")),
        was=r".*up\(.* up\(.*", now=r".*up\(.* up\(.*"),
    Keystrokes(
        "1.0.0", "a new table has the layout's level keys and locks, which format 1 left out",
        example="regenerate; layout de(neo); +caps_lock",
        needs=("regenerate", r"layout (de\(neo\)|de\(e1\)|ca\(multix\)|lv\(apostrophe\))")),
    Keystrokes(
        "1.0.0", "a layout's Compose key makes no event while Alt is down",
        example="layout de(e1); +alt; +alt_r; +a",
        needs=(r"layout de\(e1\)", r"\+alt;", r"\+alt_r", ends_with(r"\+a")), now=""),
    Keystrokes(
        "1.0.0", "a new table has the characters beyond U+FFFF, which format 1 left out",
        example="regenerate; layout fr(bepo_afnor); +shift; +alt_r; +backslash",
        needs=("regenerate", r"layout fr\(bepo_afnor\)", r"\+shift", ALT, r"\+backslash")),
    Keystrokes(
        BOTH, "a right Alt that is held stays Alt or AltGr when the layout changes",
        example="+alt_r; layout de",
        needs=(r"\+alt_r.*(layout|hotkey)|hotkey.*\+alt_r.*(-alt|-shift|-a$|\+spc)",),
        only=r"(?<=modifiers=)[01]|^modifiers=[01]...$"),
    Keystrokes(
        BOTH, "AH=12h does not show a Ctrl or lock key that has another job",
        example="compose key ctrl_r; +ctrl_r",
        needs=(r"compose key ctrl_r.*\+ctrl_r|layout de\(neo\).*\+num_lock",),
        was=r".*flags=\w+", only=r"flags=\w+"),
    Keystrokes(
        BOTH, "AH=12h does not show a SysRq that only ended a pause",
        example="+pause; +sysrq",
        needs=(ends_with(r"\+(sysrq|print)"),),
        was="notice=resume flags=[89A-F]...", now="notice=resume"),
    Keystrokes(
        BOTH, "a repeat that types nothing makes no event",
        example="layout de; listen on; +grave_accent; wait 500",
        needs=("listen on",), was=".*silent,repeat.*", only=r"down\S+silent,repeat\)\S*"),
    Keystrokes(
        BOTH, "repeats do not pile up for other readers while the records stage listens",
        example="listen on; console 17; busy; +e; wait 500; ready",
        needs=("^(?!read records)", "listen on", "console", "busy.*ready$",
               "wait|" + sent_again(ANY_KEY)),
        was=r".*\*\d+.*", only=r"\*\d+"),
    Keystrokes(
        BOTH, "a repeat behind an unread keystroke takes no room in the queue",
        example="compose multi; listen on; console 0; busy" + "; +a; -a" * 4 +
                "; +9; +alt; -alt; +x; +x; +alt; -alt; +s",
        needs=("listen on", "console", sent_again(ANY_KEY), UNREAD), was=".*tone.*", only=ONE_BELL),
    Keystrokes(
        BOTH, "unread events that type nothing do not hold a repeat back",
        example="layout de; compose multi; listen on; busy; +equal; wait 1200; ready",
        needs=("listen on", "busy.*ready$", "wait|" + sent_again(ANY_KEY)),
        was=r"(\S+silent\)\S* ?)+", only=r"down\([^)]*repeat[^)]*\)(?<!silent,repeat\))"),
    Keystrokes(
        BOTH, "a repeat stops if the level turns a key with no character into one that has one",
        example="layout ca(multix); +alt_r; +u; -alt_r; wait 600",
        needs=(r"layout ca\(multix\)", r"\+(alt_r|ctrl_r); \+\w+; -\1; (wait \d+|\+\w+)$"),
        was=r"down\(\S+char=\S+,repeat\)\S*", now=""),
    Keystrokes(
        BOTH, "a held Shift+Tab does not go on as Tab",
        example="+shift; +tab; -shift; wait 600",
        needs=(r"\+(shift|shift_r);.*\+tab;.*-\1; (wait \d+|\+tab)(; ready)?$",),
        was=".*09.*", now=""),
    Keystrokes(
        "1.1.0", "a new press of a key that is still down gets a new job",
        example="layout de(neo); locks 20; +c; +less; +c",
        needs=(r"layout (de\(neo\)|us\(colemak\))",
               r"\+(\w+); (\+(alt_r|less|backslash|caps_lock|shift|num_lock); )+\+\1$"),
        now=r"(?!.*repeat).+"),
    Keystrokes(
        "1.1.0", "a held key keeps its job when the level changes",
        example="layout de(neo); +less; +e; -less; +e",
        needs=(r"layout de\(neo\)", r"\+(less|alt_r);.*\+\w+;.*-\1; (\+|wait)"),
        now=r"down\(key=[CD].,mods=....,repeat\)\S*"),
    Keystrokes(
        "1.1.0", "a key that is remapped to Pause gives Break with Ctrl",
        example="remap menu pause; +ctrl; +menu",
        needs=("remap menu pause", CTRL, ends_with(r"\+menu")), now=".*notice=break.*"),
    Keystrokes(
        "1.1.0", "a disabled key makes no event",
        example="listen on; remap q none; +q; -q",
        needs=("listen on", r"remap q none.*\+q"),
        only=r"up\((key=10|vk=..,scan=10),\S+"),
    Keystrokes(
        "1.1.0", "a disabled key takes no room in the queue",
        example="read held; listen on; remap q none; +q; -q" + "; +a; -a" * 8,
        needs=("listen on", r"remap q none.*\+q", UNREAD), was=".*tone.*", only=ONE_BELL),
    Keystrokes(
        "1.1.0", "in a record, a level key does not show as left Ctrl",
        example="read records; layout de(neo); console 0; +caps_lock; +z",
        needs=("read records", r"layout (de\(neo\)|lv\(apostrophe\))",
               r"\+(caps_lock|backslash|apostrophe)|remap ctrl caps_lock.*\+ctrl"),
        was=r".*state=...[8-F].*", now=r".*state=...[0-7].*", only=r"(?<=state=...)."),
]

# Changes in who times the repeats: the tick or the keyboard.
REPEATS = [
    Keystrokes(
        BOTH, "a held key that comes again after only a modifier is repeating, as on a desktop",
        example="+c; +shift; +c",
        needs=(rf"\+(\w+);(?:(?!-\1\b).)*\+({MODIFIER});(?:(?!-\1\b).)*\+\1\b",)),
    Keystrokes(
        BOTH, "the tick times a key that may have no release while its keyboard repeats it",
        example="+menu; +menu; wait 30; +menu",
        needs=(sent_again(MAY_LACK_RELEASE, times=2), "wait")),
    Keystrokes(
        BOTH, "a key that may have no release is pressed anew if it comes again after 125 ms",
        example="+f6; wait 250; +f6",
        needs=(sent_again(MAY_LACK_RELEASE, after="wait") + "(; ready)?$",),
        now=r"(?!.*repeat\)$).+"),
    Keystrokes(
        BOTH, "the new press of a key that may have no release takes room in the queue",
        example="read held; listen on; +f6; wait 250; +f6" + "; +a; -a" * 7 + "; +a",
        needs=(sent_again(MAY_LACK_RELEASE, after="wait"), UNREAD), now=".*tone.*", only=ONE_BELL),
    Keystrokes(
        BOTH, "a keyboard that repeats by itself times a key that may have no release",
        example="+c; +c; wait 30; +c; +home; +home",
        needs=(sent_again(ANY_KEY), "wait",
               rf"\+({MAY_LACK_RELEASE}); (wait \d+; )*\+\1(; ready)?$"),
        now=".+"),
    Keystrokes(
        "1.0.0", "on a keyboard that repeats, the tick leaves a key that may have no release",
        example="+c; +c; wait 30; +c; +delete; wait 600",
        needs=(sent_again(ANY_KEY), rf"\+({MAY_LACK_RELEASE})(; wait \d+)+(; ready)?$"),
        was="(?!flags).+", now=""),
    Keystrokes(
        BOTH, "the tick times a media key that has been seen to come up",
        example="+menu; -menu; +menu; +menu; wait 90; +menu",
        needs=(r"-(menu|volumeup)\b", sent_again(ANY_KEY), "wait",
               r"\+(menu|volumeup)(; wait \d+)*(; ready)?$")),
    Keystrokes(
        "1.1.0", "the tick goes on repeating after the keyboard has sent a key again",
        example="repeat 250 30; +a; wait 500; +a; wait 90",
        needs=(sent_again(ANY_KEY), ends_with(r"wait \d+")), was="", now=".+"),
    Keystrokes(
        "1.1.0", "an unread record counts the tick's repeats of a key that was sent again",
        example="read records; console 17; listen on; busy; wait 10; +g; +g; wait 1200; ready",
        needs=("read records", "busy", sent_again(ANY_KEY), r"wait \d+; ready$"),
        was=r".*count=1\)", only=r"count=\d+"),
    Keystrokes(
        "1.1.0", "a key that types is not pressed anew by the keyboard's first repeat",
        example="+i; wait 500; +i; +k; wait 250; +k",
        needs=(sent_again(ANY_KEY) + ".*wait", r"\+(\w+); (wait \d+; )+\+\1$"),
        was=r"(?!.*repeat\)$).+", now=""),
    Keystrokes(
        "1.1.0", "the keyboard's first repeat of a key that types is dropped for a slow reader",
        example="+4; wait 30; +4; busy; +k; wait 250; +k; ready",
        needs=(sent_again(ANY_KEY) + ".*wait", "busy", r"\+(\w+); (wait \d+; )+\+\1; ready$"),
        was=r".*\*2", only=r"\*2$"),
    Keystrokes(
        "1.1.0", "the keyboard's first repeat of a key that types takes no room in the queue",
        example="read held; listen on; +4; wait 30; +4; +k; wait 250; +k" + "; +a; -a" * 7,
        needs=(sent_again(ANY_KEY) + ".*wait", r"\+(\w+); (wait \d+; )+\+\1;", UNREAD),
        was=".*tone.*", only=ONE_BELL),
    Keystrokes(
        "1.0.0", "a key is not released after a second of silence from its keyboard",
        example="+a; wait 30; +a; wait 1200",
        needs=(sent_again(ANY_KEY), ends_with(r"wait 1200|wait \d+; wait \d+")),
        only=r"\*\d+|(modifiers=|flags=|up\(|notice=sysrq-up)\S*"),
    Keystrokes(
        "1.0.0", "the tick stops when a keyboard has repeated a key twice and then falls silent",
        example="+a; +a; wait 30; +a; wait 600",
        needs=(sent_again(ANY_KEY, times=2), ends_with(r"wait \d+")), was=".+"),
]

# Results that were wrong in the release.
CORRECTED = [
    Keystrokes(
        "1.1.0", "a USB keyboard's press of a modifier or lock was lost while another held it",
        example="on usb; +caps_lock; on usb2; +caps_lock",
        needs=(r"on usb2?;.*\+(\w+);.*on usb2?;.*\+\1\b",), was=""),
    Keystrokes(
        "1.1.0", "a key with no release worked only once, if its given job does not repeat",
        example="remap menu pause; +menu; +n; +menu",
        needs=(r"remap menu pause|layout de\(neo\)|hotkey", sent_again("menu|alt_r")), was=""),
    Keystrokes(
        "1.1.0", "Alt with a disabled key counted as a tap on Alt",
        example="compose dec; remap q none; +alt; +q; -alt; +a",
        needs=("compose", "remap q none", r"\+alt;.*\+q;.*-alt\b")),
    Keystrokes(
        "1.0.0", "Colemak's Backspace on the Caps Lock key was reported as a held Caps Lock",
        example="layout us(colemak); +caps_lock",
        needs=(r"layout us\(colemak\)", ends_with(r"\+caps_lock")), was=".*flags=[4-7C-F].*"),
    Keystrokes(
        "1.0.0", "with Caps Lock on, some keys for the micro sign and sharp s typed nothing",
        example="layout de; +caps_lock; +alt_r; +m",
        needs=(LAYOUT, CAPS_LOCK, r"\+(m|s|minus|semicolon|backslash|apostrophe)\b"),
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
    Keystrokes(
        BOTH, "SysRq without Alt spoiled the next tap on Alt",
        example="compose extkey; +sysrq; +alt; -alt; +a",
        needs=("compose", r"^[^+]*\+sysrq; \+alt; -alt; ")),
    Keystrokes(
        "1.1.0", "on Neo, left Shift on two keyboards counted as both Shifts, and then stuck",
        example="layout de(neo); +shift; on keys; +shift",
        needs=(r"layout de\(neo\)", r"\+(shift|shift_r);.*\bon .*\+\1$"),
        was="notice=leds.*", now=""),
    Keystrokes(
        "1.0.0", "multichar took back other text if the key was defined as a cursor key",
        example="read editor; layout fr; compose multi; define 101;0;75; +k; +less; +alt; -alt; "
                "+e; +bracket_left",
        needs=("read (dos|editor)", "compose multi", r"define 101;0;75.*\+e\b"), was=".*08.*"),
    Keystrokes(
        "1.1.0", "on a Japanese layout, Ctrl with the Ro or Yen key did not give 1C",
        example="layout jp; +ctrl; +ro",
        needs=("layout jp", CTRL, r"\+(ro|yen)\b"), now=r".*(1C|\^\\).*"),
    Keystrokes(
        "1.1.0", "on Neo, keypad 0 toggled Insert although Num Lock was on",
        example="layout de(neo); locks 20; +kp_0",
        needs=(r"layout de\(neo\)", ends_with(r"\+kp_0")), was=".*modifiers=.8.*",
        now="(?!.*modifiers).*"),
]

EXPECTED = CORRECTED + CHANGED + REPEATS
