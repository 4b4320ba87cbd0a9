"""Usage: python3 -m tools.vm run|debug IMAGE
       python3 -m tools.vm script IMAGE STEPS_FILE..."""
import os
import subprocess
import sys
from pathlib import Path

from .machine import qemu_command
from .script import play
from .serial import Failure, plain
from .terminal import run_in_terminal

TOUR = Path(__file__).with_name("tour.txt")
GDB_SOCKET = "build/gdb.socket"


def has_display() -> bool:
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def run_qemu(image: Path, options: list[str]) -> int:
    display = [] if has_display() else ["-display", "none"]
    return subprocess.call(qemu_command(image) + ["-serial", "stdio"] + display + options)


def sound_options() -> list[str]:
    """Connects the PC speaker, if there is a sound server to connect it to."""
    pulse = Path(os.environ.get("XDG_RUNTIME_DIR", "/run"), "pulse/native")
    if not pulse.exists() and "PULSE_SERVER" not in os.environ:
        return []
    return ["-audiodev", "pa,id=speaker", "-machine", "pcspk-audiodev=speaker"]


def run(image: Path) -> int:
    if has_display():
        print("To leave, type exit or close the window. Ctrl+Alt+G frees the mouse.", flush=True)
        return run_qemu(image, sound_options())
    if sys.stdin.isatty() and sys.stdout.isatty():
        run_in_terminal(image)
    else:
        print("There is no display and no terminal, so here is a tour.\n")
        print(plain(play(image, TOUR)))
        print("\nThe screenshot is build/tour.png.")
    return 0


def debug(image: Path) -> int:
    print("QEMU is waiting for gdb; Ctrl+C here ends it. In another terminal:\n"
          f"  gdb build/clack.elf -ex 'target remote {GDB_SOCKET}' "
          "-ex 'hbreak kernel_main' -ex continue", flush=True)
    return run_qemu(image, ["-S", "-gdb", f"unix:{GDB_SOCKET},server=on,wait=off"])


def main(arguments: list[str]) -> int:
    match arguments:
        case ["run", image]:
            return run(Path(image))
        case ["debug", image]:
            return debug(Path(image))
        case ["script", image, *paths] if paths:
            for path in paths:
                play(Path(image), Path(path))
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
