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
#define CLACK_SLOT_SYMBOL        0x1FFFFFu /* all ones for none */
#define CLACK_SLOT_TYPES_NOTHING 0x200000u
#define CLACK_SLOT_LEGEND_SHIFT  22

static inline void clack_slot_pack(struct clack_event *slot, const struct clack_stroke *stroke)
{
    uint32_t symbol = stroke->character >= 0
                          ? (uint32_t)stroke->character
                          : (stroke->symbol & CLACK_SLOT_SYMBOL) | CLACK_SLOT_TYPES_NOTHING;
    slot->character = (int32_t)(symbol | (uint32_t)stroke->legend << CLACK_SLOT_LEGEND_SHIFT);
    slot->modifiers = stroke->modifiers;
    slot->key = stroke->key;
    slot->flags = stroke->flags;
}

static inline bool clack_slot_types(const struct clack_event *slot)
{
    return !(slot->character & CLACK_SLOT_TYPES_NOTHING);
}

static inline int32_t clack_slot_character(const struct clack_event *slot)
{
    return clack_slot_types(slot) ? (int32_t)(slot->character & CLACK_SLOT_SYMBOL) : CLACK_NONE;
}

static inline void clack_slot_unpack(const struct clack_event *slot, struct clack_stroke *stroke)
{
    uint32_t symbol = slot->character & CLACK_SLOT_SYMBOL;
    stroke->character = clack_slot_character(slot);
    stroke->symbol = symbol == CLACK_SLOT_SYMBOL ? CLACK_NONE : (int32_t)symbol;
    stroke->modifiers = slot->modifiers;
    stroke->key = slot->key;
    stroke->flags = slot->flags;
    stroke->legend = (uint8_t)(slot->character >> CLACK_SLOT_LEGEND_SHIFT);
}

/* A position is a slot's number and a lap bit, which flips at each wrap. So the same slot means
 * empty on the same lap, and full on the other. */
#define CLACK_QUEUE_LAP 0x8000u

static inline unsigned clack_slot_of(unsigned position)
{
    return position % CLACK_QUEUE_LAP;
}

static inline uint16_t clack_queue_next(const struct clack_queue *queue, unsigned position)
{
    if (clack_slot_of(position) + 1 == queue->capacity)
        return ~position & CLACK_QUEUE_LAP;
    return (uint16_t)(position + 1);
}

/* How many events lie between the front and a position. */
static inline unsigned clack_queue_distance(const struct clack_queue *queue, unsigned position)
{
    unsigned front = CLACK_LOAD(queue->front);
    return clack_slot_of(position) - clack_slot_of(front) +
           ((position ^ front) & CLACK_QUEUE_LAP ? queue->capacity : 0);
}

static inline unsigned clack_queue_count(const struct clack_queue *queue)
{
    return clack_queue_distance(queue, CLACK_LOAD(queue->back));
}

static inline unsigned clack_queue_room(const struct clack_queue *queue)
{
    return queue->capacity - clack_queue_count(queue);
}

/* The records stage, if the host has one. */
static inline struct clack_records *clack_queue_records(const struct clack_queue *queue)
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

static inline bool clack_queue_is_full(const struct clack_queue *queue)
{
    return (queue->back ^ CLACK_LOAD(queue->front)) == CLACK_QUEUE_LAP;
}

/* False if the queue is full. */
static inline bool clack_queue_put(struct clack_queue *queue, const struct clack_stroke *stroke)
{
    unsigned back = queue->back;
    if (clack_queue_is_full(queue))
        return false;
    uint16_t next = clack_queue_next(queue, back);
    clack_slot_pack(&queue->slots[clack_slot_of(back)], stroke);
    /* Last, so that the reader never sees half a slot. */
    CLACK_STORE(queue->back, next);
    return true;
}

/* Counts and sounds a key that found no room. */
CLACK_INTERNAL void clack_queue_overflow(const struct clack *kbd);

