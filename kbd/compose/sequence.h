/* The half of the CKBD machine that characters drive. */
#ifndef CLACK_SEQUENCE_H
#define CLACK_SEQUENCE_H

#include "../base/stroke.h"

static inline void clack_compose_go(struct clack_compose *compose, unsigned state)
{
    CLACK_STORE(compose->state, (uint8_t)state);
}

/* Begins a compose sequence, as an Alt tap or the Compose key does. */
CLACK_INTERNAL void clack_sequence_begin(struct clack_compose *compose,
                                         const struct clack_stroke *stroke);

/* Goes to Normal, with nothing stored. */
CLACK_INTERNAL void clack_sequence_end(struct clack_compose *compose);

/* The state that a key meets. Extkey is never stored: it is Normal while Ctrl is down. */
CLACK_INTERNAL enum clack_compose_state clack_sequence_state(const struct clack_compose *compose,
                                                             unsigned modifiers);

/* One step for a key that types. It may change the stroke, and queue others ahead of it. */
CLACK_INTERNAL void clack_sequence_step(struct clack_compose *compose, struct clack_stroke *stroke);

#endif
