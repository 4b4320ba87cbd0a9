/* The commands that the keyboard is due. */
#ifndef CLACK_PS2_PENDING_H
#define CLACK_PS2_PENDING_H

#include "sets.h"

#if CLACK_HAS_PS2

/* ps2->presence */
enum {
    KEYBOARD_UNASKED,
    KEYBOARD_ABSENT,
    KEYBOARD_HEARD,   /* it sends, but may obey nothing: silence is not retried */
    KEYBOARD_DOUBTED, /* it has just failed a command, and gets one more */
    KEYBOARD_ANSWERS
};

/* Writes the next byte that is due, if the controller can take it. False if none is due. */
CLACK_INTERNAL bool clack_pending_transmit(struct clack_ps2 *ps2);

/* Gives the keyboard the ID that nearly all have, without asking it. */
CLACK_INTERNAL void clack_pending_assume_id(struct clack_ps2 *ps2);

CLACK_INTERNAL void clack_pending_welcome_keyboard(struct clack_ps2 *ps2);
CLACK_INTERNAL void clack_pending_take_ack(struct clack_ps2 *ps2);
CLACK_INTERNAL void clack_pending_take_silence(struct clack_ps2 *ps2);
CLACK_INTERNAL void clack_pending_abandon(struct clack_ps2 *ps2);

#if CLACK_HAS_RAW_SETS
/* True if the byte is what a command was waiting for after its last ACK. CLACK_NONE stands for a
 * byte that was lost. */
CLACK_INTERNAL bool clack_pending_take_answer(struct clack_ps2 *ps2, int byte);
#else
#define clack_pending_take_answer(ps2, byte) false
#endif

#endif
#endif
