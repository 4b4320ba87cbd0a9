"""Many keystrokes with lock keys among them: `make soak` runs 100,000."""
import os
import random
import string

KEYSTROKES = int(os.environ.get("KEYSTROKES", 3000))
BURST = 4  # 8 bytes, and room in QEMU's 16 for the replies to LED commands


def test_no_keystroke_is_lost_or_repeated(demo):
    choices = random.Random(1)
    locks = set()
    demo.begin_showkey("text")
    for done in range(0, KEYSTROKES, BURST):
        keys = [choices.choice(["caps_lock", "num_lock", "scroll_lock"]) if choices.random() < 0.1
                else choices.choice([*string.ascii_lowercase, "kp_5"]) for _ in range(BURST)]
        demo.keys(*((key, down) for key in keys for down in (True, False)))
        for key in keys:
            if key.endswith("_lock"):
                locks ^= {key.removesuffix("_lock")}
            elif key != "kp_5" or "num" in locks:
                character = key[-1].upper() if "caps" in locks else key[-1]
                assert demo.serial.read_line() == f"key U+{ord(character):04X}", f"after {done}"
    assert demo.end_showkey() == []
    demo.expect_leds(locks)
    assert "dropped keys: 0" in demo.command("status")
    print(f"{KEYSTROKES} keystrokes arrived, each once")
