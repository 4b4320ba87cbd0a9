"""Completion, and key files as people really have them."""
from pathlib import Path

import pytest

from tests.conftest import Demo
from tools.vm.machine import PROMPT

KERNEL = Path("build/clack.elf")


def with_file(tmp_path, data):
    (tmp_path / "mine").write_bytes(data)
    return Demo(KERNEL, ["-initrd", str(tmp_path / "mine")])


@pytest.mark.parametrize("typed, line", [
    ("lay\tus(dv\t", "layout us(dvorak)"), ("ty\tfk\t", "type fkeys.ans"),
    ("help soft\t", "help softreset"),
    ("zz\t", "zz"), ("print a\tb", "print a^Ib"), ("sc\t", "sc")])
def test_tab_completes(demo, typed, line):
    demo.type(typed + "|")
    demo.expect_screen(PROMPT + line + (" |" if line.endswith((")", "ans", "reset")) else "|"))
    assert ("scanset  screen" in demo.screen()) == (line == "sc")


def test_a_scripts_tab_is_still_a_blank(demo):
    demo.quietly("layout\tus\tru", "\tlayout \tde")
    assert "layout     de" in demo.command("status")


def test_showkey_tty(demo):
    demo.quietly("layout de", "compose off")
    assert demo.shown("tty", "up alt-y backspace semicolon") == "1B 5B 41 1B 7A 7F C3 B6".split()


def test_ctrl_break_ends_a_prompt_that_answers_itself(demo):
    demo.serial.send("prompt $e[6nx$g\r")
    for _ in range(3):
        demo.serial.read_until("x>")
    demo.press("ctrl-pause")
    demo.serial.read_until("^C")
    demo.type("print free\n")
    demo.serial.read_until("\nfree\r\n")


def test_a_batch_file_from_the_web(tmp_path):
    text = (":KEYS\r\n*K.3 abc\r\n*FX 21,0\r\n*F.15\r\n*KEY\u00a04\u00a0\"x\u00a0y\"\r\n"
            "\u00a0prompt $d$t$c$a$f$p$g$s\r\n")
    with with_file(tmp_path, text.encode()) as demo:
        assert demo.command("run mine") == "R1=0 R2=0\nR1=0 R2=0\n(&)"
        listed = demo.command("remap")
        assert '"abc"' in listed and '"x\u00a0y"' in listed


@pytest.mark.parametrize("data, shown", [
    (b"a\0b\xdb\0\0c", "a b█  c"), (b"\0a picture", " a picture"),
    ("wide".encode("utf-16-le"), "wide"),
    (b'\x1b[97;"x"p\x1b[p', "mine cleared all key definitions")])
def test_type(tmp_path, data, shown):
    with with_file(tmp_path, data) as demo:
        assert demo.command("type mine") == shown + "\n"
