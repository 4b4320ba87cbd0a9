"""Reads the notes that the demo leaves in its memory for scripts. docs/scripting.md lists them."""
import struct
from dataclasses import dataclass
from typing import Callable

KERNEL_START = 0x100000
TEXT_MEMORY = 0xB8000
KEY_COUNT = 0x57
LEVELS = ["", "shift-", "alt_r-", "shift-alt_r-"]


@dataclass
class Times:
    uptime: int
    caught_up: int  # all input from before this time has been dealt with; 0 until the shell starts


@dataclass
class KeyNote:
    at_prompt: bool
    composing: bool
    chords: dict[str, str]  # for each character that the layout has


class Notes:
    def __init__(self, memory: Callable[[int, int], bytes]) -> None:
        self._memory = memory

    def _addresses_after(self, title: bytes, count: int) -> tuple[int, ...]:
        """Any other kernel has no notes, and so no addresses."""
        note = self._memory(KERNEL_START, 256).partition(title.ljust(12, b"\0"))[2]
        return struct.unpack_from(f"<{count}I", note) if note else ()

    def text_memory(self) -> int:
        return (*self._addresses_after(b"Clack screen", 1), 0)[0] or TEXT_MEMORY

    def times(self) -> Times | None:
        numbers = [int.from_bytes(self._memory(address, 4), "little")
                   for address in self._addresses_after(b"Clack input", 2)]
        return Times(*numbers) if numbers else None

    def keys(self) -> KeyNote:
        count = KEY_COUNT * len(LEVELS)
        for address in self._addresses_after(b"Clack keys", 1):
            at_prompt, composing, *characters = struct.unpack(
                f"<??{count}H", self._memory(address, 2 + 2 * count))
            chords: dict[str, str] = {}
            for level, modifiers in enumerate(LEVELS):
                for key, character in enumerate(characters[level::len(LEVELS)]):
                    chords.setdefault(chr(character), f"{modifiers}{key:#x}")
            return KeyNote(at_prompt, composing, chords)
        return KeyNote(False, False, {})
