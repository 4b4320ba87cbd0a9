"""clack-layout, as a user runs it."""
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.conftest import run

GENERATOR = "build/clack-layout"
LAYOUTS = Path("tests/data/layouts")
SYMBOLS = Path("tests/data/layouts/own-layout.xkb").read_text()
KEYMAP = """xkb_keymap {
    xkb_keycodes { include "evdev" }; xkb_types { include "complete" };
    xkb_compat { include "complete" }; xkb_symbols { include "pc+%s+inet(evdev)" };
};"""


def generate(tmp_path, data):
    (tmp_path / "mine.xkb").write_bytes(data)
    return run(GENERATOR, "-q", "--file", tmp_path / "mine.xkb")


PROGRAM = """#include <stdio.h>
#include <stdlib.h>
int main(int count, char **keys) {
    static struct clack_host host; static struct clack kbd; static struct clack_event queue[16];
    static struct clack_compose compose;
    clack_init(&kbd, &host, queue, 16);
    clack_compose_init(&compose, &kbd);
    clack_set_layout(&kbd, chosen_layout);
    for (int i = 1; i < count; i++)
        clack_feed_byte(&kbd, strtol(keys[i], NULL, 16));
    for (int character; (character = clack_read_char(&kbd)) >= 0;)
        printf("%d ", character);
}"""


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    output = tmp_path_factory.mktemp("library") / "clack.o"
    run("cc", "-c", "build/dist/clack.c", "-o", output)
    return output


@pytest.mark.parametrize("layout, options, codes, expected", [
    ("caps-as-ctrl.xkb", "", "3A 2E AE BA 2E", "\x03c"),
    ("compose-on-scroll-lock.xkb", "", "46 C6 12 92 28 A8", "é"),
    ("latch.xkb", "", "27 A7 16 96 16", "ùu"),
    ("two-sections.xkb(second)", "", "1E", "y"),
    ("includes/main", "", "2A 05", "€"),
    ("de(neo)", "", "3A 20", "{"),
    ("us", "ctrl:nocaps,compose:ralt", "3A 2E AE BA E0 38 E0 B8 12 92 28", "\x03é"),
    ("", "caps:swapescape", "3A BA 01 81 1E", "\x1bA")])
def test_what_make_builds_from_layout_and_options_types(tmp_path, library, layout, options, codes,
                                                        expected):
    is_file = (LAYOUTS / layout.partition("(")[0]).is_file()
    settings = {"LAYOUT": str(LAYOUTS / layout) if is_file else layout, "OPTIONS": options}
    run("tools/chosen-layout.sh", GENERATOR, tmp_path / "main.c", env={**os.environ, **settings})
    with open(tmp_path / "main.c", "a") as source:
        source.write(PROGRAM)
    run("cc", "-Ibuild/dist", tmp_path / "main.c", library, "-o", tmp_path / "main")
    typed = run(tmp_path / "main", *codes.split())
    assert "".join(chr(int(number)) for number in typed.split()) == expected


def test_a_folder_given_with_dash_i_is_searched(tmp_path):
    shutil.copy(LAYOUTS / "includes/main", tmp_path)
    assert run(GENERATOR, "-q", "--file", tmp_path / "main", "-I", LAYOUTS / "includes") == run(
        GENERATOR, "-q", "--file", LAYOUTS / "includes/main")


def test_both_spellings_of_a_name_give_a_table_with_its_notice_and_format():
    table = run(GENERATOR, "-q", "us(dvorak)")
    assert table == run(GENERATOR, "-q", "us-dvorak")
    for part in ("clack_layout_us_dvorak =", '"us(dvorak)"', ".format = 2", "Permission to use"):
        assert part in table


def test_a_layout_brings_only_the_pairs_that_it_can_type():
    assert "_seconds" not in run(GENERATOR, "-q", "us")
    assert "ê" in run(GENERATOR, "-q", "de") and "ά" not in run(GENERATOR, "-q", "de")


def test_a_whole_keymap_file_gives_what_its_name_gives(tmp_path):
    assert generate(tmp_path, (KEYMAP % "fr").encode()) == run(GENERATOR, "-q", "fr").replace(
        "_fr", "_mine").replace('"fr"', '"mine"').replace("/* fr:", "/* mine:")


@pytest.mark.parametrize("data", [
    SYMBOLS.replace("\n", "\r").encode("utf-8-sig"), SYMBOLS.replace("\n", "\r\n").encode("utf-16"),
    SYMBOLS.encode("latin-1") + b"\x1a", SYMBOLS.replace("  ", "\u00a0 ").encode()],
    ids=["bom-cr", "notepad", "latin-1", "pasted"])
def test_a_symbols_file_however_it_was_saved(tmp_path, data):
    table = generate(tmp_path, data)
    assert "/* AB06 ñ Ñ */" in table and "Español casero" in table and "0x00F5" in table
    assert table == generate(tmp_path, SYMBOLS.encode())


@pytest.mark.parametrize("name, words", [
    ("de(neo)", "Undo on AB05"), ("jp", "Eisu_toggle on CAPS"), ("lv(tilde)", "also a modifier")])
def test_what_a_table_cannot_express_is_reported(tmp_path, name, words):
    assert words in run(GENERATOR, name, "-o", tmp_path / "table.c")
    assert words in (tmp_path / "table.c").read_text()


@pytest.mark.parametrize("arguments, text, words", [
    (["xx"], None, 'unknown layout "xx"'),
    (["de(xx)"], None, 'no variant "xx"'),
    (["us,ru"], None, "not a layout name"),
    ([], None, "name one layout"),
    (["--file", "none.xkb"], None, "No such file"),
    (["--file", LAYOUTS / "two-sections.xkb", "two(third)"], None, "first, second"),
    (["--file", LAYOUTS / "misspelt-type.xkb"], None, "FOUR_LEVL"),
    (["us", "--options", "ctrl:nocap"], None, "ctrl:nocap"),
    (["us", "--options", "grp:alt_shift_toggle"], None, "clack_set_hotkey"),
    (["us", "-I", "nowhere"], None, "no such folder"),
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
