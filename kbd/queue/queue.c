/* The queue's less common operations. */
#include "queue.h"

void clack_queue_overflow(const struct clack *kbd)
{
    CLACK_COUNT_ERROR(kbd->host, dropped_keys);
    clack_bell(kbd->host);
}

void clack_queue_discard(struct clack_queue *queue)
{
    CLACK_STORE(queue->discard_mark, queue->back);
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
