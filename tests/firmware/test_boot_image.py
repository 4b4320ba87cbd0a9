"""clack-boot.img installs the firmware, and boots what would have booted without it."""
import pytest

from tools.vm.hardware import Hardware
from tools.vm.machine import Machine

from .conftest import Monitor, firmware, monitor_image, rom_option
from .media import DATA_DISKS, make_medium


def boot_image():
    return (firmware("LAYOUT=de") / "clack-boot.img").read_bytes()


def disk(path):
    return ["-drive", f"format=raw,snapshot=on,file={path}"]


@pytest.mark.parametrize("medium", ["floppy", "disk", "stick", "floppy and rom"])
def test_it_boots_the_next_hard_disk(medium, tmp_path):
    image = tmp_path / ("clack.img" if "floppy" in medium else "clack.disk")
    image.write_bytes(boot_image())
    options = disk(monitor_image()) + (["-boot", "a"] if "floppy" in medium else [])
    options += rom_option("LAYOUT=de") if "rom" in medium else []
    with Monitor(options, Hardware(stick=medium == "stick"), image) as machine:
        machine.expect_screen("Clack: the keyboard layout is de")
        assert machine.words("y") == ["157A"] and machine.peek(0x500) == 0x80
        top = machine.call("int 0x12") * 1024
        assert 0x9FC00 - top <= 32 * 1024
        assert machine.memory_map()[:2] == [(0, top, 1), (top, 0xA0000 - top, 2)]
        drive_and_carry = machine.call("mov ax, 0x0201; mov bx, 0x9000; mov cx, 1; mov dx, 0x80;"
                                       "stc; int 0x13; setc ah; mov al, dl")
        assert drive_and_carry == 0x0080
        assert machine.memory(0x9000, 512) == monitor_image().read_bytes()[:512]
        machine.start("int 0x19")
        machine.serial.read_until("ran\n")
        assert machine.words("y") == ["157A"]
    assert image.read_bytes() == boot_image()


def test_it_can_be_booted_again_from_its_new_number(tmp_path):
    image = tmp_path / "clack.disk"
    image.write_bytes(boot_image())
    with Monitor(disk(monitor_image()), image=image) as machine:
        machine.start("mov ax, 0x0201; mov bx, 0x7C00; mov cx, 1; mov dx, 0x81; int 0x13; jmp bx")
        machine.serial.read_until("ran\n")
        machine.call("mov ax, 0x0201; mov bx, 0x9000; mov cx, 1; mov dx, 0x81; int 0x13")
        assert machine.memory(0x9003, 8) == b"ClackKbd"
        assert sum("layout is de" in row for row in machine.screen()) == 2


def test_it_says_when_there_is_no_hard_disk():
    with Machine(firmware("LAYOUT=de") / "clack-boot.img", ["-snapshot"]) as machine:
        machine.expect_screen("Clack: there is no hard disk to boot.")
        machine.expect_screen("No bootable device")


@pytest.mark.parametrize("drive, sectors, kib", [
    (288, 36, 1440), (288, 36, 2880), (144, 18, 720), (120, 15, 1200)])
def test_it_reads_its_floppy_in_any_drive(drive, sectors, kib, tmp_path):
    image = tmp_path / "clack.img"
    image.write_bytes(boot_image().ljust(kib * 1024, b"\0")[:kib * 1024])
    options = ["-drive", f"if=none,id=own,format=raw,file={image}", "-boot", "a",
               "-device", f"floppy,drive=own,unit=0,drive-type={drive}", "-nodefaults",
               "-vga", "std"]
    with Monitor(options, Hardware(medium="disk")) as machine:
        assert machine.words("y") == ["157A"]
        assert machine.call("push es; mov ah, 8; xor dx, dx; int 0x13; pop es; movzx eax, cl"
                            ) == sectors


def test_an_image_that_is_cut_short_lets_the_machine_boot(tmp_path):
    image = tmp_path / "clack.img"
    image.write_bytes(boot_image()[:8192].ljust(1440 * 1024, b"\0"))
    with Monitor(["-boot", "ac"] + disk(monitor_image()), image=image) as machine:
        machine.expect_screen("Clack: cannot read its own disk.")
        assert machine.words("y") == ["1579"]


@pytest.mark.parametrize("key, flags, word", [
    ("shift", 0x0002, "155A"), ("shift_r", 0x0001, "155A"), ("ctrl_r", 0x0404, "151A"),
    ("alt", 0x0208, "2C00")])
