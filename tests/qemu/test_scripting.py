"""The project's scenarios, and the scripts and settings that a person may write."""
import subprocess
import sys
from pathlib import Path

import pytest

from tests.conftest import ISO, NO_DISPLAY, OUTSIDE, iso_that_runs, run
from tools.vm.hardware import OVMF, qemu_command
from tools.vm.settings import hardware_for

VM = [sys.executable, "-m", "tools.vm"]


def played(folder, steps, image=ISO, *options):
    (folder / "steps.txt").write_text(steps)
    return subprocess.run([*VM, *options, "script", image, folder / "steps.txt"],
                          capture_output=True, text=True)


def make(*settings, **options):
    """The demo is built, and no test may write to build."""
    return subprocess.run(["make", "-o", "all", "script", *settings], capture_output=True,
                          text=True, env=OUTSIDE, **options)


@pytest.mark.parametrize("path", sorted(Path("tests/scenarios").iterdir()), ids=lambda p: p.stem)
def test_scenario(path):
    assert run(*VM, "script", ISO, path) == f"{path}: passed\n"


@pytest.mark.parametrize("steps, message", [
    ("serial print a\nline b\n", "steps.txt:2: line b\nexpected: b\n but got: a\n"),
    ("timeout 0.2\nserial dir\nexpect nothing\n", "but got:\nacorn.keys"),
    ("timeout 0.2\nleds caps\n", "expected LEDs: ['caps']"),
    ("timeout 0.2\nscreen nothing\n", "but it shows:\nClack"),
    ("serial print a$e[31m\tb\nline a b\n", " but got: a\\tb\n"),
])
def test_a_failing_script_says_what_differs(tmp_path, steps, message):
    done = played(tmp_path, steps)
    assert done.returncode == 1 and message in done.stderr


@pytest.mark.parametrize("steps, message", [
    ("sendkey shfit-a\n", "steps.txt:1: there is no key 'shfit'; did you mean shift"),
    ("sendkey entr\n", "did you mean enter"), ("sendkey ret # go\n", "a line of its own"),
    ("down a b\n", "there is no key 'a b'"),
    ("\nwiggle\n", "steps.txt:2: unknown step 'wiggle'"),
    ("move far\n", "not an argument that move takes"), ("click top\n", "one of left, right"),
    ("timeout nan\n", "seconds"), ("timeout -1\n", "seconds"), ("type Grüße\n", "use sendkey"),
    ("screenshot no/such/folder.png\n", "a folder that exists"), ("# nothing\n", "no steps"),
])
def test_a_mistake_in_a_script_is_one_line(tmp_path, steps, message):
    done = played(tmp_path, steps)
    assert done.returncode == 1 and message in done.stderr and done.stderr.count("\n") == 1


def test_steps_as_a_person_writes_them(tmp_path):
    done = played(tmp_path, """timeout inf
        serial print $e[32mgreen$e[0m text
        expect green text
        timeout 30
        prompt
        sendkey x Ctrl+U p r i n t space A / shift-- 0x30 Enter
        line x\b \bprint A/_b
        line A/_b""")
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("commands, steps", [
    ("prompt $e[33mC:$g$e[0m", "serial print a C:>b\nprompt\nserial print c\nline c\nprompt"),
    ("prompt $e[33m$p$g$e[0m$s", "serial print a\nprompt\nserial print b\nline b"),
    ("prompt one$_two$_", "serial print a\nline a\nprompt\nserial print b\nline b"),
    ("prompt C:$g\necho it was clack> before", "serial print a\nline a\nprompt"),
    ("prompt C:$g\nshowkey text", "sendkey a\nexpect key U+0061\nserial\nprompt"),
    ("prompt C:$g", "serial keyboard\nscreen Esc three\nsendkey esc esc esc\nprompt"),
    ("rem", "expect Three things\nprompt\nserial prompt x$g\nprompt\nserial print a\nline a")])
def test_a_file_that_runs_at_boot_may_change_the_prompt(tmp_path, commands, steps):
    done = played(tmp_path, steps, iso_that_runs(tmp_path, commands))
    assert (done.returncode, done.stderr) == (0, "")


