"""With the US layout, a program must see what it sees under OVMF's own drivers."""
import pytest

from .conftest import driver
from .probe import (CAPS, CLACK, CONSOLE, CTRL, EXPOSED, FAKE, FIRMWARE, NUM, REAL, SCROLL, SHIFT,
                    TOGGLES, Probe, hold, in_groups, tap)

SHIFTS, CTRLS, ALTS, GUI = [0x2A, 0x36], [0x1D, 0xE01D], [0x38, 0xE038], 0xE05B
LOCKS = [0x3A, 0x45, 0x46]
KEYPAD = [0x47, 0x48, 0x49, 0x4B, 0x4C, 0x4D, 0x4F, 0x50, 0x51, 0x52, 0x53]
# In scan set 1. EDK2 has no 102nd key.
KEYS = [code for code in [*range(1, 0x54), 0x57, 0x58] if code not in SHIFTS + CTRLS + ALTS + LOCKS]
KEYS += [0xE000 | code for code in KEYPAD + [0x1C, 0x35, 0x37, 0x5D] if code != 0x4C]


def inject(*codes):
    return [("inject", byte) for code in codes for byte in code.to_bytes(2, "big") if byte]


def ps2_tap(*codes):
    return inject(*codes, *(code | 0x80 for code in reversed(codes)))


def every_key(toggles, *held, keys=KEYS, read="all"):
    commands = [("state", CONSOLE, toggles), ("wait", 100), *inject(*held)]
    for key in keys:
        commands += [*ps2_tap(key), (read, REAL)]
    return commands + inject(*(code | 0x80 for code in held))


def without(*codes):
    return [key for key in KEYS if key not in codes]


PS2_SCRIPTS = {
    "plain": every_key(TOGGLES),
    "num lock": every_key(NUM),
    "caps lock": every_key(CAPS),
    "shift": every_key(NUM, 0x2A),
    "right shift and caps lock": every_key(NUM | CAPS, 0x36),
    "ctrl": every_key(NUM, 0x1D),
    "right ctrl and shift": every_key(NUM, 0xE01D, 0x2A),
    "ctrl, read plainly": every_key(NUM, 0x1D, read="plain"),
    "ctrl and caps lock, read plainly": every_key(CAPS, 0x1D, read="plain"),
    # Alt with the keypad's digits is Alt-nnn.
    "alt": every_key(NUM, 0x38, keys=without(*KEYPAD[:-1])),
    "right alt": every_key(TOGGLES, 0xE038, keys=without(*KEYPAD[:-1])),
    "ctrl and alt": every_key(NUM, 0x1D, 0x38, keys=without(0x53, 0xE053)),
    "logo": every_key(TOGGLES, GUI),
    "partial keystrokes": every_key(TOGGLES, keys=SHIFTS + CTRLS + ALTS + [GUI, 0xE05C]),
    "locks": [command for lock in LOCKS * 2 for command in (
        *ps2_tap(lock), ("wait", 100), ("all", REAL), ("read", CONSOLE))],
    "pause and break": [*inject(0xE1, 0x1D, 0x45, 0xE1, 0x9D, 0xC5), ("plain", REAL),
                        *ps2_tap(0x1D, 0xE046), ("all", REAL)],
}


def slowly(*commands):
    """EDK2's USB driver takes one key in each 20 ms."""
    return [step for command in commands for step in (command, ("wait", 50))]


def protocol_scripts(keyboard, press, shift_down, shift_up):
    a, shift, ctrl_c = press("a"), press("shift"), press("ctrl-c")
    read, ready, notes = ("read", keyboard), ("ready", keyboard), ("notes",)
    forget = [("unnotify", keyboard, 0), ("unnotify", keyboard, 1)]
    return {
        "nothing to read": [ready, read, ("plain", keyboard)],
        "wait events": [*a, ready, ready, read, ready, *shift, ready, read,
                        *shift, *a, ready, read],
        "one queue": [*a, *a, read, ("plain", keyboard), read],
        "state with no key": [*shift_down, ("all", keyboard), read, ("read", CONSOLE), *shift_up,
                              read],
        "partial keystrokes on and off": [
            ("state", keyboard, TOGGLES), *shift, read, ("state", keyboard, EXPOSED), *shift, read,
            *shift, *a, ("plain", keyboard)],
        "partial keystrokes at the console": [
            *shift, ("read", CONSOLE), ("state", CONSOLE, EXPOSED), *shift, ("read", CONSOLE)],
        "bad state": [("state", keyboard, CAPS | SCROLL), ("state", keyboard, 0x02), read],
        "null pointers": [("nulls", keyboard)],
        "reset": [step for extended in (0, 1) for ex in (0, 1) for step in (
            *a, ("reset", keyboard, extended, ex), ready, *a, ("plain", keyboard))],
        "reset at the console": [("state", CONSOLE, NUM), *a, ("reset", CONSOLE, 1), read],
        "notification": [("notify", keyboard, 0, 0, ord("c"), CTRL), *press("c"), notes, *ctrl_c,
                         notes, ("plain", keyboard), *forget, *ctrl_c, notes],
        "notification of any state": [
            ("notify", keyboard, 0, 0, ord("c")), ("notify", keyboard, 1, 0, ord("c"), CTRL),
            *press("c"), *ctrl_c, *a, notes, *forget],
        "two notifications": [
            ("notify", keyboard, 0, 0, ord("c"), CTRL), ("notify", keyboard, 1, 0, ord("c")),
            *ctrl_c, notes, *forget],
        "notification of a lock's state": [
            ("notify", keyboard, 0, 0, ord("a"), 0, EXPOSED | NUM), *a, notes,
            ("state", CONSOLE, NUM), ("wait", 50), *a, notes, forget[0]],
        "notification of a modifier": [("notify", keyboard, 0, 0, 0, SHIFT), *shift, notes,
                                       forget[0]],
    }


CODES = {"a": 0x1E, "c": 0x2E, "shift": 0x2A, "ctrl": 0x1D}
SCRIPTS = {
    **PS2_SCRIPTS,
    **{f"ps2: {name}": script for name, script in protocol_scripts(
        REAL, lambda chord: ps2_tap(*(CODES[name] for name in chord.split("-"))),
        inject(0x2A), inject(0xAA)).items()},
    **{f"usb: {name}": script for name, script in protocol_scripts(
        FAKE, lambda chord: slowly(*tap(chord)), slowly(hold("shift")), slowly(hold())).items()},
}
FRESH = [("reset", CONSOLE), ("wait", 100)]


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    with Probe(tmp_path_factory.mktemp("probe"), driver("LAYOUT=us")) as probe:
        def play_all(owner):
            assert probe.answers(("owner", REAL), ("owner", FAKE)) == [owner, owner]
            return {name: [(command, answer) for command, answer in zip(
                FRESH + script, probe.answers(*FRESH, *script)) if answer]
                for name, script in SCRIPTS.items()}

        probe.do(("plug", FAKE))
        edk2 = play_all(FIRMWARE)
        probe.do(("load",))
        return edk2, play_all(CLACK)


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_program_sees_the_same(answers, name):
    edk2, clack = answers
    assert len(edk2[name]) > 1
    assert clack[name] == edk2[name]


def test_the_keys_did_type(answers):
    typed = [stroke for _, answer in answers[0]["plain"][2:] for stroke in in_groups(answer, 4)]
    assert "qwertyuiop" in "".join(chr(character) for _, character, _, _ in typed)
