"""`make run` with no display, as a person at a terminal meets it. pyte plays the terminal."""
import fcntl
import os
import pty
import select
import signal
import struct
import subprocess
import sys
import termios
from contextlib import contextmanager

import pyte
import pytest

from tests.conftest import ISO, NO_DISPLAY, iso_that_runs
from tools.vm.screen import Screen

LEFT, HOME, UP, RIGHT, END, F10 = "\x1b[D", "\x1b[H", "\x1b[A", "\x1b[C", "\x1b[F", "\x1b[21~"
ENTER_PAGE, LEAVE_PAGE = b"\x1b[?1049h", b"\x1b[?1049l"


class Stream(pyte.ByteStream):
    events = pyte.ByteStream.events | {"save", "restore"}
    csi = {**pyte.ByteStream.csi, "s": "save", "u": "restore"}


class Display(pyte.Screen):
    """pyte lacks ANSI.SYS's sequences to save and restore the cursor."""

    def save(self, *_):
        self.save_cursor()

    def restore(self, *_):
        self.restore_cursor()


class Terminal:
    def __init__(self, columns, image):
        self.ours, self.theirs = pty.openpty()
        fcntl.ioctl(self.theirs, termios.TIOCSWINSZ, struct.pack("4H", 50, columns, 0, 0))
        self.screen = Display(columns, 50)
        self.stream = Stream(self.screen)
        self.output = b""
        self.process = subprocess.Popen([sys.executable, "-m", "tools.vm", "run", image],
                                        stdin=self.theirs, stdout=self.theirs, env=NO_DISPLAY)

    def type(self, text):
        os.write(self.ours, text.encode())

    def rows(self):
        """Not pyte's own `display`, which fails on half of a wide character."""
        return "\n".join("".join(self.screen.buffer[y][x].data for x in range(self.screen.columns))
                         .rstrip() for y in range(self.screen.lines)).rstrip()

    def wait_until(self, is_done):
        while not is_done():
            assert select.select([self.ours], [], [], 30)[0], self.rows()
            data = os.read(self.ours, 4096)
            self.output += data
            self.stream.feed(data)

    def expect_last(self, *lines):
        width = self.screen.columns
        rows = [line[at:at + width].rstrip() for line in lines for at in range(0, len(line), width)]
        self.wait_until(lambda: self.rows().endswith("\n" + "\n".join(rows)))


@contextmanager
def at_terminal(columns=80, image=ISO, prompt="clack>"):
    terminal = Terminal(columns, image)
    try:
        terminal.expect_last(prompt)
        yield terminal
    finally:
        terminal.process.terminate()
        terminal.process.wait()


@pytest.mark.parametrize("layout", ["us", "de", "fr", "ru"])
def test_the_banners_suggestions_work_as_written_on_any_layout(tmp_path, layout):
    with at_terminal(image=iso_that_runs(tmp_path, f"layout {layout}")) as terminal:
        assert ("press F12 first" in terminal.rows()) == (layout != "us")
        terminal.type("print \0e^\r")
        terminal.expect_last("ê", "clack>")
        terminal.type('print $e[0;68;"dir";13p\r' + F10)
        terminal.expect_last("1 file", "clack>")
        terminal.type("keyboard de\ry[")
        terminal.wait_until(lambda: "Typed   zü" in terminal.rows())
        terminal.type("\x1b\x1b\x1b layout\r")
        terminal.wait_until(lambda: f"\nlayout     {layout}".encode() in terminal.output)


def test_pasted_text_arrives_whole_on_any_layout():
    text = "Grüße, zyq Жук ^`~@ € 𝄞"
    with at_terminal() as terminal:
        for layout in ("us", "de", "fr", "ru", "de,gr"):
            terminal.type(f"layout {layout}\rlost\x01\x0bprint {layout} {text}\r")
            terminal.expect_last(f"{layout} {text}", "clack>")


