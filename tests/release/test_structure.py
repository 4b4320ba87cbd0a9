"""The direction of dependencies, as docs/architecture.md draws it."""
import graphlib
import re
from pathlib import Path

from tests.conftest import run

# A folder may use only those after it.
ORDER = ["drivers/glue", "drivers/ps2", "kbd/control", "kbd/input", "kbd/keys", "kbd/readers",
         "kbd/layout", "kbd/compose", "kbd/queue", "kbd/base", "kbd/include", "lib"]
SOURCES = [path for folder in ORDER[:-1] for path in Path(folder).rglob("*.[ch]")]


def rank(path):
    return next(place for place, folder in enumerate(ORDER) if path.is_relative_to(folder))


def includes(path):
    names = re.findall(r'^#include "(.+)"', path.read_text(), re.MULTILINE)
    return {(path.parent / name).resolve().relative_to(Path.cwd()) for name in names}


def calls():
    """Each C file, and the files whose symbols its object uses."""
    objects = {path: Path("build/host/checked") / path.with_suffix(".o")
               for path in SOURCES if path.suffix == ".c"}
    owners = {name: path for path, file in objects.items()
              for name in run("nm", "-g", "-j", "--defined-only", file).split()}
    return {path: {owners[name] for name in run("nm", "-u", "-j", file).split() if name in owners}
            for path, file in objects.items()}


def test_includes_and_calls_point_one_way():
    uses = [(path, other) for path in SOURCES for other in includes(path)]
    uses += [(path, other) for path, others in calls().items() for other in others]
    assert len(uses) > 200
    assert [(str(path), str(other)) for path, other in uses if rank(other) < rank(path)] == []


def test_no_files_need_each_other_in_a_circle():
    for graph in (calls(), {path: includes(path) for path in SOURCES}):
        assert len(list(graphlib.TopologicalSorter(graph).static_order())) > 40


def test_the_ps2_driver_has_one_header_and_reads_no_private_member():
    for path in Path("drivers/ps2").iterdir():
        assert {other for other in includes(path) if other.parent != path.parent} <= {
            Path("kbd/input/port.h")}, path
        assert "kbd->" not in path.read_text(), path


def test_the_optional_parts_use_only_public_headers():
    allowed = ("kbd/include", "lib", "drivers/usb")
    for path in [*Path("drivers/usb").iterdir(), *Path("lib/screen").iterdir()]:
        assert all(str(other).startswith(allowed) for other in includes(path)), path
