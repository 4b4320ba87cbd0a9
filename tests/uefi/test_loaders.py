"""The driver under Debian's own loaders, by each way of loading it."""
import re

import pytest

from tests.conftest import ISO, luks_volume, run
from tools.vm.machine import KEY_TRACE, USB_EMPTY_TRACES

from .conftest import (FIRST, GREETING, GRUB, LOADERS, PASSPHRASE, PASSPHRASE_KEYS, SYSTEMD_BOOT,
                       UNLOCK, Pc, Shell, application, driver, either_keyboard, partition)

REFIND = LOADERS / "usr/share/refind/refind/refind_x64.efi"


def echoed(shell, chords):
    """The Shell's line editor takes the keys, and a serial terminal's Enter ends the line."""
    shell.press(f"e c h o spc {chords} spc o k")
    shell.shows(" ok")
    return shell.command("").split()[0]


def unload_command(shell):
    return "unload -n " + re.search(r"(\w+) 7FFFFFFF.*Clack", shell.command("drivers"))[1]


@either_keyboard
def test_grub_opens_luks_with_a_german_passphrase(tmp_path, keyboard):
    files = {FIRST: application(), "EFI/BOOT/grubx64.efi": GRUB, "EFI/debian/grub.cfg": UNLOCK}
    with Pc(tmp_path, files, keyboard, luks_volume(tmp_path, PASSPHRASE)) as pc:
        pc.shows(GREETING)
        pc.unlock()
        pc.shows("(crypto0)")


def test_without_clack_those_keys_do_not(tmp_path):
    files = {FIRST: GRUB, "EFI/debian/grub.cfg": UNLOCK}
    with Pc(tmp_path, files, options=luks_volume(tmp_path, PASSPHRASE)) as pc:
        pc.unlock()
        pc.shows("access denied")


def test_grubs_chainloader_loads_the_driver_even_twice(tmp_path):
    load = "chainloader /clack.efi\nboot\n"
    files = {FIRST: GRUB, "clack.efi": driver(), "EFI/debian/grub.cfg": load * 2 + UNLOCK}
    with Pc(tmp_path, files, options=luks_volume(tmp_path, PASSPHRASE)) as pc:
        pc.shows(GREETING)
        assert "error" not in pc.shows("Clack: already running")
        pc.unlock()
        pc.shows("(crypto0)")


@either_keyboard
def test_the_shell(tmp_path, keyboard):
    files = {"clack.efi": driver(), "spin.nsh": "@echo -off\n:again\necho spinning\ngoto again\n"}
    with Shell(tmp_path, files, keyboard) as shell:
        shell.command("fs0:", prompt="FS0:\\> ")
        assert GREETING in shell.command("load clack.efi")
        # OVMF's terminal cannot show these letters, so they go to a file.
        shell.press("e c h o spc equal e grave_accent a semicolon spc shift-less spc t ret")
        shell.shows(shell.prompt)
        run("mcopy", "-i", tmp_path / "efi.disk", "::t", tmp_path)
        assert (tmp_path / "t").read_text("utf-16") == "éâö\n"

        assert shell.command("echo y/").split()[-1] == "y/", "a serial console is untouched"
        shell.serial.send("spin\r")
        shell.shows("spinning")
        shell.press("ctrl-c")
        shell.shows(shell.prompt)

        shell.command("reconnect -r")
        assert echoed(shell, "y") == "z"
        assert "Success" in shell.command(unload_command(shell))
        assert echoed(shell, "y") == "y"


def test_a_ps2_key_that_repeats_fast_holds_up_neither_loading_nor_unloading(tmp_path):
    with Shell(tmp_path, {"clack.efi": driver()}) as shell:
        def repeat_and_look():
            shell.down("meta_l")
            return shell.prompt in shell.serial.unread

        def run_with_key_held(line):
            shell.serial.send(line + "\r")
            assert shell.wait_for(repeat_and_look, bool)
            shell.up("meta_l")
            shell.shows(shell.prompt)

        run_with_key_held("load fs0:clack.efi")
        assert echoed(shell, "y") == "z"
        run_with_key_held(unload_command(shell))
        assert echoed(shell, "y") == "y"


def test_a_usb_keyboard_is_plugged_in_beside_the_ps2_one_and_out_again(tmp_path):
    with Shell(tmp_path, {"clack.efi": driver()}, options=["-device", "qemu-xhci"]) as shell:
        def expect_keyboards(count):
            def bound():
                return int(re.search(r"7FFFFFFF \S \S \S +(\d+)", shell.command("drivers"))[1])
            assert shell.wait_for(bound, lambda now: now == count) == count
            # QEMU sends keys to its newest keyboard, and drops them unless we wait for that one.
            shell.on_usb = count == 2

        for name in (KEY_TRACE, *USB_EMPTY_TRACES):
            shell.qmp("trace-event-set-state", name=name, enable=True)
        shell.command("load fs0:clack.efi")
        for _ in range(2):
            shell.qmp("device_add", driver="usb-kbd", id="plugged")
            expect_keyboards(2)
            assert echoed(shell, "y less") == "z<"
            shell.qmp("device_del", id="plugged")
            expect_keyboards(1)
            assert echoed(shell, "y less") == "z<"


