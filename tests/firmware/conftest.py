"""Builds the firmware, and boots monitor.asm on top of it."""
import functools
import struct
import tempfile
from pathlib import Path

import pytest

from tests.conftest import built_with, run
from tools.vm.hardware import Hardware
from tools.vm.machine import Machine

WORK = Path("build/firmware-tests")
OWN_FOLDER = tempfile.TemporaryDirectory(prefix="clack-")
NOTES_SIZE = 0x5000


@functools.cache
def firmware(*settings):
    """The folder with clack.rom and clack-boot.img for these settings of make."""
    return built_with("firmware", "FIRMWARE_OUTPUT", WORK, settings)


def rom_option(*settings):
    return ["-option-rom", str(firmware(*settings) / "clack.rom")]


@functools.cache
def monitor_image():
    """Each worker has its own, because QEMU locks the image that it boots."""
    image = Path(OWN_FOLDER.name, "monitor.img")
    run("nasm", "-f", "bin", "tests/firmware/monitor.asm", "-o", image)
    return image


def assemble(path, code):
    """With probe.inc's macros. Instructions are separated by semicolons."""
    source = path.with_suffix(".asm")
    source.write_text(f"bits 16; {code}\n".replace(";", "\n"))
    run("nasm", "-f", "bin", "-P", "tests/firmware/probe.inc", source, "-o", path)
    return path.read_bytes()


def boot_disk(path, code, size):
    """The code is its boot sector."""
    sector = assemble(path, f"org 0x7C00; {code}; times 510 - ($ - $$) db 0; dw 0xAA55")
    path.write_bytes(sector.ljust(size, b"\0"))
    return path


class Monitor(Machine):
    def __init__(self, options, hardware=Hardware(), image=None):
        super().__init__(image or monitor_image(), options, hardware=hardware)

    def wait_for_boot(self):
        self.serial.read_until("ran\n")

    def start(self, code):
        binary = assemble(self.folder / "code", f"org 0x8000; {code}; ret")
        self.serial.send(len(binary).to_bytes(2, "little") + binary)

    def result(self):
        return int(self.serial.read_until("ran\n").split()[-1], 16)

    def call(self, code):
        self.start("xor eax, eax;" + code)
        return self.result()

    def hook(self, vector, code):
        """The code is copied to a place of its own, and ends by going on to the old handler."""
        place = 0x9000 + vector * 0x80
        self.call(f"""mov si, handler; mov di, {place}; mov cx, 0x80; rep movsb
                      take {vector}, {place}; ret; handler:; {code}; chain {vector}""")

    def notes(self, code=""):
        """Runs the code, and takes all that probe.inc's `note` has added so far."""
        self.call(code)
        size = self.peek(NOTES_SIZE, 2)
        words = struct.iter_unpack("<H", self.memory(NOTES_SIZE, 2 + size)[2:])
        self.call("mov word [NOTES_SIZE], 0")
        return " ".join(f"{word:04X}" for word, in words)

    def memory_map(self):
        """The base, length and kind of each entry of INT 15h AX=E820h."""
        size = self.call("""mov di, 0x9000; xor ebx, ebx
            .next: mov eax, 0xE820; mov edx, 'PAMS'; mov ecx, 20; int 0x15; jc .end
            add di, 20; test ebx, ebx; jnz .next; .end: lea eax, [di - 0x9000]""")
        return list(struct.iter_unpack("<QQI", self.memory(0x9000, size)))

    def peek(self, address, size=1):
        return int.from_bytes(self.memory(address, size), "little")

    def expect(self, address, value, size=1):
        assert self.wait_for(lambda: self.peek(address, size), lambda now: now == value) == value

    def words(self, chords):
        """What INT 16h gives for some keys. F9 marks their end."""
        self.call("mov byte [0x7C02], 1")
        self.press(chords + " f9")
        words = self.serial.read_until("4300 ").split()
        self.call("")
        return words


@pytest.fixture
def german():
    with Monitor(rom_option("LAYOUT=de")) as machine:
        yield machine
