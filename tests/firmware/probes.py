"""What DOS programs and bootloaders do to the keyboard, each as a small program with its result.

A probe is code for monitor.asm, with the macros of probe.inc, or a function that also presses keys.
They use only keys that are the same on US and German keyboards."""
A, B, C = "0x1E, 0x9E", "0x30, 0xB0", "0x2E, 0xAE"
ENTER = "0x1C, 0x9C"
UP = "0xE0, 0x48, 0xE0, 0xC8"
GAME = "; ret; game: game_handler"
FAST_TIMER = "timer_divisor 4096;"  # 291 Hz
MASK_IRQ_1 = "in al, 0x21; or al, 2; out 0x21, al;"
UNMASK_IRQ_1 = "in al, 0x21; and al, ~2; out 0x21, al; nop;"
FLAGS = "note [0x417]; note_byte [0x496];"


def offer_hook(code):
    """Goes after a probe that does `take 0x15, hook`."""
    return f"; ret; hook: cmp ah, 0x4F; jne .on; {code}; .keep: stc; .on: chain 0x15"


def disables_the_keyboard(machine):
    machine.hook(9, "push ax; mov al, 0xAD; out 0x64, al; pop ax")
    machine.press("a b c")
    return machine.notes("read_for 20")


def reads_the_port_and_chains(machine):
    machine.hook(9, "push ax; in al, 0x60; note_byte al; pop ax")
    for key in "ab":
        machine.down(key)
        machine.call("")
        machine.up(key)
        machine.call("")
    return machine.notes("give_back 9; note_words")


def holds_a_key_that_is_not_repeated(machine):
    machine.down("a")
    return machine.notes("read_for 60")


def lights_the_leds_through_the_flags(machine):
    shown = machine.notes("or byte [0x417], 0x60; mov ah, 1; int 0x16; note_byte [0x497]")
    machine.expect_leds({"caps", "num"})
    return shown


def lights_the_leds_itself(machine):
    typed = machine.notes(f"""mov al, 0xED; out 0x60, al; ticks 1; mov al, 1; out 0x60, al; ticks 20
                              send {A}; note_words""")
    machine.expect_leds({"scroll"})
    return typed


def resets_the_keyboard(machine):
    machine.hook(0x15, "cmp ah, 0x4F; jne .on; note_byte al; stc; .on:")
    machine.call("ticks 30; mov al, 0xFF; out 0x60, al; ticks 30")
    machine.press("a")
    return machine.notes("note_words")


def stops_the_keyboard(machine):
    machine.call("mov al, 0xF5; out 0x60, al; ticks 2")
    machine.press("a")
    machine.call("mov al, 0xF4; out 0x60, al; ticks 2")
    machine.press("b")
    return machine.notes("note_words")


def uses_the_mouse(machine):
    machine.call("""mov si, handler; mov di, 0x9000; mov cx, 0x40; rep movsb
                    mov ax, 0xC205; mov bh, 3; int 0x15; mov ax, 0xC207; mov bx, 0x9000; int 0x15
                    mov ax, 0xC200; mov bh, 1; int 0x15; ret
                    handler: mov bp, sp; note [bp + 8]; retf""")
    machine.press("a")
    machine.move_mouse(5, 0)
    machine.press("b")
    return machine.notes("note_words")


def waits_with_interrupts_off(machine):
    machine.start("cli; mov ah, 0; int 0x16; note ax; pushf; pop ax; and ax, 0x200; note ax; sti")
    machine.press("a")
    machine.result()
    return machine.notes()


