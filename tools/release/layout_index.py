"""Prints an index of a folder's layouts by language, as Markdown.

Usage: clack-layout --list | layout_index.py FOLDER
"""
import sys
from pathlib import Path

INTRODUCTION = """\
# Layouts by language

Copy a layout's header, and pass its table to `clack_pc_init`. The `.c` file of the same name has
the same table, to compile by itself. A layout that is marked "not Latin" needs a second one beside
it, or nobody can type a command: see `examples/twolayouts`.

The names and descriptions are xkeyboard-config's: see `licenses/xkeyboard-config.txt`.

| Language and layout | Code | Header | Table | Note |
|---|---|---|---|---|"""


def main() -> None:
    rows = []
    languages: dict[str, str] = {}
    for line in sys.stdin.read().splitlines():
        name, language, description = line.split(None, 2)
        # A variant that names no language has its layout's, which comes first in the list.
        if language == "-":
            language = languages.get(name.partition("(")[0], "-")
        languages[name] = language
        stem = name.replace("(", "-").removesuffix(")")
        header = Path(sys.argv[1], stem + ".h")
        if header.exists():
            is_latin = "CLACK_LAYOUT_NON_LATIN" not in header.read_text(encoding="utf-8")
            rows.append([description.replace("|", r"\|"), language, f"`{header.name}`",
                         f"`clack_layout_{stem.replace('-', '_')}`",
                         "" if is_latin else "not Latin"])
    print(INTRODUCTION)
    # Each description starts with its language.
    for row in sorted(rows, key=lambda row: row[0].casefold()):
        print("|", " | ".join(row), "|")


if __name__ == "__main__":
    main()
