"""clack-layout, as a user runs it."""
import subprocess
from pathlib import Path

import pytest

from tests.conftest import run

GENERATOR = "build/clack-layout"
SYMBOLS = Path("tests/data/own-layout.xkb").read_text()
KEYMAP = """xkb_keymap {
    xkb_keycodes { include "evdev" }; xkb_types { include "complete" };
    xkb_compat { include "complete" }; xkb_symbols { include "pc+%s+inet(evdev)" };
};"""


def generate(tmp_path, data):
    (tmp_path / "mine.xkb").write_bytes(data)
    return run(GENERATOR, "-q", "--file", tmp_path / "mine.xkb")


def test_both_spellings_of_a_name_give_a_table_with_its_notice_and_format():
    table = run(GENERATOR, "-q", "us(dvorak)")
    assert table == run(GENERATOR, "-q", "us-dvorak")
    for part in ("clack_layout_us_dvorak =", '"us(dvorak)"', ".format = 1", "Permission to use"):
        assert part in table


def test_a_layout_brings_only_the_pairs_that_it_can_type():
    assert "CLACK_PAIR" not in run(GENERATOR, "-q", "us")
    assert "ê" in run(GENERATOR, "-q", "de") and "ά" not in run(GENERATOR, "-q", "de")


def test_a_whole_keymap_file_gives_what_its_name_gives(tmp_path):
    assert generate(tmp_path, (KEYMAP % "fr").encode()) == run(GENERATOR, "-q", "fr").replace(
        "_fr", "_mine").replace('"fr"', '"mine"').replace("/* fr:", "/* mine:")


@pytest.mark.parametrize("data", [
    SYMBOLS.replace("\n", "\r").encode("utf-8-sig"), SYMBOLS.replace("\n", "\r\n").encode("utf-16"),
    SYMBOLS.encode("latin-1") + b"\x1a"], ids=["bom-cr", "notepad", "latin-1"])
def test_a_symbols_file_however_it_was_saved(tmp_path, data):
    table = generate(tmp_path, data)
    assert "/* AB06 ñ Ñ */" in table and "Español casero" in table and "/* õ */" in table
    assert table == generate(tmp_path, SYMBOLS.encode())


@pytest.mark.parametrize("name, words", [
    ("de(neo)", "fifth and higher levels"), ("tr(otk)", "beyond U+FFFF"),
    ("lv(apostrophe)", "ISO_Level3_Latch"), ("am(eastern)", "Num Lock")])
def test_what_a_table_cannot_express_is_reported(tmp_path, name, words):
    assert words in run(GENERATOR, name, "-o", tmp_path / "table.c")
    assert words in (tmp_path / "table.c").read_text()


@pytest.mark.parametrize("arguments, text, words", [
    (["xx"], None, 'unknown layout "xx"'),
    (["de(xx)"], None, 'no variant "xx"'),
    (["us,ru"], None, "not a layout name"),
    ([], None, "name one layout"),
    (["--file", "none.xkb"], None, "No such file"),
    (["--file"], "hello", "not an XKB file"),
    (["--file"], SYMBOLS.replace("] };", "]", 1), "syntax error"),
    (["--file"], SYMBOLS.replace("Ntilde", "Ntidle"), "Ntidle"),
    (["--file"], KEYMAP % "nowhere", "nowhere"),
])
def test_bad_input_gets_a_clear_error_and_leaves_the_output(tmp_path, arguments, text, words):
    output = tmp_path / "table.c"
    output.write_text("older")
    if text:
        (tmp_path / "bad.xkb").write_text(text)
        arguments = arguments + [tmp_path / "bad.xkb"]
    done = subprocess.run([GENERATOR, "-o", output, *arguments], capture_output=True, text=True)
    assert done.returncode == 1 and words in done.stderr
    assert output.read_text() == "older"
