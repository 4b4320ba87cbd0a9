"""Checks that a project which follows a release's manual still builds and runs.

Usage: python3 -m tests.compat.builds RELEASE
"""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

OUTSIDE = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}

# The USB driver and the screen buffers, as the manual of 1.1.0 says to add them.
OPTIONAL_PARTS = {
    "main.c": """
#include "clack_usb.h"
#include "clack_screen.h"
void *volatile calls[] = {clack_usb_init, clack_screen_init, clack_pc_init};
int main(void) { return 0; }
""",
    "Makefile": """
include clack/clack.mk
program: main.c $(CLACK_SOURCES) $(CLACK_USB_SOURCES) $(CLACK_SCREEN_SOURCES)
\t$(CC) $(CLACK_CFLAGS) $^ -o $@
""",
    "CMakeLists.txt": """
cmake_minimum_required(VERSION 3.13)
project(program C)
add_subdirectory(clack)
add_executable(program main.c)
target_link_libraries(program clack clack_usb clack_screen)
""",
}


def failure_of(*command, **options):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          errors="replace", env=OUTSIDE, **options)
    return [f"{' '.join(map(str, command))}\n{done.stdout[-6000:]}"] * (done.returncode != 0)


def found_in(paths, pattern):
    return {name for path in paths for name in re.findall(pattern, path.read_text(), re.MULTILINE)}


def offered_names(root):
    """What a user's build may name in this tree."""
    help_text = subprocess.check_output(["make", "-s", "help"], cwd=root, text=True, env=OUTSIDE)
    dist = root / "build/dist"
    headers = set(dist.glob("*.h")) - {dist / "clack_static.h"}  # that one has the private ones too
    return {
        "make target": set(re.findall(r"^\w+", help_text, re.MULTILINE)),
        "clack.mk variable": found_in([root / "clack.mk"], r"^(CLACK_\w+|clack_layout) *[:?]?="),
        "dist file": {str(path.relative_to(dist)) for path in dist.rglob("*.[ch]")},
        "function": found_in(headers, r"^[a-z][\w *]*\b(clack_\w+)\("),
    }


def lost_names(tree):
    today = offered_names(Path("."))
    for kind, names in offered_names(tree).items():
        assert names, f"found no {kind} in {tree}"
        yield from (f"the {kind} {name} is gone" for name in sorted(names - today[kind]))


def link_todays_tree(folder, examples):
    """Makes a view of today's tree that has the release's examples."""
    (folder / "build").mkdir(parents=True)
    (folder / "build/dist").symlink_to(Path("build/dist").resolve())
    (folder / "examples").symlink_to(examples.resolve())
    for path in Path.cwd().iterdir():
        if path.name not in ("build", "examples") and not path.name.startswith("."):
            (folder / path.name).symlink_to(path)


def failures_of_examples(tree, todays_tree):
    """The release's own test builds its examples from the tarball, with clack.mk and with CMake,
    and types at them in QEMU. It takes the library from the folder that it runs in."""
    test = (tree / "tests/release/test_embedding.py").resolve()
    return failure_of(sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "--tb=short",
                      f"--rootdir={tree.resolve()}", test, cwd=todays_tree)


def failures_of_optional_parts(folder, todays_tree):
    folder.mkdir()
    (folder / "clack").symlink_to(todays_tree.resolve())
    for name, text in OPTIONAL_PARTS.items():
        (folder / name).write_text(text)
    return failure_of("make", cwd=folder) + (failure_of("cmake", "-B", "out", cwd=folder) or
                                             failure_of("cmake", "--build", "out", cwd=folder))


def main():
    release = sys.argv[1]
    tree = Path("build/compat", release, "release")
    folder = tree.with_name("builds")
    shutil.rmtree(folder, ignore_errors=True)
    link_todays_tree(folder / "today", tree / "examples")
    problems = [*lost_names(tree), *failures_of_examples(tree, folder / "today")]
    if (tree / "build/dist/clack_usb.h").exists():
        problems += failures_of_optional_parts(folder / "optional", folder / "today")
    for problem in problems:
        print(f"FAILED {release} builds: {problem}")
    if not problems:
        print(f"{release} builds: no name is gone, and the examples build and run")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
