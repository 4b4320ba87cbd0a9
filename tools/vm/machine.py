"""A headless QEMU with no network, controlled through Unix sockets."""
import contextlib
import json
import re
import socket
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Sequence, TypeVar

from .hardware import Hardware, qemu_command
from .image import BANNER
from .keys import chord_for, is_scan_code, keys_of
from .notes import KeyNote, Notes
from .serial import PATIENCE_SECONDS, UNSEEN, Failure, SerialPort, as_shown, plain

PROMPT = "clack> "
LINE_START = r"(?:\A|(?<=\n)|(?<=\x1b\[\?1049l))"  # also after a page has closed
COLUMNS, ROWS = 80, 25
GLYPH_LABELS = 0x1000  # where, in text memory, the demo says which character each glyph is
PIT_HERTZ = 1193182
LED_NAMES = {4: "caps", 2: "num", 1: "scroll"}
USB_LED_NAMES = {2: "caps", 1: "num", 4: "scroll"}
# In a usbmon capture: SET_REPORT's setup packet, the rest of the header, and the report.
USB_LED_REPORT = re.compile(rb"\x21\x09\x00\x02..\x01\x00.{16}(.)", re.DOTALL)
LED_TRACE = "ps2_set_ledstate"
KEY_TRACE = "input_event_key_qcode"
USB_EMPTY_TRACES = ["hid_kbd_queue_empty", "usb_xhci_reset"]  # a restart drops the queue
OUTPUT_FULL, NO_CONTROLLER = 0x01, 0xFF  # at port 64
INTERRUPT_FLAG = 0x200
STILL_SECONDS = 0.15
EXIT_SECONDS = 2
BOOT_SECONDS = 120  # on a busy host, UEFI and GRUB take longer than any step may

Value = TypeVar("Value")


