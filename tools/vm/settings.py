"""The command line's options, which are make's settings."""
import glob
import os
import shlex
from pathlib import Path

from .hardware import Hardware
from .image import guess_medium, is_demo
from .serial import Failure

CHOICES = {"firmware": ["bios", "uefi"], "keyboard": ["ps2", "usb"],
           "medium": ["cd", "disk", "floppy", "kernel"]}


def split_words(setting: str, text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError:
        raise Failure(f"{setting}={text}: a quote is not closed") from None


def choice(name: str, text: str) -> str:
    value = text.strip().lower().replace("/", "")  # PS/2
    if value and value not in CHOICES[name]:
        raise Failure(f"{name.upper()}={text}: it must be {' or '.join(CHOICES[name])}")
    return value


def hardware_for(image: Path, options: list[str]) -> Hardware:
    given = {name: value for name, _, value in (word[2:].partition("=") for word in options)}
    if unknown := given.keys() - CHOICES.keys() - {"qemu-options"}:
        raise Failure(f"there is no option --{min(unknown)}")
    chosen = {name: choice(name, given.get(name, "")) for name in CHOICES}
    return Hardware(chosen["firmware"] or "bios", chosen["keyboard"] or "ps2",
                    medium=chosen["medium"] or guess_medium(image), own_kernel=not is_demo(image),
                    keeps_disks=True,
                    options=tuple(split_words("QEMU_OPTIONS", given.get("qemu-options", ""))))


def script_files(text: str) -> list[Path]:
    """One file, which may have blanks in its name; or else several, as a shell would read them."""
    whole = os.path.expanduser(text)
    if os.path.exists(whole):
        return [Path(whole)]
    found = {word: sorted(glob.glob(os.path.expanduser(word)))
             for word in split_words("SCRIPT", text)}
    if not any(found.values()):
        raise Failure(f"{text}: there is no such file")
    return [Path(name) for word, names in found.items() for name in names or [word]]
