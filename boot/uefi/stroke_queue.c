/* A ring of UEFI keystrokes. A slot is wiped when it is taken: it may be part of a passphrase, and
 * the operating system inherits this memory. */
#include "stroke_queue.h"
#include "keystrokes.h"

static void drop_front(struct stroke_queue *queue)
{
    queue->slots[queue->front] = (EFI_KEY_DATA){0};
    queue->front = (queue->front + 1) % STROKE_QUEUE_SIZE;
    queue->count--;
}

void stroke_queue_put(struct stroke_queue *queue, const EFI_KEY_DATA *stroke)
{
    if (queue->count == STROKE_QUEUE_SIZE)
        drop_front(queue);
    queue->slots[(queue->front + queue->count++) % STROKE_QUEUE_SIZE] = *stroke;
}

bool stroke_queue_take(struct stroke_queue *queue, EFI_KEY_DATA *stroke)
{
    if (queue->count == 0)
        return false;
    *stroke = queue->slots[queue->front];
    drop_front(queue);
    return true;
}

bool stroke_queue_skip_partial(struct stroke_queue *queue)
{
    while (queue->count > 0 && is_partial(&queue->slots[queue->front]))
        drop_front(queue);
    return queue->count > 0;
}

bool stroke_queue_has_whole(const struct stroke_queue *queue)
{
    for (size_t i = 0; i < queue->count; i++) {
        if (!is_partial(&queue->slots[(queue->front + i) % STROKE_QUEUE_SIZE]))
            return true;
    }
    return false;
}

void stroke_queue_clear(struct stroke_queue *queue)
{
    while (queue->count > 0)
        drop_front(queue);
}