# Name: the probe, and its result under both.
SAME = {
    # INT 9 and the controller
    "a game takes INT 9 before Enter comes up": (
        "send 0x1C; take 9, game; send 0x9C; ticks 40; give_back 9; read_for 60" + GAME,
        "1C0D"),
    "Enter after that game": (
        f"send 0x1C; take 9, game; send 0x9C; give_back 9; send {ENTER}; note_words" + GAME,
        "1C0D 1C0D"),
    "Caps Lock after a game that took its release": (
        f"send 0x3A; take 9, game; send 0xBA; ticks 2; give_back 9; send 0x3A, 0xBA, {A};"
        "note_words" + GAME, "1E61"),
    "Caps Lock after its release was polled": (
        f"send 0x3A; {MASK_IRQ_1} put 0xBA; in al, 0x60; put 0x81; in al, 0x60; {UNMASK_IRQ_1}"
        f"ticks 30; send 0x3A, 0xBA, {A}; note_words", "1E61"),
    "Num Lock after a lost release and another key": (
        f"send 0x45, {A}, 0x45, 0xC5, 0x4F, 0xCF; note_words", "1E61 4F00"),
    "PrintScreen after a lost release": (
        "take 5, print; send 0xE0, 0x37; ticks 30; send 0xE0, 0x37, 0xE0, 0xB7; give_back 5; ret;"
        "print: note 5; iret", "0005 0005"),
    "a keypad key after a lost release and Num Lock": (
        "send 0x4F, 0x45, 0xC5, 0x4F, 0xCF; note_words", "4F00 4F31"),
    "Shift stays down after a lost release": (
        f"send 0x2A; take 9, game; send 0xAA; ticks 2; give_back 9; send {A}, 0x2A, 0xAA, {A};"
        "note_words" + GAME, "1E41 1E61"),
    "a game ends, and clears the modifiers": (
        f"send 0x1D, 0x38; take 9, game; send 0x9D, 0xB8; give_back 9; and word [0x417], 0xFAF0;"
        f"send {A}; note_words" + GAME, "1E61"),
    "a game ends with Esc still down": (
        "take 9, game; send 0x01; give_back 9; send 0x81; read_for 20; note 0" + GAME,
        "0000"),
    "a game takes INT 9 inside a grey key": (
        f"send 0xE0; take 9, game; send 0xC8; ticks 3; give_back 9; send {A}; note_words" + GAME,
        "1E61"),
    "a hook on INT 9 swallows the Windows key": (
        f"""take 9, hook; send 0xE0, 0x5B, 0xE0, 0xDB; ticks 3; send {A}; give_back 9; note_words
            ret; hook: push ax; in al, 0x60; and al, 0x7F; cmp al, 0x5B; pop ax; je .drop; chain 9
            .drop: end_of_interrupt; iret""", "1E61"),
    "any key after half a code": (
        "".join(f"send 0xE0; ticks 3; send {code}, {code} + 0x80;"
                for code in ("0x39", "0x3B", "0x57", "0x3A", "0x45"))
        + f"send {A}; note [0x417]; note_words", "0060 3920 3B00 8500 1E41"),
    "a game keeps the timer too, and ends with Esc still down": (
        f"""send 0x3A; take 8, own; take 9, game; send 0xBA, 0x01; ticks 40; give_back 9
            give_back 8; send 0x81, 0x3A, 0xBA, {A}; note_words; ret; own: end_of_interrupt; iret"""
        + GAME, "1E61"),
    "Alt after a game that took its release, and a digit": (
        f"send 0x38, 0x4D, 0xCD; take 9, game; send 0xB8; give_back 9; send 0x38, 0xB8, {A};"
        "note_words" + GAME, "1E61"),
    "a program clears Alt after a digit": (
        f"send 0x38, 0x4D, 0xCD; mov word [0x417], 0; send {A}; note_words", "1E61"),
    "the flags of held keys outlast a game": (
        f"send 0x3A, 0x2A; take 9, game; ticks 2; give_back 9; send {A}; note [0x417];"
        "send 0xBA, 0xAA; note_words" + GAME, "4042 1E61"),
    "SysRq after a lost release": (
        """take 0x15, hook; send 0x54; ticks 30; send 0x54, 0xD4; give_back 0x15; ret
           hook: cmp ah, 0x85; jne .on; note ax; .on: stc; chain 0x15""", "8500 8500 8501"),
    "a hook on INT 9 disables the keyboard": (disables_the_keyboard, "1E61 3062 2E63"),
    "a hook on INT 9 reads the port and chains": (
        reads_the_port_and_chains, "001E 009E 0030 00B0 1E61 3062"),
    "a hook on INT 9 takes the word back": (
        f"""take 9, hook; send {A}; give_back 9; note_words; ret
            hook: call_old 9; push word [cs:0x41C]; pop word [cs:0x41A]; note 9; iret""",
        "0009 0009"),
    "a hook on INT 9 sees no reply when a lock changes": (
        """take 9, hook; send 0x3A, 0xBA; ticks 3; note_words; ticks 3; give_back 9; ret
           hook: note 9; chain 9""", "0009 0009"),
    "a program calls INT 9 itself": (
        f"{MASK_IRQ_1} put 0x1E; int 9; put 0x9E; int 9; {UNMASK_IRQ_1} note_words", "1E61"),
    "a program polls with interrupts off": (
        f"cli; put 0x1E; in al, 0x60; put 0x9E; in al, 0x60; sti; read_for 20; send {B};"
        "note_words",
        "3062"),
    "a byte waits while IRQ 1 is masked": (
        f"{MASK_IRQ_1} put 0x1E; ticks 20; note_words; in al, 0x60; note_byte al; put 0x9E;"
        f"{UNMASK_IRQ_1}", "001E"),
    "a byte of the mouse is not a key": (
        "cli; mov al, 0xD3; out 0x64, al; mov al, 0x1E; out 0x60, al; int 9; in al, 0x60;"
        "note_byte al; sti; note_words", "001E"),
    "the controller's settings": (
        f"{MASK_IRQ_1} mov al, 0x20; out 0x64, al; in al, 0x60; note_byte al; put 0x9E;"
        f"{UNMASK_IRQ_1}", "0061"),
    "a program lights the LEDs itself": (lights_the_leds_itself, "1E61"),
    "a program resets the keyboard": (resets_the_keyboard, "00FA 00AA 001E 009E 1E61"),
    "a program stops the keyboard": (stops_the_keyboard, "3062"),
    "replies and overruns type nothing": (
        f"send 0x2A, 0xFA, 0xFE, 0xEE, 0xFC, 0xFF, 0x00, {A}, 0xAA; note_words", "1E41"),
    "the mouse": (uses_the_mouse, "0005 1E61 3062"),
    "the fake Shifts of grey keys": (
        f"send 0xE0, 0x2A, {UP}, 0xE0, 0xAA, 0x2A, 0xE0, 0xAA, {UP}, 0xE0, 0x2A, {A}, 0xAA;"
        "note_words", "48E0 48E0 1E41"),

    # The timer and repeat
    "the timer runs at 291 Hz": (
        f"{FAST_TIMER} send 0x1E; read_for 29; send 0x9E; read_for 300", "1E61"),
    "the timer runs at 291 Hz, and is chained at 18": (
        f"""take 8, fast; {FAST_TIMER} send 0x1E; read_for 400; send 0x9E; give_back 8; ret
            fast: add byte [cs:0x600], 16; jc .on; end_of_interrupt; iret; .on: chain 8""", "1E61"),
    "a program keeps the timer": (
        f"""take 8, own; send {A}, 0x30, 0x30, 0xB0; ticks 20; give_back 8; note_words; ret
            own: end_of_interrupt; iret""", "1E61 3062 3062"),
    "a key is held, and the keyboard does not repeat": (holds_a_key_that_is_not_repeated, "1E61"),
    "the keyboard repeats, and the program does not read": (
        "send 0x1E; ticks 9; %rep 4; send 0x1E; ticks 2; %endrep; send 0x9E; note_words",
        "1E61 1E61 1E61 1E61 1E61"),
    "Shift comes up while a key repeats": (
        "send 0x2A, 0x2A, 0x1E, 0x1E, 0xAA, 0x1E, 0x9E; note_words", "1E41 1E41 1E61"),
    "a full ring leaves the speaker off": (
        f"""take 8, own; %rep 17; send {A}; %endrep; ticks 5; in al, 0x61; and ax, 3; note ax
            give_back 8; mov ax, [0x41C]; mov [0x41A], ax; ret; own: end_of_interrupt; iret""",
        "0000"),
    "a full ring leaves the speaker's timer to a program": (
        """in al, 0x61; or al, 1; out 0x61, al; %rep 17; send 0x1E; %endrep; ticks 5; send 0x9E
           in al, 0x61; and ax, 3; note ax; mov ax, [0x41C]; mov [0x41A], ax""", "0001"),

    # INT 15h
    "a program's own INT 9 offers its bytes": (
        f"""take 9, own; send {A}; give_back 9; note_words; ret
            own: push ax; in al, 0x60; mov ah, 0x4F; stc; int 0x15; jnc .lost; note_byte al
            .lost: pop ax; end_of_interrupt; iret""", "001E 009E"),
    "a program offers a byte outside any interrupt": (
        "mov ax, 0x4F1E; stc; int 0x15; setc ah; note ax; note_words", "011E"),
    "a program offers a byte from the BIOS's tick": (
        """take 0x1C, tick; ticks 1; give_back 0x1C; note_words; ret
           tick: push ax; mov ax, 0x4F1E; stc; int 0x15; setc ah; note ax; pop ax; iret""", "011E"),
    "a hook on INT 15h sees every byte": (
        f"take 0x15, hook; send {UP}; give_back 0x15; note_words" + offer_hook("note_byte al"),
        "00E0 0048 00E0 00C8 48E0"),
    "a hook on INT 15h changes a key": (
        f"take 0x15, hook; send {A}; give_back 0x15; note_words"
        + offer_hook("xor al, 0x1E ^ 0x30"), "3062"),
    "a hook on INT 15h drops the Windows key": (
        f"take 0x15, hook; send 0xE0, 0x5B, 0xE0, 0xDB, {A}; give_back 0x15; note_words"
        + offer_hook("push ax; and al, 0x7F; cmp al, 0x5B; pop ax; jne .keep; clc; retf 2"),
        "1E61"),
    "a hook on INT 15h drops a release": (
        f"take 0x15, hook; send 0x3A, 0xBA, 0x3A, 0xBA, {A}; give_back 0x15; note_words"
        + offer_hook("cmp al, 0xBA; jne .keep; clc; retf 2"), "1E61"),
    "a hook on INT 15h stores its own word": (
        "take 0x15, hook; send 0x1E; give_back 0x15; send 0x9E; note_words"
        + offer_hook("mov ah, 5; mov cx, 0x1234; int 0x16; clc; retf 2"), "1234"),
    "a hook on INT 15h calls the old one first": (
        f"""take 0x15, hook; send {A}; give_back 0x15; note_words; ret
            hook: call_old 0x15; jnc .done; xor al, 0x1E ^ 0x2E; stc; .done: retf 2""", "2E63"),
    "a hook on INT 15h keeps no registers": (
        f"""take 0x15, hook; mov bx, 1; mov si, 2; send {A}; note bx; note si; note ds
            give_back 0x15; note_words""" + offer_hook("mov bx, 7; mov si, bx; mov ds, bx"),
        "0001 0002 0000 1E61"),
    "a hook on INT 15h looks at the flags for Ctrl+Alt+Del": (
        "take 0x15, hook; send 0x1D, 0x38, 0x53, 0xD3, 0xB8, 0x9D; give_back 0x15; note_words"
        + offer_hook("cmp al, 0x53; jne .keep; note [cs:0x417]; clc; retf 2"), "030C"),

    # INT 16h
    "a read with interrupts off": (waits_with_interrupts_off, "1E61 0000"),
    "a poll with interrupts off": (
        "cli; put 0x1E; .poll: mov ah, 1; int 0x16; jz .poll; note ax; sti; send 0x9E; note_words",
        "1E61 1E61"),
    "a poll of the flags with interrupts off": (
        "cli; put 0x2A; .poll: mov ah, 2; int 0x16; test al, al; jz .poll; note ax; sti; send 0xAA",
        "0202"),
    "an empty peek keeps AX and the other flags": (
        "mov ax, 0x0155; stc; std; int 0x16; pushf; cld; note ax; pop ax; and ax, 0x0641; note ax",
        "0155 0641"),
    "the old functions and grey keys": (
        f"send {UP}, 0xE0, 0x1C, 0xE0, 0x9C, 0xE0, 0x35, 0xE0, 0xB5; note_words 0",
        "4800 1C0D 352F"),
    "the keyboard's ID": ("mov ah, 0x0A; int 0x16; note bx; ticks 3; note_words", "41AB"),
    "KEYB asks for the enhanced functions": (
        "mov ax, 0x9200; int 0x16; note ax; mov ax, 0xA200; int 0x16; note ax", "8000 A200"),
    "functions that no BIOS has": (
        "mov ax, 0x5500; mov bx, 0x1234; int 0x16; note ax; note bx; mov ax, 0x6F08; int 0x16;"
        "note ax", "5500 1234 0208"),
    "a program stores words until the ring is full": (
        """%rep 16; mov ah, 5; mov cx, 0x1E61; int 0x16; add [0x600], al; %endrep; note [0x600]
           note [0x41C]; mov ax, [0x41C]; mov [0x41A], ax""", "0001 003C"),

    # The data area
    "the flags at the start": (FLAGS, "0000 0010"),
    "the flags of each modifier": (
        f"send 0x2A, 0x36, 0x1D; {FLAGS} send 0xAA, 0xB6, 0x9D, 0xE0, 0x1D, 0xE0, 0x38; {FLAGS}"
        f"mov ah, 0x12; int 0x16; note ax; send 0xE0, 0x9D, 0xE0, 0xB8; {FLAGS}",
        "0107 0010 000C 001C 0C0C 0000 0010"),
    "the flags of the locks": (
        f"send 0x3A, 0x45, 0x46; {FLAGS} send 0xBA, 0xC5, 0xC6; {FLAGS} send 0x3A, 0xBA",
        "7070 0010 0070 0010"),
    "the flags inside a code": (
        "send 0xE0; note_byte [0x496]; send 0xC8, 0xE1, 0x9D; note_byte [0x496]; send 0xC5;"
        "note_byte [0x496]", "0012 0011 0010"),
    "a program sets the locks": (
        f"mov byte [0x417], 0x60; send {A}, 0x4F, 0xCF; mov byte [0x417], 0; note_words",
        "1E41 4F31"),
    "a program lights the LEDs through the flags": (lights_the_leds_through_the_flags, "0006"),
    "a program sets Shift, and a tap clears it": (
        f"or byte [0x417], 2; send {A}, 0x2A, 0xAA, {A}; note_words", "1E41 1E61"),
    "a program sets Ctrl, and a tap clears it": (
        f"or byte [0x417], 4; send {A}; {FLAGS} send 0x1D, 0x9D, {A}; {FLAGS} note_words",
        "0004 0010 0000 0010 1E01 1E61"),
    "a program sets Alt, and a tap on the right one clears it": (
        f"or byte [0x417], 8; send {A}, 0xE0, 0x38, 0xE0, 0xB8, {A}; {FLAGS} note_words",
        "0000 0010 1E00 1E61"),
    "a program clears the right keys' flags": (
        f"send 0xE0, 0x1D; mov byte [0x496], 0x10; send {A}, 0xE0, 0x9D, {A}; {FLAGS} note_words",
        "0000 0010 1E01 1E61"),
    "a program clears Ctrl, and leaves Shift": (
        f"send 0x2A, 0x1D; and byte [0x417], ~4; send {A}, 0x9D, 0xAA, {A}; {FLAGS} note_words",
        "0000 0010 1E41 1E61"),
    "a program clears Shift, and the keyboard repeats it": (
        f"send 0x2A; mov byte [0x417], 0; send 0x2A, {A}, 0xAA; note_words", "1E41"),
    "a program sets and clears the pause flag": (
        f"or byte [0x418], 8; send 0x2A, 0xAA; and byte [0x418], ~8; send {A}; note_words", "1E61"),
    "a program wipes the ring after a passphrase": (
        f"""send {A}; mov di, 0x41E; mov cx, 32; rep stosb; mov dword [0x41A], 0x001E001E
            send {B}; note_words""", "3062"),
    "a program moves the ring": (
        f"""mov dword [0x480], 0x02060200; mov dword [0x41A], 0x02000200; send {A}, {B}, {C}
            note [0x600]; note_words""", "1E61 1E61 3062"),
    "Ctrl+Break": (
        f"""take 0x1B, break; send {A}, 0x1D, 0xE0, 0x46, 0xE0, 0xC6, 0x9D; give_back 0x1B
            note_byte [0x471]; note_words; ret; break: note 0x1B; iret""", "001B 0080 0000"),
    "a handler of Ctrl+Break empties the ring": (
        f"""take 0x1B, break; send 0x1D, 0xE0, 0x46, 0xE0, 0xC6, 0x9D, {A}; give_back 0x1B
            note_words; ret; break: push word [cs:0x41C]; pop word [cs:0x41A]; iret""", "1E61"),
    "the interrupt controller is left as it was": (
        f"send {A}; in al, 0x21; note_byte al; mov al, 0x0B; out 0x20, al; in al, 0x20;"
        "note_byte al; mov al, 0x0A; out 0x20, al; note_words", "00B8 0000 1E61"),
}

