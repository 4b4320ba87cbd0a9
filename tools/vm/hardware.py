"""Which PC QEMU plays, and its command line."""
from dataclasses import dataclass
from pathlib import Path

OVMF = "/usr/share/ovmf/OVMF.fd"


@dataclass(frozen=True)
class Hardware:
    firmware: str = "bios"  # or uefi
    keyboard: str = "ps2"   # or usb, which leaves out the 8042
    stick: bool = False     # the image is on a USB stick
    hub: bool = False       # the USB keyboard is behind a hub


def medium(image: Path, hardware: Hardware) -> list[str]:
    if hardware.stick:
        return ["-drive", f"if=none,id=stick,format=raw,readonly=on,file={image}",
                "-device", "usb-storage,bus=xhci.0,port=2,drive=stick,bootindex=0"]
    kinds = {".iso": ["-cdrom", str(image)],
             ".img": ["-drive", f"if=floppy,format=raw,file={image}"],
             ".disk": ["-drive", f"format=raw,file={image}"]}
    return kinds.get(image.suffix, ["-kernel", str(image)])


def qemu_command(image: Path, hardware: Hardware = Hardware(), program: str = "qemu-system-i386",
                 capture: Path | None = None) -> list[str]:
    """`capture` is a file for the USB keyboard's traffic."""
    command = [program, "-m", "64"]
    if hardware.firmware == "uefi":
        command = ["qemu-system-x86_64", "-m", "256", "-bios", OVMF]
    if hardware.keyboard == "usb" or hardware.stick:
        command += ["-device", "qemu-xhci,id=xhci"]
    if hardware.hub:
        command += ["-device", "usb-hub,bus=xhci.0,port=1"]
    if hardware.keyboard == "usb":
        port = "1.3" if hardware.hub else "1"
        pcap = f",pcap={capture}" if capture else ""
        command += ["-M", "q35,i8042=off",
                    "-device", f"usb-kbd,id=keyboard,bus=xhci.0,port={port}{pcap}"]
    return command + ["-nic", "none"] + medium(image, hardware)
