"""Drives probe.c. The numbers are the UEFI specification's, and HID's usages."""
from tests.conftest import SIMULATED_CLOCK

from .conftest import FIRST, WORK, Pc

CONSOLE, FAKE, SECOND_FAKE, REAL = range(4)
NOBODY, FIRMWARE, CLACK = [0], [1], [2]
SUCCESS, INVALID_PARAMETER, UNSUPPORTED, NOT_READY, DEVICE_ERROR, ACCESS_DENIED = 0, 2, 3, 6, 7, 15
REFUSES_BOOT_PROTOCOL, REFUSES_LEDS, REFUSES_TRANSFERS, IS_NO_CONSOLE = 1, 2, 4, 8

# A keystroke's shift state, and its toggle state.
VALID = 0x80000000
RIGHT_SHIFT, SHIFT, RIGHT_CTRL, CTRL, RIGHT_ALT, ALT = (VALID | 1 << bit for bit in range(6))
TOGGLES, EXPOSED, SCROLL, NUM, CAPS = 0x80, 0xC0, 0x81, 0x82, 0x84

MODIFIERS = {name: 1 << bit for bit, name in enumerate(
    "ctrl shift alt gui ctrl_r shift_r altgr gui_r".split())}
USAGES = {name: usage for usage, name in enumerate("""
    a b c d e f g h i j k l m n o p q r s t u v w x y z 1 2 3 4 5 6 7 8 9 0 enter esc backspace tab
    space minus = [ ] \\ # ; ' ` , . / caps f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 f12 print scroll
    pause insert home pgup delete end pgdn right left down up num kp/ kp* kp_minus kp+ kp_enter kp1
    kp2 kp3 kp4 kp5 kp6 kp7 kp8 kp9 kp0 kp. less menu""".split(), start=4)}
USAGES.update(f13=0x68, f24=0x73, mute=0x7F)


def hold(chord="", keyboard=FAKE):
    """The command that sends a report with just these keys down."""
    names = chord.split("-") if chord else []
    report = [sum(MODIFIERS.get(name, 0) for name in names), 0,
              *(USAGES[name] for name in names if name not in MODIFIERS)]
    return ("send", keyboard, int.from_bytes(report, "little"), 8)


def tap(chords, keyboard=FAKE):
    """Commands that press and release some chords, a key at a time."""
    commands = []
    for names in (chord.split("-") for chord in chords.split()):
        counts = [*range(1, len(names)), *range(len(names), -1, -1)]
        commands += [hold("-".join(names[:count]), keyboard) for count in counts]
    return commands


def in_groups(numbers, size):
    return [tuple(numbers[start:start + size]) for start in range(0, len(numbers), size)]


class Probe(Pc):
    """Its clock is simulated. `drivers` are the files that ("load", slot, index) can load."""

    def __init__(self, folder, *drivers, keyboard="ps2"):
        files = {f"{index}.efi": path for index, path in enumerate(drivers)}
        super().__init__(folder, {FIRST: WORK / "probe.efi", **files}, keyboard, SIMULATED_CLOCK)

    def wait_for_boot(self):
        self.shows("probe>")

    def answers(self, *commands):
        self.serial.send(";".join(" ".join([name, *(f"{number:X}" for number in numbers)])
                                  for name, *numbers in commands) + "\n")
        return [[int(word, 16) for word in line.split()]
                for line in self.serial.read_until("probe>").splitlines()]

    def do(self, *commands):
        """The last command's answer."""
        return self.answers(*commands)[-1]

    def strokes(self, *commands, keyboard=FAKE):
        """Scan code, character, shift state and toggle state of all that can be read after them."""
        return in_groups(self.do(*commands, ("all", keyboard)), 4)

    def text(self, *commands, keyboard=CONSOLE):
        """From plain Simple Text Input. A scan code is shown as <number>."""
        return "".join(f"<{key >> 16:X}>" if key >> 16 else chr(key)
                       for key in self.do(*commands, ("plain", keyboard)))
