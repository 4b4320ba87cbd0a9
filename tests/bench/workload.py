"""The text that every benchmark types, as scan set 1."""
from pathlib import Path

TEXT = (Path(__file__).parent.parent / "data/typing.txt").read_text()
TYPED = TEXT.replace("\n", "\r")

ROWS = {0x02: ("1234567890-=", "!@#$%^&*()_+"), 0x10: ("qwertyuiop[]\n", "QWERTYUIOP{}"),
        0x1E: ("asdfghjkl;'`", 'ASDFGHJKL:"~'), 0x2B: ("\\zxcvbnm,./", "|ZXCVBNM<>?"),
        0x39: (" ", "")}


def scan_codes(text: str) -> bytes:
    """Shift is pressed and released around each shifted character."""
    codes = {}
    for first, (plain, shifted) in ROWS.items():
        codes.update({c: bytes([k, k | 0x80]) for k, c in enumerate(plain, first)})
        codes.update({c: bytes([0x2A, k, k | 0x80, 0xAA]) for k, c in enumerate(shifted, first)})
    return b"".join(codes[character] for character in text)


def types_a_character(byte: int) -> bool:
    return byte < 0x80 and byte != 0x2A