DROPS_X = offer_hook("push ax; and al, 0x7F; cmp al, 0x2D; pop ax; jne .keep; clc; retf 2")
DROPS_THE_PRESS_OF_X = """; ret; hook: push ax; in al, 0x60; cmp al, 0x2D; pop ax; je .drop; chain 9
                          .drop: end_of_interrupt; iret"""
COMPOSE = ("LAYOUT=de", "COMPOSE=multi")
TWO_GROUPS = ("LAYOUT=de,ru", "CODEPAGE=866")

# The same, for taps, chords and moved keys. Name: the settings of make, the probe, and its result.
SAME_WITH_SETTINGS = {
    **{f"{chord} is a hotkey on INT {vector}": (
        settings, f"""take {vector}, hook; send {down}, 0x2D, 0xAD, {up}, {A}, {B}
                      give_back {vector}; note_words""" + hook, "1E61 3062")
       for chord, settings, down, up in [("Alt+X", COMPOSE, "0x38", "0xB8"),
                                         ("Alt+Shift+X", TWO_GROUPS, "0x38, 0x2A", "0xAA, 0xB8")]
       for vector, hook in [("0x15", DROPS_X), ("9", DROPS_THE_PRESS_OF_X)]},
    "a program sets Alt, and clears it": (
        COMPOSE, f"or byte [0x417], 8; send 0xBA; mov byte [0x417], 0; send {A}, {B}; note_words",
        "1E61 3062"),
    "a program saves, clears and restores the flags of Alt+Shift": (
        TWO_GROUPS, f"""send 0x38, 0x2A, 0x2D; push word [0x417]; mov word [0x417], 0; send 0xAD
                        pop word [0x417]; send 0xAA, 0xB8, {A}; note_words""", "2D00 1E61"),
    "a game takes the X of Alt+Shift+X": (
        TWO_GROUPS, f"""send 0x38, 0x2A; take 9, game; send 0x2D, 0xAD; ticks 2; give_back 9
                        send 0xAA, 0xB8, {A}; note_words""" + GAME, "1E61"),
    **{f"a program sets and clears the flags of {switch}": (
        (*TWO_GROUPS, f"OPTIONS={switch}"),
        f"or byte [0x417], {flags}; send 0xBA; mov byte [0x417], 0; send {A}; note_words", "1E61")
       for switch, flags in [("grp:lswitch", 8), ("grp:ctrl_shift_toggle", 6)]},
    "a game takes the release of a third-level key": (
        ("LAYOUT=de", "OPTIONS=lv3:caps_switch"),
        f"""send 0x3A; take 9, game; send 0xBA; ticks 2; give_back 9; mov word [0x417], 0
            send {A}; note_words""" + GAME, "1E61"),
    "a game takes the release of a key that holds a group": (
        (*TWO_GROUPS, "OPTIONS=grp:switch"),
        f"""send 0xE0, 0x38; take 9, game; send 0xE0, 0xB8; ticks 2; give_back 9
            mov word [0x417], 0; mov byte [0x496], 0x10; send {A}; note_words""" + GAME, "1E61"),
    "a program sets and clears Ctrl, whose key has moved": (
        ("LAYOUT=de", "OPTIONS=ctrl:swap_lalt_lctl"),
        f"or byte [0x417], 4; send {A}; and byte [0x417], ~4; send {B}; {FLAGS} note_words",
        "0000 0010 1E01 3062"),
}

