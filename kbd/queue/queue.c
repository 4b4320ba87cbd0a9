/* The queue's less common operations. */
#include "queue.h"

CLACK_RARE void clack_queue_overflow(const struct clack *kbd)
{
    CLACK_COUNT_ERROR(kbd->host, dropped_keys);
    clack_bell(kbd->host);
}

void clack_queue_flush(struct clack_queue *queue, unsigned count)
{
    queue->read_slot = (uint16_t)clack_queue_slot(queue, count);
    CLACK_STORE(queue->taken, (uint16_t)(queue->taken + count));
#ifndef CLACK_MINIMAL
    /* This tells the stream to stop its expansion. 64 bits never wrap. */
    queue->flushes++;
    CLACK_STORE(queue->has_late_move, false);
#endif
}

CLACK_RARE void clack_queue_apply_discard(struct clack_queue *queue)
{
    CLACK_EXCHANGE(queue->discard_wanted, 0);
    /* A read that was already in progress may have gone past the mark. */
    uint16_t count = (uint16_t)(CLACK_LOAD(queue->discard_mark) - queue->taken);
    clack_queue_flush(queue, count <= queue->capacity ? count : 0);
}

void clack_queue_discard(struct clack_queue *queue)
{
    CLACK_STORE(queue->discard_mark, queue->written);
    CLACK_STORE(queue->discard_wanted, 1);
    if (clack_queue_try_claim(queue))
        clack_queue_unclaim(queue);
}

bool clack_queue_take_stroke(struct clack_queue *queue, struct clack_stroke *stroke)
{
    for (; !clack_queue_is_empty(queue); clack_queue_drop_front(queue)) {
        clack_slot_unpack(clack_queue_front(queue), stroke);
        if (!(stroke->flags & CLACK_EVENT_SILENT)) {
            clack_queue_take(queue);
            return true;
        }
    }
    return false;
}
