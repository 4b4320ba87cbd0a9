"""The ROM shares memory and interrupts with the BIOS and with other option ROMs."""
import re
import sys

import pytest

from tests.conftest import run
from tools.vm.machine import Machine

from .conftest import Monitor, assemble, boot_disk, firmware, rom_option

SGABIOS = "/usr/share/qemu/sgabios.bin"
PLUG_AND_PLAY = "db '$PnP', 1, 2; times 26 db 0"
# As SCSI and network ROMs do: the EBDA moves down by 4 KiB, and the space at its end is filled.
GROWS_THE_EBDA = """mov ax, [0x40E]; sub ax, 0x100; mov [0x40E], ax; sub word [0x413], 4
    mov es, ax; mov ds, ax; mov si, 0x1000; xor di, di; movzx cx, byte [si]; add byte [si], 4
    shl cx, 10; rep movsb; mov al, 0xCC; mov cx, 0x1000; rep stosb"""
# The ROM's own memory cannot be written later, so these keep their state at 600h.
HOOKS_INT_15H = """push dword [0x15 * 4]; pop dword [0x600]; mov word [0x15 * 4], hook
    mov [0x15 * 4 + 2], cs; jmp done
    hook: cmp ax, 0x4F1E; jne .on; mov al, 0x15; .on: push dword 0; push bp; mov bp, sp; push ds
    push word 0; pop ds; push dword [0x600]; pop dword [bp + 2]; pop ds; pop bp; stc; retf"""
HAS_A_KEY_OF_ITS_OWN = """push dword [0x16 * 4]; pop dword [0x600]; mov word [0x16 * 4], hook
    mov [0x16 * 4 + 2], cs; jmp done
    hook: push dword 0; push bp; mov bp, sp; push ds; push word 0; pop ds
    cmp word [0x604], 0; je .on; test ah, 0xEE; jnz .on
    test ah, 1; mov ax, [0x604]; jnz .peek; mov word [0x604], 0
    .peek: and byte [bp + 10], ~0x40; pop ds; pop bp; add sp, 4; iret
    .on: push dword [0x600]; pop dword [bp + 2]; pop ds; pop bp; retf"""


def other_rom(folder, code, when="before"):
    """SeaBIOS starts ROMs in the reverse order of their names, and those with no header last."""
    header = "" if when == "last" else PLUG_AND_PLAY
    rom = folder / ("z.rom" if when == "before" else "b.rom")
    assemble(folder / "other", f"""dw 0xAA55; db 0; jmp near start; times 0x1A - ($ - $$) db 0
        dw 0x20, 0, 0; {header}; start: pusha; push ds; push es; cld; push word 0; pop ds; {code}
        done: pop es; pop ds; popa; retf""")
    run(sys.executable, "tools/option_rom.py", folder / "other", rom)
    return ["-option-rom", str(rom)]


def test_its_memory_is_reserved_above_the_ebda(german):
    top = german.call("int 0x12") * 1024
    assert german.peek(0x40E, 2) * 16 == top and 0x9FC00 - top <= 32 * 1024
    assert german.peek(0x16 * 4 + 2, 2) * 16 == top + 1024 * german.peek(top)
    entries = german.memory_map()
    assert entries[:2] == [(0, top, 1), (top, 0xA0000 - top, 2)] and len(entries) > 3


@pytest.mark.parametrize("when", ["before", "after", "last"])
def test_another_rom_grows_the_ebda(when, tmp_path):
    with Monitor(other_rom(tmp_path, GROWS_THE_EBDA, when) + rom_option("LAYOUT=de")) as machine:
        assert (machine.peek(0x9FC00) == 0xCC) == (when == "before")
        assert machine.words("y shift-z equal e") == ["157A", "2C59", "0082"]
        ebda = machine.peek(0x40E, 2) * 16
        assert machine.peek(ebda) == 5 and machine.memory(ebda + 1024, 4096) == b"\xCC" * 4096
        assert machine.memory_map()[0] == (0, ebda, 1)


def test_an_earlier_roms_data_is_in_the_old_ebda_and_the_new(tmp_path):
    writes = other_rom(tmp_path, "mov es, [0x40E]; mov dword [es:0x3F0], 'Mine'")
    with Monitor(writes + rom_option()) as machine:
        for ebda in (0x9FC00, machine.peek(0x40E, 2) * 16):
            assert machine.memory(ebda + 0x3F0, 4) == b"Mine"


def test_its_upper_memory_is_given_back(tmp_path):
    """SeaBIOS's log says what is left for DOS's upper memory blocks."""
    free = []
    for rom in ([], rom_option("LAYOUT=de")):
        log = tmp_path / f"log{len(rom)}"
        with Monitor(rom + ["-chardev", f"file,id=log,path={log}",
                            "-device", "isa-debugcon,iobase=0x402,chardev=log"]) as machine:
            assert b"Clack" not in machine.memory(0xC0000, 0x30000)
        free.append(re.search("Space available for UMB: (.*)", log.read_text())[1])
    assert free[0] == free[1]


def test_a_second_copy_takes_no_memory(tmp_path):
    copy = tmp_path / "a.rom"
    copy.write_bytes((firmware() / "clack.rom").read_bytes())
    hook = other_rom(tmp_path, HAS_A_KEY_OF_ITS_OWN, "after")
    sizes = []
    for more in ([], hook + ["-option-rom", str(copy)]):
        with Monitor(rom_option("LAYOUT=de") + more) as machine:
            assert machine.words("y") == ["157A"]
            sizes.append(machine.peek(0x413, 2))
    assert sizes[0] == sizes[1]


def test_an_earlier_hook_on_int_15h_gets_the_bytes(tmp_path):
    with Monitor(other_rom(tmp_path, HOOKS_INT_15H) + rom_option("LAYOUT=de")) as machine:
        assert machine.words("a b") == ["157A", "3062"]


@pytest.mark.parametrize("others, functions", [("0xEE", "0x10"), ("0xFE", "0")],
                         ids=["enhanced", "old"])
def test_an_earlier_rom_answers_int_16h_itself(others, functions, tmp_path):
    rom = other_rom(tmp_path, HAS_A_KEY_OF_ITS_OWN.replace("0xEE", others))
    with Monitor(rom + rom_option("LAYOUT=de")) as machine:
        assert machine.notes(f"mov word [0x604], 0x1234; note_words {functions}") == "1234"
        assert machine.words("y") == ["157A"]


@pytest.mark.parametrize("console, reading", [
    (["-device", "sga"], "poll"), (["-device", "sga"], "wait"), (["-option-rom", SGABIOS], "poll"),
    (["-M", "graphics=off"], "poll"), (["-M", "graphics=off"], "wait")])
def test_a_serial_console_and_the_keyboard_both_type(console, reading, tmp_path):
    poll = "mov ah, 1; int 0x16; jz next;" * (reading == "poll")
    image = boot_disk(tmp_path / "echo.img", f"""mov al, '>'
        show: mov dx, 0x3F8; out dx, al; mov al, '*'; out dx, al
        next: {poll} mov ah, 0; int 0x16; jmp show""", 1440 * 1024)
    with Machine(image, console + rom_option("LAYOUT=de")) as machine:
        machine.serial.read_until(">*")
        machine.serial.send("y")
        machine.serial.read_until("y*")
        machine.press("y")
        machine.serial.read_until("z*")
