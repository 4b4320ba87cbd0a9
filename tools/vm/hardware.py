"""Which PC QEMU plays, and its command line."""
from dataclasses import dataclass
from pathlib import Path

from .image import QCOW_MAGIC, start_of

OVMF = "/usr/share/ovmf/OVMF.fd"
MEDIUM_BY_SUFFIX = {".iso": "cd", ".img": "floppy", ".disk": "disk"}


@dataclass(frozen=True)
class Hardware:
    firmware: str = "bios"  # or uefi
    keyboard: str = "ps2"   # or usb, which leaves out the 8042
    stick: bool = False     # the image is on a USB stick
    hub: bool = False       # the USB keyboard is behind a hub
    medium: str = ""        # cd, floppy, disk or kernel; by default, the image's suffix says
    own_kernel: bool = False       # not the demo: it gets a larger PC
    keeps_disks: bool = False      # what the machine writes never reaches the files
    options: tuple[str, ...] = ()  # more for QEMU


def medium(image: Path, hardware: Hardware) -> list[str]:
    file = "file=" + str(image).replace(",", ",,")
    if hardware.stick:
        return ["-drive", f"if=none,id=stick,format=raw,readonly=on,{file}",
                "-device", "usb-storage,bus=xhci.0,port=2,drive=stick,bootindex=0"]
    kind = hardware.medium or MEDIUM_BY_SUFFIX.get(image.suffix, "kernel")
    if kind in ("cd", "kernel"):
        return ["-cdrom" if kind == "cd" else "-kernel", str(image.absolute())]
    disk_format = "qcow2" if start_of(image, 4) == QCOW_MAGIC else "raw"
    return ["-drive", "if=floppy," * (kind == "floppy") + f"format={disk_format},{file}"]


def qemu_command(image: Path, hardware: Hardware = Hardware(), program: str = "qemu-system-i386",
                 capture: Path | None = None) -> list[str]:
    """`capture` is a file for the USB keyboard's traffic."""
    command = [program, "-m", "64"]
    if hardware.own_kernel:
        command = ["qemu-system-x86_64", "-m", "512"]
    elif hardware.firmware == "uefi":
        command = ["qemu-system-x86_64", "-m", "256"]
    if hardware.firmware == "uefi":
        command += ["-bios", OVMF]
    if hardware.keeps_disks:
        command += ["-snapshot"]
    if hardware.keyboard == "usb" or hardware.stick:
        command += ["-device", "qemu-xhci,id=xhci"]
    if hardware.hub:
        command += ["-device", "usb-hub,bus=xhci.0,port=1"]
    if hardware.keyboard == "usb":
        port = "1.3" if hardware.hub else "1"
        pcap = f",pcap={capture}" if capture else ""
        command += ["-M", "q35,i8042=off",
                    "-device", f"usb-kbd,id=keyboard,bus=xhci.0,port={port}{pcap}"]
    return command + ["-nic", "none"] + medium(image, hardware) + list(hardware.options)
