"""Joins the library's sources into the files that other kernels copy.

Usage: amalgamate.py FOLDER/clack.h|clack.c|clack_static.h LAYOUT_NAMES_FILE SOURCE...
       amalgamate.py FOLDER/PART.h|PART.c PUBLIC_HEADER SOURCE...      for an optional part
"""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PUBLIC_HEADER = ROOT / "kbd/include/clack.h"
SWITCHES = ROOT / "kbd/base/switches.h"
TYPES_END = ROOT / "kbd/include/clack/types_end.h"
LOCAL_INCLUDE = re.compile(r'#include "(?!std)(.+)"')
STANDARD_NAMES = {"bool", "true", "false", "size_t", "NULL",
                  "uint8_t", "int16_t", "uint16_t", "int32_t", "uint32_t"}
FUNCTION = r"[a-z][\w *]*\b(clack_\w+)\("
UNGUARDED = {"types_begin.h", "types_end.h"}

# The code is C. C++ gives it the same meaning, but warns about its enums and initialisers.
CPP_WARNINGS = """#ifdef __cplusplus
#pragma GCC diagnostic ignored "-Wpragmas"
#pragma GCC diagnostic ignored "-Wunknown-warning-option"
#pragma GCC diagnostic ignored "-Wextra"
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
#pragma GCC diagnostic ignored "-Wenum-compare"
#pragma GCC diagnostic ignored "-Wdeprecated-enum-enum-conversion"
#pragma GCC diagnostic ignored "-Wdeprecated-anon-enum-enum-conversion"
#pragma GCC diagnostic ignored "-Wdeprecated-volatile"
#pragma GCC diagnostic ignored "-Wvolatile"
#endif
"""

SOURCE_PREAMBLE = """
#define CLACK_INTERNAL static __attribute__((unused))
#pragma GCC diagnostic ignored "-Wunused-function"
""" + CPP_WARNINGS

STATIC_PREAMBLE = """
/* The whole library as static functions, so that the compiler drops what is not called. Include it
 * in the one C or C++ file that uses Clack, in place of clack.h, and do not compile clack.c.
 * Every setting below ends with this file, and none touches the host's own code. */
#ifndef CLACK_STATIC_H
#define CLACK_STATIC_H
#ifdef CLACK_H
#error "include clack_static.h before anything that includes clack.h"
#endif
/* A Makefile may compile every .c file that it finds, clack.c among them. */
#ifdef __ELF__
#pragma weak clack_default_layout
#endif
/* The host's choice of warnings is for its own code. */
#if __INCLUDE_LEVEL__ > 0
#pragma GCC system_header
#endif
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wattributes"
#pragma GCC diagnostic ignored "-Wunused-function"
""" + CPP_WARNINGS + """\
/* It is compiled for size: a keyboard's few instructions matter less to a small kernel. At -O0, GCC
 * would also keep the tables of the functions that it has dropped. */
#ifdef __clang__
#pragma clang attribute push(__attribute__((minsize)), apply_to = function)
#else
/* GCC's pop_options does not give these back. */
#pragma push_macro("__OPTIMIZE__")
#pragma push_macro("__OPTIMIZE_SIZE__")
#pragma push_macro("__NO_INLINE__")
#pragma GCC push_options
#pragma GCC optimize("Os", "toplevel-reorder", "no-stack-protector")
#endif
"""

STATIC_END = """
#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#pragma pop_macro("__OPTIMIZE__")
#pragma pop_macro("__OPTIMIZE_SIZE__")
#pragma pop_macro("__NO_INLINE__")
#endif
#pragma GCC diagnostic pop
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
    return header.replace(end_of_linkage, "/* Each is defined in a file of its own: layouts/de.h, "
                          "layouts/us-intl.h, clack_compose_x11.h. */\n" + lines +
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


def conditions_of_functions(text: str) -> dict[str, str]:
    """For each function, the #if under which the switches leave its body in."""
    conditions: dict[str, list[str]] = {}
    open_ifs: list[str] = []
    for found in re.finditer(rf"^(?:#if.*|#else|#endif|{FUNCTION}[^;{{]*{{)", text, re.MULTILINE):
        if found[0].startswith("#if"):
            open_ifs.append(found[0].removeprefix("#if ") if "CLACK_HAS_" in found[0] else "")
        elif found[0] == "#else":
            open_ifs[-1] = open_ifs[-1] and f"!({open_ifs[-1]})"
        elif found[0] == "#endif":
            open_ifs.pop()
        else:
            condition = " && ".join(f"({part})" for part in open_ifs if part)
            conditions.setdefault(found[1], []).append(condition or "1")
    return {name: " || ".join(alternatives) for name, alternatives in conditions.items()}


def with_static_prototypes(text: str) -> str:
    """GCC warns of a static function with no body, so each prototype shares its body's #if."""
    conditions = conditions_of_functions(text)

    def make_static(prototype: re.Match[str]) -> str:
        condition, static = conditions[prototype[2]], "static inline " + prototype[1]
        return static if condition == "1" else f"#if {condition}\n{static}\n#endif"

    return re.sub(rf"^(?!static)(?:CLACK_INTERNAL\s)?({FUNCTION}[^;{{]*;.*)", make_static, text,
                  flags=re.MULTILINE)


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
    return (STATIC_PREAMBLE + expand(SWITCHES, set()) + with_static_prototypes(header + source) +
            expand(TYPES_END, set()) + STATIC_END)


def main() -> None:
    output, second, sources = Path(sys.argv[1]), sys.argv[2], sys.argv[3:]
    seen: set[Path] = set()
    header = expand(PUBLIC_HEADER, seen)
    if output.stem in ("clack", "clack_static"):
        header = with_layouts(header, Path(second).read_text(encoding="utf-8").split())
    else:
        header = '#include "clack.h"\n' + join([second], seen)
    if output.stem == "clack_static":
        write(output, as_static(header, join(sources, seen | {SWITCHES})))
    elif output.suffix == ".h":
        write(output, header)
    else:
        write(output, f'#include "{output.stem}.h"\n' + SOURCE_PREAMBLE + join(sources, seen))


if __name__ == "__main__":
    main()