def test_compose_finds_its_group_and_goes_back():
    with at_terminal() as terminal:
        for layout in ("gr,us", "ru,de", "ru,gr,us", "de,us"):
            terminal.type(f"layout {layout}\rprint {layout} \0ss\0☂\r")
            terminal.expect_last(f"{layout} ß☂", "clack>")
            terminal.type("layout\r")
            terminal.expect_last(f"layout     {layout[:2]}",
                                 f"switch     Alt+Shift, between {layout}", "clack>")


def test_a_sequence_with_a_cyrillic_letter_composes_in_either_order_of_groups():
    with at_terminal() as terminal:
        for layout in ("ru,us", "us,ru"):
            terminal.type(f'compose table x11\rlayout {layout}\rprint {layout} \0"е\0e^\r')
            terminal.expect_last(f"{layout} ёê", "clack>")


def test_a_character_with_no_key_ends_a_compose_sequence_and_is_kept():
    with at_terminal() as terminal:
        terminal.type("print a\0Жb\r\nprint c\r\n")
        terminal.expect_last("aЖb", "clack> print c", "c", "clack>")


def test_a_character_that_cannot_be_typed_is_named():
    with at_terminal() as terminal:
        terminal.type("showkey text\rЖa")
        terminal.wait_until(lambda: "key U+0061" in terminal.rows())
        terminal.wait_until(lambda: "\n(No key types 'Ж' on this layout" in terminal.rows())


@pytest.mark.parametrize("columns", [40, 79, 80, 132])
def test_a_long_line_is_edited_at_any_width(columns):
    text = "".join(f"{number:04}." for number in range(34))
    with at_terminal(columns) as terminal:
        terminal.type(f"cls\rprint top\rrint {text}{LEFT * 21}\x7f<{HOME}p")
        edited = text[:-22] + "<" + text[-21:]
        terminal.expect_last("top", f"clack> print {edited}")
        terminal.type(f"\r{UP}{UP}")
        terminal.expect_last(f"clack> print {edited}", edited, "clack> print top")


def test_wide_characters_and_a_prompt_that_draws_elsewhere():
    with at_terminal(50) as terminal:
        terminal.type("cls\rprompt $e[s$e[1;40Htop$e[uC:$g\r")
        terminal.type(f"print {'日本語' * 9}{HOME}{RIGHT * 7}x{END}{LEFT}\x7f\x7f")
        terminal.expect_last("C:>print 日x本語" + "日本語" * 5 + "日本", "語日本語語")


@pytest.mark.parametrize("columns", [1, 33, 80, 100])
def test_each_move_of_the_cursor_finds_its_character(columns, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(columns))
    for length in (99, 100, 165):
        for moves, back in (("\b", 1), ("\x1b[1A", 80), ("\x1b[1A\x1b[7C", 73), ("\x1b[4D", 4)):
            screen, shown = Screen(), pyte.Screen(columns, 200)
            for character in "." * length + moves + "x":  # so that each sequence comes in parts
                screen.write(character)
            pyte.Stream(shown).feed(capsys.readouterr().out)
            assert "".join(shown.display).rstrip() == "." * (length - back) + "x" + "." * (back - 1)


@pytest.mark.parametrize("way_out", ["\x1d", "\x1b[3;7~", signal.SIGTERM, signal.SIGHUP])
def test_the_terminal_is_given_back_on_every_way_out_of_a_page(way_out):
    with at_terminal() as terminal:
        terminal.type("keyboard\r")
        terminal.wait_until(lambda: ENTER_PAGE in terminal.output)
        if isinstance(way_out, str):
            terminal.type(way_out)
        else:
            terminal.process.send_signal(way_out)
        terminal.wait_until(lambda: LEAVE_PAGE in terminal.output)
        terminal.type("\x1d")
        terminal.process.wait(30)
        assert termios.tcgetattr(terminal.theirs)[3] & termios.ECHO


def test_it_starts_with_another_prompt_and_exit_ends_it(tmp_path):
    with at_terminal(image=iso_that_runs(tmp_path, "prompt C:$g"), prompt="C:>") as terminal:
        terminal.type("exit\r")
        assert terminal.process.wait(30) == 0
