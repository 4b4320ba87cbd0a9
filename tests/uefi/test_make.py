"""What `make uefi` writes, and what it refuses."""
import subprocess

import pytest

from tests.conftest import OUTSIDE, run

from .conftest import application, driver


def make(folder, *settings):
    return subprocess.run(["make", "uefi", f"UEFI_OUTPUT={folder}", *settings], env=OUTSIDE,
                          capture_output=True, text=True)


@pytest.mark.parametrize("setting, words", [
    ("LAYOUT=nowhere", "nowhere"), ("COMPOSE=on", "COMPOSE is dec, multi or off"),
    ("LOADER=/boot/efi/EFI/debian/grubx64.efi", "top of the EFI partition"),
    ("LOADER=/EFI/debian", "an .efi file"), ('LOADER=a"b.efi', "ASCII"), ("LOADER=ü.efi", "ASCII"),
    (f"LOADER={'a' * 252}.efi", "255")])
def test_a_bad_setting_is_named(tmp_path, setting, words):
    done = make(tmp_path, setting)
    assert done.returncode != 0 and words in done.stderr
    assert not (tmp_path / "clack-boot.efi").exists()


def test_the_same_settings_give_the_same_files_and_a_change_is_built(tmp_path):
    assert make(tmp_path, "LAYOUT=fr", "COMPOSE=dec", "LOADER=\\EFI\\a b\\c.efi").returncode == 0
    assert b"/EFI/a b/c.efi\0" in (tmp_path / "clack-boot.efi").read_bytes()
    assert make(tmp_path, "LAYOUT=de").returncode == 0
    for file in (driver(), application()):
        assert (tmp_path / file.name).read_bytes() == file.read_bytes()


def test_the_sbat_section_has_shims_format(tmp_path):
    run("objcopy", "-O", "binary", "--only-section=.sbat", application(), tmp_path / "sbat")
    records = [line.split(",") for line in (tmp_path / "sbat").read_text().splitlines()]
    assert [record[:2] for record in records] == [["sbat", "1"], ["clack", "1"]]
    assert all(len(record) == 6 and all(record) for record in records)
