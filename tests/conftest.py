"""What the tests share. They run from the project's root, on what `make test` has built."""
import subprocess
from pathlib import Path

import pytest

from tools.vm.machine import Machine

ISO = Path("build/clack.iso")


def run(*command, **options):
    """The output of a command that must succeed."""
    done = subprocess.run([str(word) for word in command], stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace", **options)
    assert done.returncode == 0, done.stdout[-4000:]
    return done.stdout


class Demo(Machine):
    def wait_for_boot(self):
        self.greeting = self.until_prompt()

    def quietly(self, *lines):
        for line in lines:
            assert self.command(line) == "", line

    def begin_showkey(self, view):
        self.serial.send(f"showkey {view}\r")
        self.serial.read_until("showkey: ready\r\n")

    def end_showkey(self):
        self.serial.send(" ")
        return [line.removeprefix("key ") for line in self.until_prompt().splitlines()]

    def shown(self, view, chords=""):
        """What showkey prints for some keys, without the word "key"."""
        self.begin_showkey(view)
        self.press(chords)
        return self.end_showkey()


@pytest.fixture
def demo():
    with Demo(ISO) as machine:
        yield machine


@pytest.fixture(scope="module")
def shared_demo():
    with Demo(ISO) as machine:
        yield machine
