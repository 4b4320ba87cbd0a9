"""Usage: python3 -m tools.vm [OPTION...] run|debug IMAGE
       python3 -m tools.vm [OPTION...] script IMAGE STEPS_FILE...
Options: --firmware=bios|uefi, --keyboard=ps2|usb, --medium=cd|disk|floppy|kernel and
         --qemu-options=WORDS, which are make's FIRMWARE, KEYBOARD, MEDIUM and QEMU_OPTIONS"""
import codecs
import os
import signal
import subprocess
import sys
from pathlib import Path

from .hardware import Hardware, qemu_command
from .image import BANNER
from .screen import Screen
from .script import parse, play, play_steps
from .serial import Failure, plain
from .settings import hardware_for, script_files
from .terminal import run_in_terminal

TOUR = Path(__file__).with_name("tour.txt")
GDB_SOCKET = "build/gdb.socket"


def has_display() -> bool:
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def run_qemu(image: Path, hardware: Hardware, options: list[str]) -> int:
    display = [] if has_display() else ["-display", "none"]
    command = qemu_command(image, hardware) + ["-serial", "stdio"] + display + options
    if not sys.stdout.isatty():
        return subprocess.call(command)
    with Screen() as screen, subprocess.Popen(command, stdout=subprocess.PIPE) as qemu:
        assert qemu.stdout
        decoder = codecs.getincrementaldecoder("utf-8")("replace")
        try:
            while data := os.read(qemu.stdout.fileno(), 4096):
                screen.write(decoder.decode(data))
        except BaseException:
            qemu.terminate()
            raise
    return qemu.returncode


def sound_options() -> list[str]:
    """Connects the PC speaker, if there is a sound server to connect it to."""
    pulse = Path(os.environ.get("XDG_RUNTIME_DIR", "/run"), "pulse/native")
    if not pulse.exists() and "PULSE_SERVER" not in os.environ:
        return []
    return ["-audiodev", "pa,id=speaker", "-machine", "pcspk-audiodev=speaker"]


def run(image: Path, hardware: Hardware) -> int:
    if has_display():
        print("To leave, type exit or close the window. Ctrl+Alt+G frees the mouse.", flush=True)
        return run_qemu(image, hardware, sound_options())
    if sys.stdin.isatty() and sys.stdout.isatty():
        run_in_terminal(image, hardware)
    else:
        print("There is no display and no terminal, so here is a tour.\n")
        transcript = plain(play(image, TOUR, hardware))
        print(transcript[transcript.rindex("Clack ", 0, transcript.index(BANNER)):])
        print("\nThe screenshot is build/tour.png.")
    return 0


def debug(image: Path, hardware: Hardware) -> int:
    print("QEMU is waiting for gdb; Ctrl+C here ends it. In another terminal:\n"
          f"  gdb build/clack.elf -ex 'target remote {GDB_SOCKET}' "
          "-ex 'hbreak kernel_main' -ex continue", flush=True)
    return run_qemu(image, hardware, ["-S", "-gdb", f"unix:{GDB_SOCKET},server=on,wait=off"])


def play_all(image: Path, paths: list[Path], hardware: Hardware) -> int:
    scripts = [(path, parse(path)) for path in paths]  # so that every mistake is found first
    for path, steps in scripts:
        play_steps(image, path, steps, hardware)
        print(f"{path}: passed" + f" on {image}" * hardware.own_kernel, flush=True)
    return 0


def main(arguments: list[str]) -> int:
    options = [word for word in arguments if word.startswith("--")]
    match [word for word in arguments if word not in options]:
        case ["run" | "debug" as task, name]:
            return (run if task == "run" else debug)(Path(name), hardware_for(Path(name), options))
        case ["script", name, *scripts] if scripts:
            image = Path(os.path.expanduser(name))
            paths = [path for text in scripts for path in script_files(text)]
            return play_all(image, paths, hardware_for(image, options))
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    # As an exception, so that QEMU is ended and the terminal is given back.
    for ending in (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT):
        signal.signal(ending, lambda number, _: sys.exit(128 + number))
    try:
        sys.exit(main(sys.argv[1:]))
    except (Failure, OSError) as failure:
        sys.exit(str(failure))
    except KeyboardInterrupt:
        sys.exit(130)
