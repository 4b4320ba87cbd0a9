"""QEMU's names for the keys of a US keyboard."""
import re
import string

_UNSHIFTED = dict(zip("-=[];'`\\,./ \n\t", (
    "minus equal bracket_left bracket_right semicolon apostrophe grave_accent backslash "
    "comma dot slash spc ret tab").split()))
_UNSHIFTED.update({character: character for character in string.ascii_lowercase + string.digits})
_SHIFTED = dict(zip(string.ascii_uppercase + '!@#$%^&*()_+{}:"~|<>?',
                    string.ascii_lowercase + "1234567890-=[];'`\\,./"))

# What is printed on the keys, and what other tools call them.
OTHER_NAMES = {other: name for name, others in {
    "ret": "enter return", "spc": "space", "esc": "escape", "delete": "del", "insert": "ins",
    "pgup": "pageup page_up", "pgdn": "pagedown page_down", "caps_lock": "caps capslock",
    "num_lock": "numlock", "scroll_lock": "scrolllock", "ctrl": "control", "alt_r": "altgr",
    "meta_l": "win windows super meta", "print": "printscreen print_screen", "pause": "break",
    "dot": "period", "equal": "equals", "grave_accent": "grave"}.items()
    for other in others.split()}


def chord_for(character: str) -> str | None:
    """The keys that type a character, such as shift-a; None if no key does."""
    if character in _SHIFTED:
        return "shift-" + _UNSHIFTED[_SHIFTED[character]]
    return _UNSHIFTED.get(character)


def name_of(word: str) -> str:
    """QEMU's name for a key that a person has named."""
    word = word.lower()
    return OTHER_NAMES.get(word, _UNSHIFTED.get(word, word))


def keys_of(chord: str) -> list[str]:
    """QEMU's names for the keys of a chord, such as ctrl-c, Ctrl+C or ctrl--. A sign means the keys
    that type it, and so does a letter by itself."""
    *modifiers, key = re.findall(r"(.[^-+]*)[-+]?", chord)
    if len(key) == 1 and not (modifiers and key.isalpha()):
        *shift, key = (chord_for(key) or key).split("-")
        modifiers += shift
    return [name_of(word) for word in [*modifiers, key]]


def is_scan_code(name: str) -> bool:
    """As in QEMU's monitor: a code of set 1, plus 0x80 for one with an E0 prefix."""
    return re.fullmatch("0x[0-9a-f]{1,2}", name) is not None
