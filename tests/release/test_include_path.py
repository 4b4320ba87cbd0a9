"""A host's include path gets only Clack's public headers, so the host's own names stay its own."""
import tarfile
from pathlib import Path

import pytest

from tests.conftest import OUTSIDE, run

ROOT = Path.cwd()

# Names that kernels often use, and the name of every header of Clack's that is not clack*.h.
HOST_HEADERS = sorted({"pci.h", "device.h", "state.h", "queue.h", "kbd.h", "usb.h"} | {
    path.name for folder in ("kbd", "drivers", "lib") for path in Path(folder).rglob("*.h")
    if not path.name.startswith("clack")})

MAKEFILE = """
include {root}/clack.mk
kernel: kernel.c $(CLACK_SOURCES) $(CLACK_USB_SOURCES) $(CLACK_SCREEN_SOURCES)
\t$(CC) {flags} $^ -o $@
"""
CMAKE = """
cmake_minimum_required(VERSION 3.13)
project(kernel C)
add_subdirectory({root} clack)
add_library(own INTERFACE)
target_include_directories(own INTERFACE include)
add_executable(kernel kernel.c)
target_link_libraries(kernel {libraries})
"""


def in_order(clack, own, clack_first):
    return [clack, own] if clack_first else [own, clack]


@pytest.fixture
def host(tmp_path):
    """A kernel that fails to build if it gets a header of Clack's, or Clack gets one of its."""
    (tmp_path / "include").mkdir()
    lines = ["#define IN_THE_KERNEL"]
    for number, name in enumerate(HOST_HEADERS):
        (tmp_path / "include" / name).write_text(
            f"#ifndef IN_THE_KERNEL\n#error Clack took the kernel's header\n#endif\n"
            f"typedef int own_{number};\n")
        lines += [f'#include "{name}"', f"own_{number} variable_{number};"]
    (tmp_path / "kernel.c").write_text("\n".join(lines) + """
        #undef IN_THE_KERNEL
        #include "clack.h"
        #include "clack_screen.h"
        #include "clack_usb.h"
        int main(void) {
            static struct clack_host host; static struct clack kbd; struct clack_event queue[4];
            clack_init(&kbd, &host, queue, 4);
            clack_feed_key(&kbd, CLACK_KEY_Y, true);
            return clack_read_char(&kbd) != 'y' || !clack_usb_status_text(CLACK_USB_OK);
        }
        """)
    return tmp_path


either_order = pytest.mark.parametrize("clack_first", [True, False], ids=["clack-own", "own-clack"])


@either_order
def test_with_make(host, clack_first):
    flags = " ".join(in_order("$(CLACK_CFLAGS)", "-Iinclude", clack_first))
    (host / "Makefile").write_text(MAKEFILE.format(root=ROOT, flags=flags))
    run("make", cwd=host, env=OUTSIDE)
    run(host / "kernel")


@either_order
def test_with_cmake(host, clack_first):
    libraries = " ".join(in_order("clack clack_usb clack_screen", "own", clack_first))
    (host / "CMakeLists.txt").write_text(CMAKE.format(root=ROOT, libraries=libraries))
    run("cmake", "-G", "Unix Makefiles", "-B", "out", cwd=host, env=OUTSIDE)
    flags = (host / "out/CMakeFiles/kernel.dir/flags.make").read_text().split()
    assert [Path(flag[2:]) for flag in flags if flag.startswith("-I")] == in_order(
        ROOT / "kbd/include", host / "include", clack_first)
    run("cmake", "--build", "out", "-j", "2", cwd=host, env=OUTSIDE)
    run(host / "out/kernel")


@either_order
def test_with_the_dist_files(host, clack_first):
    dist = ROOT / "build/dist"
    run("cc", *in_order(f"-I{dist}", "-Iinclude", clack_first), "kernel.c", *dist.glob("*.c"),
        dist / "layouts/de.c", "-o", "kernel", cwd=host)
    run(host / "kernel")


def strangers(paths):
    assert Path("clack.h") in paths
    return [path for path in paths
            if path.suffix != ".h" or not (path.parts[0] == "clack" or
                                           (len(path.parts) == 1 and path.match("clack*.h")))]


def test_the_include_folder_holds_only_headers_with_clacks_name():
    folder = Path("kbd/include")
    assert strangers([path.relative_to(folder) for path in folder.rglob("*")
                      if path.is_file()]) == []


def test_the_dist_folder_and_the_tarball_have_no_other_header():
    def in_top_folder(paths):
        return strangers([path for path in paths if path.parts[0] not in ("layouts", "examples")])

    folder = Path("build/dist")
    assert in_top_folder([path.relative_to(folder) for path in folder.rglob("*.h")]) == []
    (tarball,) = folder.glob("clack-*.tar.gz")
    with tarfile.open(tarball) as archive:
        assert in_top_folder([Path(name.partition("/")[2]) for name in archive.getnames()
                              if name.endswith(".h")]) == []
