"""Makes random scripts for the player: a few settings, then keystrokes."""
import random

LETTERS = "a e o u c s q x z n y w k m p i h d r t f g j l v b".split()
SIGNS = ("1 2 3 4 5 6 7 8 9 0 minus equal bracket_left bracket_right semicolon apostrophe "
         "grave_accent backslash comma dot slash less spc ro yen").split()
ACCENTS = "equal grave_accent apostrophe bracket_left bracket_right 6 comma spc".split()
MODIFIERS = ("shift shift ctrl ctrl alt alt alt_r alt_r shift_r ctrl_r meta_l meta_r "
             "caps_lock less backslash").split()  # the last three choose levels on some layouts
LOCKS = "caps_lock num_lock scroll_lock insert".split()
DIGITS = [f"kp_{digit}" for digit in range(10)]
KEYPAD = DIGITS + "kp_add kp_subtract kp_multiply kp_divide kp_decimal kp_enter".split()
EDITING = "ret backspace tab esc left right up down home end pgup pgdn insert delete".split()
FUNCTION = [f"f{number}" for number in range(1, 13)] + ["menu", "volumeup"]
SPECIAL = "pause break print sysrq delete c s".split()
KEY_GROUPS = [LETTERS[:6], LETTERS, LETTERS, SIGNS, SIGNS, ACCENTS, MODIFIERS, LOCKS, KEYPAD,
              EDITING, EDITING, FUNCTION, SPECIAL]

LAYOUTS = ("us de de de fr fr de(neo) de(neo) us(intl) us(colemak) gb ru gr cz jp br ca(multix) "
           "fr(bepo_afnor) lv(apostrophe) de(e1)").split()
KEYBOARDS = ["bytes", "keys", "usb", "usb2"]
READERS = "events text bios bios84 dos acorn records editor held tty".split()

# Each row is a chance, and the settings to choose from.
SETTINGS = [
    (0.8, [f"layout {name}" for name in LAYOUTS]),
    (0.7, ["compose dec", "compose dec", "compose multi", "compose off"]),
    (0.2, ["compose extkey"]),
    (0.3, ["compose strict", "compose no-alt-nnn", "compose no-alt-tap", "compose x11",
           "compose key menu", "compose key ctrl_r", "compose dead ^", "compose dead '"]),
    (0.3, ["listen on"]),
    (0.2, ["console 17", "console 17", "console 0", "console 11", "console 3"]),
    (0.2, ["scanset 2", "scanset 3"]),
    (0.3, ["on keys", "on usb"]),
    (0.2, ["locks 20", "locks 80", "locks A0", "locks 0"]),
    (0.2, ["codepage 850", "codepage 852", "codepage 866", "codepage 1252"]),
    (0.2, ["repeat 250 30", "repeat 1000 100", "repeat 0 100", "repeat 300 0", "int16 0305 0008"]),
    (0.1, ["int16 0301", "int16 0302", "int16 0303", "int16 0304"]),
    (0.1, ["int16 0401"]),
    (0.1, ["hotkey ru none", "hotkey de spc"]),
    (0.15, ["remap caps_lock ctrl", "remap ctrl caps_lock", "remap menu pause", "remap q none",
            "remap a shift", "remap alt_r alt", "remap e left", "remap shift a", "remap a e",
            "remap esc kp_1", "remap shift_r shift"]),
    (0.2, ['define 97;"xy"', 'define 0;59;"dir";13', "define 101;0;75", "softkey 1 one|M"]),
]
READER_SETTINGS = {
    "records": (1, ["console 17", "console 17", "console 10", "console 0"]),
    "acorn": (0.5, ["fx 4 1", "fx 4 2", "fx 225 128", "fx 226 2", "fx 219 130", "fx 238 64"]),
    "tty": (0.5, [f"terminal {name}" for name in ("application", "code-page", "top-bit",
                                                  "backspace")]),
}
EVENTS = ("flush, flush, busy, busy, ready, ready, release-all, overrun, unplug, listen on, "
          "listen off, mouse 9 0, mouse 0 1, int16 0500 1E61").split(", ")

# The steps that a release has no call for.
MISSING = {"1.0.0": ("read tty", "terminal", "remap", "compose no-alt-tap")}


