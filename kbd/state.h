/* Which keys are held, and the way of a key from there to the queue. */
#ifndef CLACK_STATE_H
#define CLACK_STATE_H

#include "layout.h"
#include "queue.h"
#include "repeat.h"

/* Short cuts only save time: the full way gives the same result. A build for size leaves them out.
 */
#ifdef __OPTIMIZE_SIZE__
#define CLACK_SHORT_CUTS 0
#else
#define CLACK_SHORT_CUTS 1
#endif

/* Any key going down or up. */
CLACK_INTERNAL void clack_state_key(struct clack *kbd, uint8_t key, bool down);

CLACK_INTERNAL void clack_state_release_all(struct clack *kbd);

/* The full way: modifiers, locks and special keys, then the layout, CKBD and the queue. */
CLACK_INTERNAL void clack_state_route(struct clack *kbd, uint8_t key, unsigned flags);

/* A make code for a key that is already down. */
CLACK_INTERNAL void clack_state_press_again(struct clack *kbd, uint8_t key);

/* Queues a finished event, by way of the records stage if that is at work. True if it is in. */
CLACK_INTERNAL bool clack_state_enqueue(struct clack *kbd, struct clack_event *event);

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

/* Toggles whether a key is held, if it is not already as wanted. */
static CLACK_HOT bool clack_state_mark(struct clack *kbd, uint8_t key, bool down)
{
    uint32_t word = kbd->held[key / 32];
    if ((word >> key % 32 & 1) == down)
        return false;
    CLACK_STORE(kbd->held[key / 32], word ^ (uint32_t)1 << key % 32);
    return true;
}

/* The short cut for an ordinary character. False if the key must take the full way. */
static CLACK_HOT bool clack_state_type(struct clack *kbd, uint8_t key)
{
    unsigned row = clack_layout_row(key);
    if (kbd->attention || row == CLACK_NO_ROW || kbd->level >= CLACK_LEVEL_CAPS)
        return false;
    unsigned symbol = clack_layout_cells(kbd->layout, row)[1 + kbd->level];
    struct clack_event *slot = clack_queue_free_slot(&kbd->queue);
    if (symbol == 0 || symbol >= CLACK_DEAD(0) || !slot)
        return false;
    slot->character = (int32_t)symbol;
    slot->modifiers = kbd->modifiers;
    slot->key = key;
    slot->flags = 0;
    clack_queue_publish(&kbd->queue);
    return true;
}

static CLACK_HOT void clack_state_press(struct clack *kbd, uint8_t key)
{
    if (!clack_state_mark(kbd, key, true)) {
        clack_state_press_again(kbd, key);
        return;
    }
    clack_repeat_start(kbd, key);
    if (!CLACK_SHORT_CUTS || !clack_state_type(kbd, key))
        clack_state_route(kbd, key, 0);
}

static CLACK_HOT void clack_state_release(struct clack *kbd, uint8_t key)
{
    /* Laptops send releases of keys that they never pressed. */
    if (!clack_state_mark(kbd, key, false))
        return;
    if (kbd->repeat.key == key)
        kbd->repeat.key = CLACK_KEY_NONE;
    if (!CLACK_SHORT_CUTS || kbd->attention || clack_layout_row(key) == CLACK_NO_ROW)
        clack_state_route(kbd, key, CLACK_EVENT_UP | CLACK_EVENT_SILENT);
}

#endif
