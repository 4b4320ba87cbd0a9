"""Usage: python3 -m tools.vm [OPTION...] run|debug IMAGE
       python3 -m tools.vm [OPTION...] script IMAGE STEPS_FILE...
Options: --firmware=bios|uefi (make's FIRMWARE), --keyboard=ps2|usb (make's KEYBOARD)"""
import os
import subprocess
import sys
from pathlib import Path

from .hardware import Hardware, qemu_command
from .script import play
from .serial import Failure, plain
from .terminal import run_in_terminal

TOUR = Path(__file__).with_name("tour.txt")
GDB_SOCKET = "build/gdb.socket"
OPTIONS = {"--firmware=bios", "--firmware=uefi", "--keyboard=ps2", "--keyboard=usb"}


def has_display() -> bool:
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def run_qemu(image: Path, hardware: Hardware, options: list[str]) -> int:
    display = [] if has_display() else ["-display", "none"]
    command = qemu_command(image, hardware) + ["-serial", "stdio"] + display + options
    return subprocess.call(command)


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
        print(transcript[transcript.rindex("Clack ", 0, transcript.index("a keyboard layer")):])
        print("\nThe screenshot is build/tour.png.")
    return 0


def debug(image: Path, hardware: Hardware) -> int:
    print("QEMU is waiting for gdb; Ctrl+C here ends it. In another terminal:\n"
          f"  gdb build/clack.elf -ex 'target remote {GDB_SOCKET}' "
          "-ex 'hbreak kernel_main' -ex continue", flush=True)
    return run_qemu(image, hardware, ["-S", "-gdb", f"unix:{GDB_SOCKET},server=on,wait=off"])


def main(arguments: list[str]) -> int:
    chosen = [word for word in arguments if word in OPTIONS]
    hardware = Hardware("uefi" if "--firmware=uefi" in chosen else "bios",
                        "usb" if "--keyboard=usb" in chosen else "ps2")
    match [word for word in arguments if word not in OPTIONS]:
        case ["run", image]:
            return run(Path(image), hardware)
        case ["debug", image]:
            return debug(Path(image), hardware)
        case ["script", image, *paths] if paths:
            for path in paths:
                play(Path(image), Path(path), hardware)
                print(f"{path}: passed")
            return 0
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except Failure as failure:
        sys.exit(str(failure))
    except KeyboardInterrupt:
        sys.exit(130)
