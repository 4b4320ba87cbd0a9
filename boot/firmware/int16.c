/* INT 16h. Words and flags come from the data area, since programs write there; the library does
 * the rest. */
#include "data_area.h"
#include "firmware.h"

enum {
    READ = 0x00,
    PEEK = 0x01,
    GET_FLAGS = 0x02,
    STORE = 0x05,
    ENHANCED = 0x10, /* added to the first three */

    LAST_84_KEY_SCAN = 0x84,
    FIRST_MARK = 0xE0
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

enum answer firmware_int16(struct saved_registers *saved)
{
    unsigned function = saved->ax >> 8;
    if ((function & ~ENHANCED) <= PEEK)
        return read_or_peek(saved, function);
    unsigned flags = SHIFT_FLAGS;
    if (function == GET_FLAGS) {
        saved->ax = (uint16_t)(GET_FLAGS << 8 | (flags & 0xFF));
    } else if (function == ENHANCED + GET_FLAGS) {
        saved->ax = (uint16_t)((flags & FLAGS_AS_IN_INT16) | (MODE_FLAGS & MODE_RIGHT_KEYS) << 8 |
                               (flags & FLAG_SYSRQ_HELD ? 0x8000 : 0));
    } else if (function == STORE) {
        saved->ax = (uint16_t)(STORE << 8 | !ring_put(saved->cx));
    } else {
        struct clack_registers registers = {saved->ax, saved->bx, saved->cx, false};
        clack_int16(&keyboard, &registers);
        saved->ax = registers.ax;
        saved->bx = registers.bx;
    }
    return ANSWER_DONE;
}
