"""What the layouts type, on fake USB keyboards. The expected characters are XKB's."""
import pytest

from .conftest import driver
from .probe import (ALT, CAPS, CONSOLE, CTRL, EXPOSED, FAKE, NOT_READY, NUM, RIGHT_ALT, SECOND_FAKE,
                    SHIFT, SUCCESS, VALID, Probe, hold, tap)

SETTINGS = {"german": ["LAYOUT=de"],
            "russian": ["LAYOUT=ru", "OPTIONS=grp:shifts_toggle,grp:lwin_switch,grp_led:scroll"],
            "neo": ["LAYOUT=de(neo)"],
            "composing": ["LAYOUT=de", "COMPOSE=multi", "OPTIONS=compose:paus,caps:swapescape"],
            "hebrew": ["LAYOUT=il", "OPTIONS=caps:shiftlock"]}
US_CHORD, LAYOUT_CHORD = "shift-shift_r-f1", "shift-shift_r-f2"


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    drivers = [driver(*settings) for settings in SETTINGS.values()]
    with Probe(tmp_path_factory.mktemp("probe"), *drivers) as probe:
        yield probe


def with_layout(name):
    @pytest.fixture
    def loaded(machine):
        machine.do(("load", 0, list(SETTINGS).index(name)), ("plug", FAKE), ("plug", SECOND_FAKE),
                   ("reset", CONSOLE))
        yield machine
        assert machine.answers(("unplug", FAKE), ("unplug", SECOND_FAKE), ("unload",)) == [[0]] * 3
    return loaded


german, russian, neo, composing, hebrew = map(with_layout, SETTINGS)


def whole(strokes):
    """The character and the shift state of those that have a character."""
    return [(chr(character), state) for _, character, state, _ in strokes if character]


@pytest.mark.parametrize("chords, text", [
    ("y z [ shift-[ minus less shift-less altgr-less", "zyüÜß<>|"),
    ("= e ` a shift-= o ` space", "éâò^"),
    ("` x", "^x"),
    ("` backspace a ` esc a", "aa"),
    ("caps [ 2 caps", "Ü2"),
    ("kp/ kp* kp_minus kp+ kp_enter kp1 kp.", "/*-+\r<6><8>"),
    ("num kp1 kp. shift-kp1", "1,<6>"),
    ("ctrl-y ctrl-z ctrl-[", "\x1a\x19ü"),
    ("f13 f24 mute pause a", "<68><73><7F><48>a"),
    ("alt a e", "ae")])
def test_german(german, chords, text):
    assert german.text(*tap(chords)) == text


@pytest.mark.parametrize("chords, character, state", [
    ("altgr-q", "@", VALID), ("ctrl-alt-q", "@", VALID), ("altgr-shift-1", "¡", VALID),
    ("shift-7", "/", VALID), ("shift-space", " ", SHIFT), ("` shift-a", "Â", VALID),
    ("alt-y", "z", ALT), ("ctrl-shift-y", "Z", CTRL), ("ctrl-altgr-q", "@", CTRL),
    ("ctrl-alt-enter", "\r", CTRL | ALT), ("altgr-enter", "\r", VALID)])
def test_a_modifier_that_chose_the_character_is_hidden(german, chords, character, state):
    assert whole(german.strokes(*tap(chords))) == [(character, state)]


def test_altgr_is_never_alt(german):
    assert german.strokes(hold("altgr")) == [(0, 0, VALID, EXPOSED)]
    assert german.do(("read", FAKE)) == [NOT_READY, 0, 0, VALID, EXPOSED]


def test_alt_nnn(german):
    digits = [hold(keys) for keys in "alt alt-kp1 alt alt-kp3 alt alt-kp0 alt".split()]
    assert whole(german.strokes(*digits, hold())) == [("é", VALID)]


def test_a_held_key_repeats_after_half_a_second(german):
    assert german.text(hold("y"), ("wait", 450), ("ready", FAKE), ("plain", FAKE), ("wait", 20),
                       hold()) == ""
    reads = german.answers(hold("y"), *[("wait", 20), ("plain", CONSOLE)] * 100, hold(),
                           ("wait", 1000), ("plain", CONSOLE))
    # Each wait takes 20 to 30 ms, and 10.9 keys come in a second.
    assert 17 <= reads.count([ord("z")]) <= 29
    assert reads[-1] == []


def test_repeats_do_not_pile_up(german):
    assert german.text(hold("y"), ("wait", 3000), hold()) == "z"


def test_a_full_queue_keeps_the_newest_keys(german):
    assert german.text(*tap("a " * 200 + "y")) == "a" * 127 + "z"


def test_a_reset_drops_a_dead_key_but_not_a_held_shift(german):
    assert german.text(*tap("`"), hold("shift"), ("reset", CONSOLE), hold("shift-a"), hold()) == "A"


def test_a_notification_gets_the_layouts_character_and_may_remove_itself(german):
    german.do(("notify", FAKE, 0, 0, ord("é"), 0, 0, True))
    assert german.do(*tap("= e = e"), ("notes",)) == [0, ord("é"), VALID, EXPOSED, 8]


