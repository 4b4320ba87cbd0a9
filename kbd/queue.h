/* The one queue. The feeder only adds, and the reader only removes, so they need no lock.
 *
 * Two things break that rule: Ctrl+Break empties the queue, and repeats and mouse moves merge into
 * its last record. For those the feeder tries to take the reader's claim. It never waits for it,
 * because the reader may be the very code that it has interrupted. */
#ifndef CLACK_QUEUE_H
#define CLACK_QUEUE_H

#include "internal.h"

static inline unsigned clack_queue_count(const struct clack_queue *queue)
{
    return (uint16_t)(CLACK_LOAD(queue->written) - CLACK_LOAD(queue->taken));
}

static inline unsigned clack_queue_room(const struct clack_queue *queue)
{
    return queue->capacity - clack_queue_count(queue);
}

/* The feeder's side. Fill the slot, then publish it. */

static CLACK_HOT bool clack_queue_is_full(const struct clack_queue *queue)
{
    return (uint16_t)(queue->written - CLACK_LOAD(queue->taken)) == queue->capacity;
}

static CLACK_HOT struct clack_event *clack_queue_back(const struct clack_queue *queue)
{
    return &queue->slots[queue->write_slot];
}

static CLACK_HOT void clack_queue_publish(struct clack_queue *queue)
{
    uint16_t next = (uint16_t)(queue->write_slot + 1);
    queue->write_slot = next == queue->capacity ? 0 : next;
    CLACK_STORE(queue->written, (uint16_t)(queue->written + 1));
}

CLACK_INTERNAL bool clack_queue_put(struct clack_queue *queue, const struct clack_event *event);

/* Counts and sounds a key that found no room. */
CLACK_INTERNAL void clack_queue_overflow(struct clack *kbd);

/* Empties the queue now or, if a reader is at work, as the next read begins. */
CLACK_INTERNAL void clack_queue_discard(struct clack *kbd);

CLACK_INTERNAL void clack_queue_apply_discard(struct clack *kbd);

static inline bool clack_queue_try_claim(struct clack *kbd)
{
    if (CLACK_EXCHANGE(kbd->queue.claimed, 1))
        return false;
    if (CLACK_LOAD(kbd->queue.discard_wanted))
        clack_queue_apply_discard(kbd);
    return true;
}

static inline void clack_queue_unclaim(struct clack *kbd)
{
    CLACK_STORE(kbd->queue.claimed, 0);
}

/* The reader's side. Everything below runs between open and close. */

static inline void clack_queue_open(struct clack *kbd)
{
    clack_lock(kbd);
    while (!clack_queue_try_claim(kbd)) {
        /* Only a feeder on another CPU can hold the claim, and not for long. */
    }
}

static inline void clack_queue_close(struct clack *kbd)
{
    clack_queue_unclaim(kbd);
    clack_unlock(kbd);
}

static CLACK_HOT bool clack_queue_is_empty(const struct clack_queue *queue)
{
    return CLACK_LOAD(queue->written) == queue->taken;
}

static inline struct clack_event *clack_queue_front(const struct clack_queue *queue)
{
    return clack_queue_is_empty(queue) ? NULL : &queue->slots[queue->read_slot];
}

/* The slot of the event that has `position` others before it. */
static inline unsigned clack_queue_slot(const struct clack_queue *queue, unsigned position)
{
    unsigned slot = queue->read_slot + position;
    return slot >= queue->capacity ? slot - queue->capacity : slot;
}

static inline void clack_queue_drop(struct clack_queue *queue, unsigned count)
{
    queue->read_slot = (uint16_t)clack_queue_slot(queue, count);
    CLACK_STORE(queue->taken, (uint16_t)(queue->taken + count));
}

static CLACK_HOT void clack_queue_drop_front(struct clack_queue *queue)
{
    uint16_t next = (uint16_t)(queue->read_slot + 1);
    queue->read_slot = next == queue->capacity ? 0 : next;
    CLACK_STORE(queue->taken, (uint16_t)(queue->taken + 1));
}

/* Uses up one keystroke of the front event, which may be a record with a repeat count. */
static inline void clack_queue_take(struct clack *kbd, const struct clack_event *front)
{
    if ((front->flags & CLACK_EVENT_DETAILED) && CLACK_RECORDS(kbd)) {
        struct clack_records *records = (struct clack_records *)CLACK_RECORDS(kbd);
        struct clack_record *record = &records->details[kbd->queue.read_slot];
        if (record->type == CLACK_RECORD_KEY && record->event.key.repeat_count > 1) {
            record->event.key.repeat_count--;
            return;
        }
    }
    clack_queue_drop_front(&kbd->queue);
}

/* Copies an event for the host's eyes, without the private flags and what they stand for. */
CLACK_INTERNAL void clack_event_publish(const struct clack_event *event, struct clack_event *out);

#endif
