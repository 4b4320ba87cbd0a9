"""The examples, built outside the checkout in each way that a host can take the library."""
import re
import shutil
from pathlib import Path

import pytest

from tests.conftest import OUTSIDE, copy_checkout, run
from tools.vm.hardware import Hardware
from tools.vm.machine import Machine

FLAGS = ("-m64 -mno-red-zone -O2 -Wall -Wextra -Werror -ffreestanding -fno-pic "
         "-fno-stack-protector -mgeneral-regs-only")
LINK = "-nostdlib -static -no-pie -Wl,--build-id=none,-z,max-page-size=4096"

MAKEFILE = f"""
include clack/clack.mk
CLACK_LAYOUT_OPTIONS = grp:menu_toggle grp_led:scroll
CLACK_CFLAGS += -DCLACK_NO_CODE_PAGES
kernel.elf: start.o longmode/kernel.c machine.c $(CLACK_SOURCES) $(call clack_layout,de) \\
    $(call clack_layout,us(intl),ru)
\t$(CC) {FLAGS} -I. $(CLACK_CFLAGS) {LINK} -T linker.ld $^ -o $@
"""
CMAKE = f"""
cmake_minimum_required(VERSION 3.13)
project(kernel C)
add_subdirectory(clack)
add_executable(kernel.elf start.o longmode/kernel.c machine.c)
target_include_directories(kernel.elf PRIVATE .)
target_compile_options(kernel.elf PRIVATE {FLAGS})
target_link_options(kernel.elf PRIVATE {LINK} -T ${{CMAKE_SOURCE_DIR}}/linker.ld)
set_target_properties(kernel.elf PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${{CMAKE_SOURCE_DIR}})
target_link_libraries(kernel.elf clack)
clack_add_layouts(kernel.elf de "us(intl),ru" OPTIONS grp:menu_toggle)
"""


@pytest.fixture(scope="module")
def from_tarball(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host")
    (tarball,) = Path("build/dist").glob("clack-*.tar.gz")
    run("tar", "-xzf", tarball, "--strip-components=1", "-C", folder)
    run("make", "-C", "examples", "all", "cpp", "rust", cwd=folder, env=OUTSIDE)
    return folder / "examples/build"


def test_the_tarball_stands_alone(from_tarball):
    top = from_tarball.parents[1]
    readme = (top / "README.md").read_text()
    assert {path.name for path in (top / "licenses").iterdir()} == {
        "xkeyboard-config.txt", "libX11.txt"}
    for name in re.findall(r"\]\((.+?)\)", readme) + re.findall(r"-kernel (\S+)", readme):
        assert (top / name).exists(), name
    index = (top / "layouts/INDEX.md").read_text()
    assert "| French (Switzerland) | fr | `ch-fr.h` | `clack_layout_ch_fr` |  |" in index
    assert "| Greek | gr | `gr.h` | `clack_layout_gr` | not Latin |" in index
    assert sorted(re.findall(r"`(\S+)\.h`", index)) == sorted(
        path.stem for path in (top / "layouts").glob("*.c"))


@pytest.mark.parametrize("language, line", [("cpp", "zé"), ("rust", "zé\x1bOP")])
def test_the_kernels_in_other_languages(from_tarball, language, line):
    with Machine(from_tarball / f"{language}.elf", program="qemu-system-x86_64") as machine:
        machine.serial.read_until("Type: ")
        machine.press("y equal e f1 ret")
        assert machine.serial.read_until("\r\n") == line


def test_the_interrupt_driven_kernel(from_tarball):
    with Machine(from_tarball / "interrupt.elf") as machine:
        machine.serial.read_until("Type: ")
        machine.type("Hello, ")
        machine.press("caps_lock")
        machine.type("world!y\n")
        assert machine.serial.read_line() == "Hello, WORLD!Z"
        machine.expect_leds({"caps"})


def test_the_kernel_with_two_layouts(from_tarball):
    with Machine(from_tarball / "twolayouts.elf") as machine:
        machine.serial.read_until("switches: ")
        machine.press("shift-l f spc alt-shift y e s ret")
        assert machine.serial.read_line() == "Да yes"


def test_the_higher_half_kernel(from_tarball):
    with Machine(from_tarball / "higherhalf.elf", program="qemu-system-x86_64") as machine:
        machine.serial.read_until("Type: ")
        assert "RIP=ffffffff801" in machine.monitor("info registers")
        machine.press("y equal e kp_1 ret")
        assert machine.serial.read_line() == "zé1"
        machine.down("a")
        machine.serial.read_until("aaaa")


def test_the_64_bit_kernel_reads_a_usb_keyboard(from_tarball):
    with Machine(from_tarball / "usb.elf", program="qemu-system-x86_64",
                 hardware=Hardware(keyboard="usb", hub=True)) as machine:
        machine.serial.read_until("working\r\nType: ")
        machine.expect_usb_keyboard()
        machine.press("y equal e caps_lock a ret")
        assert machine.serial.read_line() == "zéA"
        machine.expect_leds({"caps"})


def test_the_boot_menu_hands_the_controller_back(from_tarball):
    def controller_config():
        machine.monitor("o /b 0x64 0x20")
        return int(machine.monitor("i /b 0x60").split()[-1], 16)

    with Machine(from_tarball / "bootmenu.elf") as machine:
        machine.serial.read_until("> Normal")
        machine.press("down down x up ret")
        machine.serial.read_until("Booting: Safe mode")
        # SeaBIOS leaves translation and IRQ 1 on, and the mouse off.
        assert controller_config() == 0x61


def assert_reads_german(kernel):
    with Machine(kernel, program="qemu-system-x86_64") as machine:
        machine.serial.read_until("Zeile: ")
        assert "CS64" in machine.monitor("info registers")
        machine.press("shift-y bracket_left g x backspace e spc equal e alt_r-e ret")
        machine.serial.read_until("Gelesen: ")
        assert machine.serial.read_line() == "Züge é€"


def test_the_long_mode_kernel(from_tarball):
    assert_reads_german(from_tarball / "longmode.elf")


@pytest.mark.parametrize("system", ["make", "cmake"])
def test_in_place_from_a_git_submodule(tmp_path, system):
    origin = tmp_path / "origin"
    copy_checkout(origin)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org",
           "-c", "protocol.file.allow=always"]
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Clack"]):
        run(*git, *step, cwd=origin)

    host = tmp_path / "kernel"
    shutil.copytree("examples", host)
    run(*git, "init", "-q", cwd=host)
    run(*git, "submodule", "add", origin.as_uri(), "clack", cwd=host)
    run("nasm", "-f", "elf64", "start.asm", cwd=host)
    (host / "Makefile").write_text(MAKEFILE)
    (host / "CMakeLists.txt").write_text(CMAKE)
    if system == "make":
        run("make", cwd=host, env=OUTSIDE)
        run("make", "--question", cwd=host, env=OUTSIDE)
    else:
        run("cmake", "-B", "out", cwd=host, env=OUTSIDE)
        run("cmake", "--build", "out", "-j", "2", cwd=host, env=OUTSIDE)
    run("objcopy", "-O", "elf32-i386", "kernel.elf", cwd=host)
    assert_reads_german(host / "kernel.elf")
    assert "clack_layout_us_intl_ru\n" in run("nm", host / "kernel.elf")
    assert b"Menu\0" in (host / "kernel.elf").read_bytes()
