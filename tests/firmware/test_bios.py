"""What a real-mode program may expect of a keyboard BIOS. The addresses are IBM's."""
import re
import struct

import pytest

from tests.conftest import SIMULATED_CLOCK, run
from tests.qemu.test_keys import COLUMNS, WORDS
from tools.vm.hardware import Hardware

from .conftest import Monitor, firmware, rom_option

COUNT = 0x600


@pytest.fixture
def timed():
    with Monitor(rom_option("LAYOUT=de") + SIMULATED_CLOCK) as machine:
        yield machine


@pytest.mark.parametrize("column", COLUMNS)
def test_every_word_of_the_table(column):
    parts = column.split("+")
    held = "".join(f"{part}-" for part in parts if part in ("shift", "ctrl", "alt"))
    keys = [key for key in WORDS if not (column == "alt" and re.fullmatch(r"kp_\d", key))]
    expected = [word for key in keys for word in (WORDS[key][column], "3920") if word != "-"]
    with Monitor(rom_option()) as machine:
        machine.press(" ".join(f"{part}_lock" for part in parts if part in ("caps", "num")))
        machine.press(" ".join(f"{held}{key} spc" for key in keys))
        assert [machine.serial.read_until(" ") for _ in expected] == expected


def test_german_with_dead_keys_and_alt_nnn(german):
    assert german.words("y z alt_r-q equal e alt-y") == ["157A", "2C79", "1040", "0082", "2C00"]
    assert german.words("alt e") == ["1265"]
    german.down("alt")
    german.press("kp_6 kp_5")
    german.expect(0x419, 65)
    german.up("alt")
    assert german.words("") == ["0041"]


def test_the_settings_of_make():
    with Monitor(rom_option("LAYOUT=ru", "CODEPAGE=866", "OPTIONS=ctrl:nocaps")) as machine:
        assert machine.words("f caps_lock-c") == ["21" + "а".encode("cp866").hex().upper(), "2E03"]
    own_file = "LAYOUT=tests/data/layouts/caps-as-ctrl.xkb"
    with Monitor(rom_option(own_file, "COMPOSE=dec")) as machine:
        assert machine.words("alt e shift-6 caps_lock-c") == ["0088", "2E03"]


def test_a_layout_with_no_latin_letters_gets_us_and_says_so():
    with Monitor(rom_option("LAYOUT=ru", "CODEPAGE=866", "OPTIONS=ctrl:nocaps")) as machine:
        machine.expect_screen("Clack: to switch between ru,us: Alt+Shift")
        assert machine.words("f alt-shift f caps_lock-c shift-alt f") == [
            "21A0", "2166", "2E03", "21A0"]


def test_debians_settings_give_the_switch_and_its_led():
    with Monitor(rom_option("LAYOUT=tests/data/layouts/default-keyboard",
                            "CODEPAGE=866")) as machine:
        assert machine.words("f alt-shift f ctrl-c") == ["2166", "21A0", "2E03"]
        machine.expect_leds({"scroll"})
        for keys, lit in (("caps_lock", {"scroll", "caps"}), ("alt-shift", {"caps"})):
            machine.words(keys)
            machine.expect_leds(lit)
        machine.words("alt-shift")
        machine.call("%rep 2; send 0x3A, 0xBA; mov ah, 2; int 0x16; %endrep")
        machine.expect_leds({"scroll", "caps"})


@pytest.mark.parametrize("hub", [False, True])
def test_a_usb_keyboard_with_no_8042(hub):
    with Monitor(rom_option("LAYOUT=de"), Hardware(keyboard="usb", hub=hub)) as machine:
        assert machine.words("y shift-z equal e up") == ["157A", "2C59", "0082", "48E0"]
        machine.press("pause")
        machine.expect(0x418, 0x08)
        machine.press("x")
        assert machine.words("y") == ["157A"]


def test_pause_on_usb_ends_inside_a_hook_that_is_not_entered_twice():
    with Monitor(rom_option("LAYOUT=de") + SIMULATED_CLOCK, Hardware(keyboard="usb")) as machine:
        machine.hook(8, f"""bts word [cs:{COUNT}], 0; jc .busy; call_old 8; mov byte [cs:{COUNT}], 0
                            iret; .busy: mov byte [cs:{COUNT + 2}], 1; end_of_interrupt; iret""")
        machine.press("pause")
        machine.expect(COUNT + 2, 1)
        assert machine.words("y") == ["157A"]


