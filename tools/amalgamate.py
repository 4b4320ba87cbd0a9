"""Joins the library's sources into one clack.h and one clack.c.

Usage: amalgamate.py OUTPUT_FOLDER SOURCE...
"""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PUBLIC_HEADER = ROOT / "kbd/include/clack.h"
LOCAL_INCLUDE = re.compile(r'#include "(.+)"')

SOURCE_PREAMBLE = """#include "clack.h"

#define CLACK_INTERNAL static __attribute__((unused))
#pragma GCC diagnostic ignored "-Wunused-function"
"""


def expand(path: Path, seen: set[Path]) -> str:
    """The file's text, with each project header put in where it is first included."""
    if path in seen:
        return ""
    seen.add(path)
    parts = []
    for line in path.read_text(encoding="utf-8").splitlines(keepends=True):
        include = LOCAL_INCLUDE.match(line)
        parts.append(expand((path.parent / include[1]).resolve(), seen) if include else line)
    return f"\n/* ==== {path.relative_to(ROOT)} ==== */\n" + "".join(parts)


def banner() -> str:
    licence = (ROOT / "LICENSE").read_text(encoding="utf-8")
    return f"/* Generated from Clack's sources by `make dist`.\n\n{licence}*/\n"


def main() -> None:
    output = Path(sys.argv[1])
    seen: set[Path] = set()
    header = expand(PUBLIC_HEADER, seen)
    source = "".join(expand(Path(name).resolve(), seen) for name in sys.argv[2:])
    output.mkdir(parents=True, exist_ok=True)
    (output / "clack.h").write_text(banner() + header, encoding="utf-8")
    (output / "clack.c").write_text(banner() + SOURCE_PREAMBLE + source, encoding="utf-8")


if __name__ == "__main__":
    main()