def test_an_idle_keyboard_adds_no_modifier_of_the_other(german):
    german.do(*tap("y"), hold("ctrl"), hold(), hold("altgr", SECOND_FAKE))
    assert german.do(("read", CONSOLE)) == [SUCCESS, 0, ord("z"), VALID, EXPOSED]
    german.do(hold("ctrl"))
    assert german.strokes(("read", SECOND_FAKE), keyboard=SECOND_FAKE) == []
    assert german.do(("read", SECOND_FAKE))[3] == VALID


def test_locks_and_leds_reach_both_keyboards(german):
    assert german.text(*tap("caps"), ("wait", 30), *tap("y", SECOND_FAKE)) == "Z"
    assert [leds for _, _, leds, _ in german.answers(
        ("describe", FAKE), ("describe", SECOND_FAKE))] == [2, 2]
    assert german.do(("state", CONSOLE, NUM), ("describe", SECOND_FAKE))[2] == 1
    assert german.do(("state", CONSOLE, CAPS), ("reset", FAKE, True), ("wait", 30),
                     ("describe", FAKE)) == [True, True, 0, 0]


def test_the_chords_choose_us_and_the_layout_on_every_keyboard(german):
    both = [("wait", 30), *tap("y `"), *tap("y", SECOND_FAKE)]
    assert german.text(*tap("`"), *tap(f"{US_CHORD} {US_CHORD}"), *both) == "y`y"
    assert whole(german.strokes(*tap("altgr-q"))) == [("q", RIGHT_ALT)]
    assert german.text(("unplug", FAKE), ("plug", FAKE), *tap("y")) == "y"
    assert german.text(*tap(LAYOUT_CHORD, SECOND_FAKE), *both) == "zz"
    assert german.text(*tap("esc shift-f1 shift_r-f2")) == "<B><C>"


def test_a_layout_with_no_latin_letters_gets_us_after_it(russian):
    assert russian.text(*tap("a shift-shift_r a")) == "фa"


def test_all_keyboards_share_the_group(russian):
    assert russian.text(*tap("shift-shift_r"), ("wait", 30), *tap("a", SECOND_FAKE)) == "a"
    assert russian.text(("unplug", FAKE), ("plug", FAKE), ("reset", CONSOLE, True),
                        *tap("a")) == "a"


def test_a_key_that_is_down_does_not_keep_a_keyboard_in_its_group(russian):
    russian.do(hold("ctrl", SECOND_FAKE), *tap("shift-shift_r"), ("wait", 30))
    assert russian.text(hold("a", SECOND_FAKE), hold("", SECOND_FAKE)) == "a"


def test_a_held_group_is_one_keyboards_own(russian):
    assert russian.text(hold("gui"), hold("gui-a"), hold("gui"), ("wait", 30),
                        *tap("a", SECOND_FAKE)) == "aф"
    assert russian.text(hold("gui", SECOND_FAKE), ("wait", 30), hold(), ("wait", 30),
                        hold("", SECOND_FAKE), ("wait", 30), *tap("a"),
                        *tap("a", SECOND_FAKE)) == "фф"


def test_an_led_shows_the_group(russian):
    assert russian.do(*tap("shift-shift_r"), ("wait", 30), ("describe", SECOND_FAKE))[2] == 4


def test_shortcuts_are_latin(russian):
    assert whole(russian.strokes(*tap("ctrl-c alt-f ctrl-shift-x shift-a"))) == [
        ("c", CTRL), ("f", ALT), ("X", CTRL), ("Ф", VALID)]


def test_so_are_those_on_keys_that_have_a_sign(hebrew):
    assert hebrew.text(*tap("w q ctrl-w ctrl-q")) == "'/\x17\x11"


def test_a_full_reset_ends_shift_lock(hebrew):
    assert hebrew.text(*tap("caps 1"), ("plain", CONSOLE), *tap("1")) == "!"
    assert hebrew.text(("reset", CONSOLE, True), *tap("1")) == "1"


def test_the_chord_works_where_the_shift_keys_have_another_job(russian):
    assert russian.text(*tap(f"{US_CHORD} a shift-shift_r a")) == "aa"


def test_level_keys(neo):
    assert neo.text(*tap("f caps-f less-e less-w")) == "e}<1>\b"
    assert whole(neo.strokes(*tap("caps-f ctrl-r"))) == [("}", VALID), ("c", CTRL)]


def test_the_chords_leave_caps_lock_off_though_two_shift_keys_are_caps_lock(neo):
    for chord, text in ((US_CHORD, "ff"), (LAYOUT_CHORD, "ee"), (LAYOUT_CHORD, "ee")):
        assert neo.text(*tap(chord), ("wait", 30), *tap("f"), *tap("f", SECOND_FAKE)) == text


def test_us_keys_do_not_compose(composing):
    assert composing.text(*tap(f"{US_CHORD} alt a e {LAYOUT_CHORD} alt a e")) == "aea\bæ"


def test_compose_and_moved_keys(composing):
    assert composing.text(*tap("pause a e")) == "a\bæ"
    assert composing.text(*tap("space caps ctrl-caps esc a")) == " <17><17>A"
