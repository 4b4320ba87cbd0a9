"""Key definitions, soft keys and key files, in the real ISO."""
import contextlib
import re
from pathlib import Path

import pytest

from tests.conftest import Demo, run

ANSI_FILE = 'Grüße\n\n\x1b[0;68;"café";13p\n\x1b[97;98p\n'
KEY_FILE = ('@ECHO OFF\nREM ü\n\nPROMPT $E[0;68;"café";13p\nprompt $e[97;98p\n*KEY1 é|M\n'
            '*FX 219,65\nPrint Grüße\n')
SAVINGS = {
    "lf": lambda text: text.encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "notepad": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "dos": lambda text: text.replace("\n", "\r\n").encode("cp437") + b"\x1a",
    "blanks": lambda text: text.replace("p\n", "p \n").replace("|M\n", "|M\t\n").encode(),
    "unended": lambda text: text.rstrip("\n").encode(),
}


@contextlib.contextmanager
def booted_with(folder, files, run_at_boot=""):
    for name, data in files.items():
        (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    run("tools/make-iso.sh", folder / "own.iso", "build/clack.elf", run_at_boot,
        *(folder / name for name in files))
    with Demo(folder / "own.iso") as demo:
        yield demo


def test_files_give_the_same_result_however_they_were_saved(tmp_path):
    files = {f"{way}.{kind}": save(text) for way, save in SAVINGS.items()
             for kind, text in (("ans", ANSI_FILE), ("keys", KEY_FILE))}
    with booted_with(tmp_path, files) as demo:
        for way in SAVINGS:
            assert demo.command(f"type {way}.ans") == (
                f"Grüße\n\n{way}.ans redefined 2 keys; remap lists them\n")
            assert demo.shown("dos", "f10 a") == ["63", "61", "66", "82", "0D", "62"]
            demo.quietly("remap reset")
            assert demo.command(f"run {way.upper()}.KEYS").endswith("\nGrüße\n")
            assert demo.command("remap").splitlines() == [
                'F10 (0;68)             code page 437   "café";13',
                'a (97)                 code page 437   "b"',
                'soft key 1             code page 437   "é";13',
                "3 definitions, 65510 of 65536 bytes free"]
            demo.quietly("remap reset")


def test_what_is_wrong_in_a_file_is_named_with_its_line(tmp_path):
    files = {"open.ans": 'one\n\x1b[97;"x\nthree\n\x1b[98;"y"p\n',
             "bad.keys": "print a\nkey 1 x|\nprint b\n", "self.keys": "run self.keys\n",
             "mixed.keys": "print é\nprint é\n".encode() + b"print \x82\n",
             "bomb.ans": '\x1b[8m\x1b[13;"exit";13p\x1b[6n'}
    with booted_with(tmp_path, files) as demo:
        assert demo.command("type open.ans").splitlines() == [
            "one", "", "three", "open.ans redefined 1 key; remap lists them",
            "error: open.ans line 2: unclosed quote"]
        assert demo.command("run bad.keys") == (
            "a\nerror: bad.keys line 2: bad string: it ends in |\nb\n")
        assert "nested" in demo.command("run self.keys")
        assert demo.command("run mixed.keys").startswith("error: mixed.keys line 3: ")
        demo.quietly("remap reset", "remap lock")
        assert re.fullmatch(r"error: bomb.ans line 1: .*locked.*\n", demo.command("type bomb.ans"))
        assert demo.command("remap").startswith("0 definitions")


def test_the_command_line_names_a_file_to_run(tmp_path):
    with booted_with(tmp_path, {"start.keys": "layout de\nprint started\n"}, "start.keys") as demo:
        assert "started\nThe layout is de.\n" in demo.greeting
        assert demo.shown("text", "y") == ["U+007A"]


def test_a_stored_word_and_a_full_queue(tmp_path):
    files = {"peek": "int16 0500 0 1E61\nint16 0100\nint16 0000\nint16 0100\n",
             "fill": "int16 0500 0 3062\n" * 257 + "int16 1000\n" * 256 + "int16 1100\n"}
    with booted_with(tmp_path, files) as demo:
        assert demo.command("run peek").splitlines() == [
            "AX=0500 BX=0000 ZF=0", "AX=1E61 BX=0000 ZF=0", "AX=1E61 BX=0000 ZF=0",
            "AX=0100 BX=0000 ZF=1"]
        words = re.findall(r"AX=(\w+)", demo.command("run fill"))
        assert words == ["0500"] * 256 + ["0501"] + ["3062"] * 256 + ["1100"]


def test_the_store_fills_to_its_last_byte_and_not_one_past_it(tmp_path):
    files = {f"{size}.ans": f'\x1b[0;59;"{"x" * size}"p' for size in (65530, 65531)}
    with booted_with(tmp_path, files) as demo:
        assert "full" in demo.command("type 65531.ans")
        assert "redefined 1 key" in demo.command("type 65530.ans")
        assert "full" in demo.command("key 2 y")
        assert demo.command("remap").endswith("x\"\n1 definition, 0 of 65536 bytes free\n")


def test_a_store_full_of_small_definitions(tmp_path):
    keys = [f"{prefix}{code}" for prefix in ("", "0;", "224;") for code in range(1, 256)]
    keys.remove("224")
    pages = (437, 850, 852, 866, 1252)
    text = "print $e[1q\n" + "".join(
        f"codepage {page}\n" + "".join(f'prompt $e[{key};"{page:>11}"p\n' for key in keys)
        for page in pages)
    with booted_with(tmp_path, {"many.keys": text}) as demo:
        demo.quietly("run many.keys")
        for page in pages:
            demo.quietly(f"codepage {page}")
            typed = bytes.fromhex("".join(demo.shown("dos", "a f1 home"))).decode()
            assert typed.split() == [str(page)] * 3


@pytest.mark.parametrize("value", [0, 1, 2, 0xF8])
def test_all_256_codes_under_each_kind_of_value(tmp_path, value):
    lines = ["fx 4 2"] + [f"key {key} <{65 + key}>" for key in range(16)]
    lines += [f"fx {call} {value}" for call in range(221, 229)]
    # A NUL goes last: before anything else, it would make that a plain character.
    lines += [f"fx 138 0 {code % 256}" for code in range(1, 257)] + ["showkey acorn"]
    expected = list(range(1, 0x80))
    for code in range(0x80, 0x100):
        special = {0: [], 1: [65 + code % 16], 2: [0, code]}
        expected += special.get(value, [(value + code % 16) % 256])
    with booted_with(tmp_path, {"codes": "\n".join(lines)}) as demo:
        demo.serial.send("run codes\r")
        demo.serial.read_until("showkey: ready\r\n")
        assert demo.end_showkey() == [f"{byte:02X}" for byte in expected]


@pytest.mark.parametrize("sample", sorted(Path("examples/samples").iterdir()),
                         ids=lambda path: path.name)
def test_the_samples_work(demo, sample):
    output = demo.command(f"{'type' if sample.suffix == '.ans' else 'run'} {sample.name}")
    assert output and "error" not in output
    assert demo.command("remap").startswith("0 definitions") == (sample.name == "colours.ans")
