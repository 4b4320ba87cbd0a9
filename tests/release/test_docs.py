"""The manual's code compiles, its scripts pass, and its names and links are real."""
import re
import sys
from pathlib import Path

import pytest

from tests.conftest import ISO, run
from tools.vm.machine import Machine

PAGES = [Path("README.md"), *sorted(Path("docs").glob("*.md"))]


def blocks(language):
    return {f"{page.stem}-{number}": text for page in PAGES for number, text in enumerate(
        re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL))}


@pytest.mark.parametrize("name", blocks("c"))
def test_the_code_compiles(tmp_path, name):
    assert not re.search(r'#include ".*\.c"', blocks("c")[name]), "the steps copy no .c file"
    (tmp_path / "shown.c").write_text(blocks("c")[name])
    run("gcc", "-m32", "-ffreestanding", "-Wall", "-Werror", "-Ibuild/dist", "-Iexamples",
        "-Itests/data/hosts", "-c", tmp_path / "shown.c",
        "-o", tmp_path / "shown.o")


@pytest.mark.parametrize("example", ["interrupt", "twolayouts", "higherhalf", "usb"])
def test_the_manual_shows_the_examples_as_they_are(example):
    assert Path(f"examples/{example}/kernel.c").read_text() in blocks("c").values()


def test_the_manual_shows_the_rust_example_and_its_command():
    assert Path("examples/rust/kernel.rs").read_text() in blocks("rust").values()
    (command,) = [text for text in blocks("sh").values() if text.startswith("bindgen")]
    assert command.partition(" \\")[0] in Path("examples/Makefile").read_text()


# The options in those kernels' own Makefiles.
HOST_FLAGS = {"xv6": "-O2 -Wall -fno-builtin -fno-strict-aliasing -fno-omit-frame-pointer",
              "pintos": "-O0 -msoft-float -Wall -W -Wstrict-prototypes -Wmissing-prototypes"}


@pytest.mark.parametrize("host", HOST_FLAGS)
def test_the_glue_is_short_and_types_german(tmp_path, host):
    (glue,) = [text for text in blocks("c").values() if host in text.splitlines()[0].lower()]
    assert len([line for line in glue.splitlines() if line.strip()]) <= 30
    (tmp_path / "glue.c").write_text(glue)
    run("nasm", "-f", "elf32", "examples/start.asm", "-o", tmp_path / "start.o")
    run("gcc", "-m32", *HOST_FLAGS[host].split(), "-Werror", "-ffreestanding", "-fno-pic",
        "-fno-stack-protector", "-nostdlib", "-static", "-no-pie",
        "-Wl,-T,examples/linker.ld,--build-id=none", "-Ibuild/dist",
        "-Iexamples", "-Itests/data/hosts", tmp_path / "start.o", tmp_path / "glue.c",
        f"tests/data/hosts/{host}.c", "examples/machine.c", "-o", tmp_path / "kernel.elf")
    with Machine(tmp_path / "kernel.elf") as machine:
        machine.serial.read_until("ready\r\n")
        machine.press("y bracket_left minus equal e alt_r-q ret")
        assert machine.serial.read_until("0D").split() == ["7A", "81", "E1", "82", "40"]
        machine.press("alt pause up home f1 ctrl-spc alt-x kp_1 backspace ret")
        assert machine.serial.read_until("0D").strip() == {
            "xv6": "00 78 31 7F", "pintos": "00 F8 08"}[host]
        if host == "pintos":
            machine.press("ctrl-alt-delete")
            machine.serial.read_until("reboot")


@pytest.mark.parametrize("name", blocks("steps"))
def test_the_scripts_pass(tmp_path, name):
    (tmp_path / "steps.txt").write_text(blocks("steps")[name])
    assert "passed" in run(sys.executable, "-m", "tools.vm", "script", ISO, tmp_path / "steps.txt")


def test_the_plain_qemu_command_prints_what_the_manual_says(tmp_path):
    (tmp_path / "build").symlink_to(Path("build").resolve())
    (commands,) = [text for text in blocks("sh").values() if "-monitor stdio" in text]
    assert run("sh", "-c", commands, cwd=tmp_path) == blocks("text")["scripting-0"]


def anchors(page):
    """As GitHub makes them from the headings."""
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_names_and_links_are_real(page):
    code = "".join(Path(path).read_text() for path in (
        "build/dist/clack.h", "build/dist/clack_screen.h", "build/dist/clack_usb.h", "clack.mk",
        "CMakeLists.txt", *["build/dist/clack.c"] * (page.stem == "architecture")))
    names = set(re.findall(r"`((?:clack|CLACK|screen|SCREEN)_\w+)", page.read_text()))
    assert names <= set(re.findall(r"\w+", code))
    for link, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / link if link else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{link}#{anchor}"
