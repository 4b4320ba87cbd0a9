/* The one queue. The feeder only adds, and the reader only removes, so they need no lock.
 *
 * Two things break that rule: Ctrl+Break empties the queue, and repeats and mouse moves merge into
 * its last record. For those the feeder tries to take the reader's claim. It never waits for it,
 * because the reader may be the very code that it has interrupted. */
#ifndef CLACK_QUEUE_H
#define CLACK_QUEUE_H

#include "../base/stroke.h"

CLACK_INTERNAL int32_t clack_slot_character(const struct clack_event *slot);
CLACK_INTERNAL void clack_slot_unpack(const struct clack_event *slot, struct clack_stroke *stroke);

/* The records stage, if the host has one. */
#if CLACK_HAS_RECORDS
#define clack_queue_records(queue) ((queue)->records)
#else
#define clack_queue_records(queue) ((void)(queue), (struct clack_records *)NULL)
#endif

/* The records stage sees keys only while the host is listening. */
static inline struct clack_records *clack_listening_records(const struct clack_queue *queue)
{
    return CLACK_LOAD(queue->listening) ? clack_queue_records(queue) : NULL;
}

CLACK_INTERNAL unsigned clack_queue_count(const struct clack_queue *queue);
CLACK_INTERNAL unsigned clack_queue_room(const struct clack_queue *queue);

/* The number of the slot that has `earlier` events before it. */
CLACK_INTERNAL unsigned clack_queue_slot(const struct clack_queue *queue, unsigned earlier);

/* Whether anything is waiting that would be there without listening too. */
CLACK_INTERNAL bool clack_queue_has_keystroke(const struct clack_queue *queue);

/* The feeder's side */

/* The queue stage: stores a key's stroke if anyone wants it, with its click or its bell. */
CLACK_INTERNAL void clack_queue_stroke(struct clack *kbd, struct clack_stroke *stroke);

/* False if the records stage has taken a stroke, so that it needs no slot. */
CLACK_INTERNAL bool clack_queue_admits(struct clack *kbd, struct clack_stroke *stroke);

CLACK_INTERNAL bool clack_queue_is_full(const struct clack_queue *queue);

/* The number of the slot that is filled next. */
CLACK_INTERNAL unsigned clack_queue_back_slot(const struct clack_queue *queue);

/* Both are false if the queue is full. The second is for what the host stores, as if typed. */
CLACK_INTERNAL bool clack_queue_put(struct clack_queue *queue, const struct clack_stroke *stroke);
CLACK_INTERNAL bool clack_queue_insert(struct clack_queue *queue,
                                       const struct clack_stroke *stroke);

/* Counts and sounds a key that found no room. */
CLACK_INTERNAL void clack_queue_overflow(const struct clack *kbd);

CLACK_INTERNAL void clack_click(const struct clack *kbd);

/* Empties the queue now or, if a read is in progress, as the next one begins. */
CLACK_INTERNAL void clack_queue_discard(struct clack_queue *queue);

/* CKBD takes text back with Backspaces, so the reader must have that text, and nothing after it.
 * Text is whole from its beginning until a key is dropped or flushed, or the host stores one. */

#if CLACK_HAS_COMPOSE
#define clack_queue_begin_text(queue)    CLACK_STORE((queue)->text_is_whole, true)
#define clack_queue_break_text(queue)    CLACK_STORE((queue)->text_is_whole, false)
#define clack_queue_text_is_whole(queue) CLACK_LOAD((queue)->text_is_whole)
#else
#define clack_queue_break_text(queue) ((void)0)
#endif

CLACK_INTERNAL bool clack_queue_try_claim(struct clack_queue *queue);
CLACK_INTERNAL void clack_queue_unclaim(struct clack_queue *queue);

/* The reader's side. Everything below runs between open and close. */

CLACK_INTERNAL void clack_queue_open(struct clack *kbd);
CLACK_INTERNAL void clack_queue_close(struct clack *kbd);

CLACK_INTERNAL bool clack_queue_is_empty(const struct clack_queue *queue);
CLACK_INTERNAL const struct clack_event *clack_queue_front(const struct clack_queue *queue);
CLACK_INTERNAL void clack_queue_drop_front(struct clack_queue *queue);

/* Uses up one keystroke of the front event, which may be a record with a repeat count. */
CLACK_INTERNAL void clack_queue_take(struct clack_queue *queue);

/* Takes the next keystroke that is not silent. False if there is none. */
CLACK_INTERNAL bool clack_queue_take_stroke(struct clack_queue *queue, struct clack_stroke *stroke);

/* Drops every event. */
CLACK_INTERNAL void clack_queue_flush(struct clack_queue *queue);

#endif