class Typist:
    """Writes one script."""

    def __init__(self, chance: random.Random) -> None:
        self.chance = chance
        self.steps: list[str] = []
        self.held: list[tuple[str, str]] = []  # each a keyboard and a key
        self.keyboard = "bytes"
        # A few keys come back often, so that they meet themselves and each other.
        self.favourites = [self.any_key() for _ in range(3)]

    def any_key(self) -> str:
        return self.chance.choice(self.chance.choice(KEY_GROUPS))

    def key(self) -> str:
        return self.chance.choice(self.favourites) if self.chance.random() < 0.3 else self.any_key()

    def add(self, step: str) -> None:
        if step.startswith("on "):
            self.keyboard = step.removeprefix("on ")
        elif step.startswith("remap "):
            self.favourites.append(step.split()[1])
        self.steps.append(step)

    def tap(self, *keys: str) -> None:
        for key in keys:
            self.steps += [f"+{key}", f"-{key}"]

    def chord(self, modifier: str, *keys: str) -> None:
        self.steps.append(f"+{modifier}")
        self.tap(*keys)
        self.steps.append(f"-{modifier}")

    def hold(self, key: str) -> None:
        self.held.append((self.keyboard, key))
        self.steps.append(f"+{key}")

    def let_go(self) -> None:
        if self.held:
            keyboard, key = self.held.pop(self.chance.randrange(len(self.held)))
            if keyboard != self.keyboard:
                self.add(f"on {keyboard}")
            self.steps.append(f"-{key}")

    def wait(self) -> None:
        self.steps.append(f"wait {self.chance.choice((10, 100, 300, 600, 600, 1200))}")

    def hold_while_the_keyboard_repeats(self) -> None:
        key = self.key()
        delay, period = self.chance.choice(((0, 0), (0, 0), (250, 30), (500, 90)))
        self.hold(key)
        for pause in (delay, period, period):
            self.steps += [f"wait {pause}"] * (pause > 0) + [f"+{key}"]

    def compose(self) -> None:
        choice = self.chance.choice
        letter, accent = choice(LETTERS[:6]), choice(ACCENTS)
        way = choice(("tap", "dead", "extkey", "number"))
        if way == "tap":
            self.tap(choice(("alt", "alt", "menu")), *self.chance.sample((letter, accent), 2))
        elif way == "dead":
            self.tap(accent, letter)
        elif way == "extkey":
            self.tap(letter)
            self.chord("ctrl", accent)
        else:
            self.chord("alt", *self.chance.choices(DIGITS, k=self.chance.randint(1, 4)))

    def act(self, switches_keyboards: bool) -> None:
        choice = self.chance.choice
        actions = (
            (20, lambda: self.tap(self.key())),
            (14, lambda: self.chord(choice(MODIFIERS), self.key())),
            (10, lambda: self.hold(choice(MODIFIERS))),
            (8, lambda: self.hold(self.key())),
            (18, self.let_go),
            (8, self.wait),
            (2, self.hold_while_the_keyboard_repeats),
            (10, self.compose),
            (6, lambda: self.add(choice(EVENTS))),
            (1, lambda: self.add(choice(choice(SETTINGS)[1]))),
            (12 * switches_keyboards, lambda: self.add(f"on {choice(KEYBOARDS)}")),
        )
        weights, calls = zip(*actions)
        self.chance.choices(calls, weights)[0]()


def random_script(chance: random.Random, release: str) -> list[str]:
    typist = Typist(chance)
    reader = chance.choice(READERS)
    typist.add(f"read {reader}")
    if chance.random() < 0.5:
        typist.add("regenerate")
    for likelihood, steps in [*SETTINGS, READER_SETTINGS.get(reader, (0, []))]:
        if chance.random() < likelihood:
            typist.add(chance.choice(steps))
    if reader == "records" and chance.random() < 0.7:
        typist.add("listen on")
    switches_keyboards = chance.random() < 0.2
    for _ in range(chance.randint(4, 20)):
        typist.act(switches_keyboards)
    missing = MISSING.get(release, ())
    return [step for step in typist.steps + ["ready"] if not step.startswith(missing)]
