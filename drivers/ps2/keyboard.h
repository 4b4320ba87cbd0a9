/* The keyboard on the 8042's first port. */
#ifndef CLACK_PS2_KEYBOARD_H
#define CLACK_PS2_KEYBOARD_H

#include "jobs.h"

#if CLACK_HAS_PS2

/* Far longer than the gaps inside a scan code, and shorter than any self-test. */
#define KEYBOARD_QUIET_MS 250u

/* Sorts out errors and replies. True if the byte is neither, and so belongs to a scan code. */
CLACK_INTERNAL bool clack_keyboard_screen(struct clack_ps2 *ps2, uint8_t status, uint8_t byte);

/* Whether that is needed at all. Nothing below AA is a reply, unless a command is under way. */
static CLACK_HOT bool clack_keyboard_needs_screening(const struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    return (status & (I8042_TIMEOUT | I8042_PARITY)) || ps2->presence != KEYBOARD_ANSWERS || ps2->announcements != 0 ||
           (ps2->jobs | ps2->job | ps2->asked_again) || byte == PS2_SELF_TEST_PASSED || byte >= PS2_ECHO;
}

/* Time that has passed with no byte waiting. */
CLACK_INTERNAL void clack_keyboard_age(struct clack_ps2 *ps2, unsigned elapsed_ms);

#endif
#endif
