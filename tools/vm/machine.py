"""A headless QEMU with no network, controlled through Unix sockets."""
import json
import re
import socket
import struct
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Sequence, TypeVar

from .hardware import Hardware, qemu_command
from .keys import chord_for
from .serial import PATIENCE_SECONDS, Failure, SerialPort, plain

PROMPT = "clack> "
COLUMNS, ROWS = 80, 25
TEXT_MEMORY = 0xB8000
KERNEL_START = 0x100000
SCREEN_NOTE = b"Clack screen"  # near the start of the demo, before the address of its text
GLYPH_LABELS = 0x1000  # where, in that memory, the demo says which character each glyph is
PIT_HERTZ = 1193182
LED_NAMES = {4: "caps", 2: "num", 1: "scroll"}
USB_LED_NAMES = {2: "caps", 1: "num", 4: "scroll"}
# In a usbmon capture: SET_REPORT's setup packet, the rest of the header, and the report.
USB_LED_REPORT = re.compile(rb"\x21\x09\x00\x02..\x01\x00.{16}(.)", re.DOTALL)
# In QEMU's trace: the last report has gone, and then the driver has moved its event pointer on.
USB_KEYS_TAKEN = re.compile(rb"queue_empty.*usb_xhci_runtime_write", re.DOTALL)
STILL_SECONDS = 0.15

Value = TypeVar("Value")


def listen(path: Path) -> socket.socket:
    server = socket.socket(socket.AF_UNIX)
    server.bind(str(path))
    server.listen(1)
    server.settimeout(0.1)
    return server