static inline void clack_click(const struct clack *kbd)
{
    if (kbd->queue.click)
        clack_sound(kbd->host, 4000, 5);
}

/* False if the records stage has taken a key, so that it needs no slot. */
static inline bool clack_queue_admits(struct clack *kbd, struct clack_stroke *stroke)
{
    struct clack_records *records = clack_listening_records(&kbd->queue);
    return !records || records->admit(records, stroke);
}

/* Queues a key, with its click or its bell. */
static inline void clack_queue_keystroke(struct clack *kbd, const struct clack_stroke *stroke)
{
    if (!clack_queue_put(&kbd->queue, stroke))
        clack_queue_overflow(kbd);
    else if (!(stroke->flags & CLACK_EVENT_SILENT))
        clack_click(kbd);
}

/* Empties the queue now or, if a read is in progress, as the next one begins. */
CLACK_INTERNAL void clack_queue_discard(struct clack_queue *queue);

/* The slot of the event that has `earlier` others before it. */
static inline unsigned clack_queue_slot(const struct clack_queue *queue, unsigned earlier)
{
    unsigned slot = clack_slot_of(queue->front) + earlier;
    return slot >= queue->capacity ? slot - queue->capacity : slot;
}

/* The next two need the claim. They are inline so that a read calls no function. */

static inline void clack_queue_flush(struct clack_queue *queue, unsigned up_to)
{
    CLACK_STORE(queue->front, (uint16_t)up_to);
#ifndef CLACK_MINIMAL
    /* This tells the stream to stop its expansion. 64 bits never wrap. */
    queue->flushes++;
    CLACK_STORE(queue->has_late_move, false);
#endif
}

static inline void clack_queue_apply_discard(struct clack_queue *queue)
{
    CLACK_EXCHANGE(queue->discard_wanted, 0);
    /* A read that was already in progress may have gone past the mark. */
    unsigned mark = CLACK_LOAD(queue->discard_mark);
    clack_queue_flush(
        queue, clack_queue_distance(queue, mark) <= clack_queue_count(queue) ? mark : queue->front);
}

static inline bool clack_queue_try_claim(struct clack_queue *queue)
{
    if (CLACK_EXCHANGE(queue->claimed, 1))
        return false;
    if (CLACK_LOAD(queue->discard_wanted))
        clack_queue_apply_discard(queue);
    return true;
}

static inline void clack_queue_unclaim(struct clack_queue *queue)
{
    CLACK_STORE(queue->claimed, 0);
}

/* The reader's side. Everything below runs between open and close. */

static inline void clack_queue_claim(struct clack_queue *queue)
{
    while (!clack_queue_try_claim(queue)) {
        /* Only a feeder on another CPU can hold the claim, and not for long. */
    }
}

static inline void clack_queue_open(struct clack *kbd)
{
    clack_lock(kbd->host);
    clack_queue_claim(&kbd->queue);
}

static inline void clack_queue_close(struct clack *kbd)
{
    clack_queue_unclaim(&kbd->queue);
    clack_unlock(kbd->host);
}

static inline bool clack_queue_is_empty(const struct clack_queue *queue)
{
    return CLACK_LOAD(queue->back) == queue->front;
}

static inline const struct clack_event *clack_queue_front(const struct clack_queue *queue)
{
    return &queue->slots[clack_slot_of(queue->front)];
}

static inline void clack_queue_drop_front(struct clack_queue *queue)
{
    CLACK_STORE(queue->front, clack_queue_next(queue, queue->front));
}

/* Uses up one keystroke of the front event, which may be a record with a repeat count. */
static inline void clack_queue_take(struct clack_queue *queue)
{
    if (CLACK_HAS_RECORDS && (clack_queue_front(queue)->flags & CLACK_EVENT_DETAILED)) {
        struct clack_record *record =
            &clack_queue_records(queue)->details[clack_slot_of(queue->front)];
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
