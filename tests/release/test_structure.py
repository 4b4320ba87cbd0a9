"""The direction of dependencies, as docs/architecture.md draws it."""
import re
from pathlib import Path

import pytest

from tests.conftest import run

# A folder may use only those after it.
ORDER = ["drivers/glue", "drivers/ps2", "kbd/control", "kbd/input", "kbd/keys", "kbd/readers",
         "kbd/layout", "kbd/compose", "kbd/queue", "kbd/base", "kbd/include", "lib"]
PRODUCT = ["boot", "drivers", "examples", "kbd", "kernel", "lib", "tools"]
INCLUDE_PATH = [Path("."), Path("build/dist"), Path("kbd/include"), Path("examples")]
UEFI = ["-ffreestanding", "-I/usr/include/efi", "-I/usr/include/efi/x86_64"]
HINT = re.compile(r"CLACK_(?:HOT|WARM|RARE|COLD|(?:UN)?LIKELY)|always_inline|noinline"
                  r"|__builtin_expect|__attribute__\s*\(\([^;{]*?\b_*(?:hot|cold|flatten)_*\b")


def sources(*folders):
    return sorted(path for folder in folders for path in Path(folder).rglob("*")
                  if path.suffix in (".c", ".h", ".asm", ".inc"))


def includes(path):
    found = set()
    for name in re.findall(r'^\s*[#%]\s*include "(?!std)(.+)"', path.read_text(), re.MULTILINE):
        places = [folder / name for folder in [path.parent, *INCLUDE_PATH]]
        existing = [place for place in places if place.exists()]
        assert existing, f"{path} includes {name}, which is nowhere"
        found.add(existing[0].resolve().relative_to(Path.cwd()))
    return found


def symbols(path, output):
    """The external names that a file defines, and those that it uses."""
    text = path.read_text()
    # A boot sector is a whole program, and a header without a function uses no name.
    if path.suffix == ".asm" and not re.search(r"^\s*org\b", text, re.MULTILINE):
        run("nasm", "-f", "elf32", f"-I{path.parent}/", path, "-o", output)
    elif path.suffix == ".c" or (path.suffix == ".h" and re.search(r"\bstatic\b[^;]*{", text)):
        # The object of a header holds its inline functions. A C file's holds those that it calls.
        keep = ["-fkeep-inline-functions"] if path.suffix == ".h" else []
        for_pc = path.parts[0] in ("boot", "kernel") or path.is_relative_to("drivers/pc")
        machine = UEFI if path.is_relative_to("boot/uefi") else ["-m32", "-ffreestanding"] * for_pc
        run("gcc", *machine, "-O0", "-w", *keep,
            "-DFIRMWARE_COMPOSE=0", "-DFIRMWARE_CODE_PAGE=437",
            *(f"-I{folder}" for folder in INCLUDE_PATH), "-x", "c", "-c", path, "-o", output)
    else:
        return set(), set()
    rows = [line.split()[:2] for line in run("nm", "-g", "-P", output).splitlines()]
    used = {name for name, kind in rows if kind in "Uw"}
    return {name for name, _ in rows} - used, used


def program(path):
    """The program that a file belongs to, or None if any program may link it."""
    if path.parts[0] in ("kbd", "lib", "drivers") and not path.is_relative_to("drivers/pc"):
        return None
    if path.parts[0] in ("boot", "tools", "examples") and len(path.parts) > 2:
        return Path(*path.parts[:2])
    return Path("examples" if path.parts[0] == "examples" else "kernel")


def linked_together(one, other):
    one, other = program(one), program(other)
    return one.is_relative_to(other) or other.is_relative_to(one)


def needs(paths, folder):
    """Each file, and the files that it includes or whose symbols it uses."""
    tables = {path: symbols(path, folder / "object.o") for path in paths}

    def owners(name, user):
        """Several programs may define the same name, such as kernel_main."""
        found = [path for path, (defined, _) in tables.items() if name in defined]
        return ([path for path in found if not program(path)] or
                [path for path in found if not program(user) or linked_together(user, path)])

    return {path: includes(path) | {owner for name in used for owner in owners(name, path)}
            for path, (_, used) in tables.items()}


