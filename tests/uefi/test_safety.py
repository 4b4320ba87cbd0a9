"""Whatever goes wrong, some driver has the keyboard. On German keys, Clack types z for its y."""
import pytest

from .conftest import driver, either_keyboard
from .probe import (ACCESS_DENIED, CAPS, CLACK, CONSOLE, DEVICE_ERROR, FAKE, FIRMWARE,
                    IS_NO_CONSOLE, REAL, REFUSES_BOOT_PROTOCOL, REFUSES_LEDS, REFUSES_TRANSFERS,
                    SECOND_FAKE, SUCCESS, Probe, hold, in_groups, tap)

STALL, TIMEOUT = 0x02, 0x40
GERMAN, US = range(2)


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    with Probe(tmp_path_factory.mktemp("probe"), driver(), driver("LAYOUT=us")) as probe:
        yield probe


@pytest.fixture
def probe(machine):
    machine.do(("reset", CONSOLE))
    yield machine
    machine.do(("unplug", FAKE), ("unload",))
    assert machine.do(("owner", REAL)) == FIRMWARE


def y_types(probe, keyboard=FAKE):
    return probe.text(*tap("y", keyboard), ("wait", 100))


def error(result):
    return ("send", FAKE, 0, 0, result)


def test_unloading_restores_the_firmware(probe):
    for _ in range(3):
        probe.do(("plug", FAKE), ("load",), ("wait", 2000))
        assert (y_types(probe), probe.do(("owner", REAL))) == ("z", CLACK)
        assert probe.do(("unload",)) == [SUCCESS]
        assert (y_types(probe), probe.do(("owner", REAL))) == ("y", FIRMWARE)
        probe.do(("unplug", FAKE))


def test_a_second_copy_changes_nothing(probe):
    assert probe.do(("plug", FAKE), ("load", 0, GERMAN), ("load", 1, US)) == [SUCCESS]
    assert y_types(probe) == "z"
    assert probe.do(("unload", 1)) == [SUCCESS]
    assert y_types(probe) == "z"


def test_unloading_is_refused_while_a_program_holds_a_keyboard(probe):
    probe.do(("plug", FAKE), ("load",), ("grab", FAKE, True))
    assert probe.do(("unload",)) == [ACCESS_DENIED]
    assert (y_types(probe), probe.do(("owner", REAL))) == ("z", CLACK)
    assert probe.do(("grab", FAKE, False), ("unload",)) == [SUCCESS]
    assert y_types(probe) == "y"


def test_a_refused_unload_loses_no_key(probe):
    probe.do(("plug", FAKE), ("load",), *tap("y"), ("grab", REAL, True))
    assert probe.text(("unload",), ("grab", REAL, False)) == "z"


def test_a_keyboard_that_a_program_holds_is_not_taken(probe):
    probe.do(("plug", FAKE), ("grab", FAKE, True), ("load",), ("grab", FAKE, False))
    assert (y_types(probe), probe.do(("owner", REAL))) == ("y", CLACK)


def test_a_keyboard_that_is_the_console_itself_is_not_taken(probe):
    probe.do(("plug", FAKE), ("unsplit", FAKE))
    assert (y_types(probe), probe.do(("owner", REAL))) == ("y", CLACK)


@pytest.mark.parametrize("fault", [REFUSES_BOOT_PROTOCOL, REFUSES_TRANSFERS])
def test_a_keyboard_that_does_not_start_goes_to_the_firmware(probe, fault):
    probe.do(("load",), ("plug", FAKE, fault))
    assert (y_types(probe), probe.do(("owner", REAL))) == ("y", CLACK)


def test_a_keyboard_that_cannot_be_taken_over_stays_with_the_firmware(probe):
    probe.do(("plug", FAKE, REFUSES_BOOT_PROTOCOL), ("load",))
    assert (y_types(probe), probe.do(("owner", REAL))) == ("y", CLACK)


def test_a_keyboard_that_the_console_ignores_goes_back(probe):
    assert probe.do(("load",), ("plug", FAKE, IS_NO_CONSOLE), ("owner", FAKE)) == CLACK
    assert probe.do(("wait", 1100), ("owner", FAKE)) == FIRMWARE


def test_a_keyboard_needs_no_leds(probe):
    assert probe.do(("load",), ("plug", FAKE, REFUSES_LEDS), ("state", CONSOLE, CAPS)) == [SUCCESS]
    assert y_types(probe) == "Z"


@pytest.mark.parametrize("result, halts_cleared", [(STALL, 1), (TIMEOUT, 0)])
def test_an_error_releases_the_keys_and_the_keyboard_recovers(probe, result, halts_cleared):
    probe.do(("load",), ("plug", FAKE))
    assert probe.text(hold("shift-y"), ("plain", CONSOLE), error(result), ("wait", 2000)) == ""
    assert probe.do(("describe", FAKE)) == [True, True, 0, halts_cleared]
    assert probe.text(hold("shift-y"), hold("shift-y-a"), hold(), *tap("y")) == "Az"


