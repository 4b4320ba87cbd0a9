"""Plays random scripts on a release and on today's library, and reports what is not listed."""
import argparse
import random
import sys
from pathlib import Path

from .expected_keystrokes import EXPECTED
from .players import Players
from .scripts import random_script

MOST_SHOWN = 12
MOST_COLLECTED = 200


def show(mismatch, release):
    return (f"    {mismatch.script}\n        {release}: {mismatch.was or '(nothing)'}\n"
            f"        today: {mismatch.now or '(nothing)'}")


def stale_entries(players, expected, release):
    for entry in expected:
        mismatch = players.compare(entry.example.split("; "))
        if not mismatch:
            yield f"listed, but no longer differs: {entry.reason}\n    {entry.example}"
        elif not entry.explains(mismatch):
            yield f"listed, but now differs otherwise: {entry.reason}\n{show(mismatch, release)}"


def play(players, expected, options):
    """Returns the shrunk mismatches that each entry explains. The others are under None."""
    chance = random.Random(options.seed)
    found = {entry: {} for entry in (None, *expected)}
    for _ in range(options.scripts):
        mismatch = players.compare(random_script(chance, options.release))
        if mismatch:
            mismatch = players.shrink(mismatch)
            entry = next((entry for entry in expected if entry.explains(mismatch)), None)
            found[entry][mismatch.script] = mismatch
            if len(found[None]) == MOST_COLLECTED:
                break
    return {entry: sorted(mismatches.values(), key=lambda mismatch: len(mismatch.steps))
            for entry, mismatches in found.items()}


def write_log(path, found, release):
    with path.open("w") as log:
        for entry, mismatches in found.items():
            print(f"== {entry.reason if entry else 'NOT LISTED'}: {len(mismatches)}", file=log)
            for mismatch in mismatches:
                print(show(mismatch, release), file=log)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scripts", type=int, default=20000)
    parser.add_argument("--play", metavar="SCRIPT", help="compare just this script")
    options = parser.parse_args()
    release = options.release
    folder = Path("build/compat", release)
    players = Players(folder)
    if options.play:
        mismatch = players.compare(options.play.split("; "))
        print(show(mismatch, release) if mismatch else "the same")
        return 0

    expected = [entry for entry in EXPECTED if entry.applies_to(release)]
    problems = list(stale_entries(players, expected, release))
    found = play(players, expected, options)
    log = folder / "keystrokes.log"
    write_log(log, found, release)
    if found[None]:
        problems.append(
            f"{len(found[None])} scripts differ, and tests/compat/expected_keystrokes.py does not "
            f"say why. These are the shortest; {log} has the rest.\n" +
            "\n".join(show(mismatch, release) for mismatch in found[None][:MOST_SHOWN]))
    for problem in problems:
        print(f"FAILED {release} keystrokes: {problem}")
    if not problems:
        print(f"{release} keystrokes: {options.scripts} scripts differ only in the "
              f"{len(expected)} listed ways")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