def circles(graph):
    """Each group of files that need each other, directly or through others."""
    def reached_from(path):
        reached, waiting = set(), [path]
        while waiting:
            new = graph.get(waiting.pop(), set()) - reached
            reached |= new
            waiting += new
        return reached

    reach = {path: reached_from(path) for path in graph}
    return sorted({" ".join(sorted(str(other) for other in reach[path]
                                   if path in reach.get(other, ())))
                   for path in graph if path in reach[path]})


@pytest.fixture(scope="module")
def product(tmp_path_factory):
    return needs(sources(*PRODUCT), tmp_path_factory.mktemp("objects"))


def test_includes_and_calls_point_one_way(product):
    def rank(path):
        return next(place for place, folder in enumerate(ORDER) if path.is_relative_to(folder))

    uses = [(path, other) for path in sources(*ORDER[:-1]) for other in product[path]]
    assert len(uses) > 100
    assert [(str(path), str(other)) for path, other in uses if rank(other) < rank(path)] == []


def test_no_files_need_each_other(product):
    found = circles(product)
    assert not found, "\n".join(found)


@pytest.mark.parametrize("folder", ["kbd", "drivers/ps2", "drivers/usb", "drivers/pc", "lib/screen",
                                    "kernel", "boot/firmware", "boot/uefi", "tools/layout",
                                    "examples"])
def test_calls_are_seen_in_every_part(product, folder):
    assert any(other.suffix == ".c" and other.is_relative_to(folder)
               for path in sources(folder) for other in product[path])


def calling(name, callee):
    return f"void {callee}(void);\nvoid {name}(void) {{ {callee}(); }}\n"


@pytest.mark.parametrize("files", [
    {"a.c": calling("a", "b"), "b.c": calling("b", "a")},
    {"a.c": calling("a", "b"), "b.c": calling("b", "c"), "c.c": calling("c", "a")},
    {"a.c": "int count;\n" + calling("a", "b"), "b.c": "extern int count; void b() { count++; }"},
    {"a.c": '#include "b.h"\nvoid a(void) { b(); }',
     "b.h": "void a(void);\nstatic inline void b(void) { a(); }"},
    {"a.h": '#pragma once\n#include "b.h"', "b.h": '#pragma once\n#include "a.h"'},
    {"a.c": calling("a", "b"), "b.asm": "extern a\nglobal b\nb: jmp a\n"}],
    ids=["calls", "three", "variable", "inline", "includes", "assembly"])
def test_a_planted_circle_is_found(tmp_path, monkeypatch, files):
    monkeypatch.chdir(tmp_path)
    Path("kernel").mkdir()
    for name, text in {**files, "outside.c": calling("outside", "a")}.items():
        Path("kernel", name).write_text(text)
    assert circles(needs(sources("kernel"), tmp_path)) == [
        " ".join(f"kernel/{name}" for name in sorted(files))]


def test_the_compiler_gets_no_hints_about_inlining_or_branches():
    paths = sources(*PRODUCT)
    assert len(paths) > 100
    assert [str(path) for path in paths if HINT.search(path.read_text())] == []


@pytest.mark.parametrize("code", [
    "static CLACK_HOT void f(void)", "if (CLACK_UNLIKELY(x))", "if (__builtin_expect(x, 0))",
    "__attribute__((noinline))", "__attribute__((__always_inline__))",
    "__attribute__((aligned(4), cold))"])
def test_a_planted_hint_is_found(code):
    assert HINT.search(code)


def test_the_ps2_driver_has_one_header_and_reads_no_private_member():
    for path in Path("drivers/ps2").iterdir():
        assert {other for other in includes(path) if other.parent != path.parent} <= {
            Path("kbd/input/port.h")}, path
        assert "kbd->" not in path.read_text(), path


def test_the_optional_parts_use_only_public_headers():
    allowed = ("kbd/include", "lib", "drivers/usb")
    for path in [*Path("drivers/usb").iterdir(), *Path("lib/screen").iterdir()]:
        assert all(str(other).startswith(allowed) for other in includes(path)), path


def test_the_uefi_driver_uses_only_the_public_header():
    for path in sources("boot/uefi"):
        assert {other for other in includes(path) if other.parent != path.parent} <= {
            Path("build/dist/clack.h")}, path
