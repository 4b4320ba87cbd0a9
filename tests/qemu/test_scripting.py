"""The project's scenarios, and the ways in which a person starts the demo."""
import os
import pty
import select
import subprocess
import sys
from pathlib import Path

import pytest

from tests.conftest import ISO, run

VM = [sys.executable, "-m", "tools.vm"]
NO_DISPLAY = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}


@pytest.mark.parametrize("path", sorted(Path("tests/scenarios").iterdir()), ids=lambda p: p.stem)
def test_scenario(path):
    assert run(*VM, "script", ISO, path) == f"{path}: passed\n"


@pytest.mark.parametrize("steps, message", [
    ("serial print a\nline b\n", "steps.txt:2: line b\nexpected: b\n but got: a\n"),
    ("timeout 0.2\nserial dir\nexpect nothing\n", "but got:\nacorn.keys"),
    ("timeout 0.2\nleds caps\n", "expected LEDs: ['caps']"),
    ("timeout 0.2\nscreen nothing\n", "but it shows:\nClack"),
    ("sendkey shfit-a\n", "steps.txt:1: sendkey shfit-a\nQEMU refused"),
    ("\nwiggle\n", "steps.txt:2: unknown step 'wiggle'"),
    ("move far\n", "not an argument that move takes"),
    ("# nothing\n", "no steps"),
])
def test_a_failing_script_says_what_differs(tmp_path, steps, message):
    (tmp_path / "steps.txt").write_text(steps)
    done = subprocess.run(VM + ["script", ISO, tmp_path / "steps.txt"],
                          capture_output=True, text=True)
    assert done.returncode == 1 and message in done.stderr


def test_with_no_terminal_it_plays_the_tour():
    Path("build/tour.png").unlink(missing_ok=True)
    assert "Grüße" in run(*VM, "run", ISO, stdin=subprocess.DEVNULL, env=NO_DISPLAY)
    assert Path("build/tour.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("leave", [b"\x1d", b"exit\r"])
def test_in_a_terminal_keys_go_in_as_key_presses(leave):
    ours, theirs = pty.openpty()
    process = subprocess.Popen(VM + ["run", ISO], stdin=theirs, stdout=theirs, env=NO_DISPLAY)

    def expect(text):
        output = b""
        while text.encode() not in output:
            assert select.select([ours], [], [], 30)[0], output
            output += os.read(ours, 4096)

    try:
        expect("clack> ")
        os.write(ours, b'print $e[0;68;"print \0e^!";13p\r\x1b[21~')
        expect("\nê!")
        os.write(ours, leave)
        assert process.wait(30) == 0
    finally:
        process.kill()
