"""Keys sent through QEMU's own keyboard, into the real ISO."""
import re
from pathlib import Path

import pytest

from tests.conftest import ISO, Demo
from tools.font import FONTS, read_psf1
from tools.vm.machine import PROMPT

TABLE = [line.split("\t") for line in Path("tests/data/int16-words.tsv").read_text().splitlines()
         if not line.startswith("#")]
COLUMNS = TABLE[0][1:]
WORDS = {row[0]: dict(zip(COLUMNS, row[1:])) for row in TABLE[1:]}
OTHER_KEYS = ("shift shift_r ctrl ctrl_r alt_r meta_l meta_r compose print pause henkan "
              "muhenkan audiomute volumeup volumedown audionext audioprev audiostop calculator "
              "caps_lock caps_lock num_lock num_lock scroll_lock scroll_lock "
              "alt-print").split()


@pytest.mark.parametrize("column", COLUMNS)
def test_every_word_of_the_table(demo, column):
    parts = column.split("+")
    held = "".join(f"{part}-" for part in parts if part in ("shift", "ctrl", "alt"))
    demo.press(" ".join(f"{part}_lock" for part in parts if part in ("caps", "num")))
    keys = [key for key in WORDS if not (column == "alt" and re.fullmatch(r"kp_\d", key))]
    # The space after each key shows which of them gave no word.
    shown = demo.shown("bios", " ".join(f"{held}{key} spc" for key in keys))
    assert shown == [word for key in keys for word in (WORDS[key][column], "3920") if word != "-"]


def test_every_scan_set_gives_the_same_events(demo):
    # In set 3, QEMU gives these two the codes of the main block's / and -. It also has
    # Ro and Yen wrong there, so the host tests cover those.
    chords = " ".join([key for key in WORDS if key not in ("kp_divide", "kp_subtract")]
                      + OTHER_KEYS)
    expected = demo.shown("events", chords)
    assert len(expected) > 2 * len(WORDS)
    for scan_set, a in (("1", ["1E", "9E"]), ("2", ["1C", "F0", "1C"]), ("3", ["1C", "F0", "1C"])):
        demo.quietly(f"scanset {scan_set}")
        assert demo.shown("scan", "a") == a
        # QEMU wraps SysRq in extra Alts, except in set 3.
        shown = [line for line in demo.shown("events", chords) if "vk=12" not in line]
        assert shown == [line for line in expected if "vk=12" not in line], scan_set
        assert demo.shown("bios", "ctrl-pause") == ["0000"]


def test_the_gate_returns_registers_and_the_zero_flag(demo):
    assert demo.command("int16 1100 1234") == "AX=1100 BX=1234 ZF=1\n"
    assert demo.command("int16 0A00") == "AX=0A00 BX=41AB ZF=0\n"
    assert demo.command("int16 0900") == "AX=093F BX=0000 ZF=0\n"
    demo.command("int16 0305 021F")
    assert demo.command("int16 0306") == "AX=0306 BX=021F ZF=0\n"
    demo.down("ctrl_r")
    assert demo.command("int16 1200") == "AX=0404 BX=0000 ZF=0\n"
    demo.up("ctrl_r")
    demo.serial.send("int16 1000\r\n")
    demo.serial.read_line()
    demo.press("f11")
    assert demo.until_prompt() == "AX=8500 BX=0000 ZF=0\n"
    demo.serial.send("int16 0\r\r")
    assert "error: input on COM1" in demo.until_prompt()


def test_the_84_key_view_filters(demo):
    assert demo.shown("bios84", "f11 up kp_enter alt-esc a") == ["4800", "1C0D", "1E61"]


def test_a_held_key_repeats_from_the_tick(demo):
    demo.begin_showkey("bios")
    demo.down("a")
    assert [demo.serial.read_line() for _ in range(4)] == ["key 1E61"] * 4
    demo.up("a")
    demo.end_showkey()


def test_mode_4_stops_repeats(demo):
    def ticks():
        return int(re.search(r"^ ?0: (\d+)", demo.monitor("info irq").split("isa-i8259")[-1]
                             .replace("\r", ""), re.MULTILINE)[1])

    demo.command("int16 0305 0000")
    demo.command("int16 0304")
    demo.begin_showkey("text")
    demo.down("a")
    twice_the_delay = ticks() + 100
    assert demo.wait_for(ticks, lambda now: now > twice_the_delay) > twice_the_delay
    demo.up("a")
    assert demo.end_showkey() == ["U+0061"]


def test_the_click_and_the_bell_reach_the_speaker(demo):
    def tones(chords):
        demo.record_speaker()
        demo.shown("text", chords)
        heard = demo.wait_for(demo.speaker, lambda tones: not tones or tones[-1] == 0)
        assert not heard or heard[-1] == 0
        return [tone for tone in heard if tone]

    assert tones("a") == []
    demo.command("int16 0401")
    assert tones("shift a") == [4000]
    assert tones("ctrl-alt-caps_lock a") == []
    assert tones("alt q q") == [1760]
    demo.expect_leds(set())


