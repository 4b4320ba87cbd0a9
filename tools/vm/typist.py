"""Types what a terminal has sent at the demo, so that text arrives as it is on any layout."""
import re
from typing import Callable

from .keys import chord_for
from .machine import Machine
from .notes import KeyNote

KEYS = {"\r": "ret", "\n": "ret", "\t": "tab", "\x7f": "backspace", "\x1b": "esc", "\x00": "alt",
        "\x1b[Z": "shift-tab"}
BY_LETTER = dict(zip("ABCDHFPQRS", "up down right left home end f1 f2 f3 f4".split()))
BY_NUMBER = dict(zip(
    [1, 2, 3, 4, 5, 6, 11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24],
    "home insert delete end pgup pgdn".split() + [f"f{number}" for number in range(1, 13)]))
SEQUENCE = re.compile(r"\x1b[\[O](\d*)(?:;(\d+))?([A-Za-z~])")
KEYSTROKE = re.compile(SEQUENCE.pattern + r"|\x1b[a-z0-9]|.", re.DOTALL)
JOIN_LINE = "\x1bN"  # on COM1, before a character for the line that the keyboard is typing


def chord_of_sequence(sequence: re.Match[str]) -> str:
    """Such as shift-f10 for ESC[21;2~."""
    key = BY_NUMBER.get(int(sequence[1] or 0)) if sequence[3] == "~" else BY_LETTER.get(sequence[3])
    bits = int(sequence[2] or 1) - 1
    modifiers = [name for bit, name in ((1, "shift"), (2, "alt"), (4, "ctrl")) if bits & bit]
    return "-".join(modifiers + [key]) if key else ""


class Typist:
    def __init__(self, machine: Machine, remark: Callable[[str], None]) -> None:
        self._machine = machine
        self._remark = remark
        self._note: KeyNote | None = None

    def type(self, keystroke: str) -> None:
        """Takes one match of KEYSTROKE."""
        is_text = len(keystroke) == 1 and " " <= keystroke != "\x7f"
        if is_text:
            self._type_character(keystroke)
        else:
            self._machine.press(self._chord_of(keystroke))
        # Plain text at the prompt changes nothing, so a paste need not ask after each key.
        if self._note and not (is_text and self._note.at_prompt and not self._note.composing):
            self._note = None

    def _present_note(self) -> KeyNote:
        self._note = self._note or self._machine.key_note()
        return self._note

    def _chord_for(self, character: str) -> str | None:
        """A command such as `keyboard` is there to try the layout, so it gets US places."""
        note = self._present_note()
        return (None if note.at_prompt else chord_for(character)) or note.chords.get(character)

    def _chord_of(self, keystroke: str) -> str:
        if keystroke in KEYS:
            return KEYS[keystroke]
        if sequence := SEQUENCE.fullmatch(keystroke):
            return chord_of_sequence(sequence)
        modifier, character = ("alt", keystroke[1]) if len(keystroke) == 2 else (
            "ctrl", {"\x1e": "6", "\x1f": "-"}.get(keystroke, chr(ord(keystroke) + 0x40).lower()))
        return f"{modifier}-{self._chord_for(character) or chord_for(character)}"

    def _type_character(self, character: str) -> None:
        note = self._present_note()
        if chord := self._chord_for(character):
            self._machine.press(chord)
        elif note.at_prompt and not note.composing:
            serial = self._machine.serial
            self._machine.wait_for_input()
            serial.receive_all()
            before = len(serial.transcript)
            serial.send(JOIN_LINE + character)
            # Without its echo, the next key could overtake it.
            self._machine.wait_for(lambda: serial.closed or len(serial.transcript) > before, bool)
        else:
            self._remark(f"No key types {character!r} on this layout, so it was left out.")
