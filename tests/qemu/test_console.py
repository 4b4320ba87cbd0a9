"""The screen, the shell and the mouse."""
import re

import pytest

from tools.vm.machine import PROMPT


def test_cursor_and_erase_sequences(demo):
    demo.command("print $e[2J$e[5;10Habcdef$e[3D$e[K$e[sX$e[2AU$e[4B$e[2CV$e[u$e[999Dz"
                 "$e[999;999f$e[24A$e[2De$e[12H")
    rows = demo.screen()
    assert rows[0] == " " * 77 + "e"
    assert (rows[2], rows[4], rows[6]) == (" " * 13 + "U", "z        abcX", " " * 16 + "V")


@pytest.mark.parametrize("codes, attribute", [
    ("31", 0x04), ("1;33;44", 0x1E), ("5;36", 0x83), ("7", 0x70), ("8", 0x00), ("4", 0x01),
    ("1;41;", 0x07), ("32;99", 0x02)])
def test_colours(demo, codes, attribute):
    demo.command(f"print $e[2J$e[{codes}mx$e[m")
    assert demo.attribute(0, 0) == attribute


def test_wrapping_can_be_turned_off(demo):
    demo.command("print $e[2J" + "a" * 80 + "b$e[=7l$e[3H" + "c" * 80 + "de$e[?7h")
    assert demo.screen()[:4] == ["a" * 80, "b", "c" * 79 + "e", PROMPT.strip()]


def test_video_mode_and_unknown_sequences_are_swallowed(demo):
    assert demo.command("print a$e[=13h$e[h$e[3Z$e[>1c$e[5;5R$e[?25lb$$e") == "ab$e\n"


def test_the_cursor_report_is_input_unless_locked(demo):
    demo.serial.send("print $e[7;9H$e[6n\r")
    demo.serial.read_until('unknown command "[07;09R"')
    demo.until_prompt()
    demo.quietly("remap lock")
    assert "locked" in demo.command("print $e[6n")


def test_echoed_text_never_runs(demo):
    demo.serial.send("nonsense\x1b[2J\x9b2J\x1b[97;98p\r")
    assert "\x1b" not in demo.serial.read_until(PROMPT)
    demo.expect_screen("Three things to try")
    assert demo.command("remap").startswith("0 definitions")


@pytest.mark.parametrize("line", [
    "frobnicate", "help frob", "status now", "int16", "int16 10000", "int16 xyz", "int16 1 2 3 4",
    "repeat 0 5", "repeat fast", "click", "compose order", "compose dec now", "layout xx",
    "compose dead 0123456789abcdef", "layout us xx", "codepage 65001", "scanset 4", "showkey",
    "showkey text 100", "remap all", "type", "type none", "run none", "key", "key 16 x", "key x y",
    'key 1 "open', "fx", "fx 1", "fx 221 256", "fx 138 2 0", 'print $e[97;"open',
    "print $e[97;300p", "prompt " + "x" * 300, "screen cursor 101", "print " + "x" * 70000],
    ids=lambda line: line[:24])
def test_a_failed_command_prints_one_error_line(shared_demo, line):
    assert re.fullmatch(r"error: [^\n]+\n", shared_demo.command(line))


def test_every_command_has_help(demo):
    listing = demo.command("help")
    *rows, also = listing.splitlines()
    assert len(rows) < 23
    for name in [row.split()[0] for row in rows] + also[len("Also:"):also.index(".")].split():
        assert demo.command(f"help {name}").startswith(name)


def test_com1_is_a_way_back_from_a_wrecked_keyboard(demo):
    demo.quietly("print $e[13;120p$e[114;33p", "compose dead p")
    demo.type("junk\n")
    demo.serial.read_until("junkx")
    assert demo.command("print pr") == "pr\n"


def test_a_stray_byte_on_com1_does_not_hold_the_keyboard(demo):
    demo.serial.send("print")
    demo.serial.read_until("print")
    demo.type(" both\n")
    assert demo.until_prompt() == " both\nboth\n"


def test_com1_takes_any_line_ending_and_cursor_keys(demo):
    demo.serial.send("print a\r\nprint b\nprint d\x1b[Dxc\x1b[D\x7f\r\x1b[A\r")
    assert [demo.until_prompt().splitlines()[-1] for _ in range(4)] == ["a", "b", "cd", "cd"]


