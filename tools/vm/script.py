"""Plays a plain text file of steps against a machine. docs/scripting.md describes the steps."""
import codecs
import contextlib
import difflib
import re
from pathlib import Path
from typing import Callable

from .hardware import Hardware
from .keys import OTHER_NAMES, chord_for, is_scan_code, keys_of, name_of
from .machine import LED_NAMES, Machine
from .serial import Failure, as_shown, visible

BUTTONS = ["left", "right", "middle", "side", "extra", "wheel-up", "wheel-down", "wheel-left",
           "wheel-right"]
LONGEST_WAIT_SECONDS = 1e6  # for `timeout inf`; the system's calls take no endless time
Step = tuple[int, str, str]  # the line's number, the name and the argument


class Player:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine

    def step_sendkey(self, chords: str) -> None:
        self.machine.press(chords)

    def step_down(self, key: str) -> None:
        self.machine.down(name_of(key.strip()))

    def step_up(self, key: str) -> None:
        self.machine.up(name_of(key.strip()))

    def step_type(self, text: str) -> None:
        self.machine.type(text)

    def step_serial(self, line: str) -> None:
        self.machine.serial.send(line + "\r")
        # An empty line may be there only to end showkey, and then it has no echo.
        if line and not self.machine.own_kernel:
            self.machine.serial.read_until("\n")

    def step_move(self, amounts: str) -> None:
        right, down = amounts.split()
        self.machine.move_mouse(int(right), int(down))

    def step_click(self, button: str) -> None:
        self.machine.click(button.strip().lower())

    def step_expect(self, text: str) -> None:
        serial = self.machine.serial
        serial.read_past(serial.expect(lambda: re.search(as_shown(text), serial.unread), text))

    def step_prompt(self, _: str) -> None:
        self.machine.until_any_prompt()

    def step_line(self, text: str) -> None:
        line = self.machine.serial.read_line().rstrip()
        if line != text.rstrip():
            raise Failure(f"expected: {visible(text)}\n but got: {visible(line)}")

    def step_screen(self, text: str) -> None:
        self.machine.expect_screen(text)

    def step_leds(self, names: str) -> None:
        self.machine.expect_leds(set(names.lower().split()) - {"none"})

    def step_timeout(self, seconds: str) -> None:
        self.machine.serial.patience = min(float(seconds), LONGEST_WAIT_SECONDS)

    def step_screenshot(self, path: str) -> None:
        self.machine.screenshot(Path(path.strip()))


STEPS: dict[str, Callable[[Player, str], None]] = {
    name.removeprefix("step_"): method
    for name, method in vars(Player).items() if name.startswith("step_")}
MAY_STAND_ALONE = {"serial", "prompt", "line"}
MAY_SEE_THE_BOOT = {"expect", "prompt", "screen", "leds", "timeout", "screenshot"}

# For some steps: what the argument must be, and the test of that, which may raise ValueError.
ARGUMENTS: dict[str, tuple[str, Callable[[str], bool]]] = {
    "type": ("ASCII text; for other characters, use sendkey or serial",
             lambda text: all(map(chord_for, text))),
    "move": ("two whole numbers", lambda text: len([int(word) for word in text.split()]) == 2),
    "click": (f"one of {', '.join(BUTTONS)}", lambda text: text.strip().lower() in BUTTONS),
    "leds": (f"some of {', '.join(LED_NAMES.values())}; or none",
             lambda text: set(text.lower().split()) <= {"none", *LED_NAMES.values()}),
    "timeout": ("a number of seconds, or inf", lambda text: float(text) >= 0),
    "screenshot": ("a file in a folder that exists",
                   lambda text: Path(text.strip()).parent.is_dir() and not Path(text).is_dir()),
}


def check_argument(where: str, name: str, argument: str) -> None:
    if name not in ARGUMENTS:
        return
    wanted, is_right = ARGUMENTS[name]
    with contextlib.suppress(ValueError):
        if is_right(argument):
            return
    raise Failure(f"{where}: {argument!r} is not an argument that {name} takes: {wanted}")


def check_keys(path: Path, steps: list[Step], names: list[str]) -> None:
    for number, name, argument in steps:
        keys = [name_of(argument.strip())] if name in ("down", "up") else [
            key for chord in argument.split() for key in keys_of(chord) if name == "sendkey"]
        for key in keys:
            if key not in names and not is_scan_code(key):
                near = " or ".join(difflib.get_close_matches(key, [*names, *OTHER_NAMES], 2))
                advice = f"did you mean {near}?" if near else "docs/scripting.md lists them"
                if "#" in argument.split():
                    advice = "a remark needs a line of its own"
                raise Failure(f"{path}:{number}: there is no key {key!r}; {advice}")


def read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise Failure(f"{path}: {error.strerror}") from None
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        return data.decode(encoding).rstrip("\x1a")
    except UnicodeDecodeError as error:
        line = data[:error.start].count(b"\n") + 1
        raise Failure(f"{path}:{line}: this is not UTF-8 or UTF-16; save it as UTF-8") from None


def parse(path: Path) -> list[Step]:
    """A mistake is found before anything boots."""
    steps = []
    for number, line in enumerate(read_text(path).splitlines(), 1):
        words = line.strip().split(None, 1)
        if not words or words[0].startswith("#"):
            continue
        name, argument = words[0].lower(), words[1] if len(words) > 1 else ""
        if name not in STEPS:
            raise Failure(f"{path}:{number}: unknown step {name!r}; there are {', '.join(STEPS)}")
        if not argument and name not in MAY_STAND_ALONE:
            raise Failure(f"{path}:{number}: {name} needs an argument")
        if len(argument) >= 2 and argument[0] == argument[-1] == '"':
            argument = argument[1:-1]
        check_argument(f"{path}:{number}", name, argument)
        steps.append((number, name, argument))
    if not steps:
        raise Failure(f"{path}: there are no steps in it")
    return steps


def play_steps(image: Path, path: Path, steps: list[Step], hardware: Hardware) -> str:
    """Boots, waits for the demo's first prompt, plays the steps, and returns COM1's output."""
    for number, name, _ in steps:
        if name in ("move", "click") and hardware.keyboard == "usb" and not hardware.options:
            raise Failure(f"{path}:{number}: with KEYBOARD=usb there is no mouse")
    with Machine(image, hardware=hardware) as machine:
        check_keys(path, steps, machine.key_names())
        serial, player, end_of_boot = machine.serial, Player(machine), 0
        if not hardware.own_kernel:
            machine.until_first_prompt()
            end_of_boot = serial.position
            serial.seek(machine.wait_for_banner())
        for number, name, argument in steps:
            # A script may begin by waiting for the banner or the first prompt, or leave them out.
            if name not in MAY_SEE_THE_BOOT and serial.position < end_of_boot:
                serial.seek(end_of_boot)
            try:
                STEPS[name](player, argument)
            except Failure as failure:
                raise Failure(f"{path}:{number}: {name} {argument}\n{failure}") from None
        return serial.transcript


def play(image: Path, path: Path, hardware: Hardware = Hardware()) -> str:
    return play_steps(image, path, parse(path), hardware)
