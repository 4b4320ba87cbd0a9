"""Shows COM1's output, which is meant for 80 columns, on a terminal of any width."""
import re
import shutil
import sys
import unicodedata

from .machine import COLUMNS

ERASE_BELOW = "\x1b[J"
TOKEN = re.compile(r"\x1b\[([?0-9;]*)([A-Za-z])|\x1b(?:\[[?0-9;]*)?\Z|.", re.DOTALL)


def width_of(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1


class Screen:
    """A long line wraps elsewhere here, so each cursor move within it is worked out again."""

    def __init__(self) -> None:
        # The demo counts cells from the start of a line's first row, and the terminal counts
        # places. They differ after a character that is two places wide.
        self._cell = 0
        self._places = [0]     # for each cell of the line, as far as it has been written
        self._saved_column = 0
        self._at_edge = False  # a row is full, and the terminal wraps with the next character
        self._on_page = False  # the alternate screen
        self._wraps = True
        self._unfinished = ""  # the start of a sequence
        self._remarks = ""
        self._width = COLUMNS

    def write(self, text: str) -> None:
        self._width = shutil.get_terminal_size().columns
        text, self._unfinished = self._unfinished + text, ""
        print("".join(map(self._translate, TOKEN.finditer(text))), end="", flush=True)

    def remark(self, text: str) -> None:
        """Rings now, and shows the text between two lines, where it disturbs nothing."""
        self._remarks += f"({text})\r\n"
        print("\a", end="", flush=True)

    def __enter__(self) -> "Screen":
        return self

    def __exit__(self, *_: object) -> None:
        """Gives the terminal back as it was."""
        if sys.stdout.isatty():
            print("\x1b[?1049l" * self._on_page + "\x1b[?7h\x1b[0m", end="\r\n" + self._remarks,
                  flush=True)

    def _translate(self, token: re.Match[str]) -> str:
        text = token[0]
        if token[2]:
            return self._run_sequence(token[1], token[2]) or text
        if text.startswith("\x1b"):
            self._unfinished = text if token.end() == len(token.string) else ""
            return "" if self._unfinished else text
        if text == "\b":
            return self._move_to(self._cell - 1) if self._cell % COLUMNS > 0 else text
        if text in "\r\n":
            self._start_at(0)
            if text == "\n" and not self._on_page:
                text, self._remarks = text + self._remarks, ""
        elif text == "\t":
            self._cell += 8 - self._cell % 8
        elif text >= " " and (self._wraps or self._cell % COLUMNS < COLUMNS - 1):
            return self._put(text)
        return text

    def _place_of(self, cell: int) -> int:
        known = min(cell, len(self._places) - 1)
        return self._places[known] + cell - known

    def _put(self, character: str) -> str:
        start, size = self._place_of(self._cell), width_of(character)
        if start % self._width + size > self._width:
            start += 1  # it goes whole to the next row
        self._cell += 1
        self._at_edge = (start + size) % self._width == 0
        if self._on_page:
            return character if self._cell <= self._width else ""
        # If the rest of the line shifts, the demo may not cover its old end when it draws it again.
        shifts = self._cell < len(self._places) and self._places[self._cell] != start + size
        if shifts or self._cell >= len(self._places):
            skipped = range(len(self._places), self._cell)
            self._places[self._cell:] = [*map(self._place_of, skipped), start + size]
        return ERASE_BELOW * shifts + character

    def _run_sequence(self, parameters: str, final: str) -> str:
        """What to send in its place, if anything."""
        first, second = (int(word or 1) for word in (parameters.strip("?") + ";").split(";")[:2])
        column = self._cell % COLUMNS
        if final == "A" and first * COLUMNS <= self._cell:
            return self._move_to(self._cell - first * COLUMNS)
        if final == "C":
            return self._move_to(self._cell + min(first, COLUMNS - 1 - column))
        if final == "D":
            return self._move_to(self._cell - min(first, column))
        if final in "ABHu":  # out of this line
            self._start_at({"H": second - 1, "u": self._saved_column}.get(final, column))
        elif final == "s":
            self._saved_column = column
        elif parameters == "?7":
            self._wraps = final == "h"
        elif parameters == "?1049":
            self._on_page = final == "h"
            self._start_at(0)
        return ""

    def _start_at(self, column: int) -> None:
        self._cell, self._places, self._at_edge = min(column, COLUMNS - 1), [0], False

    def _move_to(self, cell: int) -> str:
        """It goes by the row's start, since terminals differ in where they are after a full row."""
        row, column = divmod(self._place_of(cell), self._width)
        rows_up = (self._place_of(self._cell) - self._at_edge) // self._width - row
        self._cell, self._at_edge = cell, False
        return ("\r" + (f"\x1b[{rows_up}A" if rows_up > 0 else "\n" * -rows_up) +
                (f"\x1b[{column}C" if column > 0 else ""))
