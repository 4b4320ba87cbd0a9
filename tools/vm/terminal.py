"""The demo in a terminal: keystrokes become key presses, and COM1 is the screen."""
import codecs
import os
import select
import signal
import sys
import termios
import tty
from pathlib import Path

from .hardware import Hardware
from .machine import Machine, SwitchedOff
from .screen import Screen
from .typist import KEYSTROKE, Typist

LEAVE = "\x1d"
PATIENCE_SECONDS = 5  # a person must be able to type at an endless loop, to break it


def relay(machine: Machine, screen: Screen) -> None:
    typist = Typist(machine, screen.remark)
    decoder = codecs.getincrementaldecoder(sys.stdin.encoding)("replace")
    while not machine.serial.closed:
        screen.write(machine.serial.take_unread())
        if sys.stdin in select.select([sys.stdin, machine.serial.connection], [], [])[0]:
            data = os.read(sys.stdin.fileno(), 65536)
            typed = decoder.decode(data)
            if not data or LEAVE in typed:
                return
            for keystroke in KEYSTROKE.finditer(typed):
                typist.type(keystroke[0])
                screen.write(machine.serial.take_unread())
        machine.serial.receive(0)


def run_in_terminal(image: Path, hardware: Hardware) -> None:
    print("There is no display, so Clack runs here. Ctrl+Space taps Alt.\n"
          "At the prompt, text arrives as you type it, on any layout.\n"
          "In keyboard and showkey, your keys go in as a US keyboard's.\n"
          "To leave, type exit or press Ctrl+].\n")
    settings = termios.tcgetattr(sys.stdin)
    with Machine(image, hardware=hardware) as machine, Screen() as screen:
        # Keys typed before this would go to the firmware, so they wait in the terminal.
        machine.serial.seek(machine.wait_for_banner())
        machine.serial.patience = PATIENCE_SECONDS
        machine.wait_for_shell()
        try:
            tty.setraw(sys.stdin, termios.TCSANOW)
            relay(machine, screen)
        except SwitchedOff:
            if machine.process.wait(5) not in (0, -signal.SIGKILL):  # Machine kills a hung exit
                raise
        finally:
            screen.write(machine.serial.take_unread())
            termios.tcsetattr(sys.stdin, termios.TCSADRAIN, settings)
