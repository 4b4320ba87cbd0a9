"""Microsoft's keys, Debian's signed shim and GRUB, and an owner's key for Clack alone."""
from tests.conftest import luks_volume, run

from .conftest import FIRST, GREETING, GRUB, LOADERS, PASSPHRASE, UNLOCK, Pc, application, driver

SHIM = LOADERS / "usr/lib/shim"


def owners_key(folder):
    run("openssl", "req", "-new", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "3650",
        "-subj", "/CN=Owner/", "-keyout", "owner.key", "-out", "owner.crt", cwd=folder)
    run("openssl", "x509", "-in", "owner.crt", "-outform", "DER", "-out", "owner.der", cwd=folder)


def signed(folder, file):
    run("sbsign", "--key", folder / "owner.key", "--cert", folder / "owner.crt",
        "--output", folder / file.name, file)
    return folder / file.name


def enrol_in_mok_manager(pc):
    for text, keys in [("Security Violation", "ret"), ("Press any key", "spc"),
                       ("Enroll key from disk", "down ret"), ("Select Key", "ret"),
                       ("owner.der", "ret"), ("View key 0", "down ret"),
                       ("Enroll the key", "down ret"), ("Reboot", "ret")]:
        pc.shows(text)
        pc.press(keys)


def test_shim_refuses_clack_until_the_key_is_enrolled_and_then_grub_opens_luks(tmp_path):
    owners_key(tmp_path)
    files = {FIRST: SHIM / "shimx64.efi.signed", "EFI/BOOT/mmx64.efi": SHIM / "mmx64.efi.signed",
             "EFI/BOOT/grubx64.efi": signed(tmp_path, application("LOADER=real.efi")),
             "EFI/BOOT/real.efi": GRUB, "owner.der": tmp_path / "owner.der",
             "EFI/debian/grub.cfg": "echo lockdown=$lockdown\n" + UNLOCK}
    with Pc(tmp_path, files, options=luks_volume(tmp_path, PASSPHRASE), secure_boot=True) as pc:
        enrol_in_mok_manager(pc)
        assert GREETING not in pc.serial.transcript
        pc.shows(GREETING)
        pc.shows("lockdown=y")
        pc.unlock()
        pc.shows("(crypto0)")


def test_the_driver_alone_says_that_shim_needs_the_application(tmp_path):
    with Pc(tmp_path, {FIRST: SHIM / "shimx64.efi.signed", "EFI/BOOT/grubx64.efi": driver()}) as pc:
        assert GREETING not in pc.shows("Behind shim, use clack-boot.efi")
