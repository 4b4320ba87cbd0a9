"""Plays random scripts on a release and on today's library, and reports what is not listed."""
import argparse
import random
import sys
from collections import Counter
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
    """Returns how often each entry was met, and the mismatches that fit none, shortest first."""
    chance = random.Random(options.seed)
    met, unlisted = Counter(), {}
    for _ in range(options.scripts):
        mismatch = players.compare(random_script(chance, options.release))
        if mismatch:
            mismatch = players.shrink(mismatch)
            entry = next((entry for entry in expected if entry.explains(mismatch)), None)
            if entry:
                met[entry] += 1
            else:
                unlisted[mismatch.script] = mismatch
            if len(unlisted) == MOST_COLLECTED:
                break
    return met, sorted(unlisted.values(), key=lambda mismatch: len(mismatch.steps))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scripts", type=int, default=10000)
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
    met, unlisted = play(players, expected, options)
    shown = [show(mismatch, release) for mismatch in unlisted]
    log = folder / "keystrokes.log"
    log.write_text("".join([f"{met[entry]:5} scripts: {entry.reason}\n" for entry in expected] +
                           [text + "\n" for text in shown]))
    if unlisted:
        problems.append(f"{len(unlisted)} scripts differ and are not in "
                        f"tests/compat/expected_keystrokes.py. The shortest, from {log}:\n" +
                        "\n".join(shown[:MOST_SHOWN]))
    for problem in problems:
        print(f"FAILED {release} keystrokes: {problem}")
    if not problems:
        print(f"{release} keystrokes: {options.scripts} scripts, of which {sum(met.values())} "
              f"differ in the {len(expected)} listed ways")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
