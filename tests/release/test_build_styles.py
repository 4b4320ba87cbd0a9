"""The porting guide's two headers, in a stand-in for each way that outside kernels are built."""
import re
import shutil
from pathlib import Path

import pytest

from tests.bochs import Bochs
from tests.conftest import run
from tools.vm.machine import Machine

WARNINGS = ["-Wall", "-Wextra", "-Werror"]
BARE = ["-fno-pic", "-fno-stack-protector", "-mgeneral-regs-only"]
GUIDE = Path("docs/porting.md").read_text()
POLLING_KERNEL = re.search(r"```c\n(/\* A kernel with no interrupts.*?)```", GUIDE, re.DOTALL)[1]
READ_SECTORS = re.search(r"```nasm\n(.*?)```", GUIDE, re.DOTALL)[1]
PUT_BYTE = """
    static void out(short port, char byte) { __asm__("outb %0, %1" : : "a"(byte), "d"(port)); }
    void put_byte(char byte) { out(0x3FB, 3); out(0x3F8, byte); }"""


@pytest.fixture
def kernel(tmp_path):
    """A kernel's folder after the guide's first two steps."""
    (tmp_path / "layouts").mkdir()
    for name in ("clack_static.h", "layouts/de.h"):
        shutil.copy(f"build/dist/{name}", tmp_path / name)
    (tmp_path / "keyboard.c").write_text(POLLING_KERNEL)
    (tmp_path / "serial.c").write_text(PUT_BYTE)
    return tmp_path


def line_typed_at(image):
    with Machine(image, program="qemu-system-x86_64") as machine:
        machine.serial.read_until(">")
        machine.press("shift-y bracket_left g e spc equal e ret")
        return machine.serial.read_line()


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
@pytest.mark.parametrize("also_copied", [[], ["clack.h", "clack.c", "layouts/de.c"]], ids=len)
def test_every_c_file_is_compiled_with_no_include_path(kernel, compiler, also_copied):
    """As the Limine template does, for 64 bits. Copying too much does no harm."""
    for name in also_copied:
        shutil.copy(f"build/dist/{name}", kernel / name)
    run("nasm", "-f", "elf64", "examples/start.asm", "-o", kernel / "start.o")
    for source in kernel.rglob("*.c"):
        run(compiler, "-O2", "-nostdinc", "-mno-red-zone", *WARNINGS, *BARE, "-c", source,
            "-o", source.with_suffix(".o"))
    run("ld", "-T", "examples/linker.ld", *kernel.rglob("*.o"), "-o", kernel / "kernel.elf")
    run("objcopy", "-O", "elf32-i386", kernel / "kernel.elf")
    assert line_typed_at(kernel / "kernel.elf") == "Züge é"


@pytest.mark.parametrize("address, sectors, flags, line", [
    (0x10000, 127, "-O0", "Züge é"),
    (0x1000, 36, "-Os -DCLACK_MINIMAL -fno-asynchronous-unwind-tables", "Züge e")])
def test_a_boot_sector_loads_a_flat_kernel(kernel, address, sectors, flags, line):
    """As os-tutorial does, in the two ways that fit."""
    (kernel / "entry.asm").write_text("extern kernel_main\njmp kernel_main\n")
    run("nasm", "-f", "elf32", "entry.asm", cwd=kernel)
    run("gcc", "-m32", "-ffreestanding", *flags.split(), *WARNINGS, *BARE, "-c", "keyboard.c",
        "serial.c", cwd=kernel)
    run("ld", "-m", "elf_i386", "-N", f"-Ttext={address:x}", "--oformat", "binary", "entry.o",
        "keyboard.o", "serial.o", "-o", "kernel.bin", cwd=kernel)
    (kernel / "read_sectors.asm").write_text(READ_SECTORS)
    run("nasm", f"-DADDRESS={address}", f"-DSECTORS={sectors}", "tests/data/hosts/boot_sector.asm",
        f"-I{kernel}/", "-o", kernel / "boot")
    image = (kernel / "boot").read_bytes() + (kernel / "kernel.bin").read_bytes()
    assert len(image) <= 512 * (1 + sectors)
    (kernel / "floppy.img").write_bytes(image.ljust(1440 * 1024, b"\0"))
    assert line_typed_at(kernel / "floppy.img") == line
    floppy = f"floppya: 1_44={kernel}/floppy.img, status=inserted\nboot: floppy"
    with Bochs(kernel, floppy) as bochs:
        bochs.expect(">")


