/* Typematic repeat. */
#ifndef CLACK_REPEAT_H
#define CLACK_REPEAT_H

#include "internal.h"

/* The keyboard's own encoding: the delay in bits 6 and 5, the rate below. */
#define CLACK_TYPEMATIC_DEFAULT 0x2Bu /* 500 ms, 10.9 a second */

#define CLACK_REPEAT_STOPPED 0xFFu /* in `count` */

/* As on a real keyboard, only the last key pressed repeats. */
static CLACK_HOT void clack_repeat_start(struct clack *kbd, uint8_t key)
{
    kbd->repeat.waited = 0;
    kbd->repeat.silence_ms = 0;
    kbd->repeat.key = key;
    kbd->repeat.count = 0;
}

static CLACK_HOT void clack_repeat_release(struct clack *kbd, uint8_t key)
{
    if (kbd->repeat.key == key)
        kbd->repeat.key = CLACK_KEY_NONE;
}

/* The key stays down, but repeats no more. */
static inline void clack_repeat_stop(struct clack *kbd)
{
    kbd->repeat.count = CLACK_REPEAT_STOPPED;
}

CLACK_INTERNAL bool clack_key_repeats(const struct clack *kbd, uint8_t key);
CLACK_INTERNAL void clack_repeat_tick(struct clack *kbd, unsigned elapsed_ms);
CLACK_INTERNAL void clack_repeat_from_keyboard(struct clack *kbd);
CLACK_INTERNAL void clack_repeat_set_typematic(struct clack *kbd, unsigned typematic);

/* For callers that hold the lock. */
CLACK_INTERNAL unsigned clack_repeat_delay_ms(const struct clack *kbd);
CLACK_INTERNAL unsigned clack_repeat_period_ms(const struct clack *kbd);
CLACK_INTERNAL void clack_repeat_set_times(struct clack *kbd, unsigned delay_ms,
                                           unsigned period_ms);

#endif
