/* The one queue. The feeder only adds, and the reader only removes, so they need no lock.
 *
 * Two things break that rule: Ctrl+Break empties the queue, and repeats and mouse moves merge into
 * its last record. For those the feeder tries to take the reader's claim. It never waits for it,
 * because the reader may be the very code that it has interrupted. */
#ifndef CLACK_QUEUE_H
#define CLACK_QUEUE_H

#include "../base/stroke.h"

/* A slot holds all that a reader needs, so a later change of layout cannot change its meaning. To
 * keep it at 8 bytes, its `character` holds three things. */
#define CLACK_SLOT_SYMBOL       0x1FFFFFu /* all ones for none */
#define CLACK_SLOT_TYPES_NOTHING 0x200000u
#define CLACK_SLOT_LEGEND_SHIFT 22

static CLACK_HOT void clack_slot_pack(struct clack_event *slot, const struct clack_stroke *stroke)
{
    uint32_t symbol = stroke->character >= 0 ? (uint32_t)stroke->character
                                             : (stroke->symbol & CLACK_SLOT_SYMBOL) | CLACK_SLOT_TYPES_NOTHING;
    slot->character = (int32_t)(symbol | (uint32_t)stroke->legend << CLACK_SLOT_LEGEND_SHIFT);
    slot->modifiers = stroke->modifiers;
    slot->key = stroke->key;
    slot->flags = stroke->flags;
}

static CLACK_HOT int32_t clack_slot_character(const struct clack_event *slot)
{
    return slot->character & CLACK_SLOT_TYPES_NOTHING ? CLACK_NONE
                                                      : (int32_t)(slot->character & CLACK_SLOT_SYMBOL);
}

static CLACK_HOT void clack_slot_unpack(const struct clack_event *slot, struct clack_stroke *stroke)
{
    uint32_t symbol = slot->character & CLACK_SLOT_SYMBOL;
    stroke->character = clack_slot_character(slot);
    stroke->symbol = symbol == CLACK_SLOT_SYMBOL ? CLACK_NONE : (int32_t)symbol;
    stroke->modifiers = slot->modifiers;
    stroke->key = slot->key;
    stroke->flags = slot->flags;
    stroke->legend = (uint8_t)(slot->character >> CLACK_SLOT_LEGEND_SHIFT);
}

static inline unsigned clack_queue_count(const struct clack_queue *queue)
{
    return (uint16_t)(CLACK_LOAD(queue->written) - CLACK_LOAD(queue->taken));
}

static inline unsigned clack_queue_room(const struct clack_queue *queue)
{
    return queue->capacity - clack_queue_count(queue);
}

/* The records stage, if the host has one. */
static CLACK_HOT struct clack_records *clack_queue_records(const struct clack_queue *queue)
{
#if CLACK_HAS_RECORDS
    return queue->records;
#else
    (void)queue;
    return NULL;
#endif
}

/* The records stage sees keys only while the host is listening. */
static inline struct clack_records *clack_listening_records(const struct clack_queue *queue)
{
    return CLACK_LOAD(queue->listening) ? clack_queue_records(queue) : NULL;
}

/* The feeder's side */

/* False if the queue is full. */
static CLACK_HOT bool clack_queue_put(struct clack_queue *queue, const struct clack_stroke *stroke)
{
    unsigned written = queue->written;
    unsigned slot = queue->write_slot;
    if ((uint16_t)(written - CLACK_LOAD(queue->taken)) == queue->capacity)
        return false;
    queue->write_slot = (uint16_t)(slot + 1 == queue->capacity ? 0 : slot + 1);
    clack_slot_pack(&queue->slots[slot], stroke);
    /* Last, so that the reader never sees half a slot. */
    CLACK_STORE(queue->written, (uint16_t)(written + 1));
    return true;
}

/* Counts and sounds a key that found no room. */
CLACK_INTERNAL void clack_queue_overflow(const struct clack *kbd);

static inline void clack_click(const struct clack *kbd)
{
    if (kbd->queue.click)
        clack_sound(kbd->host, 4000, 5);
}

/* Queues a key, or drops it if it types nothing and nobody is listening. True if it took a slot. */
static CLACK_HOT bool clack_queue_add(struct clack *kbd, struct clack_stroke *stroke)
{
    struct clack_queue *queue = &kbd->queue;
    struct clack_records *records = clack_queue_records(queue);
    if (queue->listening ? records && !records->admit(records, stroke)
                         : stroke->flags & CLACK_EVENT_SILENT)
        return false;
    if (clack_queue_put(queue, stroke))
        return true;
    clack_queue_overflow(kbd);
    return false;
}

/* Empties the queue now or, if a read is in progress, as the next one begins. */
CLACK_INTERNAL void clack_queue_discard(struct clack_queue *queue);

/* Both need the claim. */
CLACK_INTERNAL void clack_queue_apply_discard(struct clack_queue *queue);
CLACK_INTERNAL void clack_queue_flush(struct clack_queue *queue, unsigned count);

static CLACK_HOT bool clack_queue_try_claim(struct clack_queue *queue)
{
    if (CLACK_EXCHANGE(queue->claimed, 1))
        return false;
    if (CLACK_LOAD(queue->discard_wanted))
        clack_queue_apply_discard(queue);
    return true;
}

static CLACK_HOT void clack_queue_unclaim(struct clack_queue *queue)
{
    CLACK_STORE(queue->claimed, 0);
}

/* The reader's side. Everything below runs between open and close. */

static CLACK_HOT void clack_queue_open(struct clack *kbd)
{
    clack_lock(kbd->host);
    while (!clack_queue_try_claim(&kbd->queue)) {
        /* Only a feeder on another CPU can hold the claim, and not for long. */
    }
}

static CLACK_HOT void clack_queue_close(struct clack *kbd)
{
    clack_queue_unclaim(&kbd->queue);
    clack_unlock(kbd->host);
}

static CLACK_HOT bool clack_queue_is_empty(const struct clack_queue *queue)
{
    return CLACK_LOAD(queue->written) == queue->taken;
}

static CLACK_HOT const struct clack_event *clack_queue_front(const struct clack_queue *queue)
{
    return &queue->slots[queue->read_slot];
}

/* The slot of the event that has `position` others before it. */
static inline unsigned clack_queue_slot(const struct clack_queue *queue, unsigned position)
{
    unsigned slot = queue->read_slot + position;
    return slot >= queue->capacity ? slot - queue->capacity : slot;
}

static CLACK_HOT void clack_queue_drop_front(struct clack_queue *queue)
{
    uint16_t next = (uint16_t)(queue->read_slot + 1);
    queue->read_slot = next == queue->capacity ? 0 : next;
    CLACK_STORE(queue->taken, (uint16_t)(queue->taken + 1));
}

/* Uses up one keystroke of the front event, which may be a record with a repeat count. */
static CLACK_HOT void clack_queue_take(struct clack_queue *queue)
{
    if (CLACK_HAS_RECORDS && (clack_queue_front(queue)->flags & CLACK_EVENT_DETAILED)) {
        struct clack_record *record = &clack_queue_records(queue)->details[queue->read_slot];
        if (record->type == CLACK_RECORD_KEY && record->event.key.repeat_count > 1) {
            record->event.key.repeat_count--;
            return;
        }
    }
    clack_queue_drop_front(queue);
}

/* Takes the next keystroke that is not silent. False if there is none. */
CLACK_INTERNAL bool clack_queue_take_stroke(struct clack_queue *queue, struct clack_stroke *stroke);

#endif