def test_pause_holds_under_a_fast_timer_and_leaves_the_clock_right(timed):
    """The hook passes on one interrupt in 256, and presses a key at the 1,024th."""
    assert timed.notes(f"""take 8, fast; timer_divisor 256; mov bx, [0x46C]
        send 0xE1, 0x1D, 0x45; sub bx, [0x46C]; neg bx; note bx; give_back 8; note_words; ret
        fast: inc word [cs:{COUNT}]; cmp word [cs:{COUNT}], 1024; jne .count; push ax; put 0x1E
        pop ax; .count: cmp byte [cs:{COUNT}], 0; je .on; end_of_interrupt; iret
        .on: chain 8""") == "0004"


def test_the_ring_is_the_queue(german):
    german.call("mov word [0x41A], 0x3C; mov word [0x41C], 0x3C")
    german.press("y alt-esc f11 up")
    german.expect(0x41C, 0x24, 2)
    assert german.peek(0x43C, 2) == 0x157A
    assert struct.unpack("<3H", german.memory(0x41E, 6)) == (0x01F0, 0x8500, 0x48E0)
    assert [german.call("int 0x16") for _ in range(2)] == [0x157A, 0x4800]
    german.press("a")
    german.expect(0x41C, 0x26, 2)
    german.call("mov ax, [0x41C]; mov [0x41A], ax; mov bx, ax; mov word [bx + 0x400], 0x4CF0;"
                "add word [0x41C], 2")
    assert german.words("") == ["4C00"]
    store = "mov ah, 5; mov cx, 0x1E61; int 0x16"
    assert [german.call(store) & 0xFF for _ in range(16)] == [0] * 15 + [1]


def test_the_flags_are_true_both_ways(german):
    german.down("ctrl_r")
    german.down("shift")
    german.expect(0x417, 0x06)
    assert german.peek(0x496) == 0x14 and german.call("mov ah, 0x12; int 0x16") == 0x0406
    german.up("ctrl_r")
    german.up("shift")
    german.down("caps_lock")
    german.expect(0x417, 0x4040, 2)
    german.up("caps_lock")
    german.expect(0x417, 0x0040, 2)
    german.call("mov ah, 1; int 0x16")
    german.expect_leds({"caps"})
    german.call("mov byte [0x417], 0xA0; mov ah, 1; int 0x16")
    german.expect_leds({"num"})
    assert german.peek(0x497) & 7 == 2
    assert german.words("a kp_1 insert") == ["1E61", "4F31", "52E0"]
    assert german.peek(0x417) == 0x20
    german.down("shift")
    german.expect(0x417, 0x22)
    german.call("and byte [0x417], 0xF0")
    assert german.words("a") == ["1E61"]


def test_the_special_keys_call_their_interrupts(german):
    german.hook(0x1B, f"inc byte [cs:{COUNT}]")
    german.hook(0x05, f"inc byte [cs:{COUNT + 1}]; iret")
    german.hook(0x15, f"cmp ah, 0x85; jne .on; inc byte [cs:{COUNT + 2}];"
                      f"add [cs:{COUNT + 3}], al; .on:")
    german.press("a b ctrl-pause print alt-print")
    german.expect(COUNT, 0x01020101, 4)
    assert german.peek(0x471) == 0x80 and german.words("") == ["0000"]


def test_pause_stops_the_program_until_a_key(german):
    german.start(f"again: inc dword [{COUNT}]; mov ah, 1; int 0x16; jz again")
    german.wait_for(lambda: german.peek(COUNT, 4), bool)
    german.press("pause")
    german.expect(0x418, 0x08)
    german.press("shift")
    stopped_at, ticks = german.peek(COUNT, 4), german.peek(0x46C, 4)
    german.wait_for(lambda: german.peek(0x46C, 4), lambda now: now > ticks + 2)
    assert german.peek(COUNT, 4) == stopped_at
    german.press("x y")
    assert german.result() & 0xFFFF == 0x157A


def test_ctrl_alt_del_restarts_with_the_layout(german):
    german.press("ctrl-alt-delete")
    german.serial.read_until("ran\n")
    assert german.words("y") == ["157A"]


def test_int_15h_changes_and_drops_bytes(german):
    german.hook(0x15, """cmp ah, 0x4F; jne .on; cmp al, 0x30; jne .keep; clc; retf 2
                         .keep: cmp al, 0x1E; jne .on; mov al, 0x15; .on: stc""")
    assert german.words("b a c") == ["157A", "2E63"]


