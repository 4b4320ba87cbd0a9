/* Keys that do more than type a character. */
#ifndef CLACK_SPECIAL_H
#define CLACK_SPECIAL_H

#include "state.h"

/* Does what the key does, and fills in what it types. False if it goes no further. */
CLACK_INTERNAL bool clack_special_press(struct clack *kbd, unsigned place,
                                        struct clack_stroke *stroke);
CLACK_INTERNAL void clack_special_release(struct clack *kbd, unsigned place,
                                          struct clack_stroke *stroke);

static inline bool clack_special_wants_every_key(const struct clack *kbd)
{
#if CLACK_HAS_REMAPPING
    return kbd->keys.watched &&
           (kbd->keys.paused | kbd->keys.row_key_is_taken | kbd->keys.levels_latched);
#else
    return kbd->keys.paused;
#endif
}

static inline bool clack_takes_ctrl_alt(const struct clack_stroke *stroke)
{
    if (stroke->character == CLACK_NONE)
        return !(stroke->flags & CLACK_EVENT_SILENT) && clack_layout_row(stroke->key) != 0;
    return stroke->character != CLACK_SYMBOL_COMPOSE;
}

/* Starts a pause, unless the host could not hear of it or wants none. */
CLACK_INTERNAL bool clack_special_pause(struct clack *kbd);

/* Ends a pause, a latch and a half-typed compose sequence. */
CLACK_INTERNAL void clack_special_cancel(struct clack *kbd);

/* Whether a held key types again and again. */
CLACK_INTERNAL bool clack_key_repeats(const struct clack *kbd, unsigned place);

#endif
