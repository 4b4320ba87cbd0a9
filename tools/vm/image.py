"""Finds out what a file is that the user wants to boot."""
import re
from pathlib import Path

from .serial import Failure

BANNER = "a keyboard layer for x86 kernels"
DEMO_SIZE_MAX = 256 << 20
FLOPPY_SIZES = [size << 10 for size in (160, 180, 320, 360, 720, 1200, 1440, 2880)]
QCOW_MAGIC = b"QFI\xfb"


def start_of(image: Path, size: int) -> bytes:
    try:
        with image.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise Failure(f"{image}: {error.strerror}") from None


def is_demo(image: Path) -> bool:
    """By its banner, with the version. Clack's sources have the same words without it."""
    banner = rb"Clack [0-9.]+: " + BANNER.encode()
    return re.search(banner, start_of(image, DEMO_SIZE_MAX)) is not None


def is_floppy(image: Path, boot_sector: bytes) -> bool:
    """Tutorials often leave a floppy image shorter than the floppy."""
    size = image.stat().st_size
    if image.suffix in (".disk", ".hdd") or size > max(FLOPPY_SIZES):
        return False
    flags = {boot_sector[0x1BE + 16 * partition] for partition in range(4)}
    has_active_partition = flags == {0, 0x80}
    return size in FLOPPY_SIZES or not has_active_partition


def guess_medium(image: Path) -> str:
    start = start_of(image, 0x8006)
    if start[0x8001:] == b"CD001":
        return "cd"
    if start.startswith(QCOW_MAGIC):
        return "disk"
    if start[510:512] == b"\x55\xAA" and not start.startswith(b"\x7fELF"):
        return "floppy" if is_floppy(image, start) else "disk"
    if b"\x02\xB0\xAD\x1B" in start[:8192]:
        return "kernel"
    raise Failure(f"{image}: this is no ISO, boot disk or Multiboot kernel; "
                  "MEDIUM=cd, disk, floppy or kernel boots it all the same")
