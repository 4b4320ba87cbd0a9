"""Disks, floppies and CDs for the boot image to choose from."""
from tests.conftest import run

from .conftest import boot_disk

DISK_SIZE = 4 << 20
NAME_AT = 0x100


def system(path, name, more, sector_size):
    """It prints its name, and those of the first three hard disks, with * for the boot image.
    Then it echoes keys. A FAT boot sector has a sector size."""
    return boot_disk(path, f"""
        jmp 0:start; times 11 - ($ - $$) db 0; dw {sector_size}
        start: xor ax, ax; mov ds, ax; mov es, ax; mov al, [name]; call show
        mov bl, 0x80
        next: pusha; mov byte [0x9000 + {NAME_AT}], 0; mov byte [0x9003], 0
        mov dx, bx; mov dh, 0; mov ax, 0x0201
        mov bx, 0x9000; mov cx, 1; int 0x13; popa; mov al, [0x9000 + {NAME_AT}]
        cmp byte [0x9003], 'C'; jne named; mov al, '*'
        named: call show; inc bl; cmp bl, 0x83; jb next
        mov al, 10; echo: call show; mov ah, 0; int 0x16; jmp echo
        show: cmp al, 0; je .done; mov dx, 0x3F8; out dx, al; .done: ret
        times {NAME_AT} - ($ - $$) db 0; name: db '{name}'; {more}""", DISK_SIZE)


def partition(status, kind):
    return f"times 446 - ($ - $$) db 0; db {status}, 0, 2, 0, {kind}, 15, 63, 7; dd 1, 100"


def make_cd(path, boot_file, *options):
    tree = path.with_suffix(".tree")
    tree.mkdir()
    (tree / "boot").write_bytes(boot_file)
    run("xorriso", "-as", "mkisofs", *options, "-o", path, tree)


def make_data_disk(kind, path):
    """With the tools that people use."""
    path.write_bytes(bytes(DISK_SIZE))
    if kind.startswith("parted"):
        steps = {"parted": "", "parted partition": "mkpart primary 1MiB 100%"}.get(
            kind, "mkpart primary 1MiB 100% set 1 boot on")
        run("/sbin/parted", "-s", path, "mklabel", "msdos", *steps.split())
    if kind == "parted active exfat":
        make_data_disk("exfat", volume := path.with_suffix(".volume"))
        path.write_bytes(path.read_bytes()[:1 << 20] + volume.read_bytes())
    elif kind in ("fat", "parted active fat"):
        run("/sbin/mkfs.fat", "--offset", 0 if kind == "fat" else 2048, path)
    elif kind == "mformat":
        run("mformat", "-i", path, "-T", DISK_SIZE // 512, "-h", 16, "-s", 32, "::")
    elif kind == "exfat":
        run("/sbin/mkfs.exfat", path)
    elif kind in ("empty fat", "halting fat"):
        filler = 0 if kind == "empty fat" else 0xF4
        boot_disk(path, f"""jmp short 0x7C3E; times 11 - ($ - $$) db 0; dw 512
                            times 0x80 - ($ - $$) db {filler}""", DISK_SIZE)
    elif kind == "windows fat":  # a stand-in: it has the loader's name, and stops
        boot_disk(path, "jmp $; times 11 - ($ - $$) db 0; dw 512; db 'BOOTMGR'", DISK_SIZE)


DATA_DISKS = ["blank", "fat", "mformat", "exfat", "parted", "parted partition", "parted active",
              "parted active fat", "parted active exfat", "windows fat", "empty fat", "halting fat"]
# What follows the code of each kind of system.
SYSTEMS = {"system": partition(0x80, 0x83), "gpt": partition(0, 0xEE), "floppy": "",
           **{name.lower(): f"db '{name}';" + partition(0, 0x83)
              for name in ("GRUB", "LILO", "LIMINE", "SYSLINUX")}, "unknown": partition(0, 0x83),
           "polite": "int 0x18;" + partition(0, 0x83), "disk cd": partition(0x80, 6)}


def make_medium(kind, path, name):
    if kind in DATA_DISKS:
        make_data_disk(kind, path)
        return
    if kind in ("mkfs floppy", "mformat floppy"):
        run(*(["/sbin/mkfs.fat", "-C", path, 1440] if kind == "mkfs floppy" else
              ["mformat", "-C", "-f", 1440, "-i", path, "::"]))
        return
    if kind == "gives up":
        boot_disk(path, f"""cli; xor ax, ax; int 0x18; times {NAME_AT} - ($ - $$) db 0
                            db '{name}'; {partition(0x80, 7)}""", DISK_SIZE)
        return
    sector_size = 512 if kind == "fat system" else 0
    contents = system(path, name, SYSTEMS.get(kind, ""), sector_size).read_bytes()
    if kind == "floppy":  # with the name that mformat gives, which an installer may leave
        path.write_bytes(contents[:0x1F0] + b"MTOO4032" + contents[0x1F8:1440 * 1024])
    elif kind == "disk cd":  # The BIOS makes its image the first hard disk.
        make_cd(path, contents, "-b", "boot", "-hard-disk-boot")
    elif kind.endswith("cd"):
        make_cd(path, contents[:2048], "-e" if kind == "uefi cd" else "-b", "boot", "-no-emul-boot")
