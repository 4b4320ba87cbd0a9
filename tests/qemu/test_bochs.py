"""The demo on Bochs."""
from tests.bochs import Bochs
from tests.conftest import ISO

CDROM = f"ata0-master: type=cdrom, path={ISO}, status=inserted\nboot: cdrom\n"


def test_typing_on_bochs(tmp_path):
    with Bochs(tmp_path, CDROM) as bochs:
        bochs.expect("clack> ")
        for scan_set in ("auto", "1", "2", "3", "auto"):
            assert "error" not in bochs.command(f"scanset {scan_set}")
            assert bochs.command("print Quick Zebras, 42!") == "\nQuick Zebras, 42!\n"
        status = bochs.command("status")
        assert "ID 41AB, scan set 2, translated" in status and "3 buttons" in status


def test_usb_on_bochs(tmp_path):
    usb = "pci: enabled=1, chipset=i440fx\nusb_xhci: enabled=1, port3=keyboard\n"
    with Bochs(tmp_path, CDROM + usb) as bochs:
        bochs.expect("clack> ")
        assert bochs.command("print Quick Zebras, 42!") == "\nQuick Zebras, 42!\n"
        status = bochs.command("status")
        assert "speed: working" in status, status
