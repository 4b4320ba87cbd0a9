/* The two plainest readers: characters, and keys. */
#include "../queue/queue.h"

int32_t clack_read_char(struct clack *kbd)
{
    struct clack_queue *queue = &kbd->queue;
    int32_t character = CLACK_NONE;
    clack_queue_open(kbd);
    for (; !clack_queue_is_empty(queue); clack_queue_drop_front(queue)) {
        character = clack_slot_character(clack_queue_front(queue));
        if (character != CLACK_NONE) {
            clack_queue_take(queue);
            break;
        }
    }
    clack_queue_close(kbd);
    return character;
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
    clack_queue_flush(&kbd->queue);
    clack_queue_close(kbd);
}
