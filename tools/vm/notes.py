"""Reads the notes that the demo leaves in its memory for scripts. docs/scripting.md lists them."""
import struct
from dataclasses import dataclass, field
from typing import Callable

KERNEL_START = 0x100000
TEXT_MEMORY = 0xB8000
KEY_COUNT = 0x57
LEVELS = ["", "shift-", "alt_r-", "shift-alt_r-"]
KEY_NOTE = struct.Struct(f"<??H{KEY_COUNT * len(LEVELS)}H1024s")


@dataclass
class Times:
    uptime: int
    caught_up: int  # all input from before this time has been dealt with; 0 until the shell starts


@dataclass
class KeyNote:
    at_prompt: bool = False
    composing: bool = False
    group: int = 0
    chords: dict[str, str] = field(default_factory=dict)  # for each character of the layout
    prompt: str = ""  # the last one, as COM1 got it


class Notes:
    def __init__(self, memory: Callable[[int, int], bytes]) -> None:
        self._memory = memory

    def _addresses_after(self, title: bytes, count: int) -> tuple[int, ...]:
        """Any other kernel has no notes, and so no addresses."""
        note = self._memory(KERNEL_START, 256).partition(title.ljust(12, b"\0"))[2]
        return struct.unpack_from(f"<{count}I", note) if note else ()

    def text_memory(self) -> int:
        addresses = self._addresses_after(b"Clack screen", 1)
        return addresses[0] if addresses and addresses[0] != 0 else TEXT_MEMORY

    def times(self) -> Times | None:
        numbers = [int.from_bytes(self._memory(address, 4), "little")
                   for address in self._addresses_after(b"Clack input", 2)]
        return Times(*numbers) if numbers else None

    def keys(self) -> KeyNote:
        addresses = self._addresses_after(b"Clack keys", 1)
        if not addresses:
            return KeyNote()
        at_prompt, composing, group, *characters, prompt = KEY_NOTE.unpack(
            self._memory(addresses[0], KEY_NOTE.size))
        chords: dict[str, str] = {}
        for level, modifiers in enumerate(LEVELS):
            for key, character in enumerate(characters[level::len(LEVELS)]):
                if character != 0:
                    chords.setdefault(chr(character), f"{modifiers}{key:#x}")
        return KeyNote(at_prompt, composing, group, chords,
                       prompt.partition(b"\0")[0].decode(errors="replace"))
