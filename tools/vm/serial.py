"""Waits for a machine's output on COM1."""
import codecs
import re
import select
import socket
import time
from typing import Callable, TypeVar

PATIENCE_SECONDS = 30.0
RECEIVES_MAX = 1000
LOOK_SECONDS = 0.2
PAUSE_SECONDS = 0.002
# What takes no room on a screen: sequences, window titles, carriage returns, bells and NULs.
UNSEEN = r"(?:\x1b\[[ -?]*[@-~]|\x1b\][^\a\x1b]*(?:\a|\x1b\\)|\x1b(?:[()].|[78=>c])|[\r\a\0])"

Found = TypeVar("Found")


class Failure(Exception):
    """The machine did not do what was expected."""


class SerialPort:
    """Output is kept until something that waits for it has gone past it."""

    def __init__(self, connection: socket.socket,
                 before_sending: Callable[[], None] = lambda: None) -> None:
        self.connection = connection
        self._before_sending = before_sending
        self.patience = PATIENCE_SECONDS
        self.unread = ""
        self.transcript = ""
        self.closed = False
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")

    def send(self, data: str | bytes) -> None:
        self._before_sending()
        rest = data.encode() if isinstance(data, str) else data
        while rest:
            # The machine echoes as it reads, and stops reading if nobody takes the echo.
            readable, writable, _ = select.select(
                [self.connection], [self.connection], [], self.patience)
            if writable:
                try:
                    rest = rest[self.connection.send(rest[:512]):]
                except ConnectionError:
                    raise Failure("the machine has switched off") from None
            if (readable and not self.receive(0)) or not (readable or writable):
                raise Failure("the machine has stopped reading COM1")

    def receive(self, seconds: float) -> bool:
        """Takes in what has come or comes in that time. False if nothing did."""
        if self.closed or not select.select([self.connection], [], [], max(seconds, 0))[0]:
            return False
        try:
            data = self.connection.recv(65536)
        except ConnectionResetError:
            data = b""
        self.closed = not data
        text = self._decoder.decode(data)
        self.unread += text
        self.transcript += text
        return not self.closed

    def receive_all(self) -> None:
        """Takes in what has come. It gives up on a machine that never stops writing."""
        for _ in range(RECEIVES_MAX):
            if not self.receive(0):
                break

    def take_unread(self) -> str:
        text, self.unread = self.unread, ""
        return text

    @property
    def position(self) -> int:
        """Where the unread output starts in the transcript."""
        return len(self.transcript) - len(self.unread)

    def seek(self, position: int) -> None:
        self.unread = self.transcript[position:]

    def expect(self, look: Callable[[], Found | None], name: str,
               seconds: float | None = None) -> Found:
        """Takes in output until `look` finds something. `name` says what, if it never does."""
        deadline = time.monotonic() + (self.patience if seconds is None else seconds)
        while not (found := look()):
            if self.closed or time.monotonic() > deadline:
                got = "\n".join(map(visible, plain(self.unread).splitlines()[-25:])) or "(nothing)"
                raise Failure(f"expected: {name!r}\nbut got:\n{got}")
            # A look at long output is slow, and the machine waits while nobody takes its bytes.
            next_look = min(time.monotonic() + LOOK_SECONDS, deadline)
            is_flowing = self.receive(next_look - time.monotonic())
            while is_flowing and time.monotonic() < next_look:
                is_flowing = self.receive(PAUSE_SECONDS)
        return found

    def read_until(self, text: str, seconds: float | None = None) -> str:
        """Waits for exactly this text, and returns what came before it."""
        return self.read_past(
            self.expect(lambda: re.search(re.escape(text), self.unread), text, seconds))

    def read_past(self, found: re.Match[str]) -> str:
        """Takes a match in the unread output, and returns what came before it."""
        self.unread = self.unread[found.end():]
        return found.string[:found.start()]

    def read_line(self) -> str:
        return plain(self.read_until("\n"))


def plain(text: str) -> str:
    """Output without its screen sequences and carriage returns."""
    return re.sub(UNSEEN, "", text)


def as_shown(text: str) -> str:
    """A pattern for output that shows this text, whatever colours lie within it."""
    return f"{UNSEEN}*?".join(map(re.escape, text))


def visible(line: str) -> str:
    """For a message, in which two texts that differ must not look the same."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in line)
