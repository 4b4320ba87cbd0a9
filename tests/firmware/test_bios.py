"""What a real-mode program may expect of a keyboard BIOS. The addresses are IBM's."""
import re
import struct

import pytest

from tests.conftest import run
from tests.qemu.test_keys import COLUMNS, WORDS
from tools.vm.hardware import Hardware
from tools.vm.machine import Machine

from .conftest import Monitor, firmware, monitor_image, rom_option

COUNT = 0x600
WAIT_TICKS = "mov cx, [0x46C]; add cx, {}; .wait: hlt; cmp cx, [0x46C]; jne .wait"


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


@pytest.mark.parametrize("hub", [False, True])
def test_a_usb_keyboard_with_no_8042(hub):
    with Monitor(rom_option("LAYOUT=de"), Hardware(keyboard="usb", hub=hub)) as machine:
        assert machine.words("y shift-z equal e up") == ["157A", "2C59", "0082", "48E0"]
        machine.press("pause")
        machine.expect(0x418, 0x08)
        machine.press("x")
        assert machine.words("y") == ["157A"]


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
    german.expect_leds({"caps"})
    german.call("mov byte [0x417], 0xA0")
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
    assert 0x200 - untouched <= 24  # The timer is masked, since the BIOS's handler uses more.


def test_its_own_stack_has_room_to_spare():
    settings = ("LAYOUT=de", "COMPOSE=multi")
    names = run("nm", firmware(*settings) / "firmware/clack.elf")
    bottom = int(re.search(r"(\w+) . stack_bottom", names)[1], 16)
    with Monitor(rom_option(*settings)) as machine:
        machine.call("mov ax, 0x0401; int 0x16")
        machine.words("caps_lock equal grave_accent e equal q alt e grave_accent ctrl-pause alt-y")
        machine.down("equal")
        machine.call("mov byte [0x417], 0x21;" + WAIT_TICKS.format(20))
        start = machine.peek(0x16 * 4 + 2, 2) * 16 + bottom
        stack = machine.memory(start, 0x9FC00 - start)
        assert 0 < len(stack.lstrip(b"\0")) <= 512 - 64  # STACK_SIZE, less a margin


def test_its_memory_is_reserved(german):
    top = german.call("int 0x12") * 1024
    assert german.peek(0x16 * 4 + 2, 2) * 16 == top and 0x9FC00 - top <= 32 * 1024
    count = german.call("""mov di, 0x9000; xor ebx, ebx
        .next: mov eax, 0xE820; mov edx, 'PAMS'; mov ecx, 20; int 0x15; jc .end
        add di, 20; test ebx, ebx; jnz .next; .end: lea eax, [di - 0x9000]""")
    entries = list(struct.iter_unpack("<QQI", german.memory(0x9000, count)))
    assert entries[:2] == [(0, top, 1), (top, 0xA0000 - top, 2)] and len(entries) > 3


@pytest.mark.parametrize("call, per_second", [
    ("mov ax, 0x0305; mov bx, 0x0000", 30), ("mov ax, 0x0305; mov bx, 0x000B", 10.9),
    ("mov ax, 0x0305; xor bx, bx; int 0x16; mov ax, 0x0302", 15)])
def test_the_repeat_rate_by_the_bios_clock(call, per_second):
    # The clock counts instructions and skips idle time, so the host's load does not matter.
    with Monitor(rom_option() + ["-icount", "shift=4,sleep=off"]) as machine:
        machine.call(call + "; int 0x16")
        machine.down("a")
        repeats = machine.call("""
            mov cx, 20; .skip: xor ah, ah; int 0x16; loop .skip
            mov bx, [0x46C]; xor esi, esi
            .next: xor ah, ah; int 0x16; inc si; mov ax, [0x46C]; sub ax, bx; cmp ax, 182; jb .next
            mov eax, esi""")
        assert abs(repeats - 10 * per_second) <= 3


def test_repeats_do_not_pile_up(german):
    german.down("a")
    german.call(WAIT_TICKS.format(20))
    german.up("a")
    assert german.words("") == ["1E61"]


def test_the_click_sounds_and_ends(german):
    german.call("mov ax, 0x0401; int 0x16")
    german.record_speaker()
    german.press("a")
    tones = german.wait_for(german.speaker, lambda tones: len(tones) >= 2)
    assert tones[0] > 0 and tones[1:] == [0]


def disk(path):
    return ["-drive", f"format=raw,snapshot=on,file={path}"]


@pytest.mark.parametrize("medium", ["floppy", "disk", "stick", "floppy and rom"])
def test_the_boot_image_boots_the_next_hard_disk(medium, tmp_path):
    image = tmp_path / ("clack.img" if "floppy" in medium else "clack.disk")
    original = (firmware("LAYOUT=de") / "clack-boot.img").read_bytes()
    image.write_bytes(original)
    options = disk(monitor_image()) + (["-boot", "a"] if "floppy" in medium else [])
    options += rom_option("LAYOUT=de") if "rom" in medium else []
    with Monitor(options, Hardware(stick=medium == "stick"), image) as machine:
        machine.expect_screen("Clack: the keyboard layout is de")
        assert machine.words("y") == ["157A"] and machine.peek(0x500) == 0x80
        assert 0x9FC00 - machine.call("int 0x12") * 1024 <= 32 * 1024
        drive_and_carry = machine.call("mov ax, 0x0201; mov bx, 0x9000; mov cx, 1; mov dx, 0x80;"
                                       "stc; int 0x13; setc ah; mov al, dl")
        assert drive_and_carry == 0x0080
        assert machine.memory(0x9000, 512) == monitor_image().read_bytes()[:512]
    assert image.read_bytes() == original


def test_the_boot_image_says_when_there_is_nothing_to_boot():
    with Machine(firmware("LAYOUT=de") / "clack-boot.img", ["-snapshot"]) as machine:
        machine.expect_screen("Clack: there is no hard disk to boot.")