# The start of its row in the manual: the probe, its result under SeaBIOS, and under the ROM.
DIFFERENT = {
    "INT 16h AH=00h and 01h": (
        "send 0x57, 0xD7, 0x4C, 0xCC, 0x38, 0x01, 0x81, 0xB8; note_words 0; note 0",
        "8500 4C00 0100 0000", "0000"),
    "INT 16h AH=03h, 04h and 09h": (
        "mov ax, 0x0304; int 0x16; send 0x1E, 0x1E, 0x9E; mov ax, 0x0900; int 0x16; note ax;"
        "note_words", "0930 1E61 1E61", "093F 1E61"),
    "Pause": (
        """take 0x1C, tick; ticks 1; send 0xE1, 0x1D, 0x45, 0xE1, 0x9D, 0xC5; note [0x600]
            give_back 0x1C; note_words; ret
            tick: test byte [cs:0x418], 8; jz .done; inc byte [cs:0x600]; push ax; put 0x1E; pop ax
            .done: iret""", "0000", "0001"),
    "Alt with keypad digits": (
        "send 0x38, 0x4D, 0xCD, 0x4C, 0xCC; note_byte [0x419]; send 0xB8; note_words",
        "0000", "0041 0041"),
    "Insert": (
        "send 0xE0, 0x52; note [0x417]; send 0xE0, 0xD2; note [0x417]; note_words",
        "0000 0000 52E0", "8080 0080 52E0"),
    "A lock, PrintScreen or SysRq that is held": (
        "send 0x45, 0x45, 0xC5; note [0x417]; send 0x54; note [0x417]; send 0xD4",
        "0000 0000", "0020 0420"),
    "Ctrl with a lock or PrintScreen": (
        "take 5, print; send 0x1D, 0x45, 0xC5, 0xE0, 0x37, 0xE0, 0xB7, 0x9D; give_back 5;"
        "note [0x417]; note_words; ret; print: note 5; iret", "0005 0020", "0000 7200"),
    "Ctrl+Break": (
        "take 0x1B, break; send 0x1D, 0xE0, 0x46; note 1; send 0xE0, 0xC6, 0x9D; give_back 0x1B;"
        "note_words; ret; break: note 0x1B; iret", "0001 001B 0000", "001B 0001 0000"),
    "Ctrl+Alt+Break": (
        "send 0x1D, 0x38, 0xE0, 0x46, 0xE0, 0xC6, 0xB8, 0x9D; note_byte [0x471]; note_words",
        "0080 0000", "0000"),
    "Both Ctrl keys": (
        f"send 0x1D, 0xE0, 0x1D, 0x9D, {A}, 0xE0, 0x9D; note_words", "1E61", "1E01"),
    "Media keys": ("send 0xE0, 0x30, 0xE0, 0xB0; note_words; note 0", "3062 0000", "0000"),
    "The keypad's `=`": ("send 0x59, 0xD9; note_words; note 0", "0000", "593D 0000"),
    "A full ring": (
        "%rep 16; send 0x1E; %endrep; in al, 0x61; and ax, 3; note ax; send 0x9E;"
        "mov ax, [0x41C]; mov [0x41A], ax", "0000", "0003"),
    "DS in a hook on INT 15h AH=4Fh": (
        "take 0x15, hook; send 0x9E; give_back 0x15" + offer_hook("note ds"), "0000", "0040"),
    "The keyboard's replies": ("send 0xFA; note_byte [0x497]", "0000", "0010"),
    "The ring's marks": ("send 0x4C, 0xCC; note [0x41E]; note_words", "4C00 4C00", "4CF0 4C00"),
    "Base memory": ("int 0x12; cmp ax, 639; setb al; note_byte al", "0000", "0001"),
}
