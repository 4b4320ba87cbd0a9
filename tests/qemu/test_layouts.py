"""The shell's layout command: several layouts, and wrong names."""
import pytest


def test_a_layout_with_no_latin_letters_leaves_a_way_back(demo):
    assert "us is added, for its Latin letters. To switch: Alt+Shift." in demo.command("layout ru")
    demo.type("help")
    demo.serial.read_until("рудз")
    demo.press("esc alt-shift")
    demo.type("layout de\n")
    demo.until_prompt()
    assert "layout     de\ncode page" in demo.command("status")


def test_a_layout_that_lacks_one_letter_gets_us_too(demo):
    assert "us is added" in demo.command("layout az")  # which has no w
    demo.quietly("layout tr")


def test_the_picture_follows_the_switch_and_the_group_outlasts_it(demo):
    demo.quietly("layout us,ru,gr")
    demo.serial.send("keyboard\r")
    demo.expect_screen("q   w   e   r   t   y")
    demo.expect_screen("Alt+Shift, between us,ru,gr")
    demo.press("alt-shift")
    demo.expect_screen("й   ц   у   к   е   н")
    demo.press("esc esc esc")
    demo.until_prompt()
    assert "layout     ru\nswitch     Alt+Shift, between us,ru,gr" in demo.command("status")


@pytest.mark.parametrize("names, words", [
    ("hungarian", "did you mean hu "), ("uk", "did you mean gb "),
    ("us,colemak", "did you mean us(colemak) "), ("neo", "LAYOUT='de(neo)'"),
    ("us,de,fr,ru,gr", "4 layouts at most"), ("ru,ua,gr,il", "Latin letters")])
def test_a_refusal_helps_and_changes_nothing(shared_demo, names, words):
    shared_demo.quietly("layout fr,ru")
    answer = shared_demo.command(f"layout {names}")
    assert answer.startswith("error: ") and words in answer
    assert "between fr,ru" in shared_demo.command("status")
