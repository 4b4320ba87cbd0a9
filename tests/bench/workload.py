"""The text that every benchmark types, as scan codes and as USB reports."""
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


# Set 2's make codes and the HID usages of set 1's codes 02 to 39; 0 where the text has no use.
SET_2 = bytes.fromhex("161E26252E363D3E46454E550000151D242D2C353C43444D545B5A00"
                      "1C1B232B34333B424B4C520E125D1A22212A32313A41494A00000029")
USAGES = bytes.fromhex("1E1F20212223242526272D2E0000141A0815171C180C12132F302800"
                       "041607090A0B0D0E0F33343500311D1B06190511103637380000002C")


def in_set_2(codes: bytes) -> bytes:
    return b"".join(b"\xF0" * (byte >> 7) + SET_2[(byte & 0x7F) - 2:][:1] for byte in codes)


def as_reports(codes: bytes) -> bytes:
    reports, shift = b"", 0
    for byte in codes:
        shift = 2 if byte == 0x2A else 0 if byte == 0xAA else shift
        reports += bytes([shift, 0, USAGES[byte - 2] if types_a_character(byte) else 0]) + bytes(5)
    return reports