@either_keyboard
def test_a_driver_entry(tmp_path, keyboard):
    with Shell(tmp_path, {"clack.efi": driver()}, keyboard) as shell:
        shell.command("bcfg driver add 0 fs0:\\clack.efi Clack")
        shell.serial.send("reset\r")
        shell.wait_for_boot()
        assert echoed(shell, "y less") == "z<"


def systemd_boot_files(timeout):
    """Its one entry is the Clack application, which only has to exist."""
    return {"loader/loader.conf": f"timeout {timeout}\n", "other.efi": application(),
            "loader/entries/a.conf": "title Entry\nefi /other.efi\noptions quiet\n"}


def edit_in_systemd_boot(pc):
    pc.shows("Entry")
    pc.press("e")
    pc.shows("quiet")
    pc.press(f"ctrl-e spc x backspace {PASSPHRASE_KEYS}")
    pc.shows(f"quiet {PASSPHRASE}")


@either_keyboard
def test_systemd_boot_loads_the_driver_and_edits_a_line(tmp_path, keyboard):
    files = {FIRST: SYSTEMD_BOOT, "EFI/systemd/drivers/clackx64.efi": driver(),
             **systemd_boot_files("menu-force")}
    with Pc(tmp_path, files, keyboard) as pc:
        pc.shows(GREETING)
        edit_in_systemd_boot(pc)


def test_refind_loads_the_driver_and_edits_a_line(tmp_path):
    files = {FIRST: REFIND, "EFI/BOOT/drivers_x64/clack_x64.efi": driver(),
             "other.efi": application(), "EFI/BOOT/refind.conf":
             'textonly\ntimeout 0\nscanfor manual\n'
             'menuentry Entry {\nloader /other.efi\noptions "quiet"\n}\n'}
    with Pc(tmp_path, files) as pc:
        pc.shows("Boot Entry")
        pc.press("f2")
        pc.shows("default options")
        pc.press("f2")
        pc.shows("quiet")
        pc.press(f"end spc {PASSPHRASE_KEYS}")
        pc.shows(f"quiet {PASSPHRASE}")


def test_a_stick_starts_the_loader_of_another_disk(tmp_path):
    loader = "EFI/systemd/systemd-bootx64.efi"
    disk = partition(tmp_path / "own.disk",
                     {loader: SYSTEMD_BOOT, **systemd_boot_files("menu-force")})
    with Pc(tmp_path, {FIRST: application(f"LOADER=/{loader}")}, "usb",
            ["-drive", f"format=raw,file={disk}"], stick=True) as pc:
        pc.shows(GREETING)
        edit_in_systemd_boot(pc)


@either_keyboard
def test_a_kernel_reads_the_keyboard_afterwards(tmp_path, keyboard):
    """The stick's own file has the loader's name too."""
    with Pc(tmp_path, {FIRST: application(f"LOADER=/{FIRST}")}, keyboard,
            ["-cdrom", str(ISO)], stick=True) as pc:
        pc.shows(GREETING)
        pc.wait_for_shell()
        if keyboard == "usb":
            pc.expect_usb_keyboard()
        pc.press("x y z")
        pc.shows("clack> xyz")


@pytest.mark.parametrize("loader, words", [
    ("missing", "cannot start grubx64.efi: it is missing"), ("text", "or is no UEFI program"),
    ("itself", "that is Clack itself")])
def test_with_no_loader_the_firmware_goes_on_with_its_own_keys(tmp_path, loader, words):
    name = "EFI/BOOT/other.efi" if loader == "missing" else "EFI/BOOT/grubx64.efi"
    files = {FIRST: application(), name: application() if loader == "itself" else "text"}
    with Shell(tmp_path, files) as shell:
        assert words in shell.serial.transcript
        assert echoed(shell, "y") == "y"


def test_when_the_loader_ends_the_keyboards_are_as_before(tmp_path):
    files = {"boot.efi": application(), "grubx64.efi": GRUB, "clack.efi": driver(),
             "EFI/debian/grub.cfg": "echo leaving\nexit\n"}
    with Shell(tmp_path, files) as shell:
        assert re.search(f"{GREETING}.*leaving", shell.command("fs0:boot.efi"), re.DOTALL)
        assert echoed(shell, "y") == "y"
        shell.command("load fs0:clack.efi")
        assert re.search("already running.*leaving", shell.command("fs0:boot.efi"), re.DOTALL)
        assert echoed(shell, "y") == "z"
