/* Which keys are held, and the way of a key from there to the queue. */
#ifndef CLACK_STATE_H
#define CLACK_STATE_H

#include "layout.h"
#include "queue.h"
#include "repeat.h"

/* Any key going down or up. */
CLACK_INTERNAL void clack_state_key(struct clack *kbd, uint8_t key, bool down);

CLACK_INTERNAL void clack_state_release_all(struct clack *kbd);

/* For a marked key: modifiers, locks and special keys, then the layout, CKBD and the queue. */
CLACK_INTERNAL void clack_state_route(struct clack *kbd, uint8_t key, unsigned flags);

/* The last two of those steps: CKBD, then the queue and the click. */
CLACK_INTERNAL void clack_state_deliver(struct clack *kbd, struct clack_event *event);

/* Queues a finished event, by way of the records stage if that is at work. */
CLACK_INTERNAL void clack_state_enqueue(struct clack *kbd, struct clack_event *event);

/* Starts a pause, unless the host could not hear of it. */
CLACK_INTERNAL bool clack_state_pause(struct clack *kbd);

/* Stores the modifiers, and works out what follows from them on the current layout. */
CLACK_INTERNAL void clack_state_set_modifiers(struct clack *kbd, unsigned modifiers);

/* The CLACK_MOD_ bit that a key holds down or toggles, or 0. */
CLACK_INTERNAL unsigned clack_modifier_of(uint8_t key);

/* Drops a half-typed compose sequence. */
static inline void clack_interrupt_compose(struct clack *kbd)
{
    if (CLACK_COMPOSE(kbd))
        CLACK_COMPOSE(kbd)->handle(CLACK_COMPOSE(kbd), NULL);
}

static inline bool clack_state_is_held(const struct clack *kbd, uint8_t key)
{
    return CLACK_LOAD(kbd->held[key / 32]) >> key % 32 & 1;
}

/* Notes a key as held or not. False if it already was. */
static CLACK_HOT bool clack_state_mark(struct clack *kbd, unsigned key, bool down)
{
    uint32_t *word = &kbd->held[(size_t)key / 32];
    uint32_t before = *word;
    uint32_t after = down ? before | (uint32_t)1 << key % 32 : before & ~((uint32_t)1 << key % 32);
    CLACK_STORE(*word, after);
    return after != before;
}

#endif
