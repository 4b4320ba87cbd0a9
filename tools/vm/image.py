"""Finds out what a file is that the user wants to boot."""
from pathlib import Path

from .serial import Failure

BANNER = "a keyboard layer for x86 kernels"
DEMO_SIZE_MAX = 256 << 20
FLOPPY_SIZE_MAX = 2880 << 10
QCOW_MAGIC = b"QFI\xfb"


def start_of(image: Path, size: int) -> bytes:
    try:
        with image.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise Failure(f"{image}: {error.strerror}") from None


def is_demo(image: Path) -> bool:
    return BANNER.encode() in start_of(image, DEMO_SIZE_MAX)


def guess_medium(image: Path) -> str:
    start = start_of(image, 0x8006)
    if start[0x8001:] == b"CD001":
        return "cd"
    if start.startswith(QCOW_MAGIC):
        return "disk"
    if start[510:512] == b"\x55\xAA" and not start.startswith(b"\x7fELF"):
        is_small = image.stat().st_size <= FLOPPY_SIZE_MAX
        return "floppy" if is_small and image.suffix not in (".disk", ".hdd") else "disk"
    if start.startswith(b"\x7fELF") or b"\x02\xB0\xAD\x1B" in start[:8192]:
        return "kernel"
    raise Failure(f"{image}: this is no ISO, boot disk or Multiboot kernel; "
                  "MEDIUM=cd, disk, floppy or kernel boots it all the same")