def test_a_layouts_header_may_be_included_twice_and_in_two_files(tmp_path):
    includes = '#include "layouts/de.h"\n#include "clack_compose_x11.h"\n' * 2
    (tmp_path / "one.c").write_text(includes + "const void *one(void) { return &clack_layout_de; }")
    (tmp_path / "two.c").write_text(
        includes + "const void *one(void); int main(void) { return one() != &clack_layout_de; }")
    run("cc", *WARNINGS, "-Ibuild/dist", *tmp_path.glob("*.c"), "-o", tmp_path / "program")
    run(tmp_path / "program")


def test_a_kernels_own_standard_headers_are_found_with_no_include_path(kernel):
    (kernel / "stdint.h").write_text(
        "#pragma once\ntypedef unsigned char uint8_t; typedef unsigned short uint16_t;\n"
        "typedef short int16_t; typedef long int32_t; typedef unsigned long uint32_t;\n")
    (kernel / "keyboard.c").write_text(POLLING_KERNEL + "uint32_t number;\n")
    run("gcc", "-m32", "-nostdinc", *WARNINGS, "-c", "keyboard.c", cwd=kernel)


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
@pytest.mark.parametrize("flags", [
    "-std=c++11 -Wpedantic -m32 -nostdinc", "-std=c++17 -O2 -ffreestanding",
    "-std=c++20 -m32 -Os -DCLACK_MINIMAL -fno-exceptions -Wold-style-cast -Wconversion"])
def test_cpp_needs_no_constructor_and_no_library(tmp_path, compiler, flags):
    """As in wyoos. Between them, these tables have every kind of member."""
    run("build/clack-layout", "-q", "de(neo),ru", "--options", "grp:menu_toggle,compose:rctrl",
        "-c", "tests/data/layouts/personal.XCompose", "-o", tmp_path / "own.h")
    (tmp_path / "host.cpp").write_text("""#include "clack_static.h"
        #include "layouts/de.h"
        #include "layouts/fr.c"
        #include "clack_compose_x11.h"
        #include "own.h"
        static clack_pc pc;
        int start() { return clack_pc_init(&pc, &clack_layout_de) + clack_read_char(&pc.kbd); }
        """)
    run(compiler, *flags.split(), *WARNINGS, *BARE, "-Ibuild/dist", "-c", tmp_path / "host.cpp",
        "-o", tmp_path / "host.o")
    assert run("nm", "-u", tmp_path / "host.o") == ""
    assert "init_array" not in run("size", "-A", tmp_path / "host.o")
    assert "clack_layout_de_neo_ru" in run("nm", "-g", "-j", tmp_path / "host.o").split()


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_the_library_does_the_same_as_cpp(tmp_path, compiler):
    for part in ("clack", "clack_usb", "clack_screen"):
        run(compiler, "-x", "c++", "-std=c++20", *WARNINGS, "-c", f"build/dist/{part}.c",
            "-o", tmp_path / f"{part}.o")
    run("cc", "-Ibuild/dist", "tests/data/release-1.0.0.c", *tmp_path.glob("*.o"),
        "-o", tmp_path / "program")
    run(tmp_path / "program")


HOSTS_OWN_CODE = """
    void sink(void *);
    int buffer(int n) { char b[64]; for (int i = 0; i < n; i++) b[i] = 0; sink(b); return n; }
    int alias(int *p, float *f, float x) { *p = 1; *f = x; return *p; }
    #if defined(__OPTIMIZE__) + 2 * defined(__OPTIMIZE_SIZE__) + 4 * defined(__NO_INLINE__) == 1
    int fast(void) { return 1; }
    #elif !defined(__OPTIMIZE__)
    int plain(void) { return 0; }
    #endif
    static void unused(void) {}
    """


@pytest.mark.parametrize("compiler", ["gcc", "clang", "g++ -x c++"])
@pytest.mark.parametrize("flags", [
    "-O0 -m32 -DCLACK_MINIMAL", "-O2 -fstack-protector-strong -fno-strict-aliasing -DCLACK_NO_PS2"])
def test_the_hosts_code_unwind_tables_and_warnings_stay_as_they_were(kernel, compiler, flags):
    def compiled(before):
        (kernel / "host.c").write_text(before + HOSTS_OWN_CODE)
        said = run(*compiler.split(), *flags.split(), "-Wall", "-fno-pic", "-ffreestanding",
                   "-fasynchronous-unwind-tables", "-c", "host.c", cwd=kernel)
        frames = run("readelf", "--debug-dump=frames", "host.o", cwd=kernel)
        assert "the .eh_frame section" in frames
        return said.count("warning:"), frames, run("objdump", "-dr", "host.o", cwd=kernel)

    alone = compiled("")
    assert alone[0] == 1
    assert compiled('#include "clack_static.h"\n#include "layouts/de.h"\n') == alone
