"""Plays a script on a release and on today's library, and shrinks one that they disagree on."""
import subprocess
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Optional


class Player:
    def __init__(self, program: Path) -> None:
        self.program = program
        self.process = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        text=True)

    def send(self, script: str) -> None:
        self.process.stdin.write(script + "\n")
        self.process.stdin.flush()

    def answer(self, script: str) -> str:
        # The limit stops a reader that never runs dry.
        line = self.process.stdout.readline(1_000_000)
        if not line.endswith("\n"):
            self.process.kill()
            raise SystemExit(f"{self.program} crashed or hung on this script:\n{script}")
        return line


def counted(result: str) -> str:
    """Writes "1E61 1E61 1E61" as "1E61*3"."""
    runs = ((word, len(list(run))) for word, run in groupby(result.split()))
    return " ".join(f"{word}*{count}" if count > 1 else word for word, count in runs)


@dataclass
class Mismatch:
    """The steps up to the first one with two results, and those results."""
    steps: list[str]
    was: str
    now: str

    @property
    def script(self) -> str:
        return "; ".join(self.steps)


class Players:
    def __init__(self, folder: Path) -> None:
        self.release, self.today, self.regenerated = (
            Player(folder / f"player-{name}") for name in ("release", "today", "regenerated"))

    def compare(self, steps: list[str]) -> Optional[Mismatch]:
        script = "; ".join(steps)
        today = self.regenerated if "regenerate" in steps else self.today
        self.release.send(script)
        today.send(script)
        was, now = self.release.answer(script), today.answer(script)
        if was != now:
            for count, (old, new) in enumerate(zip(was.split("|"), now.split("|")), 1):
                if old != new:
                    return Mismatch(steps[:count], counted(old), counted(new))
        return None

    def shrink(self, mismatch: Mismatch) -> Mismatch:
        """Drops steps until every one that is left is needed."""
        size = len(mismatch.steps) // 2
        while size > 2:
            mismatch = self._drop_runs(mismatch, size)
            size //= 2
        while True:
            shorter = self._drop_runs(self._drop_runs(mismatch, 2), 1)
            if shorter is mismatch:
                return mismatch
            mismatch = shorter

    def _drop_runs(self, mismatch: Mismatch, size: int) -> Mismatch:
        """Tries the script without each run of `size` steps. The last step must stay the first
        that differs, or a new fault could shrink into a listed one."""
        start = len(mismatch.steps) - 1 - size
        while start >= 0:
            steps = mismatch.steps[:start] + mismatch.steps[start + size:]
            found = self.compare(steps)
            if found and found.steps == steps:
                mismatch = found
                start -= size
            else:
                start -= size if size > 2 else 1
        return mismatch
