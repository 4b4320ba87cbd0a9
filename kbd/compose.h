/* The CKBD machine's two halves: what Alt does, and what characters do. */
#ifndef CLACK_COMPOSE_INTERNAL_H
#define CLACK_COMPOSE_INTERNAL_H

#include "compose_table.h"
#include "state.h"

#if CLACK_HAS_COMPOSE

static inline void clack_compose_go(struct clack_compose *compose, unsigned state)
{
    CLACK_STORE(compose->state, (uint8_t)state);
}

static inline void clack_compose_swallow(struct clack_event *event)
{
    event->character = CLACK_NONE;
    event->flags |= CLACK_EVENT_SILENT;
}

/* Begins a compose sequence, as an Alt tap or the Compose key does. */
CLACK_INTERNAL void clack_sequence_begin(struct clack_compose *compose);

/* One step of the diagram for a key that types. It may change the event, and queue others ahead. */
CLACK_INTERNAL void clack_sequence_step(struct clack_compose *compose, struct clack_event *event);

#endif
#endif
