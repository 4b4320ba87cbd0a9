"""Types at Bochs, whose controllers differ from QEMU's, through a pseudo-terminal."""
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

CONFIG = """
megs: 32
romimage: file=/usr/share/bochs/BIOS-bochs-latest
vgaromimage: file=/usr/share/vgabios/vgabios.bin
{settings}
display_library: term
com1: enabled=1, mode=file, dev={folder}/com1
mouse: type=imps2
speaker: enabled=0
sound: driver=dummy
log: {folder}/log
panic: action=fatal
"""


class Bochs:
    def __init__(self, folder, settings):
        self.com1 = folder / "com1"
        self.log = folder / "log"
        self.com1.touch()
        (folder / "bochsrc").write_text(CONFIG.format(settings=settings, folder=folder))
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

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        assert ">>PANIC<<" not in self.log.read_text()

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
