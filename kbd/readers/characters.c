/* The two plainest readers: characters, and keys. */
#include "../queue/queue.h"

static int32_t take_character(struct clack_queue *queue)
{
    for (; !clack_queue_is_empty(queue); clack_queue_drop_front(queue)) {
        const struct clack_event *front = clack_queue_front(queue);
        if (clack_slot_types(front)) {
            int32_t character = clack_slot_character(front);
            clack_queue_take(queue);
            return character;
        }
    }
    return CLACK_NONE;
}

static int32_t read_character(struct clack_queue *queue)
{
    clack_queue_claim(queue);
    int32_t character = take_character(queue);
    clack_queue_unclaim(queue);
    return character;
}

/* Apart, so that a host with no lock does not save registers for the unlock. */
static int32_t read_character_locked(struct clack *kbd)
{
    kbd->host->lock(kbd->host->context);
    int32_t character = read_character(&kbd->queue);
    kbd->host->unlock(kbd->host->context);
    return character;
}

int32_t clack_read_char(struct clack *kbd)
{
    return kbd->host->lock ? read_character_locked(kbd) : read_character(&kbd->queue);
}

bool clack_read_event(struct clack *kbd, struct clack_event *event)
{
    struct clack_queue *queue = &kbd->queue;
    bool found = false;
    clack_queue_open(kbd);
    while (!found && !clack_queue_is_empty(queue)) {
        struct clack_stroke stroke;
        clack_slot_unpack(clack_queue_front(queue), &stroke);
        found = stroke.key != CLACK_KEY_NONE || stroke.character != CLACK_NONE;
        if (!found) {
            clack_queue_drop_front(queue);
            continue;
        }
        event->character = stroke.character;
        event->modifiers = (uint16_t)clack_stroke_modifiers(&stroke);
        event->key = stroke.key;
        event->flags = stroke.flags & CLACK_EVENT_PUBLIC;
        clack_queue_take(queue);
    }
    clack_queue_close(kbd);
    return found;
}

void clack_flush(struct clack *kbd)
{
    clack_queue_open(kbd);
    clack_queue_flush(&kbd->queue, CLACK_LOAD(kbd->queue.back));
    clack_queue_close(kbd);
}
