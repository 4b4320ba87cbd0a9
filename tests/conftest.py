"""What the tests share. They run from the project's root, on what `make test` has built.

They run side by side, so a test writes only to a folder of its own."""
import fcntl
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from tools.vm.machine import Machine, listen
from tools.vm.serial import plain

ISO = Path("build/clack.iso")
# For a make of the test's own, which must not inherit the flags of the one that runs the tests.
OUTSIDE = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
NO_DISPLAY = {name: value for name, value in os.environ.items()
              if "DISPLAY" not in name and name not in ("COLUMNS", "LINES")}
# The clock counts instructions and skips idle time, so the host's load does not matter.
SIMULATED_CLOCK = ["-icount", "shift=4,sleep=off"]


def run(*command, **options):
    """The output of a command that must succeed."""
    done = subprocess.run([str(word) for word in command], stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace", **options)
    assert done.returncode == 0, done.stdout[-4000:]
    return done.stdout


def built_with(target, output_setting, work, settings):
    """The folder, below `work`, in which make has built a target with these settings."""
    folder = work / re.sub(r"\W+", "-", "_".join(("with",) + settings))
    work.mkdir(parents=True, exist_ok=True)
    # One worker builds at a time. The next finds the files up to date, and leaves them alone.
    with open(work / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        run("make", target, f"{output_setting}={folder}", *settings)
    return folder


def luks_volume(folder, passphrase):
    """QEMU's options for a disk that GRUB can open with this passphrase."""
    volume = folder / "volume"
    volume.write_bytes(bytes(4 << 20))
    run("/sbin/cryptsetup", "luksFormat", "--batch-mode", "--type=luks1",
        "--pbkdf-force-iterations=1000", "--key-file=-", volume, input=passphrase)
    return ["-drive", f"format=raw,file={volume}"]


def copy_checkout(folder):
    """The files as they are now, so that a test also sees what is not yet committed."""
    shutil.copytree(".", folder, ignore=lambda parent, _: [".git", "build"] * (parent == "."))


def iso_that_runs(folder, commands):
    """As make's FILES and RUN would build it."""
    (folder / "start.bat").write_text(commands)
    run("tools/make-iso.sh", folder / "clack.iso", "build/clack.elf", "start.bat",
        folder / "start.bat")
    return folder / "clack.iso"


class Demo(Machine):
    def wait_for_boot(self):
        self.greeting = plain(self.until_first_prompt())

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


class ResumedDemo(Demo):
    """Goes on from a saved first prompt, which is ten times faster than to boot."""

    def __init__(self, saved_state):
        super().__init__(ISO, ["-incoming", f"exec:cat {shlex.quote(str(saved_state))}"])

    def wait_for_boot(self):
        assert self.wait_for(lambda: self.qmp("query-status")["running"], bool)


@pytest.fixture(scope="session")
def state_at_first_prompt(tmp_path_factory):
    path = tmp_path_factory.mktemp("demo") / "state"
    with Demo(ISO) as machine, listen(machine.folder / "state") as server:
        machine.qmp("migrate", uri=f"unix:{machine.folder}/state")
        server.settimeout(machine.serial.patience)
        with server.accept()[0] as connection, connection.makefile("rb") as state:
            path.write_bytes(state.read())
        assert machine.qmp("query-migrate")["status"] == "completed"
    return path


@pytest.fixture
def demo(state_at_first_prompt):
    with ResumedDemo(state_at_first_prompt) as machine:
        yield machine


@pytest.fixture(scope="module")
def shared_demo(state_at_first_prompt):
    with ResumedDemo(state_at_first_prompt) as machine:
        yield machine


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a module's fixture go to one worker, so that it is made only once."""
    for item in items:
        fixtures = item._fixtureinfo.name2fixturedefs.values()
        if any(definitions[-1].scope == "module" for definitions in fixtures):
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
