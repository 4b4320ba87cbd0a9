/* The half of the CKBD machine that characters drive. */
#ifndef CLACK_SEQUENCE_H
#define CLACK_SEQUENCE_H

#include "../base/stroke.h"

#if CLACK_HAS_COMPOSE

static inline void clack_compose_go(struct clack_compose *compose, unsigned state)
{
    CLACK_STORE(compose->state, (uint8_t)state);
}

/* Begins a compose sequence, as an Alt tap or the Compose key does. */
CLACK_INTERNAL void clack_sequence_begin(struct clack_compose *compose);

/* One step of the diagram for a key that types. It may change the stroke, and queue others ahead.
 */
CLACK_INTERNAL void clack_sequence_step(struct clack_compose *compose, struct clack_stroke *stroke);

#endif
#endif
