"""A byte on COM1 never overtakes the keys that were pressed before it."""
from pathlib import Path

import pytest

from tests.conftest import Demo
from tools.vm.hardware import Hardware

KERNEL = Path("build/clack.elf")
ROUNDS = 6  # Each meets the demo's tick and the USB frames at another moment.
A_AND_UP = {
    "bios": ["1E61", "48E0"], "bios84": ["1E61", "4800"], "text": ["U+0061"],
    "dos": ["61", "00", "48"], "acorn": ["61"], "tty": ["61", "1B", "5B", "41"],
    "events": ["down vk=41 scan=1E char=0061 state=0000 count=1",
               "up vk=41 scan=1E char=0061 state=0000 count=1",
               "down vk=26 scan=48 char=0000 state=0100 count=1",
               "up vk=26 scan=48 char=0000 state=0100 count=1"]}


@pytest.fixture(params=["ps2", "usb"])
def machine(request, capsys):
    with Demo(KERNEL, hardware=Hardware(keyboard=request.param)) as demo:
        yield demo
    assert "warning" not in capsys.readouterr().err


def test_showkey_ends_after_the_last_key_in_every_view(machine):
    views = A_AND_UP if machine.on_usb else {**A_AND_UP, "scan": "1E 9E E0 48 E0 C8".split()}
    for view, lines in views.items():
        for _ in range(ROUNDS):
            assert machine.shown(view, "a up") == lines, view


def test_a_typed_line_runs_before_the_next_line_on_com1(machine):
    # In the middle of COM1's line, the shell leaves the keys in its queue for two seconds.
    machine.serial.send("print")
    machine.serial.read_until("print")
    machine.type(" first\n")
    machine.serial.send("print second\r")
    assert [machine.until_prompt().splitlines()[-1] for _ in range(2)] == ["first", "second"]


def test_a_key_may_switch_the_machine_off(machine):
    machine.type("exit\n")
    machine.wait_for_input()
    machine.serial.read_until("Switching off")


def test_a_key_may_restart_the_machine(machine):
    machine.press("ctrl-alt-delete")
    machine.wait_for_input()
    assert "Three things to try" in machine.until_prompt()


def test_a_halted_machine_is_not_waited_for(machine):
    machine.type("crash divide")
    machine.down("ret")
    machine.wait_for_input()
    machine.serial.read_until("halted")


def test_com1_still_breaks_a_loop_that_never_catches_up(capsys):
    with Demo(KERNEL) as demo:
        demo.type("prompt $e[6nx$g\n")
        for _ in range(3):
            demo.serial.read_until("x>")
        patience, demo.serial.patience = demo.serial.patience, 0.2
        demo.wait_for_input()
        assert "did not finish with its input in 0.2 seconds" in capsys.readouterr().err
        demo.serial.patience = patience
        demo.serial.send("\x03print free\r")
        demo.serial.read_until("\nfree\r\n")
