"""Plays a plain text file of steps against a machine. docs/scripting.md describes the steps."""
import codecs
from pathlib import Path
from typing import Callable

from .hardware import Hardware
from .machine import LED_NAMES, PROMPT, Machine
from .serial import Failure


class Player:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine

    def step_sendkey(self, chords: str) -> None:
        self.machine.press(chords)

    def step_down(self, key: str) -> None:
        self.machine.down(key.strip())

    def step_up(self, key: str) -> None:
        self.machine.up(key.strip())

    def step_type(self, text: str) -> None:
        self.machine.type(text)

    def step_serial(self, line: str) -> None:
        self.machine.serial.send(line + "\r")
        # An empty line may be there only to end showkey, and then it has no echo.
        if line:
            self.machine.serial.read_until("\n")

    def step_move(self, amounts: str) -> None:
        right, down = amounts.split()
        self.machine.move_mouse(int(right), int(down))

    def step_click(self, button: str) -> None:
        self.machine.click(button.strip())

    def step_expect(self, text: str) -> None:
        self.machine.serial.read_until(text)

    def step_prompt(self, _: str) -> None:
        self.machine.serial.read_until(PROMPT)

    def step_line(self, text: str) -> None:
        line = self.machine.serial.read_line().rstrip()
        if line != text:
            raise Failure(f"expected: {text}\n but got: {line}")

    def step_screen(self, text: str) -> None:
        self.machine.expect_screen(text)

    def step_leds(self, names: str) -> None:
        lit = set(names.split()) - {"none"}
        if not lit <= set(LED_NAMES.values()):
            raise ValueError(names)
        self.machine.expect_leds(lit)

    def step_timeout(self, seconds: str) -> None:
        self.machine.serial.patience = float(seconds)

    def step_screenshot(self, path: str) -> None:
        self.machine.screenshot(Path(path.strip()))


STEPS: dict[str, Callable[[Player, str], None]] = {
    name.removeprefix("step_"): method
    for name, method in vars(Player).items() if name.startswith("step_")}
MAY_STAND_ALONE = {"serial", "prompt", "line"}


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


def parse(path: Path) -> list[tuple[int, str, str]]:
    """Each step's line number, name and argument. A mistake is found before anything boots."""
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
        steps.append((number, name, argument))
    if not steps:
        raise Failure(f"{path}: there are no steps in it")
    return steps


def play(image: Path, path: Path, hardware: Hardware = Hardware()) -> str:
    """Boots, waits for the first prompt, plays the steps, and returns all of COM1's output."""
    steps = parse(path)
    with Machine(image, hardware=hardware) as machine:
        machine.until_first_prompt()
        player = Player(machine)
        for number, name, argument in steps:
            where = f"{path}:{number}: {name} {argument}"
            try:
                STEPS[name](player, argument)
            except Failure as failure:
                raise Failure(f"{where}\n{failure}") from None
            except ValueError:
                raise Failure(f"{where}\nthat is not an argument that {name} takes") from None
        return machine.serial.transcript
