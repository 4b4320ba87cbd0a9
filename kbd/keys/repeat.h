/* Typematic repeat. */
#ifndef CLACK_REPEAT_H
#define CLACK_REPEAT_H

#include "../base/build.h"

/* The keyboard's own encoding: the delay in bits 6 and 5, the rate below. */
#define CLACK_TYPEMATIC_DEFAULT 0x2Bu /* 500 ms, 10.9 a second */

/* As on a real keyboard, only the last key pressed repeats. */
CLACK_INTERNAL void clack_repeat_start(struct clack *kbd, struct clack_source *source,
                                       const struct clack_held_key *held);

CLACK_INTERNAL void clack_repeat_note_release(struct clack_source *source, unsigned place);

/* A source has sent a key that is down. Takes that as the keyboard's own repeat, or returns false
 * if it is a new press. */
CLACK_INTERNAL bool clack_repeat_from_keyboard(struct clack *kbd, struct clack_source *source,
                                               const struct clack_held_key *held);

CLACK_INTERNAL void clack_repeat_tick(struct clack *kbd, unsigned elapsed_ms);

CLACK_INTERNAL void clack_repeat_set_typematic(struct clack *kbd, unsigned typematic);
CLACK_INTERNAL unsigned clack_repeat_delay_ms(const struct clack *kbd);
CLACK_INTERNAL unsigned clack_repeat_period_ms(const struct clack *kbd);
CLACK_INTERNAL void clack_repeat_set_times(struct clack *kbd, unsigned delay_ms,
                                           unsigned period_ms);

#endif