@pytest.mark.parametrize("look", ["", "push ax; in al, 0x60; pop ax;"])
def test_a_program_hooks_int_9_and_chains(german, look):
    german.hook(0x09, f"{look} inc byte [cs:{COUNT}]")
    german.call("mov byte [0x7C02], 1")
    for count, (key, down) in enumerate([("y", True), ("y", False), ("z", True), ("z", False)], 1):
        german.keys((key, down))
        german.expect(COUNT, count)
    assert german.serial.read_until("2C79 ") == "157A "


def test_the_bios_mouse_works(german):
    handler = "mov si, handler; mov di, 0x9000; movsd; movsw; jmp on;"
    handler += f"handler: inc byte [cs:{COUNT}]"
    failed = german.call(f"""{handler}; retf; on: mov ax, 0xC205; mov bh, 3; int 0x15; jc .end
                             mov ax, 0xC207; mov bx, 0x9000; int 0x15; jc .end
                             mov ax, 0xC200; mov bh, 1; int 0x15; .end: mov eax, 0; setc al""")
    assert not failed
    german.move_mouse(5, 5)
    german.expect(COUNT, 1)
    assert german.words("y") == ["157A"]


def test_every_register_is_kept_and_little_stack_is_used(german):
    values = {name: 0x11111111 * number for number, name in
              enumerate(["ebx", "ecx", "edx", "esi", "edi", "ebp"], 1)}
    segments = {"ds": 0x1234, "es": 0x2345, "fs": 0x3456, "gs": 0x4567}
    german.start(f"""
        mov al, 0xFD; out 0x21, al; mov di, 0x7A00; mov cx, sp; sub cx, di; mov al, 0xA5; rep stosb
        {";".join(f"mov ax, {value}; mov {name}, ax" for name, value in segments.items())}
        {";".join(f"mov {name}, {value}" for name, value in values.items())}
        mov byte [cs:{COUNT}], 1; or esp, 0x77770000; std; mov eax, 0xABCD1000; int 0x16
        {";".join(f"cmp {name}, {value}; jne .bad" for name, value in values.items())}
        {";".join(f"mov bx, {name}; cmp bx, {value}; jne .bad" for name, value in segments.items())}
        cmp esp, 0x77777BFE; jne .bad; pushf; pop bx; test bh, 4; jnz .end
        .bad: xor eax, eax; .end: cld; movzx esp, sp; push cs; pop ds; push cs; pop es""")
    german.expect(COUNT, 1)
    german.press("shift-y")
    assert german.result() == 0xABCD155A
    untouched = len(re.match(b"\xA5*", german.memory(0x7A00, 0x200))[0])
    assert 0x200 - untouched <= 56  # The timer is masked, since the BIOS's handler uses more.


def test_its_own_stack_has_room_to_spare():
    settings = ("LAYOUT=de", "COMPOSE=multi")
    names = run("nm", firmware(*settings) / "firmware/clack.elf")
    bottom = int(re.search(r"(\w+) . stack_bottom", names)[1], 16)
    with Monitor(rom_option(*settings)) as machine:
        machine.call("mov ax, 0x0401; int 0x16")
        machine.words("caps_lock equal grave_accent e equal q alt e grave_accent ctrl-pause alt-y")
        machine.down("equal")
        machine.call("send 0x0D, 0x0D; mov byte [0x417], 0x21; send 0x12, 0x12")
        start = machine.peek(0x16 * 4 + 2, 2) * 16 + bottom
        stack = machine.memory(start, 0x9FC00 - start)
        assert 0 < len(stack.lstrip(b"\0")) <= 512 - 64  # STACK_SIZE, less a margin


@pytest.mark.parametrize("mode, typed", [(0, 21), (1, 6), (2, 11), (3, 4), (4, 1)])
def test_the_keyboards_repeats_go_through_the_pcjrs_filters(timed, mode, typed):
    """Each of two presses has 20 repeats, the first after the longest delay."""
    counts = timed.notes(f"""mov ax, 0x0300 + {mode}; int 0x16; call hold; call hold; ret
        hold: xor si, si; call make; ticks 18; %rep 20; call make; ticks 1; %endrep
        send 0x9E; note si; ret
        make: send 0x1E; mov ah, 1; int 0x16; jz .none; mov ah, 0; int 0x16; inc si; .none:""")
    assert counts == f"{typed:04X} {typed:04X}"


@pytest.mark.parametrize("between", [
    "take 9, game; send 0x9C; ticks 2; give_back 9", "ticks 25", "send 0x2A, 0xAA"])