class SwitchedOff(Failure):
    """QEMU has ended."""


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
        self.own_kernel = hardware.own_kernel
        self._notes = Notes(self.memory)
        self._temporary = tempfile.TemporaryDirectory(prefix="clack-")
        self.folder = Path(self._temporary.name)
        self._log = self.folder / "trace"
        self._tones_start = 0
        self._input_is_on_its_way = False
        traces = [LED_TRACE] + [KEY_TRACE, *USB_EMPTY_TRACES] * self.on_usb
        with listen(self.folder / "qmp") as qmp, listen(self.folder / "com1") as com1:
            self.process = subprocess.Popen(
                qemu_command(image, hardware, program, self.folder / "usb") + [
                    "-display", "none", "-qmp", f"unix:{self.folder}/qmp",
                    "-serial", f"unix:{self.folder}/com1",
                    *(word for name in traces for word in ("-trace", name)),
                    "-D", str(self._log), *options],
                stdin=subprocess.DEVNULL)
            self._qmp_socket = self._accept(qmp)
            self.serial = SerialPort(self._accept(com1), before_sending=self.wait_for_input)
        self._qmp = self._qmp_socket.makefile("rw", encoding="utf-8")
        self._qmp.readline()
        try:
            self.qmp("qmp_capabilities")
        except SwitchedOff:
            raise Failure("QEMU did not start") from None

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
        return self._qmp_together(command, [arguments])[0]

    def _qmp_together(self, command: str, calls: list[dict[str, Any]]) -> list[Any]:
        """Sends every call before it reads a reply, so a slow host puts no pause between them."""
        requests = "".join(json.dumps({"execute": command, "arguments": call}) for call in calls)
        replies: list[dict[str, Any]] = []
        with contextlib.suppress(ConnectionError):
            self._qmp_socket.sendall(requests.encode())
            while len(replies) < len(calls) and (line := self._qmp.readline()):
                if "event" not in (message := json.loads(line)):
                    replies.append(message)
                elif message["event"] == "SHUTDOWN":
                    self._make_sure_of_exit()
        if len(replies) < len(calls):
            raise SwitchedOff("the machine has switched off")
        for reply in replies:
            if "error" in reply:
                raise Failure(f"QEMU refused: {reply['error']['desc']}")
        return [reply["return"] for reply in replies]

    def _make_sure_of_exit(self) -> None:
        """QEMU 7.2 can hang on its way out, if the guest switches off during a QMP command."""
        try:
            self.process.wait(EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()

    def monitor(self, command: str) -> str:
        return str(self.qmp("human-monitor-command", **{"command-line": command}))

    def wait_for(self, look: Callable[[], Value], is_right: Callable[[Value], bool]) -> Value:
        """Looks until the answer is right or patience runs out, and returns the last answer."""
        deadline = time.monotonic() + self.serial.patience
        while not is_right(value := look()) and time.monotonic() < deadline:
            self.serial.receive(0.002)
        return value

    # Input

    def send_events(self, *groups: list[dict[str, Any]]) -> None:
        """QEMU's queues hold 16 bytes and drop the rest, so this waits until they are empty.
        The mouse makes one packet of each group."""
        logged = self._log.stat().st_size
        self._qmp_together("input-send-event", [{"events": events} for events in groups])
        self._input_is_on_its_way = True
        self.serial.receive(0)
        if not self.on_usb:
            self._wait_for_guest(self._ps2_is_empty, "read the PS/2 controller")
        elif any(event["type"] == "key" for events in groups for event in events):
            self._wait_for_guest(lambda: self._usb_is_empty(logged), "read the USB keyboard")

    def _ps2_is_empty(self) -> bool:
        status = int(self.monitor("i /b 0x64").split()[-1], 16)
        return status == NO_CONTROLLER or not status & OUTPUT_FULL

    def _usb_is_empty(self, logged: int) -> bool:
        """The queue may also run empty between two events, so only the last of them counts."""
        with self._log.open() as log:
            log.seek(logged)
            since_last_key = log.read().rpartition(KEY_TRACE)[2]
        return any(name in since_last_key for name in USB_EMPTY_TRACES)

    def wait_for_input(self) -> None:
        """Waits until the demo says that it has acted on every key and mouse event sent so far.

        An empty queue in QEMU is not enough: the demo may not have polled USB or read its own
        queue yet. Other kernels leave no note, so with those, wait for their output."""
        if not self._input_is_on_its_way:
            return
        self._input_is_on_its_way = False
        with contextlib.suppress(SwitchedOff):
            if times := self._notes.times():
                asked = times.uptime
                self._wait_for_guest(lambda: self._has_caught_up(asked), "finish with its input")

    def _has_caught_up(self, asked: int) -> bool:
        """A later time means a later tick, and so a new poll. An earlier one is a restart."""
        now = self._notes.times()
        return not now or now.caught_up > asked or now.uptime < asked or self._has_halted_for_good()

    def _has_halted_for_good(self) -> bool:
        state = re.search(r"FL=(\w+) .* HLT=1", self.monitor("info registers"))
        return state is not None and not int(state[1], 16) & INTERRUPT_FLAG

    def _wait_for_guest(self, is_done: Callable[[], bool], task: str) -> None:
        """A key may switch the machine off, or start an endless loop that COM1 is to break.
        So with the demo this never fails; the next wait for output does."""
        with contextlib.suppress(SwitchedOff):
            if not self.wait_for(lambda: self.serial.closed or is_done(), bool):
                message = f"the machine did not {task} in {self.serial.patience:g} seconds"
                if self.own_kernel:
                    raise Failure(message)
                print(f"warning: {message}", file=sys.stderr)

    def keys(self, *changes: tuple[str, bool]) -> None:
        def key(name: str) -> dict[str, str | int]:
            return ({"type": "number", "data": int(name, 16)} if is_scan_code(name) else
                    {"type": "qcode", "data": name})

        self.send_events([{"type": "key", "data": {"down": down, "key": key(name)}}
                          for name, down in changes])

    def key_names(self) -> list[str]:
        """All that this QEMU has."""
        return next(list(kind["values"]) for kind in self.qmp("query-qmp-schema")
                    if "caps_lock" in kind.get("values", ()))

    def key_note(self) -> KeyNote:
        return self._notes.keys()

    def down(self, name: str) -> None:
        self.keys((name, True))

    def up(self, name: str) -> None:
        self.keys((name, False))

    def press(self, chords: str) -> None:
        """Presses and releases each of some chords, such as "ctrl-c f10"."""
        for chord in chords.split():
            *modifiers, key = keys_of(chord)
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

    def click(self, button: str, double: bool = False) -> None:
        self.send_events(*([{"type": "btn", "data": {"button": button, "down": down}}]
                           for down in (True, False) * (2 if double else 1)))

    def command(self, line: str) -> str:
        """Runs a command over COM1 at a prompt that has been read, and returns its output."""
        self.serial.send(line + "\r")
        self.serial.read_until("\n")
        return self.until_prompt()

    def wait_for_banner(self) -> int:
        """Returns its place in the transcript. Before it, the firmware and GRUB have written."""
        start = f"Clack [^ ]*: {BANNER}|{PROMPT}"
        return self.serial.expect(lambda: re.search(start, self.serial.transcript), BANNER,
                                  BOOT_SECONDS).start()

    def wait_for_shell(self) -> None:
        """Waits until the shell takes input. A file that runs at boot may set another prompt, or
        leave a command waiting for keys, so the demo's own word counts too."""
        self.wait_for_banner()
        self._wait_for_guest(
            lambda: f"\n{PROMPT}" in self.serial.transcript or self._has_caught_up(0), "start")
        self.serial.receive_all()

    def until_first_prompt(self) -> str:
        """Returns what came before. If a command of the boot has the keyboard, there is none."""
        self.wait_for_shell()
        if found := re.search(LINE_START + PROMPT, self.serial.unread) or self._find_set_prompt():
            return self.serial.read_past(found)
        return self.serial.take_unread()

    def _find_set_prompt(self) -> re.Match[str] | None:
        """Where the unread output has the demo's present prompt."""
        with contextlib.suppress(SwitchedOff):
            prompt = plain(self._notes.keys().prompt)
            if prompt not in ("", PROMPT):
                return re.search(f"{LINE_START}{UNSEEN}*{as_shown(prompt)}", self.serial.unread)
        return None

    def until_prompt(self) -> str:
        return plain(self.serial.read_until(PROMPT))

    def until_any_prompt(self) -> str:
        """The usual one, or the one that has been set."""
        def find() -> re.Match[str] | None:
            return re.search(as_shown(PROMPT), self.serial.unread) or self._find_set_prompt()

        return plain(self.serial.read_past(self.serial.expect(find, "a prompt")))

    # Output

    def memory(self, address: int, size: int) -> bytes:
        self.qmp("pmemsave", val=address, size=size, filename=str(self.folder / "memory"))
        return (self.folder / "memory").read_bytes()

    def screen(self) -> list[str]:
        memory = self.memory(self._notes.text_memory(), GLYPH_LABELS + 512)
        labels = struct.unpack_from("<256H", memory, GLYPH_LABELS)
        labelled = labels[ord("A")] == ord("A")
        glyphs = memory[:2 * COLUMNS * ROWS:2]
        text = "".join(chr(labels[g]) for g in glyphs) if labelled else glyphs.decode("cp437")
        return [text[row * COLUMNS:][:COLUMNS].rstrip() for row in range(ROWS)]

    def attribute(self, row: int, column: int) -> int:
        return self.memory(self._notes.text_memory() + 2 * (row * COLUMNS + column) + 1, 1)[0]

    def expect_screen(self, text: str) -> list[str]:
        def has_text(rows: list[str]) -> bool:
            return any(text in row for row in rows)

        rows = self.wait_for(self.screen, has_text)
        if not has_text(rows):
            raise Failure(f"expected on the screen: {text!r}\nbut it shows:\n" + "\n".join(rows))
        return rows

    def screenshot(self, path: Path) -> None:
        """Waits for a still screen. It compares the text, since a cursor blinks for ever."""
        self.wait_for_input()
        deadline = time.monotonic() + self.serial.patience
        seen, since = b"", 0.0
        while (now := time.monotonic()) < deadline:
            cells = self.memory(self._notes.text_memory(), 2 * COLUMNS * ROWS)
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
