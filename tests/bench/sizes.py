"""Bytes of ROM and RAM, from the i386 objects and the UEFI driver."""
import os
import statistics
import subprocess
from collections import Counter

CROSS = os.environ.get("CROSS", "i686-linux-gnu-")
FIRMWARE = "build/bench/de/firmware/clack.elf"


def table(tool: str, *arguments: str) -> list[list[str]]:
    output = subprocess.check_output([CROSS + tool, *arguments], text=True)
    return [line.split() for line in output.splitlines()]


def sections(path: str, *starts: str) -> int:
    rows = table("size", "-A", path)
    return sum(int(row[1]) for row in rows if row and row[0].startswith(starts))


def symbols(path: str) -> list[tuple[str, str, int]]:
    return [(row[3], row[2], int(row[1], 16)) for row in table("nm", "-S", path) if len(row) == 4]


def measure_layouts() -> dict[str, float]:
    layouts: Counter[str] = Counter()
    pairs: Counter[str] = Counter()
    sizes = {name: size for name, _, size in symbols("build/bench/all_layouts.o")}
    for name in (name.removesuffix("_rows") for name in sizes if name.endswith("_rows")):
        name_text = len(name) - len("clack_layout_") + 2
        layouts[name] = name_text + sum(sizes.get(name + part, 0)
                                        for part in ("", "_rows", "_extras", "_overrides"))
        pairs[name] = sum(sizes.get(name + "_dead_keys" + part, 0) for part in (
            "", "_pairs", "_text", "_symbols", "_starts", "_seconds", "_results"))
    return {"layout_median": statistics.median(layouts.values()),
            "layout_largest": max(layouts.values()),
            "dead_keys_median": statistics.median(size for size in pairs.values() if size),
            "dead_keys_largest": max(pairs.values()),
            "layout_de": layouts["clack_layout_de"] + pairs["clack_layout_de"]}


def measure_guide() -> dict[str, float]:
    """Unwind tables count by themselves: they follow the host's flags, and xv6 discards them."""
    figures: dict[str, float] = {}
    for build in ("O2", "O0", "clang_O2", "clang_O0"):
        path = f"build/bench/guide-{build.replace('_', '-')}.o"
        figures[f"guide_rom_{build}"] = sections(path, ".text", ".rodata", ".data")
        figures[f"guide_unwind_{build}"] = sections(path, ".eh_frame")
    return figures


def measure_sizes() -> dict[str, float]:
    minimal = "build/bench/minimal.elf"
    return {"minimal_rom": sections(minimal, ".text", ".rodata"),
            "minimal_ram": sum(size for _, kind, size in symbols(minimal) if kind in "bBdD"),
            "german_rom": sections("build/bench/german.elf", ".text", ".rodata"),
            **measure_guide(),
            "firmware_memory": next(int(row[0], 16) for row in table("nm", FIRMWARE)
                                    if row[-1] == "resident_size"),
            "uefi_driver": os.path.getsize("build/bench/de/clack-driver.efi"),
            "x11_table": sections("build/bench/compose_x11.o", ".rodata"),
            **measure_layouts()}
