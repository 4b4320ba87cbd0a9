"""Runs the cmocka programs and the fuzzers."""
import os
import re
import subprocess
from pathlib import Path

import pytest

from tests.conftest import run

NAMES = sorted(path.stem for path in Path("tests/host").glob("test_*.c"))
WITHOUT_LIBRARY = {"test_screen", "test_text_file", "test_usb"}
ON_THEIR_OWN = {"test_threads", "test_xkb", "test_xkb_jobs"}
LIBRARY = [name for name in NAMES if name not in WITHOUT_LIBRARY | ON_THEIR_OWN]
FEWER = {"SCHEDULES": "10000"}

RUNS = [("checked", name, {}) for name in LIBRARY + sorted(WITHOUT_LIBRARY)]
RUNS += [("checked", name, {"RIG_LOCK": "1", **FEWER}) for name in LIBRARY]
RUNS += [("small", name, FEWER) for name in LIBRARY]
RUNS += [("minimal", f"test_{name}", {}) for name in ("int16", "repeat", "ps2", "ps2_faults")]


@pytest.mark.parametrize("build, name, settings", RUNS, ids=[
    f"{build}-{name}{'-locked' * ('RIG_LOCK' in settings)}" for build, name, settings in RUNS])
def test_cmocka(build, name, settings):
    assert "[  PASSED  ]" in run(f"build/host/{build}/{name}", env={**os.environ, **settings})


def test_threads():
    # ThreadSanitizer cannot cope with the wide address randomisation of newer kernels.
    fixed = ["setarch", "-R"] if subprocess.call(["setarch", "-R", "true"]) == 0 else []
    assert "[  PASSED  ]" in run(*fixed, "build/host/threads/test_threads")


@pytest.mark.parametrize("program", ["test_xkb", "test_xkb_jobs"])
def test_every_layout_agrees_with_libxkbcommon_or_is_reported_and_listed(program):
    manual = Path("docs/layouts.md").read_text()
    for name in re.findall(r"^differs: (\S+)", run(f"build/host/checked/{program}"), re.MULTILINE):
        table = Path("build/dist/layouts", name.replace("(", "-").rstrip(")") + ".c").read_text()
        assert "not expressed:" in table and f"`{name}`" in manual, name


def test_every_option_agrees_with_libxkbcommon_or_is_reported_and_listed(tmp_path):
    rules = Path("/usr/share/X11/xkb/rules/evdev.lst").read_text()
    options = re.findall(r"^  ((?:ctrl|caps|compose|lv3):\S+)", rules, re.MULTILINE)
    cases = [(layout, option) for option in options for layout in ("us", "de")]
    tables = [run("build/clack-layout", "--quiet", "--options", option, layout)
              for layout, option in cases]
    (tmp_path / "all.c").write_text(
        "".join(re.sub(r"clack_layout_(us|de)", f"table{i}", text) for i, text in enumerate(tables))
        + "const void *tables[] = {" + "".join(f"&table{i}, " for i in range(len(cases))) + "0};"
        + "const char *options[] = {" + "".join(f'"{option}", ' for _, option in cases) + "};")
    run("cc", "-shared", "-fPIC", "-Ibuild/dist", tmp_path / "all.c", "-o", tmp_path / "all.so")
    output = run("build/host/checked/test_xkb_jobs", tmp_path / "all.so")
    print(output)
    assert len(options) > 50
    for case in re.findall(r"^differs: (\S+) (\S+)", output, re.MULTILINE):
        assert "not expressed:" in tables[cases.index(case)], case
        assert f"`{case[1]}`" in Path("docs/layouts.md").read_text()


@pytest.mark.parametrize("source", sorted(set(Path("tests/fuzz").glob("fuzz_*.c"))
                                          - {Path("tests/fuzz/fuzz_rig.c")}), ids=lambda p: p.stem)
def test_a_short_seeded_fuzz(source, tmp_path):
    assert "Done 3000 runs" in run(
        f"build/fuzz/{source.stem}", tmp_path, "examples/samples", "-seed=1", "-runs=3000",
        "-max_len=512", "-dict=tests/fuzz/words.dict", f"-artifact_prefix={tmp_path}/")
