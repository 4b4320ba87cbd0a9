/* Stopping and starting the controller's ports, for the calls that may wait. */
#ifndef CLACK_PS2_SETUP_H
#define CLACK_PS2_SETUP_H

#include "interrupt.h"

/* Turns both ports off and empties the controller, so that its own replies can be read. */
CLACK_INTERNAL bool clack_ps2_quiesce(struct clack_ps2 *ps2);

/* Writes ps2->config, which turns the ports back on. */
CLACK_INTERNAL bool clack_ps2_resume(struct clack_ps2 *ps2);

/* For after the two above: turning its port off makes an early Chromium EC forget its rate, and
 * stop scanning until it gets the keyboard's enable command. Waits for all commands. */
CLACK_INTERNAL void clack_ps2_wake_keyboard(struct clack_ps2 *ps2);

#endif
