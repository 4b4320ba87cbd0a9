"""The kinds of entry in the lists of expected differences."""
import re
from dataclasses import dataclass

from .players import Mismatch


@dataclass(frozen=True)
class Difference:
    releases: str  # the releases that differ from today, with blanks between them
    reason: str

    def applies_to(self, release: str) -> bool:
        return release in self.releases.split()


@dataclass(frozen=True)
class FailingTests(Difference):
    """Tests of a release that fail today. The line tells this failure from an earlier one."""
    tests: str  # each "test:line", with blanks between them


@dataclass(frozen=True)
class Keystrokes(Difference):
    """A kind of script with another result today. The patterns are regular expressions, which are
    held against the shrunk script, where every step is needed."""
    example: str  # must still differ, and fit the patterns
    needs: tuple[str, ...]  # each is found somewhere in the script
    was: str = ".*"  # the whole result of the last step in the release
    now: str = ".*"  # and today
    only: str = ".*"  # with every match of this taken out, the two results have the same words

    def explains(self, mismatch: Mismatch) -> bool:
        was_rest, now_rest = (re.sub(self.only, "", result).split()
                              for result in (mismatch.was, mismatch.now))
        return bool(re.fullmatch(self.was, mismatch.was) and re.fullmatch(self.now, mismatch.now)
                    and was_rest == now_rest
                    and all(re.search(pattern, mismatch.script) for pattern in self.needs))
