/* The running driver, as its set-up and its mouse see it. */
#ifndef CLACK_PS2_INTERRUPT_H
#define CLACK_PS2_INTERRUPT_H

#include "keyboard.h"

/* What the mouse's handler is called for. */
enum {
    MOUSE_RECEIVE, /* the value is the status above the byte */
    MOUSE_AGE,     /* the value is milliseconds */
    MOUSE_TRANSMIT,
    MOUSE_STOP
};

/* Takes one byte, if there is one, and gives it to the device that it came from. */
CLACK_INTERNAL bool clack_ps2_receive(struct clack_ps2 *ps2);

/* The driver's struct clack_device callback. */
CLACK_INTERNAL void clack_ps2_update(struct clack_device *device, unsigned changes,
                                     unsigned elapsed_ms);

/* Polls until every command that is due has been answered or given up. */
CLACK_INTERNAL void clack_ps2_finish_commands(struct clack_ps2 *ps2);

#endif