def test_a_modifier_that_is_held_as_it_starts(key, flags, word, tmp_path):
    """The monitor on the first disk starts the image, once the BIOS has seen the key."""
    image = tmp_path / "clack.img"
    image.write_bytes(boot_image())
    with Monitor(["-boot", "c"] + disk(monitor_image()), image=image) as machine:
        machine.down(key)
        machine.start("mov ax, 0x0201; mov bx, 0x7C00; mov cx, 1; xor dx, dx; int 0x13; jmp bx")
        machine.serial.read_until("ran\n")
        assert machine.call("mov ah, 0x12; int 0x16") == flags
        machine.press("y")
        machine.up(key)
        assert machine.words("y") == [word, "157A"]
        assert machine.call("mov ah, 0x12; int 0x16") == 0


def boots(folder, kinds, clack_on):
    """What the system prints. The media are in the BIOS's boot order, and are named A, B and C."""
    options = ["-nodefaults", "-vga", "std", "-snapshot"]
    for number, kind in enumerate(kinds.split(", ")):
        path = folder / f"{clack_on}{number}"
        make_medium(kind, path, "ABC"[number])
        device = "ide-cd" if kind.endswith("cd") else "ide-hd"
        place = f",bus=ide.{number // 2},unit={number % 2}"
        options += ["-drive", f"if=none,id=d{number},format=raw,file={path}"]
        options += (["-device", f"floppy,drive=d{number}", "-global",
                     f"isa-fdc.bootindexA={number + 1}"] if kind.endswith("floppy") else
                    ["-device", f"{device},drive=d{number},bootindex={number + 1}{place}"])
    image = folder / ("clack.img" if clack_on == "floppy" else "clack.disk")
    image.write_bytes(boot_image())
    if clack_on == "floppy":
        options += ["-global", "isa-fdc.bootindexA=0"]
    elif clack_on == "nothing":  # The runner needs some image, and no BIOS boots from this one.
        image = folder / "empty.iso"
        image.write_bytes(bytes(1 << 16))
    with Machine(image, options, hardware=Hardware(stick=clack_on == "stick")) as machine:
        printed = machine.serial.read_until("\n")
        machine.press("y")
        machine.serial.read_until("y" if clack_on == "nothing" else "z")
    return printed


@pytest.mark.parametrize("clack_on, kinds, booted", [
    *(("stick", kinds, booted) for kinds, booted in [
        ("cd", "A*"), ("floppy", "A*"), ("system, system", "AAB*"), ("system, cd", "AA*"),
        ("gpt, system", "AAB*"), ("unknown", "AA*"), ("blank, cd", "B*"),
        ("polite, system", "AAB*"), ("unknown, uefi cd", "AA*"), ("floppy, parted", "A*"),
        ("gives up, cd", "B*A"), ("system, fat", "AA*"), ("disk cd, blank", "AA*")]),
    *(("stick", kinds, "AA*") for kinds in [
        "grub, cd", "lilo, cd", "limine, cd", "syslinux, cd", "unknown, mkfs floppy",
        "unknown, mformat floppy", "fat system, cd"]),
    ("stick", "unknown, gives up", "AAB*"), ("stick", "fat system, system", "AAB*"),
    *(("stick", f"cd, {kind}", "A*") for kind in DATA_DISKS),
    ("floppy", "cd", "A"), ("floppy", "cd, system", "AB"), ("floppy", "system, cd", "AA")])
def test_it_boots_what_would_have_booted(clack_on, kinds, booted, tmp_path):
    assert boots(tmp_path, kinds, "nothing") == booted.replace("*", "")
    assert boots(tmp_path, kinds, clack_on) == booted


@pytest.mark.parametrize("clack_on, kinds, booted", [
    ("stick", "blank, system", "BB*"), ("stick", "fat, system", "BB*"),
    ("stick", "parted partition, grub", "BB*"), ("stick", "gives up, gives up, system", "CCBA"),
    ("stick", "fat, cd", "B*"), ("floppy", "fat, system, cd", "BB")])
def test_it_boots_the_system_behind_a_data_disk(clack_on, kinds, booted, tmp_path):
    """SeaBIOS would not, but a BIOS that tries every disk would."""
    assert boots(tmp_path, kinds, clack_on) == booted
