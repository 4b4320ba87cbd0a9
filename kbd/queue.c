/* The queue's slower operations, and its two plainest readers. */
#include "queue.h"
#include "short_cut.h"

bool clack_queue_put(struct clack_queue *queue, const struct clack_event *event)
{
    if (clack_queue_is_full(queue))
        return false;
    *clack_queue_back(queue) = *event;
    clack_queue_publish(queue);
    return true;
}

void clack_queue_overflow(struct clack *kbd)
{
    CLACK_COUNT_ERROR(kbd, dropped_keys);
    clack_bell(kbd);
}

/* Needs the claim. Counting flushes lets the stream notice one and stop its expansion. */
static void flush_events(struct clack *kbd, unsigned count)
{
    clack_queue_drop(&kbd->queue, count);
    kbd->queue.flushes++;
    if (CLACK_RECORDS(kbd))
        CLACK_STORE(((struct clack_records *)CLACK_RECORDS(kbd))->has_late_move, 0);
}

CLACK_RARE void clack_queue_apply_discard(struct clack *kbd)
{
    struct clack_queue *queue = &kbd->queue;
    CLACK_EXCHANGE(queue->discard_wanted, 0);
    /* A reader that was already at work may have gone past the mark. */
    uint16_t count = (uint16_t)(CLACK_LOAD(queue->discard_mark) - queue->taken);
    flush_events(kbd, count <= queue->capacity ? count : 0);
}

void clack_queue_discard(struct clack *kbd)
{
    CLACK_STORE(kbd->queue.discard_mark, kbd->queue.written);
    CLACK_STORE(kbd->queue.discard_wanted, 1);
    if (clack_queue_try_claim(kbd))
        clack_queue_unclaim(kbd);
}

void clack_flush(struct clack *kbd)
{
    clack_queue_open(kbd);
    flush_events(kbd, clack_queue_count(&kbd->queue));
    clack_queue_close(kbd);
}

static CLACK_RARE int32_t next_character(struct clack *kbd)
{
    int32_t character = CLACK_NONE;
    const struct clack_event *event;
    clack_queue_open(kbd);
    while ((event = clack_queue_front(&kbd->queue)) != NULL) {
        character = event->character;
        if (character != CLACK_NONE) {
            clack_queue_take(kbd, event);
            break;
        }
        clack_queue_drop_front(&kbd->queue);
    }
    clack_queue_close(kbd);
    return character;
}

int32_t clack_read_char(struct clack *kbd)
{
    int32_t character = CLACK_NONE;
    return clack_short_cut_read(kbd, false, &character) ? character : next_character(kbd);
}

void clack_event_publish(const struct clack_event *event, struct clack_event *out)
{
    *out = *event;
    if (event->flags & (CLACK_EVENT_WORD | CLACK_EVENT_RAW))
        out->modifiers = 0;
    out->flags &= CLACK_EVENT_UP | CLACK_EVENT_SILENT | CLACK_EVENT_REPEAT | CLACK_EVENT_COMPOSED;
}

bool clack_read_event(struct clack *kbd, struct clack_event *event)
{
    const struct clack_event *front;
    clack_queue_open(kbd);
    while ((front = clack_queue_front(&kbd->queue)) != NULL) {
        if (front->key != CLACK_KEY_NONE || front->character != CLACK_NONE) {
            clack_event_publish(front, event);
            clack_queue_take(kbd, front);
            break;
        }
        clack_queue_drop_front(&kbd->queue);
    }
    clack_queue_close(kbd);
    return front != NULL;
}
