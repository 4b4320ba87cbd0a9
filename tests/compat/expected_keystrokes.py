"""The keystrokes that give another result today than in a release, each with its reason."""
from .differences import Keystrokes

CTRL = r"\+ctrl"  # either one
ALT = r"\+alt"
ANOTHER_KEYBOARD = r"\bon (keys|usb|bytes)"
PRESSED_TWICE = r"\+(\w+);.*\+\1\b"


def ends_with(step):
    return rf"(^|; )({step})$"


EXPECTED = [
    Keystrokes(
        "1.0.0", "Ctrl with a character that has no control code goes by the key's US place",
        example="layout de; +ctrl; +bracket_right",
        needs=(r"layout|hotkey", CTRL, r"\+(bracket_\w+|backslash|less|minus|m|ro|yen)\b"),
        now=r".*(1[BCDF]|0D|\^.|line=).*"),
    Keystrokes(
        "1.0.0", "Alt with a letter gives the word of that letter, not of the key's US place",
        example="read bios; layout de; +alt; +y",
        needs=("read (bios|dos|editor)", "layout|hotkey", ALT),
        was=r"(..00|00 ..|other\S+)(\*\d+)?", now=r"(..00|00 ..|other\S+)(\*\d+)?"),
    Keystrokes(
        "1.0.0", "an acute or a diaeresis that does not combine types ' or \", as before Space",
        example="layout de; compose dec; +equal; +q",
        needs=("layout|hotkey", "compose"),
        was=r".*(B4|A8|3F|EF|F9).*", now=r".*(27|22|'|\").*"),
    Keystrokes(
        "1.0.0", "Pause pauses while listening too",
        example="listen on; +pause",
        needs=("listen on", ends_with(r"\+(pause|break)")), now="notice=pause.*"),
    Keystrokes(
        "1.0.0", "while listening, only the records reader loses Ctrl+C and Ctrl+Break",
        example="listen on; console 17; +ctrl; +c",
        needs=("^(?!read records)", "listen on", "console", r"\+break|\+ctrl")),
    Keystrokes(
        "1.0.0", "the editor follows the console's mode, listening or not",
        example="read editor; console 3; +a",
        needs=("read editor", "console (?!17)")),
    Keystrokes(
        "1.0.0", "each keyboard has its own held keys",
        example="+shift; on keys; -shift",
        needs=(ANOTHER_KEYBOARD, r"overrun|scanset|\+(\w+);.*\bon .*[-+]\1\b")),
    Keystrokes(
        "1.0.0", "once a keyboard has repeated by itself, the tick repeats only while it does",
        example="+a; wait 30; +a; wait 1200",
        needs=(PRESSED_TWICE, "wait")),
    Keystrokes(
        "1.0.0", "a new table has the layout's level keys and locks, which format 1 left out",
        example="layout de(neo); regenerate; +caps_lock",
        needs=("regenerate", r"layout (de\(neo\)|de\(e1\)|ca\(multix\)|lv\(apostrophe\))")),
    Keystrokes(
        "1.0.0", "Colemak's Backspace on the Caps Lock key is not reported as a held Caps Lock",
        example="layout us(colemak); +caps_lock",
        needs=(r"layout us\(colemak\)", ends_with(r"\+caps_lock")),
        was=".*flags=[4-7C-F].*"),
]
