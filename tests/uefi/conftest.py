"""Builds the UEFI files, puts them on an EFI partition, and boots that under OVMF."""
import functools
import shutil
from pathlib import Path

import pytest

from tests.conftest import built_with, run
from tools.vm.hardware import Hardware
from tools.vm.machine import BOOT_SECONDS, Machine
from tools.vm.serial import plain

WORK = Path("build/uefi-tests")
LOADERS = WORK / "loaders"
SYSTEMD_BOOT = LOADERS / "usr/lib/systemd/boot/efi/systemd-bootx64.efi"
# Debian's own build, as it installs it.
GRUB = LOADERS / "usr/lib/grub/x86_64-efi-signed/grubx64.efi.signed"
OVMF = "/usr/share/OVMF/OVMF"
FIRST = "EFI/BOOT/BOOTX64.EFI"

# German keys, under the names that QEMU has for their places.
PASSPHRASE = "zy@<>|^/"
PASSPHRASE_KEYS = "y z alt_r-q less shift-less alt_r-less grave_accent spc shift-7"
UNLOCK = "cryptomount -a\nls\n"  # for GRUB
GREETING = "Clack: layout de."

either_keyboard = pytest.mark.parametrize("keyboard", ["ps2", "usb"])


@functools.cache
def uefi(*settings):
    return built_with("uefi", "UEFI_OUTPUT", WORK, settings)


def driver(*settings):
    return uefi(*settings or ["LAYOUT=de"]) / "clack-driver.efi"


def application(*settings):
    return uefi("LAYOUT=de", *settings) / "clack-boot.efi"


def partition(path, files):
    """A FAT image. A file is given by its text, or by the path to copy."""
    tree = path.with_suffix(".files")
    for name, content in files.items():
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        (tree / name).write_bytes(
            content.encode() if isinstance(content, str) else content.read_bytes())
    run("/sbin/mkfs.fat", "-C", path, 16 * 1024)
    run("mcopy", "-s", "-i", path, *tree.iterdir(), "::")
    return path


def flash(folder, secure_boot):
    """QEMU's options for an OVMF that keeps its variables. Secure Boot has Microsoft's keys."""
    kind = "_4M.ms.fd" if secure_boot else "_4M.fd"
    shutil.copy(f"{OVMF}_VARS{kind}", folder / "variables")
    return ["-M", "q35,smm=on", "-global", "driver=cfi.pflash01,property=secure,value=on"
            ] * secure_boot + [
        "-drive", f"if=pflash,format=raw,readonly=on,file={OVMF}_CODE{kind}",
        "-drive", f"if=pflash,format=raw,file={folder}/variables"]


class Pc(Machine):
    """OVMF copies its screen to COM1, and takes keys from there too."""

    def __init__(self, folder, files, keyboard="ps2", options=(), stick=False, secure_boot=False):
        super().__init__(partition(folder / "efi.disk", files),
                         [*flash(folder, secure_boot), *options],
                         hardware=Hardware(keyboard=keyboard, stick=stick, own_kernel=True))

    def unlock(self):
        self.shows("Enter passphrase")
        self.press(PASSPHRASE_KEYS + " ret")

    def shows(self, text):
        """Waits for text, whatever colours and cursor moves lie within it."""
        self.serial.expect(lambda: text in plain(self.serial.unread), text, BOOT_SECONDS)
        before, _, self.serial.unread = plain(self.serial.unread).partition(text)
        return before


class Shell(Pc):
    """With nothing to boot, OVMF starts its Shell."""

    def wait_for_boot(self):
        self.shows("any other key to continue")
        self.serial.send("\x1b")
        self.prompt = "Shell> "
        self.shows(self.prompt)

    def command(self, line, prompt=None):
        self.prompt = prompt or self.prompt
        self.serial.send(line + "\r")
        return self.shows(self.prompt)
