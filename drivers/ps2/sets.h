/* Which scan set the keyboard is in, and which is wanted. Without this file's code the keyboard is
 * taken to be in set 2, the controller must translate, and nothing is probed. */
#ifndef CLACK_PS2_SETS_H
#define CLACK_PS2_SETS_H

#include "command.h"

#if CLACK_HAS_PS2 && CLACK_HAS_RAW_SETS

enum {
    HIGHEST_WANTED_SET = 3,
    SEND_SET_COMMANDS = SEND_SELECT_SET | SEND_QUERY_SET,
    SEND_PROBE = SEND_RESET | SEND_READ_ID,
    SEND_WITH_ANSWER = SEND_PROBE | SEND_QUERY_SET
};

#define clack_sets_device_set(ps2)     ((ps2)->device_set)
#define clack_sets_wanted_set(ps2)     ((ps2)->wanted_set)
#define clack_sets_are_translated(ps2) (((ps2)->config & I8042_TRANSLATE) != 0)

CLACK_INTERNAL void clack_sets_init(struct clack_ps2 *ps2);

/* Asks for a set, numbered as in struct clack_ps2_config. Its commands become pending. */
CLACK_INTERNAL void clack_sets_ask_for(struct clack_ps2 *ps2, unsigned set);

/* Afterwards: whether the keyboard stayed in set 1 or 3; and whether all is as it was asked for. */
CLACK_INTERNAL bool clack_sets_keyboard_is_stuck(const struct clack_ps2 *ps2);
CLACK_INTERNAL bool clack_sets_are_as_wanted(const struct clack_ps2 *ps2);

/* One of SEND_SET_COMMANDS is about to go. Returns its parameter. */
CLACK_INTERNAL unsigned clack_sets_begin_command(struct clack_ps2 *ps2);

/* Any command has been acknowledged in full. */
CLACK_INTERNAL void clack_sets_take_last_ack(struct clack_ps2 *ps2);

CLACK_INTERNAL void clack_sets_welcome_keyboard(struct clack_ps2 *ps2);

/* Tells the decoder which set now comes out of the controller, and releases every key. */
CLACK_INTERNAL void clack_sets_restart_decoder(struct clack_ps2 *ps2);

#elif CLACK_HAS_PS2

enum {
    HIGHEST_WANTED_SET = 0,
    SEND_SET_COMMANDS = 0,
    SEND_PROBE = 0,
    SEND_WITH_ANSWER = 0
};

#define clack_sets_device_set(ps2)        2u
#define clack_sets_wanted_set(ps2)        0u
#define clack_sets_are_translated(ps2)    true
#define clack_sets_init(ps2)              ((void)0)
#define clack_sets_ask_for(ps2, set)      ((void)0)
#define clack_sets_keyboard_is_stuck(ps2) false
#define clack_sets_are_as_wanted(ps2)     (((ps2)->config & I8042_TRANSLATE) != 0)
#define clack_sets_begin_command(ps2)     0u
#define clack_sets_take_last_ack(ps2)     ((void)0)
#define clack_sets_welcome_keyboard(ps2)  ((void)0)
#define clack_sets_restart_decoder(ps2)   clack_port_restart((ps2)->kbd, 1)

#endif
#endif
