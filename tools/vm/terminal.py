"""The demo in a terminal: keystrokes become PS/2 key presses, and COM1 is the screen."""
import os
import re
import select
import signal
import sys
import termios
import tty
from pathlib import Path

from .hardware import Hardware
from .keys import chord_for
from .machine import PROMPT, Machine, SwitchedOff

LEAVE = "\x1d"
KEYS = {
    "\r": "ret", "\x7f": "backspace", "\x1b": "esc", "\x00": "alt", "\x1c": "ctrl-backslash",
    "\x1e": "ctrl-6", "\x1f": "ctrl-minus", "\x1b[Z": "shift-tab",
    **{chr(code): f"ctrl-{chr(code + 96)}" for code in range(1, 27) if chr(code) not in "\t\n\r"},
}
BY_LETTER = dict(zip("ABCDHFPQRS", "up down right left home end f1 f2 f3 f4".split()))
BY_NUMBER = dict(zip(
    [1, 2, 3, 4, 5, 6, 11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24],
    "home insert delete end pgup pgdn".split() + [f"f{number}" for number in range(1, 13)]))
SEQUENCE = re.compile(r"\x1b[\[O](\d*)(?:;(\d+))?([A-Za-z~])")
KEYSTROKE = re.compile(SEQUENCE.pattern + r"|\x1b[a-z0-9]|.", re.DOTALL)


def chord_of(keystroke: str) -> str | None:
    """The keys for what a terminal sent, such as shift-f10 for ESC[21;2~."""
    if keystroke in KEYS:
        return KEYS[keystroke]
    sequence = SEQUENCE.fullmatch(keystroke)
    if not sequence:
        return f"alt-{keystroke[1]}" if len(keystroke) == 2 else chord_for(keystroke)
    key = BY_NUMBER.get(int(sequence[1] or 0)) if sequence[3] == "~" else BY_LETTER.get(sequence[3])
    bits = int(sequence[2] or 1) - 1
    modifiers = [name for bit, name in ((1, "shift"), (2, "alt"), (4, "ctrl")) if bits & bit]
    return "-".join(modifiers + [key]) if key else None


def relay(machine: Machine) -> None:
    while not machine.serial.closed:
        readable = select.select([sys.stdin, machine.serial.connection], [], [])[0]
        if sys.stdin in readable:
            typed = os.read(sys.stdin.fileno(), 4096).decode(errors="ignore")
            if not typed or LEAVE in typed:
                return
            for keystroke in KEYSTROKE.finditer(typed):
                machine.press(chord_of(keystroke[0]) or "")
        machine.serial.receive(0)
        print(machine.serial.unread, end="", flush=True)
        machine.serial.unread = ""


def run_in_terminal(image: Path, hardware: Hardware) -> None:
    print("There is no display, so Clack runs here. Your keys go in as a US keyboard's.\n"
          "Ctrl+Space taps Alt. To leave, type exit or press Ctrl+].\n")
    settings = termios.tcgetattr(sys.stdin)
    with Machine(image, hardware=hardware) as machine:
        # Keys typed before the prompt would go to the firmware, so they wait in the terminal.
        greeting = machine.until_first_prompt()
        print(greeting + PROMPT + machine.serial.unread, end="", flush=True)
        machine.serial.unread = ""
        try:
            tty.setraw(sys.stdin, termios.TCSANOW)
            relay(machine)
        except SwitchedOff:
            if machine.process.wait(5) not in (0, -signal.SIGKILL):  # Machine kills a hung exit
                raise
        finally:
            termios.tcsetattr(sys.stdin, termios.TCSADRAIN, settings)
            print("\x1b[0m")