class Machine:
    def __init__(self, image: Path, options: Sequence[str] = (),
                 program: str = "qemu-system-i386", hardware: Hardware = Hardware()) -> None:
        self.on_usb = hardware.keyboard == "usb"
        self._temporary = tempfile.TemporaryDirectory(prefix="clack-")
        self.folder = Path(self._temporary.name)
        self._log = self.folder / "trace"
        self._tones_start = 0
        with listen(self.folder / "qmp") as qmp, listen(self.folder / "com1") as com1:
            self.process = subprocess.Popen(
                qemu_command(image, hardware, program, self.folder / "usb") + [
                    "-display", "none", "-qmp", f"unix:{self.folder}/qmp",
                    "-serial", f"unix:{self.folder}/com1",
                    "-trace", "ps2_set_ledstate", "-trace", "hid_kbd_queue_empty",
                    "-trace", "usb_xhci_runtime_write", "-D", str(self._log), *options],
                stdin=subprocess.DEVNULL)
            self._qmp_socket = self._accept(qmp)
            self.serial = SerialPort(self._accept(com1))
        self._qmp = self._qmp_socket.makefile("rw", encoding="utf-8")
        self._qmp.readline()
        self.qmp("qmp_capabilities")

    def _accept(self, server: socket.socket) -> socket.socket:
        while self.process.poll() is None:
            try:
                connection = server.accept()[0]
            except TimeoutError:
                continue
            connection.settimeout(PATIENCE_SECONDS)
            return connection
        raise Failure("QEMU did not start")

    def wait_for_boot(self) -> None:
        """For subclasses. If it fails, QEMU is ended all the same."""

    def __enter__(self) -> "Machine":
        try:
            self.wait_for_boot()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        self.serial.connection.close()
        self._qmp_socket.close()
        self._temporary.cleanup()

    def qmp(self, command: str, **arguments: Any) -> Any:
        try:
            self._qmp_socket.sendall(
                json.dumps({"execute": command, "arguments": arguments}).encode())
            for line in self._qmp:
                reply = json.loads(line)
                if "error" in reply:
                    raise Failure(f"QEMU refused: {reply['error']['desc']}")
                if "return" in reply:
                    return reply["return"]
        except ConnectionError:
            pass
        raise Failure("the machine has switched off")

    def monitor(self, command: str) -> str:
        return str(self.qmp("human-monitor-command", **{"command-line": command}))

    def wait_for(self, look: Callable[[], Value], is_right: Callable[[Value], bool]) -> Value:
        """Looks until the answer is right or patience runs out, and returns the last answer."""
        deadline = time.monotonic() + self.serial.patience
        while not is_right(value := look()) and time.monotonic() < deadline:
            self.serial.receive(0.002)
        return value

    # Input

    def send_events(self, events: list[dict[str, Any]]) -> None:
        """QEMU's queues hold 16 bytes and drop the rest, so this waits until they are empty."""
        logged = self._log.stat().st_size
        self.qmp("input-send-event", events=events)
        self.serial.receive(0)
        if self.on_usb:
            if events[0]["type"] == "key":
                self.wait_for(lambda: USB_KEYS_TAKEN.search(self._log.read_bytes(), logged), bool)
            return
        self.wait_for(lambda: int(self.monitor("i /b 0x64").split()[-1], 16),
                      lambda status: status == 0xFF or not status & 1)

    def keys(self, *changes: tuple[str, bool]) -> None:
        self.send_events([
            {"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": name}}}
            for name, down in changes])

    def down(self, name: str) -> None:
        self.keys((name, True))

    def up(self, name: str) -> None:
        self.keys((name, False))

    def press(self, chords: str) -> None:
        """Presses and releases each of some chords, such as "ctrl-c f10"."""
        for chord in chords.split():
            *modifiers, key = chord.split("-")
            for modifier in modifiers:
                self.down(modifier)
            # In one go, so that a slow host cannot make the key repeat.
            self.keys((key, True), (key, False))
            for modifier in reversed(modifiers):
                self.up(modifier)

    def type(self, text: str) -> None:
        for character in text:
            chord = chord_for(character)
            if chord is None:
                raise Failure(f"a US keyboard has no key for {character!r}")
            self.press(chord)

    def move_mouse(self, right: int, down: int) -> None:
        self.send_events([{"type": "rel", "data": {"axis": axis, "value": value}}
                          for axis, value in (("x", right), ("y", down))])

    def click(self, button: str) -> None:
        for down in (True, False):
            self.send_events([{"type": "btn", "data": {"button": button, "down": down}}])

    def command(self, line: str) -> str:
        """Runs a command over COM1 at a prompt that has been read, and returns its output."""
        self.serial.send(line + "\r")
        self.serial.read_until("\n")
        return self.until_prompt()

    def until_prompt(self) -> str:
        return plain(self.serial.read_until(PROMPT))

    # Output

    def memory(self, address: int, size: int) -> bytes:
        self.qmp("pmemsave", val=address, size=size, filename=str(self.folder / "memory"))
        return (self.folder / "memory").read_bytes()

    def _text_memory(self) -> int:
        note = self.memory(KERNEL_START, 128).partition(SCREEN_NOTE)[2]
        return int.from_bytes(note[:4], "little") or TEXT_MEMORY

    def screen(self) -> list[str]:
        memory = self.memory(self._text_memory(), GLYPH_LABELS + 512)
        labels = struct.unpack_from("<256H", memory, GLYPH_LABELS)
        labelled = labels[ord("A")] == ord("A")
        glyphs = memory[:2 * COLUMNS * ROWS:2]
        text = "".join(chr(labels[g]) for g in glyphs) if labelled else glyphs.decode("cp437")
        return [text[row * COLUMNS:][:COLUMNS].rstrip() for row in range(ROWS)]

    def attribute(self, row: int, column: int) -> int:
        return self.memory(self._text_memory() + 2 * (row * COLUMNS + column) + 1, 1)[0]

    def expect_screen(self, text: str) -> list[str]:
        def has_text(rows: list[str]) -> bool:
            return any(text in row for row in rows)

        rows = self.wait_for(self.screen, has_text)
        if not has_text(rows):
            raise Failure(f"expected on the screen: {text!r}\nbut it shows:\n" + "\n".join(rows))
        return rows

    def screenshot(self, path: Path) -> None:
        """Waits for a still screen. It compares the text, since a cursor blinks for ever."""
        deadline = time.monotonic() + self.serial.patience
        seen, since = b"", 0.0
        while (now := time.monotonic()) < deadline:
            cells = self.memory(self._text_memory(), 2 * COLUMNS * ROWS)
            if cells != seen:
                seen, since = cells, now
            elif now - since >= STILL_SECONDS:
                break
            self.serial.receive(0.01)
        self.qmp("screendump", filename=str(path.resolve()), format="png")

    def leds(self) -> set[str]:
        if self.on_usb:
            reports = USB_LED_REPORT.findall((self.folder / "usb").read_bytes())
            return {name for bit, name in USB_LED_NAMES.items() if reports and reports[-1][0] & bit}
        states = re.findall(r"ledstate (\d+)", self._log.read_text())
        return {name for bit, name in LED_NAMES.items() if states and int(states[-1]) & bit}

    def expect_usb_keyboard(self) -> None:
        """Waits until a driver has set the USB keyboard's LEDs, which it does last."""
        capture = self.folder / "usb"
        if not self.wait_for(lambda: USB_LED_REPORT.search(capture.read_bytes()), bool):
            raise Failure("the USB keyboard was not set up")

    def expect_leds(self, names: set[str]) -> None:
        lit: set[str] = self.wait_for(self.leds, lambda lit: lit == names)
        if lit != names:
            raise Failure(f"expected LEDs: {sorted(names)}\nbut lit are: {sorted(lit)}")

    def record_speaker(self) -> None:
        self._tones_start = len(self._log.read_text())
        self.qmp("trace-event-set-state", name="memory_region_ops_write", enable=True)

    def speaker(self) -> list[int]:
        """Since record_speaker: the pitch in hertz of each tone begun, and 0 for each silence."""
        divisor = 1
        tones = []
        log = self._log.read_text()[self._tones_start:]
        for port, value in re.findall(r"addr 0x(42|61) value 0x(\w+) size 1 name 'p", log):
            if port == "42":
                divisor = divisor >> 8 | int(value, 16) << 8
            else:
                tones.append(round(PIT_HERTZ / divisor, -1) if int(value, 16) & 3 == 3 else 0)
        return [int(tone) for tone in tones]
