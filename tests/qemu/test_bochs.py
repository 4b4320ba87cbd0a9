"""Types at Bochs, whose controller differs from QEMU's, through a pseudo-terminal."""
import contextlib
import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
import time
import tty
from pathlib import Path

from tests.conftest import ISO

CONFIG = """
megs: 32
romimage: file=/usr/share/bochs/BIOS-bochs-latest
vgaromimage: file=/usr/share/vgabios/vgabios.bin
ata0-master: type=cdrom, path={iso}, status=inserted
boot: cdrom
display_library: term
com1: enabled=1, mode=file, dev={folder}/com1
mouse: type=imps2
speaker: enabled=0
sound: driver=dummy
log: {folder}/log
panic: action=fatal
"""


class Bochs:
    def __init__(self, folder):
        self.com1 = folder / "com1"
        self.com1.touch()
        (folder / "bochsrc").write_text(CONFIG.format(iso=ISO.resolve(), folder=folder))
        (folder / "commands").write_text("continue\nquit\n")
        self.console, its_end = pty.openpty()
        fcntl.ioctl(its_end, termios.TIOCSWINSZ, struct.pack("4H", 25, 80, 0, 0))
        self.process = subprocess.Popen(
            ["bochs", "-q", "-f", folder / "bochsrc", "-rc", folder / "commands"],
            stdin=its_end, stdout=its_end, stderr=its_end, env={**os.environ, "TERM": "xterm"})
        os.close(its_end)
        self.screen = None
        self.said = b""
        self.seen = 0

    def drain(self):
        """Debian's Bochs has its debugger on our terminal, and opens another for the screen."""
        terminals = [self.console] + [self.screen] * bool(self.screen)
        for terminal in select.select(terminals, [], [], 0.01)[0]:
            with contextlib.suppress(OSError):
                self.said += os.read(terminal, 65536)
        named = re.search(rb'connected to screen "(/dev/pts/\d+)"', self.said)
        if named and not self.screen:
            self.screen = os.open(named[1], os.O_RDWR | os.O_NOCTTY)
            tty.setraw(self.screen)

    def expect(self, text):
        deadline = time.monotonic() + 120
        while text not in (output := self.com1.read_text(errors="replace")[self.seen:]):
            assert self.process.poll() is None and time.monotonic() < deadline, (output, self.said)
            self.drain()
        self.seen += output.index(text) + len(text)
        return output[:output.index(text)]

    def command(self, line):
        for character in line:
            os.write(self.screen, character.encode())
            self.expect(character)
        os.write(self.screen, b"\n")
        return self.expect("clack> ")


def test_typing_on_bochs(tmp_path):
    bochs = Bochs(tmp_path)
    try:
        bochs.expect("clack> ")
        for scan_set in ("auto", "1", "2", "3", "auto"):
            assert "error" not in bochs.command(f"scanset {scan_set}")
            assert bochs.command("print Quick Zebras, 42!") == "\nQuick Zebras, 42!\n"
        status = bochs.command("status")
        assert "ID 41AB, scan set 2, translated" in status and "3 buttons" in status
    finally:
        bochs.process.kill()
        bochs.process.wait()
    assert ">>PANIC<<" not in Path(tmp_path, "log").read_text()
