"""Joins the library's sources into the files that other kernels copy.

Usage: amalgamate.py OUTPUT_FOLDER LAYOUT_NAMES_FILE SOURCE...      clack.h, clack.c, clack_static.h
       amalgamate.py OUTPUT_FOLDER --pair NAME HEADER SOURCE...     an optional NAME.h and NAME.c
"""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PUBLIC_HEADER = ROOT / "kbd/include/clack.h"
TYPES_END = ROOT / "kbd/include/clack/types_end.h"
LOCAL_INCLUDE = re.compile(r'#include "(.+)"')
STANDARD_NAMES = {"bool", "true", "false", "size_t", "NULL",
                  "uint8_t", "int16_t", "uint16_t", "int32_t", "uint32_t"}
UNGUARDED = {"types_begin.h", "types_end.h"}

SOURCE_PREAMBLE = """
#define CLACK_INTERNAL static __attribute__((unused))
#pragma GCC diagnostic ignored "-Wunused-function"
"""

STATIC_PREAMBLE = """
/* The whole library as static functions, so that the compiler drops what is not called. Include it
 * in the one C file that uses Clack, in place of clack.h, and do not compile clack.c. */
#ifdef CLACK_H
#error "include clack_static.h before anything that includes clack.h"
#endif
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wattributes"
#pragma GCC diagnostic ignored "-Wunused-function"
#pragma GCC diagnostic ignored "-Wshadow"
/* It is compiled for size: a keyboard's few instructions matter less to a small kernel. At -O0, GCC
 * would also keep the tables of the functions that it has dropped. */
#ifndef __clang__
#pragma GCC push_options
#pragma GCC optimize("Os", "toplevel-reorder", "no-stack-protector")
#endif
/* Nothing unwinds through a keyboard driver, so its frame tables go with the debugging data. */
#ifdef __GCC_HAVE_DWARF2_CFI_ASM
__asm__(".cfi_sections .debug_frame");
#endif
#define CLACK_INTERNAL static inline
"""

STATIC_END = """
#ifndef __clang__
#pragma GCC pop_options
#endif
#pragma GCC diagnostic pop
/* GCC looks for functions that a switch has left undefined only at the end of the host's file. */
#if !(CLACK_HAS_PS2 && CLACK_HAS_HID && CLACK_HAS_COMPOSE && CLACK_HAS_RECORDS) || \\
    !(CLACK_HAS_STREAM && CLACK_HAS_CODE_PAGES)
#pragma GCC diagnostic ignored "-Wunused-function"
#endif
"""


def expand(path: Path, seen: set[Path]) -> str:
    """The file's text, with each project header put in where it is first included."""
    if path in seen and path.name not in UNGUARDED:
        return ""
    seen.add(path)
    parts = []
    for line in path.read_text(encoding="utf-8").splitlines(keepends=True):
        include = LOCAL_INCLUDE.match(line)
        parts.append(expand((path.parent / include[1]).resolve(), seen) if include else line)
    return f"\n/* ==== {path.relative_to(ROOT)} ==== */\n" + "".join(parts)


def join(names: list[str], seen: set[Path]) -> str:
    return "".join(expand(Path(name).resolve(), seen) for name in names)


def write(path: Path, text: str) -> None:
    licence = (ROOT / "LICENSE").read_text(encoding="utf-8")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"/* Generated from Clack's sources by `make dist`.\n\n{licence}*/\n{text}",
                    encoding="utf-8")


def with_layouts(header: str, names: list[str]) -> str:
    """Declares the stock layouts, so that a host needs no extern of its own."""
    lines = "".join(f"extern const struct clack_layout clack_layout_{name.replace('-', '_')};\n"
                    for name in names)
    end_of_linkage = "#ifdef __cplusplus\n}\n"
    return header.replace(end_of_linkage, "/* Each is defined in a file of its own: layouts/de.c, "
                          "layouts/us-intl.c, compose_x11.c. */\n" + lines +
                          "extern const struct clack_compose_table clack_compose_x11;\n\n" +
                          end_of_linkage)


def private_names(source: str) -> set[str]:
    """The names that the source defines at file scope without the library's prefix."""
    code = re.sub(r"/\*.*?\*/", "", source, flags=re.DOTALL)
    names = re.findall(r"^static\b[^=;{(]*?(\w+)\s*[(\[=]", code, re.MULTILINE)
    names += re.findall(r"^} (\w+)\[", code, re.MULTILINE)
    names += re.findall(r"^(?:#define|struct|enum) (\w+)(?: {|[ (].*[^{]$)", code, re.MULTILINE)
    for body in re.findall(r"^enum[\w ]*{(.*?)}", code, re.MULTILINE | re.DOTALL):
        names += re.findall(r"(?:^|,)\s*(\w+)", body)
    return {name for name in names if not name.lower().startswith("clack")} - STANDARD_NAMES


def as_static(header: str, source: str) -> str:
    """Makes every function static, and renames private names so that none meets the host's."""
    names = private_names(source)

    def rename(word: re.Match[str]) -> str:
        return f"clack_private_{word[0]}" if word[0] in names else word[0]

    # Comments, strings and members match first, and so stay as they are.
    source = re.sub(r'/\*.*?\*/|\'(?:\\.|[^\'])+\'|"(?:\\.|[^"])*"|(?:\.|->)\w+|\w+', rename,
                    source, flags=re.DOTALL)
    source = re.sub(r"^static (?!inline)(?=[^=;{(]*\()", "static inline ",
                    source, flags=re.MULTILINE)
    header = re.sub(r"^(?=[a-z][\w *]*\bclack_\w+\()", "static inline ", header, flags=re.MULTILINE)
    return STATIC_PREAMBLE + header + source + expand(TYPES_END, set()) + STATIC_END


def main() -> None:
    output = Path(sys.argv[1])
    seen: set[Path] = set()
    header = expand(PUBLIC_HEADER, seen)
    if sys.argv[2] == "--pair":
        name = sys.argv[3]
        write(output / f"{name}.h", '#include "clack.h"\n' + join(sys.argv[4:5], seen))
        write(output / f"{name}.c", f'#include "{name}.h"\n' + SOURCE_PREAMBLE +
              join(sys.argv[5:], seen))
        return
    header = with_layouts(header, Path(sys.argv[2]).read_text(encoding="utf-8").split())
    source = join(sys.argv[3:], seen)
    write(output / "clack.h", header)
    write(output / "clack.c", '#include "clack.h"\n' + SOURCE_PREAMBLE + source)
    write(output / "clack_static.h", as_static(header, source))


if __name__ == "__main__":
    main()
