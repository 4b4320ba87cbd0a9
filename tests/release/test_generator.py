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
OWN_KEYS = 'xkb_symbols "basic" { include "us" %s };'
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


def typed_on(source, library, codes):
    """What scan codes type on the `chosen_layout` of a C file."""
    source.write_text(source.read_text() + PROGRAM)
    run("cc", "-Ibuild/dist", source, library, "-o", source.with_suffix(""))
    typed = run(source.with_suffix(""), *codes.split())
    return "".join(chr(int(number)) for number in typed.split())


@pytest.mark.parametrize("layout, options, codes, expected", [
    ("caps-as-ctrl.xkb", "", "3A 2E AE BA 2E", "\x03c"),
    ("compose-on-scroll-lock.xkb", "", "46 C6 12 92 28 A8", "é"),
    ("latch.xkb", "", "27 A7 16 96 16", "ùu"),
    ("two-sections.xkb(second)", "", "1E", "y"),
    ("includes/main", "", "2A 05", "€"),
    ("caps-swap.xkb", "", "3A BA 0E 8E 1E", "\bA"),
    ("ralt.xkb", "", "E0 38 12 92 E0 B8 12", "€e"),
    ("altgr-group.xkb", "", "E0 38 1E 9E 1F 9F E0 B8 1E 9E 38 2A AA B8 1E", "{saa"),
    ("keycodes-swapped.xkb", "", "1E 1F", "sa"),
    ("new-names.xkb", "", "E0 38 2C AC 2A 1F 2C", "«ẞ‹"),
    ("default-keyboard", "", "21 A1 38 2A AA B8 21", "fа"),
    ("us(dvorak),ru(phonetic),gr,de", "", "21 A1" + " 38 2A AA B8 21 A1" * 4, "uфφfu"),
    ("us,gr", "grp:switch", "E0 38 27 A7 1E 9E E0 B8 1E", "άa"),
    ("ru", "", "21 A1 38 2A AA B8 21", "аf"),
    ("ru", "grp:caps_toggle,ctrl:menu_rctrl", "21 A1 3A BA 21 A1 E0 5D 2E", "аf\x03"),
    ("us,ru", "grp:caps_toggle ctrl:menu_rctrl", "3A BA 21 A1 E0 5D 2E", "а\x03"),
    ("ru", "grp:win_space_toggle", "21 A1" + " E0 5B 39 B9 E0 DB 21 A1" * 2, "аfа"),
    # With no Alt key, the switch is Shift+Caps Lock.
    ("gr", "lv3:lalt_switch", "1E 9E 2A 3A BA AA 1E", "αa"),
    ("us,ru", "grp:alt_shift_toggle,lv3:alt_switch", "2A 3A BA AA 21", "а"),
    # In the second group, left Alt is the only Alt, so both Alt keys cannot lead back.
    ("ru", "grp:alts_toggle", "38 E0 38 E0 B8 B8 21 A1 38 2A AA B8 21", "fа"),
    ("de(neo),ru", "grp:alt_shift_toggle", "21 A1 38 2A AA B8 21", "eа"),
    ("hr(unicode)", "", "38 2A AA B8 15", "y"),
    ("de,jp(kana86)", "", "15", "z"),
    ("cyrillic-keymap.xkb", "", "21 A1 38 2A AA B8 21", "аf"),
    # XKB's de takes right Alt back for AltGr, so Alt+Shift is the way out.
    ("us,de", "grp:toggle", "E0 38 E0 B8 15 95 38 2A AA B8 15", "zy"),
    ("de,ru", "grp:alt_shift_toggle", "2A 1D 38 02 82 B8 9D AA 15", "¡z"),
    ("de(neo)", "", "3A 20", "{"),
    ("us", "ctrl:nocaps,compose:ralt", "3A 2E AE BA E0 38 E0 B8 12 92 28", "\x03é"),
    ("", "caps:swapescape", "3A BA 01 81 1E", "\x1bA")])
def test_what_make_builds_from_layout_and_options_types(tmp_path, library, layout, options, codes,
                                                        expected):
    is_file = (LAYOUTS / layout.partition("(")[0]).is_file()
    settings = {"LAYOUT": str(LAYOUTS / layout) if is_file else layout, "OPTIONS": options}
    run("tools/chosen-layout.sh", GENERATOR, tmp_path / "main.c", env={**os.environ, **settings})
    assert typed_on(tmp_path / "main.c", library, codes) == expected


def test_a_compose_file_needs_no_further_call(tmp_path, library):
    table = run(GENERATOR, "us", "--options", "compose:ralt", "-c", LAYOUTS / "personal.XCompose")
    (tmp_path / "main.c").write_text(table + "#define chosen_layout &clack_layout_us\n")
    assert typed_on(tmp_path / "main.c", library, "E0 38 E0 B8 18 25 E0 38 E0 B8 12 0D") == "✓€"