def test_special_keys_reach_the_demo(demo):
    demo.press("pause")
    demo.expect_screen("Paused")
    demo.type("xprint after\n")
    assert demo.until_prompt() == "print after\nafter\n"
    demo.type("junk")
    demo.serial.read_until("junk")
    demo.press("ctrl-pause")
    assert demo.until_prompt() == "^C\n"
    demo.press("alt-print print")
    assert "Three things to try" in demo.serial.read_until("--- end ---\r\n")
    status = demo.command("status")
    assert all(f"{name}: 1" in status for name in ("Ctrl+Break", "Pause", "SysRq", "PrintScreen"))
    demo.down("ctrl")
    demo.keys(("alt", True), ("delete", True), ("delete", False), ("alt", False), ("ctrl", False))
    assert "Three things to try" in demo.until_prompt()


@pytest.mark.parametrize("view, fed, shown", [
    ("bios", "E0 2A E0 52 E0 D2 E0 AA", ["52E0"]),
    ("text", "2A 1E FF 30 B0", ["U+0041", "U+0062"]),
    ("bios", "E0 FA 48 E0 C8", ["48E0"]),
    ("dos", "44 C4", ["00", "44"]),
    ("scan", "E1 1D 45 FA", ["E1", "1D", "45", "FA"]),
    ("events", "F2", ["down vk=15 scan=72 char=0000 state=0000 count=1",
                      "up vk=15 scan=72 char=0000 state=0000 count=1"]),
])
def test_bytes_fed_through_the_controller(demo, view, fed, shown):
    assert demo.shown(f"{view} {fed}") == shown


def test_a_replug_gets_its_leds_back(demo):
    demo.press("caps_lock")
    demo.expect_leds({"caps"})
    demo.quietly("trace on")
    assert demo.shown("text 1D AA 1E 9E") == ["U+0041"]
    trace = demo.wait_for(lambda: demo.command("trace"), lambda trace: "out 60 2B" in trace)
    assert re.findall(r"out 60 (\w+)", trace) == ["ED", "04", "F3", "2B"]
    assert "replugs: 1" in demo.command("status")


@pytest.mark.parametrize("scan_set", ["auto", "2", "3"])
def test_three_escapes_in_a_row_end_showkey(demo, scan_set):
    demo.quietly(f"scanset {scan_set}", "print $e[27;120p")
    demo.begin_showkey("dos")
    demo.press("esc esc ctrl-c esc esc esc")
    assert demo.until_prompt().split()[1::2] == ["78", "78", "03", "78", "78", "78"]


@pytest.mark.parametrize("layout, chords, sentence", [
    ("de", "shift-y w semicolon l f spc shift-b o x k apostrophe m p f e r spc g r bracket_left "
           "minus e n spc a u s spc d e m spc shift-c a f equal e dot",
     "Zwölf Boxkämpfer grüßen aus dem Café."),
    ("fr", "shift-n o shift-bracket_left e l spc e s t spc u n e spc f bracket_left e t e spc o "
           "apostrophe spc l 4 o n spc r e 9 o i t spc d 2 j 0 shift-comma",
     "Noël est une fête où l'on reçoit déjà."),
    ("ru", "shift-c bracket_right t i m spc t o grave_accent spc apostrophe n b bracket_left spc "
           "v z u r b bracket_left spc comma e k j r slash", "Съешь ещё этих мягких булок."),
    ("gr", "shift-k a l h m semicolon e r a spc k semicolon o s m e comma spc m e spc e y f y "
           "semicolon shift-semicolon i a dot", "Καλημέρα κόσμε, με ευφυΐα."),
])
def test_a_sentence_is_typed_and_shown_in_its_own_glyphs(demo, layout, chords, sentence):
    assert ("us is added" in demo.command(f"layout {layout}")) == (layout in ("ru", "gr"))
    demo.press(chords)
    demo.serial.read_until(sentence)
    demo.expect_screen(PROMPT + sentence)


def test_a_borrowed_glyph_has_the_fonts_picture(demo, tmp_path):
    rows = dict(read_psf1(FONTS / "Uni2-VGA16.psf.gz"))[ord("Ж")]
    demo.command("print $e[2JЖ")
    demo.qmp("screendump", filename=str(tmp_path / "screen.ppm"))
    pixels = (tmp_path / "screen.ppm").read_bytes()[-720 * 400 * 3:][::3]
    assert bytes(sum(0x80 >> x for x in range(8) if pixels[720 * y + x]) for y in range(16)) == rows


def test_the_iso_has_every_base_layout(demo):
    rules = Path("/usr/share/X11/xkb/rules/evdev.lst").read_text()
    listed = rules.split("! layout\n")[1].split("!")[0]
    names = {line.split()[0] for line in listed.splitlines() if line.strip()} - {"custom"}
    assert set(demo.command("layout").split()) >= names | {"us(intl)", "us(dvorak)", "us(colemak)"}


@pytest.mark.parametrize("machine", ["pc", "q35", "isapc"])
@pytest.mark.parametrize("image", [ISO, Path("build/clack.elf")], ids=["iso", "elf"])
def test_each_machine_types(machine, image):
    with Demo(image, ["-M", machine] + ["-cpu", "486"] * (machine == "isapc")) as demo:
        demo.press("caps_lock")
        demo.type("print hi\n")
        assert demo.until_prompt() == "PRINT HI\nHI\n"
        demo.expect_leds({"caps"})


def test_with_no_controller_the_shell_carries_on_over_com1():
    with Demo(ISO, ["-M", "pc,i8042=off"]) as demo:
        assert "no 8042 controller" in demo.greeting
        assert demo.command("print still here") == "still here\n"
        assert demo.shown("text 1E 9E") == ["U+0061"]
        for line in ("scanset 2", "mouse"):
            assert demo.command(line).startswith("error: ")
