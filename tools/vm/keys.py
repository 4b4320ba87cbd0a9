"""QEMU's names for the keys of a US keyboard."""
import string

_UNSHIFTED = dict(zip("-=[];'`\\,./ \n\t", (
    "minus equal bracket_left bracket_right semicolon apostrophe grave_accent backslash "
    "comma dot slash spc ret tab").split()))
_UNSHIFTED.update({character: character for character in string.ascii_lowercase + string.digits})
_SHIFTED = dict(zip(string.ascii_uppercase + '!@#$%^&*()_+{}:"~|<>?',
                    string.ascii_lowercase + "1234567890-=[];'`\\,./"))


def chord_for(character: str) -> str | None:
    """The keys that type a character, such as shift-a; None if no key does."""
    if character in _SHIFTED:
        return "shift-" + _UNSHIFTED[_SHIFTED[character]]
    return _UNSHIFTED.get(character)