def test_a_file_can_be_any_of_several_layouts(tmp_path, library):
    table = run(GENERATOR, "--file", LAYOUTS / "two-sections.xkb", "ru,two(second)")
    (tmp_path / "main.c").write_text(table + "#define chosen_layout &clack_layout_ru_two_second\n")
    assert typed_on(tmp_path / "main.c", library, "1E 9E 38 2A AA B8 1E") == "фy"


def test_an_option_makes_no_group_and_names_the_switch():
    assert ".groups" not in run(GENERATOR, "-q", "de", "--options", "grp:win_space_toggle")
    assert '.switch_name = "Both Shift' in run(GENERATOR, "us,ru", "--options", "grp:shifts_toggle")
    assert '.switch_name = "Scroll Lock"' in run(
        GENERATOR, "us,ru", "--options", "grp:caps_toggle,grp:sclk_toggle,ctrl:nocaps")
    assert '.switch_name = "right Ctrl; from there, left Ctrl"' in run(
        GENERATOR, "us,ru", "--options", "grp:lctrl_rctrl_switch,compose:ralt")


@pytest.mark.parametrize("name", ["default-keyboard", "caps-as-ctrl.xkb", "ralt.xkb"])
def test_a_file_can_come_through_a_pipe(name):
    piped = run(GENERATOR, "--file", "/dev/stdin", "mine", input=(LAYOUTS / name).read_text())
    assert piped == run(GENERATOR, "--file", LAYOUTS / name, "mine")


@pytest.mark.parametrize("text, words", [
    ("XKBMODEL=applealu_iso\nXKBLAYOUT=fr\n", "guilsinglleft"),
    (OWN_KEYS % "key <AC01> { [ a, A, aring ] };", "aring on AC01, since no key is AltGr")])
def test_a_character_that_xkb_cannot_type_either_is_a_warning(tmp_path, text, words):
    assert words in generate(tmp_path, text.encode())


def test_a_dead_key_that_begins_no_sequence_has_none(tmp_path):
    (tmp_path / "XCompose").write_text('<Multi_key> <o> <k> : "✓"\n')
    assert run(GENERATOR, "-q", "de", "-c", tmp_path / "XCompose").count("0x2713") == 1


def test_the_x11_table_has_what_a_compose_file_includes():
    table = run(GENERATOR, "-q", "--x11", "-c", LAYOUTS / "personal.XCompose")
    assert "CLACK_PAIR('o', 'k', 0x2713)" in table and "CLACK_PAIR('e', '=', 0x20AC)" in table


@pytest.mark.parametrize("line, words", [
    ('<Multi_key> <m> <e> : "me@example.org"', "<Multi_key> <m> <e> gives no text, or over four"),
    ('<Multi_key> <q> : "?"', "only one key after Compose"),
    ('<Multi_key> <Multi_key> <o> : "°"', "a second Compose"),
    ('<Multi_key> <a> <Return> : "x"', "Return, which types no character"),
    ('<Multi_key> <Left> <Left> : "←"', "Left, which types no character")])
def test_a_sequence_that_a_table_lacks_is_reported(tmp_path, line, words):
    (tmp_path / "XCompose").write_text(line + "\n")
    assert words in run(GENERATOR, "us", "-c", tmp_path / "XCompose", "-o", tmp_path / "table.c")


@pytest.mark.parametrize("text", [
    'XKBLAYOUT="us,ru"; export XKBLAYOUT\nXKBOPTIONS="grp:alt_shift_toggle grp_led:scroll"\n',
    "# by hand\r\nexport XKBLAYOUT='us, ru'  # two\r\n"
    "XKBOPTIONS=grp_led:scroll,grp:alt_shift_toggle",
    'XKBLAYOUT=de\nXKBMODEL=\nXKBLAYOUT=us,ru,\nXKBVARIANT=",,"\nBACKSPACE="guess"\n'
    'XKBOPTIONS="grp:alt_shift_toggle,grp_led:scroll"\n'])
def test_debians_settings_however_they_are_written(tmp_path, text):
    named = run(GENERATOR, "us,ru", "--options", "grp:alt_shift_toggle,grp_led:scroll")
    assert "clack_layout_us_ru =" in named and ".leds = 4" in named
    assert generate(tmp_path, text.encode()) == named


def test_a_keymap_for_an_old_x_server_goes_by_the_keys_names(tmp_path):
    def rows_and_overrides(keymap):
        lines = generate(tmp_path, keymap.encode()).splitlines()
        return [line for line in lines if "CLACK_CAPS" in line or "000000u" in line]

    keymap = KEYMAP.replace("+inet(evdev)", "") % "de"
    assert rows_and_overrides(keymap.replace("evdev", "xfree86")) == rows_and_overrides(keymap)


