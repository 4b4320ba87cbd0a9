"""Types what a terminal has sent at the demo, so that text arrives as it is on any layout."""
import re
from typing import Callable

from .keys import chord_for
from .machine import Machine
from .notes import KeyNote

TAP_ALT = "\x00"  # Ctrl+Space
KEYS = {"\r": "ret", "\n": "ret", "\r\n": "ret", "\t": "tab", "\x7f": "backspace", "\x1b": "esc",
        TAP_ALT: "alt", "\x1b[Z": "shift-tab"}
BY_LETTER = dict(zip("ABCDHFPQRS", "up down right left home end f1 f2 f3 f4".split()))
BY_NUMBER = dict(zip(
    [1, 2, 3, 4, 5, 6, 11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24],
    "home insert delete end pgup pgdn".split() + [f"f{number}" for number in range(1, 13)]))
SEQUENCE = re.compile(r"\x1b[\[O](\d*)(?:;(\d+))?([A-Za-z~])")
KEYSTROKE = re.compile(SEQUENCE.pattern + r"|\x1b[a-z0-9]|\r\n|.", re.DOTALL)
GROUPS_MAX = 4
JOIN_LINE = "\x1bN"  # on COM1, before a character for the line that the keyboard is typing


def chord_of_sequence(sequence: re.Match[str]) -> str:
    """Such as shift-f10 for ESC[21;2~."""
    key = BY_NUMBER.get(int(sequence[1] or 0)) if sequence[3] == "~" else BY_LETTER.get(sequence[3])
    bits = int(sequence[2] or 1) - 1
    modifiers = [name for bit, name in ((1, "shift"), (2, "alt"), (4, "ctrl")) if bits & bit]
    return "-".join(modifiers + [key]) if key else ""


def chord_under(note: KeyNote, character: str) -> str | None:
    """A command such as `keyboard` is there to try the layout, so it gets US places."""
    return (None if note.at_prompt else chord_for(character)) or note.chords.get(character)


class Typist:
    def __init__(self, machine: Machine, remark: Callable[[str], None]) -> None:
        self._machine = machine
        self._remark = remark
        self._note: KeyNote | None = None
        self._since_tap = ""
        self._home_group: int | None = None  # to go back to, after a compose sequence

    def type(self, keystroke: str) -> None:
        """Takes one match of KEYSTROKE."""
        is_text = keystroke not in KEYS and keystroke[0] >= " "
        if is_text:
            self._type_character(keystroke)
        else:
            self._press(self._chord_of(keystroke))
        self._since_tap = "" if keystroke == TAP_ALT else self._since_tap + keystroke
        if self._home_group is not None:
            self._go_back_to_group()

    def _press(self, chords: str) -> None:
        self._machine.press(chords)
        self._note = None

    def _present_note(self) -> KeyNote:
        if not self._note:
            self._machine.wait_for_input()
            self._note = self._machine.key_note()
        return self._note

    def _chord_of(self, keystroke: str) -> str:
        if keystroke in KEYS:
            return KEYS[keystroke]
        if sequence := SEQUENCE.fullmatch(keystroke):
            return chord_of_sequence(sequence)
        modifier, character = ("alt", keystroke[1]) if len(keystroke) == 2 else (
            "ctrl", {"\x1e": "6", "\x1f": "-"}.get(keystroke, chr(ord(keystroke) + 0x40).lower()))
        # Without waiting for the demo, since Ctrl+C may be meant to stop it.
        chord = chord_under(self._machine.key_note(), character) or chord_for(character)
        return f"{modifier}-{chord}"

    def _type_character(self, character: str) -> None:
        note = self._present_note()
        if chord := chord_under(note, character):
            self._press(chord)
            # Plain text at the prompt changes nothing, so a paste need not ask after each key.
            self._note = note if note.at_prompt and not note.composing else None
        elif not note.at_prompt:
            self._remark(f"No key types {character!r} on this layout, so it was left out.")
        elif not (note.composing and self._compose_in_another_group(self._since_tap + character)):
            self._send_on_com1(character)

    def _compose_in_another_group(self, characters: str) -> bool:
        """Only keys can compose, and ru,us has its e in the second group. A switch may end the
        sequence, so it starts again in each group. If none will do, it is left cancelled."""
        if self._home_group is None:
            self._home_group = self._present_note().group
        for _ in range(GROUPS_MAX):
            self._press("esc shift-alt alt")
            note = self._present_note()
            if not note.composing:
                return False
            if set(characters) <= note.chords.keys():
                self._press(" ".join(note.chords[character] for character in characters))
                return True
        self._press("esc")
        return False

    def _go_back_to_group(self) -> None:
        if self._present_note().composing or not self._present_note().at_prompt:
            return
        for _ in range(GROUPS_MAX):
            if self._present_note().group != self._home_group:
                self._press("shift-alt")
        self._home_group = None

    def _send_on_com1(self, character: str) -> None:
        serial = self._machine.serial
        self._machine.wait_for_input()
        serial.receive_all()
        before = len(serial.transcript)
        serial.send(JOIN_LINE + character)
        # Without its echo, the next key could overtake it.
        self._machine.wait_for(lambda: serial.closed or len(serial.transcript) > before, bool)
