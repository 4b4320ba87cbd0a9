/* The keyboard on the 8042's first port. */
#ifndef CLACK_PS2_KEYBOARD_H
#define CLACK_PS2_KEYBOARD_H

#include "pending.h"

/* Sorts out errors and replies. True if the byte is neither, and so belongs to a scan code. */
CLACK_INTERNAL bool clack_keyboard_screen(struct clack_ps2 *ps2, uint8_t status, uint8_t byte);

/* Time that has passed with no byte waiting. */
CLACK_INTERNAL void clack_keyboard_age(struct clack_ps2 *ps2, unsigned elapsed_ms);

#endif