def test_makes_settings_as_a_person_writes_them(tmp_path):
    for name in ("my 'steps'.txt", "a.steps", "b.steps"):
        (tmp_path / name).write_text("serial status\nexpect xHCI\n")
    done = make(f"SCRIPT={tmp_path}/my 'steps'.txt", "FIRMWARE=UEFI", "KEYBOARD=USB",
                f"QEMU_OPTIONS=-parallel 'file:{tmp_path}/my printer'")
    assert done.stdout == f"{tmp_path}/my 'steps'.txt: passed\n"
    assert (tmp_path / "my printer").exists()
    assert OVMF in qemu_command(ISO, hardware_for(ISO, ["--firmware=UEFI"]))
    assert make("SCRIPT=/dev/stdin", input="serial print a\nline a").stdout.endswith("passed\n")
    assert make(f"SCRIPT={tmp_path}/a.steps {tmp_path}/b.*",
                "KEYBOARD=usb").stdout.count("passed") == 2


@pytest.mark.parametrize("settings, message", [
    ([], "name a file of steps"), (["SCRIPT=my steps.txt"], "my steps.txt: there is no such file"),
    (["SCRIPT=tools/vm/tour.txt", "FIRMWARE=coreboot"], "FIRMWARE=coreboot: it must be bios or"),
    (["SCRIPT=tools/vm/tour.txt", "IMAGE=my os.iso"], "my os.iso: No such file"),
    (["SCRIPT=tools/vm/tour.txt", "IMAGE=LICENSE"], "no ISO, boot disk or Multiboot kernel")])
def test_a_wrong_setting_is_one_line(settings, message):
    done = make(*settings)
    (line,) = [line for line in done.stderr.splitlines() if not line.startswith("make: ***")]
    assert done.returncode != 0 and message in line


def test_with_no_terminal_it_plays_the_tour():
    Path("build/tour.png").unlink(missing_ok=True)
    assert "Grüße" in run(*VM, "run", ISO, stdin=subprocess.DEVNULL, env=NO_DISPLAY)
    assert Path("build/tour.png").read_bytes().startswith(b"\x89PNG")


@pytest.fixture(scope="module")
def students_kernel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("student")
    run("make", "-C", "examples", f"OUT={folder}", f"{folder}/interrupt.elf")
    return folder / "interrupt.elf"


def test_a_script_runs_against_another_kernel(tmp_path, students_kernel):
    (tmp_path / "steps.txt").write_text('expect "Type: "\ntype yes\nsendkey enter\nline zes\n')
    done = make(f"SCRIPT={tmp_path}/steps.txt", f"IMAGE={students_kernel}", "QEMU_OPTIONS=-smp 2")
    assert done.stdout.endswith(f"passed on {students_kernel}\n"), done.stderr


# It writes to its own disk, shows $ on a floppy or % on a hard disk, and then each key.
BOOT_SECTOR = """org 0x7C00
    mov ax, 0x0301
    mov cx, 2
    mov dh, 0
    mov bx, 0x7C00
    int 0x13
    rol dl, 1
    lea ax, [edx + '$']
show:
    mov ah, 0x0E
    int 0x10
    mov ah, 0
    int 0x16
    jmp show
    times 510 - ($ - $$) db 0
    dw 0xAA55"""
CLACKS_HEADER = Path("kbd/include/clack.h").read_bytes()  # which does not make it the demo


@pytest.mark.parametrize("size, options, drive", [
    (1440 << 10, [], "$"), (5 << 20, [], "%"), (1 << 20, ["--medium=disk"], "%")])
def test_a_script_runs_against_a_disk_image_and_leaves_it_alone(tmp_path, size, options, drive):
    (tmp_path / "boot.asm").write_text(BOOT_SECTOR)
    image = tmp_path / "my os, 1.img"
    run("nasm", tmp_path / "boot.asm", "-o", image)
    image.write_bytes(before := (image.read_bytes() + CLACKS_HEADER).ljust(size, b"\0"))
    done = played(tmp_path, f"screen {drive}\ntype hi\nscreen {drive}hi", image, *options)
    assert done.returncode == 0, done.stderr
    assert image.read_bytes() == before