def test_rare_errors_never_cost_the_layout(probe):
    probe.do(("load",), ("plug", FAKE), *[error(TIMEOUT), ("wait", 6000)] * 8)
    assert y_types(probe) == "z"


@pytest.mark.parametrize("fault", [error(STALL), ("send", FAKE, 0x1C00, 3)], ids=["error", "short"])
def test_a_keyboard_that_keeps_failing_goes_back(probe, fault):
    answers = probe.answers(("load",), ("plug", FAKE), *[fault, ("wait", 300)] * 4, ("owner", FAKE),
                            fault, ("wait", 300), ("owner", FAKE))
    assert (answers[-4], answers[-1]) == (CLACK, FIRMWARE)
    assert y_types(probe) == "y"


def test_short_reports_beside_good_ones_are_ignored(probe):
    probe.do(("load",), ("plug", FAKE), hold(), *[("send", FAKE, 0xE902, 3)] * 20)
    assert y_types(probe) == "z"


def test_unplugging_ends_a_held_key(probe):
    probe.do(("load",), ("plug", FAKE), ("plug", SECOND_FAKE), hold("shift-y", SECOND_FAKE))
    assert probe.text(("plain", CONSOLE), ("unplug", SECOND_FAKE), ("wait", 2000)) == ""
    assert probe.do(("describe", SECOND_FAKE))[0] == 0
    assert y_types(probe) == "z"


def test_what_was_typed_before_the_driver_came_is_kept(probe):
    probe.do(("plug", FAKE), ("state", CONSOLE, CAPS), *tap("space y"), ("wait", 200), ("load",))
    assert probe.text(*tap("y")) == " YZ"


def test_both_shift_keys_keep_the_driver_off(probe):
    probe.do(("plug", FAKE), hold("shift-shift_r"), ("wait", 100))
    assert probe.answers(("load",), ("owner", REAL), hold()) == [[SUCCESS], FIRMWARE, []]
    assert probe.do(("unplug", FAKE), ("plug", FAKE), ("owner", FAKE)) == FIRMWARE


def test_one_shift_key_does_not(probe):
    probe.do(("plug", FAKE), hold("shift"), ("wait", 100))
    assert probe.do(("load",), ("owner", FAKE)) == CLACK


def test_a_failed_restart_is_an_error_and_the_firmware_takes_over(probe):
    probe.do(("load",), ("plug", FAKE), ("spoil", FAKE, REFUSES_BOOT_PROTOCOL))
    answers = probe.answers(("plug", SECOND_FAKE), *tap("a", SECOND_FAKE), ("reset", CONSOLE, True),
                            ("plain", SECOND_FAKE), ("wait", 300), ("unplug", SECOND_FAKE))
    assert answers[-4:-2] == [[DEVICE_ERROR], []]
    assert y_types(probe) == "y"


@pytest.mark.parametrize("before, change", [([], ("load",)), ([("load",)], ("unload",))],
                         ids=["load", "unload"])
def test_a_notification_can_be_removed_after_the_drivers_have_changed(probe, before, change):
    a = [("inject", 0x1E), ("inject", 0x9E), *tap("a"), ("wait", 100), ("notes",)]
    probe.do(("plug", FAKE), *before, ("notify", CONSOLE, 0, 0, ord("a")), change)
    assert len(in_groups(probe.do(*a), 5)) == 2
    assert probe.do(("unnotify", CONSOLE, 0), *a) == []


def test_the_system_finds_the_8042_as_the_firmware_leaves_it(tmp_path):
    def configuration(name, *commands):
        (tmp_path / name).mkdir()
        with Probe(tmp_path / name, driver()) as probe:
            return probe.do(*commands, ("leave",))

    assert configuration("clack", ("load",), ("state", CONSOLE, CAPS)) == configuration("edk2")


@either_keyboard
def test_real_keys_light_leds_repeat_and_restart_the_machine(tmp_path, keyboard):
    with Probe(tmp_path, driver(), keyboard=keyboard) as probe:
        probe.do(("load",))
        probe.press("caps_lock")
        probe.expect_leds({"caps"})
        probe.down("y")
        assert probe.text(("wait", 100), ("plain", CONSOLE), ("wait", 600)) == "Z"
        probe.up("y")
        probe.do(("state", CONSOLE, 0x82))
        probe.expect_leds({"num"})
        probe.down("ctrl")
        probe.down("alt")
        probe.down("delete")
        probe.wait_for_boot()