def test_a_lost_release_does_not_cost_the_next_press_with_repeat_off(timed, between):
    assert timed.notes(f"""mov ax, 0x0304; int 0x16; ticks 1; send 0x1C; {between}; send 0x1C, 0x9C
                           note_words; ret; game: game_handler""") == "1C0D 1C0D"


def test_a_dead_key_outlasts_a_program_that_writes_the_locks(timed):
    assert timed.notes("""send 0x0D, 0x8D; or byte [0x417], 0x40; ticks 30; send 0x12, 0x92
                          note_words""") == "0090"


def test_a_dead_key_outlasts_a_program_that_holds_shift_for_it(timed):
    assert timed.notes("""or byte [0x417], 2; send 0x0D, 0x8D; and byte [0x417], ~2; send 0x12, 0x92
                          note_words""") == "00" + "è".encode("cp437").hex().upper()


def test_alt_nnn_outlasts_a_new_hook_on_int_9(timed):
    assert timed.notes("""send 0x38, 0x4D; take 9, hook; ticks 2; send 0xCD, 0x4C, 0xCC, 0xB8
                          give_back 9; note_words; ret; hook: chain 9""") == "0041"


def test_a_program_ends_a_pause_and_the_next_key_types(timed):
    assert timed.notes("""take 0x1C, tick; send 0x2A, 0xE1, 0x1D, 0x45, 0xE1, 0x9D, 0xC5
        give_back 0x1C; send 0x1E, 0x9E, 0xAA; note_words; ret
        tick: and byte [cs:0x418], ~8; iret""") == "1E41"


def test_alt_shift_switches_when_it_is_slow_and_after_a_lost_windows_key():
    with Monitor(rom_option("LAYOUT=de,ru", "CODEPAGE=866") + SIMULATED_CLOCK) as machine:
        assert machine.notes("""send 0xE0, 0x5B; take 9, game; send 0xE0, 0xDB; ticks 2; give_back 9
            ticks 2; send 0x38, 0x2A; ticks 12; send 0xB8, 0xAA, 0x21, 0xA1; note_words
            ret; game: game_handler""") == "21" + "а".encode("cp866").hex().upper()


@pytest.mark.parametrize("hook", ["", "take 9, game"])
def test_the_rate_goes_to_the_keyboard(hook):
    with Monitor(rom_option() + ["-trace", "ps2_write_keyboard"]) as machine:
        log = machine.folder / "trace"
        before = len(log.read_text())
        assert machine.notes(f"""{hook}; mov ax, 0x0305; mov bx, 0x0420; int 0x16
            mov ax, 0x0305; mov bx, 0x0214; int 0x16; mov ax, 0x0306; xor bx, bx; int 0x16; note bx
            note_byte [0x497]; note_words; ret; game: game_handler""") == "0214 0000"
        sent = re.findall(r"ps2_write_keyboard \S+ val (\d+)", log.read_text()[before:])
        assert sent == [str(0xF3), str(0x54)]


def test_the_rate_is_taken_with_no_8042():
    with Monitor(rom_option(), Hardware(keyboard="usb")) as machine:
        assert machine.notes("""mov ax, 0x0305; mov bx, 0x0214; int 0x16
                                mov ax, 0x0306; int 0x16; note bx""") == "0214"


@pytest.mark.parametrize("held_for, words", [(2, "0088"), (12, "1265 075E")])
def test_only_a_quick_tap_on_alt_composes(held_for, words):
    with Monitor(rom_option("COMPOSE=dec") + SIMULATED_CLOCK) as machine:
        assert machine.notes(f"""send 0x38; ticks {held_for}; send 0x38, 0xB8
            send 0x12, 0x92, 0x2A, 0x07, 0x87, 0xAA; note_words""") == words


def test_clearing_shift_leaves_a_moved_ctrl_key_as_it_is():
    with Monitor(rom_option("OPTIONS=ctrl:nocaps")) as machine:
        assert machine.notes("""send 0x3A, 0x2A; and byte [0x417], ~2; send 0x2E, 0xAE, 0xAA, 0xBA
                                send 0x1E, 0x9E; note_words""") == "2E03 1E61"


def test_the_click_sounds_and_ends(german):
    german.call("mov ax, 0x0401; int 0x16")
    german.record_speaker()
    german.down("a")
    tones = german.wait_for(german.speaker, lambda tones: len(tones) >= 2)
    assert tones[0] > 0 and tones[1:] == [0]
