"""Runs the cmocka programs and the fuzzers."""
import os
import re
import subprocess
from pathlib import Path

import pytest

from tests.conftest import run

NAMES = sorted(path.stem for path in Path("tests/host").glob("test_*.c"))
WITHOUT_LIBRARY = {"test_screen", "test_text_file"}
ON_THEIR_OWN = {"test_threads", "test_xkb"}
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


def test_every_layout_agrees_with_libxkbcommon_or_is_reported_and_listed():
    manual = Path("docs/layouts.md").read_text()
    for name in re.findall(r"^differs: (.*)$", run("build/host/checked/test_xkb"), re.MULTILINE):
        table = Path("build/dist/layouts", name.replace("(", "-").rstrip(")") + ".c").read_text()
        assert re.search(r"not expressed: (?!Caps Lock)", table), name
        assert f"`{name}`" in manual


SABOTAGE = {
    "an ACK resets the decoder": (
        "    if (!clack_command_acknowledge(&ps2->command))",
        "    ps2->kbd->scan_state = 0;\n    if (!clack_command_acknowledge(&ps2->command))"),
    "a damaged byte is just dropped": ("            ask_again(ps2);", "            return true;"),
    "an overrun releases nothing": ("clack_scan_restart(kbd, kbd->scan_set);", ""),
    "silence is never retried": ("else if (!clack_command_retry(&ps2->command, false))", "else"),
    "mouse bytes go to the keyboard": ("if (!(status & I8042_FROM_MOUSE))", "if (true)"),
}


@pytest.mark.parametrize("fault", SABOTAGE)
def test_the_schedules_catch_a_driver_broken_on_purpose(fault, tmp_path):
    right, wrong = SABOTAGE[fault]
    source = Path("build/dist/clack.c").read_text()
    assert source.count(right) == 1
    (tmp_path / "broken.c").write_text(source.replace(right, wrong))
    run("cc", "-Ibuild/dist", tmp_path / "broken.c", "tests/host/test_schedules.c",
        "tests/support/rig.c", *Path("tests/support").glob("sim*.c"), "build/host/all_layouts.o",
        "-lcmocka", "-o", tmp_path / "schedules")
    done = subprocess.run([tmp_path / "schedules"], capture_output=True, text=True)
    assert done.returncode != 0 and re.search(r"seed \d+: ", done.stdout + done.stderr)


@pytest.mark.parametrize("source", sorted(set(Path("tests/fuzz").glob("fuzz_*.c"))
                                          - {Path("tests/fuzz/fuzz_rig.c")}), ids=lambda p: p.stem)
def test_a_short_seeded_fuzz(source, tmp_path):
    assert "Done 3000 runs" in run(
        f"build/fuzz/{source.stem}", tmp_path, "samples", "-seed=1", "-runs=3000", "-max_len=512",
        "-dict=tests/fuzz/words.dict", f"-artifact_prefix={tmp_path}/")
