"""Each probe gives the same result under SeaBIOS alone and under the ROM, but for a listed few."""
import re
from pathlib import Path

import pytest

from tests.conftest import SIMULATED_CLOCK
from tools.vm.hardware import Hardware

from .conftest import Monitor, rom_option
from .probes import DIFFERENT, SAME, SAME_WITH_SETTINGS


def results(probe, hardware=Hardware(), settings=("LAYOUT=de",)):
    """Without the ROM, and with it. The key Y then shows who has the keyboard."""
    found = []
    for rom, y_word in (([], "1579"), (rom_option(*settings), "157A")):
        with Monitor(rom + SIMULATED_CLOCK, hardware) as machine:
            machine.call("")
            found.append(probe(machine) if callable(probe) else machine.notes(probe))
            machine.call("and byte [0x417], ~0x40")
            assert machine.words("y") == [y_word]
    return found


@pytest.mark.parametrize("name", SAME)
def test_the_same(name):
    probe, expected = SAME[name]
    assert results(probe) == [expected, expected]


@pytest.mark.parametrize("name", SAME_WITH_SETTINGS)
def test_the_same_with_settings(name):
    settings, probe, expected = SAME_WITH_SETTINGS[name]
    assert results(probe, settings=settings) == [expected, expected]


@pytest.mark.parametrize("name", DIFFERENT)
def test_a_deliberate_difference(name):
    probe, *expected = DIFFERENT[name]
    assert results(probe) == expected and expected[0] != expected[1]


def test_the_manual_lists_just_those():
    section = Path("docs/firmware.md").read_text().split("## Differences")[1].split("\n## ")[0]
    assert re.findall(r"^\| (.+?) \|", section, re.MULTILINE)[1:] == list(DIFFERENT)


@pytest.mark.parametrize("held", ["", "0x2A", "0x1D", "0x38", "0x3A, 0xBA", "0x45, 0xC5",
                                  "0x45, 0xC5, 0x2A"])
def test_every_key_on_the_us_layout(held):
    left_out = {0x1D, 0x2A, 0x36, 0x38, 0x3A, 0x45, 0x46, 0x54}  # They type nothing.
    left_out |= {0x59, 0x60, 0x61}  # a listed difference, and two whose releases would be prefixes
    if held == "0x38":
        left_out |= set(range(0x47, 0x53)) - {0x4A, 0x4E}  # Alt-nnn
    grey = [0x1C, 0x35, 0x47, 0x48, 0x49, 0x4B, 0x4D, 0x4F, 0x50, 0x51, 0x52, 0x53, 0x5B, 0x5D]
    keys = [[code] for code in range(1, 0x7A) if code not in left_out]
    keys += [[0xE0, code] for code in grey]
    probe = f"send {held};" * bool(held) + "".join(
        f"send {str(key + key[:-1] + [key[-1] | 0x80])[1:-1]}; call words;" for key in keys)
    found = []
    for rom in ([], rom_option()):
        with Monitor(rom + SIMULATED_CLOCK) as machine:
            notes = machine.notes(probe + "ret; words: note_words; note 0xFFFF")
            found.append([words.strip() for words in notes.split("FFFF")[:-1]])
    assert len(found[0]) == len(keys) and sum(map(bool, found[0])) > 60
    assert found[1] == found[0]


@pytest.mark.parametrize("hooks", [
    {0x15: "cmp ah, 0x4F; jne .on; xor al, 0x1E ^ 0x30; cmp al, 0x30; je .b; xor al, 0x1E ^ 0x30;"
           ".b: stc; .on:"},
    {0x15: "times 5 pushad; call_old 0x15; times 5 popad; retf 2", 0x08: "end_of_interrupt"},
    {0x15: "cmp ah, 0x4F; jne .on; call_old 0x15; iret; .on:"},
    {0x09: "game_handler"}], ids=["changes", "calls the old one", "loses its carry", "game"])
def test_a_usb_keyboard_under_hooks(hooks):
    def probe(machine):
        for vector, code in hooks.items():
            machine.hook(vector, code)
        return machine.words("a shift-c up")

    plain, under_rom = results(probe, Hardware(keyboard="usb"))
    assert plain == under_rom and plain[1:] == ["2E43", "48E0"]