def test_the_editor_works_across_a_wrapped_line(demo):
    demo.quietly("cls")
    demo.type("print " + "x" * 80)
    demo.press("home ctrl-right alt e shift-6 delete end")
    demo.expect_screen(PROMPT + "print ê" + "x" * 66)
    demo.press("ret")
    assert demo.until_prompt().endswith("\nê" + "x" * 79 + "\n")


def test_scrolling_back_by_key_and_wheel(demo):
    demo.command("help")
    demo.command("help")
    bottom = demo.screen()
    demo.press("shift-pgup shift-pgup shift-pgup")
    demo.expect_screen("Three things to try")
    demo.press("shift-pgdn shift-pgdn shift-pgdn")
    assert demo.wait_for(demo.screen, lambda rows: rows == bottom) == bottom
    demo.click("wheel-up")
    assert demo.wait_for(demo.screen, lambda rows: rows[3:] == bottom[:-3])[3:] == bottom[:-3]
    demo.type("x")
    assert demo.expect_screen(PROMPT + "x")[:-1] == bottom[:-1]


def test_the_keyboard_page_follows_the_keys_and_leaves_the_screen_alone(demo):
    demo.quietly("layout de")
    before = demo.screen()[:8]
    demo.serial.send("keyboard\r")
    demo.expect_screen("q   w   e   r   t   z")
    demo.down("alt_r")
    rows = demo.expect_screen("@   ſ   €")
    row = next(number for number, text in enumerate(rows) if "AltGr " in text and "Ctrl" in text)
    lit = demo.wait_for(lambda: demo.attribute(row, rows[row].index("AltGr")), lambda a: a == 0x2F)
    assert lit == 0x2F
    demo.up("alt_r")
    demo.press("equal")
    demo.expect_screen("Deadkeys")
    demo.press("esc esc esc")
    demo.until_prompt()
    assert demo.screen()[:8] == before


def test_the_mouse_moves_clicks_and_scrolls_while_keys_are_typed(demo):
    demo.begin_showkey("events")
    demo.move_mouse(80, -32)
    assert demo.serial.read_line() == "mouse x=50 y=10 buttons=00000000 flags=1 state=0000"
    demo.down("shift")
    demo.click("wheel-up")
    demo.press("a")
    demo.up("shift")
    for button in ("right", "side", "wheel-down", "wheel-right"):
        demo.click(button)
    assert [line.replace("mouse x=50 y=10 ", "") for line in demo.end_showkey()] == [
        "down vk=10 scan=2A char=0000 state=0010 count=1",
        "buttons=00780000 flags=4 state=0010",
        "down vk=41 scan=1E char=0041 state=0010 count=1",
        "up vk=41 scan=1E char=0041 state=0010 count=1",
        "up vk=10 scan=2A char=0000 state=0000 count=1",
        "buttons=00000002 flags=0 state=0000", "buttons=00000000 flags=0 state=0000",
        "buttons=00000008 flags=0 state=0000", "buttons=00000000 flags=0 state=0000",
        "buttons=FF880000 flags=4 state=0000", "buttons=00780000 flags=8 state=0000"]


def test_a_double_click(demo):
    demo.begin_showkey("events")
    demo.click("left", double=True)
    assert re.findall(r"flags=(\w)", " ".join(demo.end_showkey())) == ["0", "0", "2", "0"]


def test_the_mouse_page_writes_where_the_click_lands(demo):
    demo.serial.send("mouse\r")
    demo.expect_screen("A right click")
    demo.move_mouse(-80, 48)
    assert demo.wait_for(lambda: demo.attribute(15, 30), lambda a: a == 0x70) == 0x70
    demo.click("left")
    assert demo.expect_screen("Click at")[15] == " " * 30 + "Click at 30,15"
    demo.click("right")
    demo.until_prompt()
    demo.expect_screen("Three things to try")


@pytest.mark.parametrize("fault, report", [
    ("divide", "0: divide error"), ("opcode", "6: invalid opcode"),
    ("protection", "13: general protection fault (error code 1230)")])
def test_a_cpu_exception_is_reported(demo, fault, report):
    demo.serial.send(f"crash {fault}\r")
    demo.serial.read_until("halted")
    demo.expect_screen(f"CPU exception {report}")
    demo.expect_screen("EIP=001")


def test_exit_switches_off(demo):
    demo.serial.send("exit\r")
    demo.serial.read_until("Switching off")
    assert demo.process.wait(30) == 0
