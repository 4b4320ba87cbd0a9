"""Builds a release's host tests against today's dist files, and runs them.

Usage: python3 -m tests.compat.host_tests RELEASE COMPILER [OPTION...]
"""
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .expected_tests import EXPECTED
from .private_parts import EDITS, LEFT_OUT

TODAY = Path("build/compat/today")
DIST = Path("build/dist")
MINIMAL_PROGRAMS = ("test_int16", "test_repeat", "test_ps2", "test_ps2_faults")
PATIENCE_SECONDS = 300
SCHEDULES = "1000"


class Suite:
    def __init__(self, release, compiler):
        self.release = release
        # A struct may gain members at its end, and this warning is all that an old program sees.
        self.compiler = [*compiler, f"-I{DIST}", "-Wno-missing-field-initializers"]
        self.tree = Path("build/compat", release, "release")
        self.folder = self.tree.with_name("host-tests")
        self.sources = self.folder / "tests"

    def copy_sources(self):
        """Of the release's private files, the tests get only the UTF-8 helper for their own use."""
        shutil.rmtree(self.folder, ignore_errors=True)
        for name in ("host", "support", "data"):
            shutil.copytree(self.tree / "tests" / name, self.sources / name)
        (self.folder / "lib").mkdir()
        shutil.copy(self.tree / "lib/utf8.h", self.folder / "lib")
        for releases, program, old, new in EDITS:
            if self.release in releases.split():
                path = self.sources / f"host/{program}.c"
                assert old in path.read_text(), f"{path} does not have {old}"
                path.write_text(path.read_text().replace(old, new))

    def compile(self, *words):
        done = subprocess.run([*self.compiler, *words], capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(f"FAILED {self.release} host tests: they no longer build\n{done.stderr}")

    def build_support(self, kind, options):
        """Makes an archive, so that each program takes only the parts that it uses."""
        objects = []
        for source in [*self.sources.glob("support/*.c"), *self.sources.glob("data/layout-*.c")]:
            if kind == "full" or not re.search("records|stream|usb|xhci", source.name):
                objects.append(self.folder / f"{kind}-{source.stem}.o")
                self.compile(*options, "-c", source, "-o", objects[-1])
        subprocess.run(["ar", "rcs", self.folder / f"{kind}.a", *objects], check=True)

    def builds(self, name):
        """Yields each build of a test program, with the settings to run it under."""
        source, program = self.sources / f"host/{name}.c", self.folder / name
        stored = self.tree.with_name("stored-tables.o")
        full = [f"{program}.o", self.folder / "full.a",
                *(TODAY / f"clack{part}.o" for part in ("", "_usb", "_screen"))]
        libraries = ["-lcmocka", "-lxkbcommon", "-lpthread"]
        self.compile("-c", source, "-o", f"{program}.o")
        self.compile(*full, stored, *libraries, "-o", f"{program}-stored")
        yield Path(f"{program}-stored"), {}
        self.compile(*full, TODAY / "tables.o", *libraries, "-o", f"{program}-regenerated")
        yield Path(f"{program}-regenerated"), {"RIG_LOCK": "1"}
        if name in MINIMAL_PROGRAMS:
            self.compile("-DCLACK_MINIMAL", source, self.folder / "minimal.a", TODAY / "minimal.o",
                         stored, *libraries, "-o", f"{program}-minimal")
            yield Path(f"{program}-minimal"), {}

    def run(self, name):
        """Returns the tests that passed, and for each failure its "test:line" and its output."""
        passed, failures = set(), {}
        for program, settings in self.builds(name):
            done = subprocess.run(
                [program.resolve()], cwd=self.folder, text=True, errors="replace",
                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=PATIENCE_SECONDS,
                env={**os.environ, "SCHEDULES": SCHEDULES, "CMOCKA_MESSAGE_OUTPUT": "STDOUT",
                     "ASAN_OPTIONS": "detect_leaks=0", **settings})
            report, finished, _ = done.stdout.partition(" test(s) run.")
            if not finished:
                failures[f"{name}:crashed"] = f"{program}\n{done.stdout[-3000:]}"
            for test, output, result in re.findall(
                    r"\[ RUN +\] (\w+)\n(.*?)\[ +(OK|FAILED|SKIPPED|ERROR) +\] \1\n", report, re.S):
                if result == "OK":
                    passed.add(test)
                elif result != "SKIPPED":
                    line = re.search(r"\.c:(\d+)", output)
                    failures.setdefault(f"{test}:{line[1] if line else 0}", f"{program}\n{output}")
        return passed, failures


def main():
    release = sys.argv[1]
    suite = Suite(release, sys.argv[2:])
    suite.copy_sources()
    names = sorted(path.stem for path in suite.sources.glob("host/test_*.c")
                   if (release, path.stem) not in LEFT_OUT)
    passed, failures = set(), {}
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(suite.build_support, ("full", "minimal"), ([], ["-DCLACK_MINIMAL"])))
        for more_passed, more_failures in pool.map(suite.run, names):
            passed |= more_passed
            failures |= more_failures

    listed = {test for entry in EXPECTED if entry.applies_to(release)
              for test in entry.tests.split()}
    problems = [f"{test} is not in tests/compat/expected_tests.py; from {output}"
                for test, output in failures.items() if test not in listed]
    problems += [f"{test} is listed, but no longer fails there"
                 for test in sorted(listed - set(failures))]
    problems += ["no test passed"] * (not passed)
    for problem in problems:
        print(f"FAILED {release} host tests: {problem}")
    if not problems:
        passed -= {test.partition(":")[0] for test in failures}
        print(f"{release} host tests: {len(passed)} pass, and {len(failures)} fail as listed")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
