"""The firmware under programs that know nothing of it."""
import os

import pytest

from tests.bochs import Bochs
from tests.conftest import luks_volume, run
from tools.vm.machine import Machine

from .conftest import firmware, monitor_image, rom_option


def test_grub_unlocks_luks_with_a_german_passphrase(tmp_path):
    (tmp_path / "iso/boot/grub").mkdir(parents=True)
    (tmp_path / "iso/boot/grub/grub.cfg").write_text("insmod luks\ncryptomount hd0\nls\n")
    run("grub-mkrescue", "-o", tmp_path / "grub.iso", "-d", "/usr/lib/grub/i386-pc", "--fonts=",
        "--locales=", "--themes=", tmp_path / "iso")
    options = [*luks_volume(tmp_path, "yz@"), "-boot", "d"]
    for rom, expected in ((rom_option("LAYOUT=de"), "(crypto0)"), ([], "access denied")):
        with Machine(tmp_path / "grub.iso", options + rom) as machine:
            machine.expect_screen("Enter passphrase")
            machine.press("z y alt_r-q ret")
            machine.expect_screen(expected)


def test_syslinux_takes_an_accented_word(tmp_path):
    image = tmp_path / "syslinux.img"
    (tmp_path / "syslinux.cfg").write_text("PROMPT 1\nDEFAULT none\n")
    run("/sbin/mkfs.fat", "-C", image, 1440)
    run("syslinux", "--install", image)
    run("mcopy", "-i", image, tmp_path / "syslinux.cfg", "::")
    with Machine(image, rom_option("LAYOUT=de")) as machine:
        machine.expect_screen("boot:")
        machine.press("c a f equal e spc y bracket_left g e")
        machine.expect_screen("boot: café züge")


@pytest.mark.parametrize("installed_by", ["rom", "boot image"])
def test_on_bochs(installed_by, tmp_path):
    folder = firmware("LAYOUT=de")
    settings = f"""floppya: 1_44={monitor_image()}, status=inserted
                   boot: floppy
                   optromimage1: file={folder / "clack.rom"}, address=0xd0000"""
    if installed_by == "boot image":
        disk = tmp_path / "disk"
        disk.write_bytes(monitor_image().read_bytes().ljust(4 * 16 * 63 * 512, b"\0"))
        settings = f"""floppya: 1_44={folder / "clack-boot.img"}, status=inserted, write_protected=1
                       boot: floppy
                       ata0-master: type=disk, path={disk}, cylinders=4, heads=16, spt=63"""
    with Bochs(tmp_path, settings) as bochs:
        bochs.expect("ran\n")
        # Bochs presses the keys that have these characters on a US keyboard.
        for typed, word in (("y", "157A"), ("Z", "2C59"), ("=e", "0082"), ("[", "1A81"),
                            ("1", "0231"), ("\t", "0F09"), (" ", "3920")):
            os.write(bochs.screen, typed.encode())
            assert bochs.expect(" ") == word
