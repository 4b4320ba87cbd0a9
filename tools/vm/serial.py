"""Waits for a machine's output on COM1."""
import codecs
import re
import select
import socket
import time
from typing import Callable

PATIENCE_SECONDS = 30.0
SCREEN_SEQUENCE = re.compile(r"\x1b\[[?0-9;]*[A-Za-z]")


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
                rest = rest[self.connection.send(rest[:512]):]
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

    def read_until(self, text: str, seconds: float | None = None) -> str:
        """Waits for the text, and returns what came before it."""
        deadline = time.monotonic() + (self.patience if seconds is None else seconds)
        while text not in self.unread:
            if not self.receive(deadline - time.monotonic()) or time.monotonic() > deadline:
                got = "\n".join(plain(self.unread).splitlines()[-25:]) or "(nothing)"
                raise Failure(f"expected: {text!r}\nbut got:\n{got}")
        before, _, self.unread = self.unread.partition(text)
        return before

    def read_line(self) -> str:
        return plain(self.read_until("\n"))


def plain(text: str) -> str:
    """Output without its screen sequences and carriage returns."""
    return SCREEN_SEQUENCE.sub("", text).replace("\r", "")
