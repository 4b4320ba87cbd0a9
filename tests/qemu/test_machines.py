"""UEFI, USB keyboards and sticks."""
import re
from pathlib import Path

import pytest

from tests.conftest import ISO, Demo
from tools.font import FONTS, read_psf1
from tools.vm.hardware import Hardware
from tools.vm.script import play

MODERN = Hardware("uefi", "usb")


def picture(machine):
    """The screen's width, and its pixels as RGB."""
    machine.screenshot(machine.folder / "still.png")
    machine.qmp("screendump", filename=str(machine.folder / "screen.ppm"))
    _, size, _, pixels = (machine.folder / "screen.ppm").read_bytes().split(b"\n", 3)
    return tuple(map(int, size.split())), pixels


def test_german_under_uefi_from_a_stick_through_a_hub():
    with Demo(ISO, hardware=Hardware("uefi", "usb", stick=True, hub=True)) as demo:
        assert "Keyboard:" not in demo.greeting
        demo.quietly("layout de")
        demo.type("print ")
        demo.press("shift-y bracket_left g e spc equal e grave_accent o alt_r-q ret")
        assert demo.until_prompt().splitlines()[1] == "Züge éô@"
        demo.expect_screen("Züge éô@")
        status = demo.command("status")
        assert re.search(r"xHCI 1B36:000D .*: working\n +keyboard port 5\.3, .*: working", status)
        assert "clack> status" in demo.expect_screen("Escape: 0")
        assert re.search(r"BAR0: 64 bit memory at 0x\w{9,}", demo.monitor("info pci"))
        demo.serial.send("exit\r")
        assert demo.process.wait(30) == 0


def test_the_framebuffer_shows_the_fonts_glyphs_in_the_vgas_colours():
    rows = dict(read_psf1(FONTS / "Uni2-VGA16.psf.gz"))[ord("Ж")]
    with Demo(ISO, hardware=Hardware("uefi")) as demo:
        demo.command("print $e[2J$e[1;33;44mЖ$e[0m")
        (width, height), pixels = picture(demo)
    scale = min(width // 640, height // 400, 3)
    left, top = (width - 640 * scale) // 2, (height - 400 * scale) // 2
    for y, row in enumerate(rows):
        for x in range(8):
            at = 3 * ((top + y * scale) * width + left + x * scale)
            assert pixels[at:at + 3].hex() == ("ffff55" if row << x & 0x80 else "0000aa")


@pytest.mark.parametrize("path", sorted(Path("tests/scenarios").glob("*.txt")), ids=str)
def test_the_scenarios_under_uefi_on_usb(path):
    assert "clack> " in play(ISO, path, MODERN)


def test_from_a_stick_under_the_bios():
    with Demo(ISO, hardware=Hardware(keyboard="usb", stick=True)) as demo:
        assert demo.shown("bios", "a up") == ["1E61", "48E0"]


def test_hot_plug_beside_ps2_leaves_no_key_held():
    def keyboards():
        return demo.command("status").count("speed: working")

    with Demo(ISO, ["-device", "qemu-xhci,id=xhci"]) as demo:
        for _ in range(2):
            demo.qmp("device_add", driver="usb-kbd", id="visitor", bus="xhci.0", port="2")
            assert demo.wait_for(keyboards, bool) == 1
            demo.down("shift")
            flags = demo.wait_for(lambda: demo.command("int16 0200"), lambda ax: "0202" in ax)
            assert flags.startswith("AX=0202")
            demo.qmp("device_del", id="visitor")
            assert demo.wait_for(keyboards, lambda count: count == 0) == 0
            assert demo.shown("bios", "a") == ["1E61"]


def test_the_second_menu_entry_leaves_usb_alone():
    with Demo(Path("build/clack.elf"), ["-device", "qemu-xhci", "-append", "usb=off"]) as demo:
        assert "left to the firmware" in demo.command("status")
    assert ISO.read_bytes().count(b"clack.elf usb=off") == 1