def test_a_keymap_from_a_current_desktop_gives_german(tmp_path, library):
    table = run(GENERATOR, "--file", LAYOUTS / "current-desktop.xkb", "de")
    (tmp_path / "main.c").write_text(table + "#define chosen_layout &clack_layout_de\n")
    assert typed_on(tmp_path / "main.c", library, "15 95 E0 38 2C 2A 1F 2D") == "z»ẞ‹"


@pytest.mark.parametrize("wrong, right", [
    ("hungarian", "hu"), ("uk", "gb"), ("colemak", "us(colemak)"), ("us,Russian", "ru"),
    ("frnech", "fr"), ("sv", "se"), ("Sweden", "se"), ("de(nodedkeys)", "de(nodeadkeys)"),
    ("macintosh", "us(mac)"),
    ("france", "fr"), ("poland", "pl"), ("spain", "es"), ("English (UK)", "gb"), ("DE", "de")])
def test_a_wrong_name_leads_to_the_right_one(wrong, right):
    done = subprocess.run([GENERATOR, wrong], capture_output=True, text=True)
    assert done.returncode == 1 and f"did you mean {right} for " in done.stderr


def test_layouts_are_listed_and_searched():
    listed = {line.split()[0] for line in run(GENERATOR, "--list").splitlines()}
    assert {name.replace("(", "-").rstrip(")") for name in listed} >= {
        path.stem for path in Path("build/dist/layouts").glob("*.c")}
    assert run(GENERATOR, "--search", "polish", "dvorak").split()[0] == "pl(dvorak)"
    assert run(GENERATOR, "--search", "caps", "toggle").split()[0] == "grp:caps_toggle"


def test_a_code_page_that_lacks_the_letters_is_named(tmp_path):
    def remarks(page):
        return run(GENERATOR, "ru", "--code-page", page, "-o", tmp_path / "table.c")

    assert "33 of its keys type '?' in code page 437; code page 866" in remarks(437)
    assert remarks(866) == ""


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
    ("de(neo)", "Undo on AB05"), ("jp", "Eisu_toggle on CAPS"), ("lv(tilde)", "also a modifier"),
    ("ie(ogam_is434)", "a tap on LFSH ends a lock")])
def test_what_a_table_cannot_express_is_reported(tmp_path, name, words):
    assert words in run(GENERATOR, name, "-o", tmp_path / "table.c")
    assert words in (tmp_path / "table.c").read_text()


@pytest.mark.parametrize("arguments, text, words", [
    (["xx"], None, 'unknown layout "xx"'),
    (["de(xx)"], None, 'no variant "xx"'),
    (["us,,ru"], None, "not a layout name"),
    (["us,ru,de,fr,gr"], None, "more than 4"),
    (["--file", LAYOUTS / "ralt.xkb", "us,other"], None, "call it ralt"),
    (["--file"], "XKBLAYOUT=de; XKBVARIANT=nodeadkeys\n", "one setting on each line"),
    (["us,de,ru", "--options", "lv3:alt_switch,grp:shift_caps_switch"], None, "leads to ru"),
    (["--file", LAYOUTS / "ralt.xkb", "ralt,hungarian"], None, "did you mean hu"),
    (["--file"], "XKBLAYOUT=us;ru\n", "line 1: a semicolon ends the value"),
    (["us,xx"], None, 'unknown layout "xx"'),
    (["ru,ua,gr,il", "--add-latin"], None, "Latin letters"),
    (["--search", "xyzzy"], None, "--list"),
    ([], None, "name one layout"),
    (["--file", "none.xkb"], None, "No such file"),
    (["--file", LAYOUTS / "two-sections.xkb", "two(third)"], None, "first, second"),
    (["--file", LAYOUTS / "misspelt-type.xkb"], None, "FOUR_LEVL"),
    (["us", "--options", "ctrl:nocap"], None, "ctrl:nocap"),
    (["us", "-c"], '<Multi_key> <o> <kk> : "x"\n', 'line 1:17: unrecognized keysym "kk"'),
    (["--file"], 'XKBLAYOUT="us,ru\n', "line 1: the quote is not closed"),
    (["--file"], 'XKBMODEL=pc105\nXKBLAYOUT="$MINE"\n', "line 2: only a shell"),
    (["--file"], 'XKBLAYOUT=""\n', "names no layout"),
    (["--file"], "XKBLAYOUT=us\nXKBVARIANT=,phonetic\n", "more names"),
    # No note covers these, so only typing on the table finds them.
    (["--file"], OWN_KEYS % '''key <AC01> { [ a, A ], [ b, B ] };
        key <TLDE> { type = "ALPHABETIC", [ grave, ISO_Next_Group ] };''', "TLDE after CAPS down"),
    (["--file"], OWN_KEYS % '''key <AC01> { [ a, A, at ] }; include "level3(ralt_switch)"
        key <CAPS> { [ ISO_Level3_Latch ], actions = [ LatchMods(modifiers = LevelThree) ] };''',
     "after CAPS down, CAPS up, CAPS down, CAPS up"),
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
