/* The keyboard on the 8042's first port. */
#ifndef CLACK_PS2_KEYBOARD_H
#define CLACK_PS2_KEYBOARD_H

#include "jobs.h"

#if CLACK_HAS_PS2

/* Far longer than the gaps inside a scan code, and shorter than any self-test. */
#define KEYBOARD_QUIET_MS 250u

/* Sorts out errors and replies. True if the byte is neither, and so belongs to a scan code. */
CLACK_INTERNAL bool clack_keyboard_screen(struct clack_ps2 *ps2, uint8_t status, uint8_t byte);

/* That can be skipped if the keyboard is just typing and the byte cannot be a reply. */
static inline bool clack_keyboard_is_just_typing(const struct clack_ps2 *ps2, uint8_t status)
{
    const unsigned flags = I8042_BYTE_WAITING | I8042_FROM_MOUSE | I8042_TIMEOUT | I8042_PARITY;
    return (status & flags) == I8042_BYTE_WAITING && ps2->presence == KEYBOARD_ANSWERS &&
           !(ps2->jobs | ps2->job | ps2->asked_again | ps2->announcements | CLACK_MOUSE_BUSY(ps2));
}

static inline bool clack_keyboard_may_be_reply(const struct clack_ps2 *ps2, uint8_t byte)
{
    if (byte != PS2_SELF_TEST_PASSED)
        return byte >= PS2_ECHO;
    return ps2->quiet_ms >= KEYBOARD_QUIET_MS || !clack_port_is_release(ps2->kbd, byte);
}

/* Time that has passed with no byte waiting. */
CLACK_INTERNAL void clack_keyboard_age(struct clack_ps2 *ps2, unsigned elapsed_ms);

#endif
#endif
