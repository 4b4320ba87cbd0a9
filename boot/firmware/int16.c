/* INT 16h. Words and flags come from the data area, since programs write there. The library has the
 * repeat and the click. Every other function is the BIOS's. */
#include "data_area.h"
#include "firmware.h"

enum {
    READ = 0x00,
    PEEK = 0x01,
    GET_FLAGS = 0x02,
    TYPEMATIC = 0x03,
    CLICK = 0x04,
    STORE = 0x05,
    CAPABILITIES = 0x09,
    ENHANCED = 0x10, /* added to the first three */
    SET_RATE = TYPEMATIC << 8 | 5,

    LAST_84_KEY_SCAN = 0x84,
    FIRST_MARK = 0xE0,

    KEYBOARD_SET_LEDS = 0xED,
    KEYBOARD_SET_RATE = 0xF3
};

/* The word as this read function gives it, or CLACK_NONE if it hides it. */
static int32_t filtered(int32_t word, unsigned function)
{
    if (word >> 8 <= LAST_84_KEY_SCAN && (word & 0xFF) < FIRST_MARK)
        return word;
    /* The library has IBM's rules, and its queue is empty between interrupts. */
    struct clack_registers registers = {.ax = STORE << 8, .cx = (uint16_t)word};
    clack_int16(&keyboard, &registers);
    registers.ax = (uint16_t)(function << 8);
    return clack_int16(&keyboard, &registers) == CLACK_OK ? registers.ax : CLACK_NONE;
}

static enum answer read_or_peek(struct saved_registers *saved, unsigned function)
{
    for (int32_t stored; (stored = ring_front()) != CLACK_NONE; ring_drop_front()) {
        int32_t word = filtered(stored, function & ENHANCED);
        if (word == CLACK_NONE)
            continue;
        saved->ax = (uint16_t)word;
        if (function & PEEK)
            return ANSWER_KEY;
        ring_drop_front();
        return ANSWER_DONE;
    }
    return function & PEEK ? ANSWER_NO_KEY : ANSWER_WAIT;
}

static enum answer ask_library(struct saved_registers *saved)
{
    struct clack_registers registers = {saved->ax, saved->bx, saved->cx, false};
    if (clack_int16(&keyboard, &registers) == CLACK_OK && saved->ax == SET_RATE) {
        unsigned delay = saved->bx >> 8;
        unsigned rate = saved->bx & 0xFF;
        pending_command = (uint16_t)((delay << 5 | rate) << 8 | KEYBOARD_SET_RATE);
        return ANSWER_PASS_ON; /* The BIOS times the repeats of its USB keyboards. */
    }
    saved->ax = registers.ax;
    saved->bx = registers.bx;
    return ANSWER_DONE;
}

/* The BIOS lights the locks, but it does not know that an LED may show the layout's group. So this
 * sets the LEDs again whenever the BIOS or the group has changed them. */
static void show_group(void)
{
    static unsigned shown;
    const struct clack_groups *groups = clack_get_layout(&keyboard)->groups;
    if (!groups || groups->leds == 0)
        return;
    flags_import();
    unsigned leds = clack_leds(&keyboard);
    leds = (leds << 1 | leds >> 2) & LED_LOCKS; /* The command has Scroll Lock first. */
    unsigned wanted = leds << 8 | (LED_FLAGS & LED_LOCKS);
    if (wanted != shown)
        pending_command = (uint16_t)(leds << 8 | KEYBOARD_SET_LEDS);
    shown = wanted;
}

enum answer firmware_int16(struct saved_registers *saved, bool bios_has_key)
{
    unsigned function = saved->ax >> 8;
    unsigned flags = SHIFT_FLAGS;
    if ((function & ~ENHANCED) <= GET_FLAGS)
        show_group();
    switch (function) {
    case READ:
    case READ + ENHANCED:
    case PEEK:
    case PEEK + ENHANCED:
        /* An earlier ROM, such as a serial console, may have keys of its own. */
        if (bios_has_key && ring_front() == CLACK_NONE)
            return ANSWER_PASS_ON;
        return read_or_peek(saved, function);
    case GET_FLAGS:
        saved->ax = (uint16_t)(GET_FLAGS << 8 | (flags & 0xFF));
        return ANSWER_DONE;
    case GET_FLAGS + ENHANCED:
        saved->ax = (uint16_t)((flags & FLAGS_AS_IN_INT16) | (MODE_FLAGS & MODE_RIGHT_KEYS) << 8 |
                               (flags & FLAG_SYSRQ_HELD ? INT16_SYSRQ_HELD : 0));
        return ANSWER_DONE;
    case TYPEMATIC:
    case CLICK:
    case CAPABILITIES:
        return ask_library(saved);
    default:
        return ANSWER_PASS_ON;
    }
}
