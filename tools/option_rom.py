"""Gives an option ROM its size and checksum.

Usage: option_rom.py INPUT OUTPUT
"""
import sys
from pathlib import Path

SECTOR = 512
SIZE_AT = 2


def main() -> None:
    rom = bytearray(Path(sys.argv[1]).read_bytes())
    sectors = len(rom) // SECTOR + 1  # with room for the checksum
    rom = rom.ljust(sectors * SECTOR, b"\0")
    rom[SIZE_AT] = sectors
    rom[-1] = -sum(rom) % 256
    Path(sys.argv[2]).write_bytes(rom)


if __name__ == "__main__":
    main()
