"""Writes the demo's font as C, from the VGA console fonts in Debian's console-setup-linux."""
import gzip
import struct
from pathlib import Path
from typing import Iterator

FONTS = Path("/usr/share/consolefonts")
# No one font has every script. The first to have a character supplies it.
NAMES = ["Uni2", "Uni1", "FullCyrSlav", "FullGreek", "Lat38", "Lat7", "Lat2", "Hebrew", "Arabic"]
LOOKALIKES = {"►": "▶", "◄": "◀"}  # of code page 437, which the fonts have under other names
HEIGHT = 16
HAS_512_GLYPHS = 0x01
END_OF_GLYPH = 0xFFFF

NOTICE = """/* Generated from the VGA16 fonts of Debian's console-setup (u_vga16.bdf).
 *
 * Copyright (c) 2000, 2001 by Dmitry Bolkhovityanov. All Rights Reserved. Permission is hereby
 * granted, free of charge, to deal in the font without restriction, provided that this copyright
 * and permission notice is included. It is provided "as is", without warranty of any kind. The
 * whole notice is on the ISO, in licenses/console-setup-linux.txt. */
#include "kernel/console/glyphs.h"
"""


def read_psf1(path: Path) -> Iterator[tuple[int, bytes]]:
    """Each character of a PSF version 1 font, with its rows."""
    data = gzip.decompress(path.read_bytes())
    if data[:2] != b"\x36\x04" or data[3] != HEIGHT:
        raise SystemExit(f"error: {path} is not an 8 by 16 PSF font")
    count = 512 if data[2] & HAS_512_GLYPHS else 256
    glyph = 0
    for (character,) in struct.iter_unpack("<H", data[4 + count * HEIGHT:]):
        if character == END_OF_GLYPH:
            glyph += 1
        else:
            yield character, data[4 + glyph * HEIGHT:][:HEIGHT]


def main() -> None:
    glyphs: dict[int, bytes] = {}
    for name in NAMES:
        for character, rows in read_psf1(FONTS / f"{name}-VGA16.psf.gz"):
            glyphs.setdefault(character, rows)
    for missing, lookalike in LOOKALIKES.items():
        glyphs.setdefault(ord(missing), glyphs[ord(lookalike)])
    print(NOTICE)
    print("const struct font_glyph font_glyphs[] = {")
    for character, rows in sorted(glyphs.items()):
        print(f"    {{0x{character:04X}, {{{', '.join(f'0x{row:02X}' for row in rows)}}}}},")
    print(f"}};\n\nconst size_t font_glyph_count = {len(glyphs)};")


if __name__ == "__main__":
    main()
