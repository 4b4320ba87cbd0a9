"""Measures everything, prints a table, writes build/bench.json, and fails over a limit."""
import json
import sys
from pathlib import Path

from .host import measure_core, measure_store
from .interrupts import measure_demo, measure_seabios
from .sizes import measure_sizes

BUDGETS = {"core_per_char": 180, "core_per_char_lock": 250, "core_per_char_set_2": 250,
           "core_per_char_small": 350, "irq_per_char": 400, "irq_worst": 600, "irq_stack": 256,
           "minimal_rom": 6144, "minimal_ram": 288, "german_rom": 16384, "guide_rom_O2": 24576,
           "guide_rom_O0": 32768, "layout_median": 600, "layout_de": 2560,
           "firmware_memory": 28672}
# Budgets that are not met. docs/performance.md says why; these keep the figures from growing.
CEILINGS = {"minimal_rom": 8500, "german_rom": 21100, "firmware_per_char": 860}


def limits(figures: dict[str, float]) -> dict[str, float]:
    return {**BUDGETS,
            "firmware_per_char": figures["seabios_per_char"] / 2,
            "irq_per_char_tenfold": figures["irq_per_char"] * 1.01,
            "core_per_char_tenfold": figures["core_per_char"] * 1.01,
            "store_full_keystroke": figures["store_fifth_keystroke"] * 1.5,
            "store_full_load_per_byte": figures["store_fifth_load_per_byte"] * 1.25}


def main() -> int:
    demo, cases = measure_demo()
    figures = {**demo, **measure_seabios(), **measure_core(), **measure_store(), **measure_sizes()}
    figures = {key: round(value, 2) for key, value in figures.items()}
    Path("build/bench.json").write_text(json.dumps(figures, indent=2) + "\n")

    print(f"{'Most expensive interrupt':34}{'instructions':>13}{'stack':>8}")
    for name, (count, stack) in cases.items():
        print(f"{name:34}{count:13}{stack:8}")
    print(f"\n{'Figure':34}{'measured':>13}{'budget':>8}")
    budgets = limits(figures)
    broken = [] if figures["idle_halted"] > 0.5 else ["idle_halted"]
    for key, value in figures.items():
        budget = budgets.get(key)
        over = budget is not None and value > budget
        if over and value > CEILINGS.get(key, 0):
            broken.append(key)
        verdict = "  BROKEN" if key in broken else "  not met" if over else ""
        print(f"{key:34}{value:13g}{'' if budget is None else round(budget):>8}{verdict}")
    if broken:
        print("\nOver budget:", ", ".join(broken))
    return 1 if broken else 0


if __name__ == "__main__":
    sys.exit(main())
