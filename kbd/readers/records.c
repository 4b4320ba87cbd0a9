/* The queue as Win32's input records, and the input mode. */
#include "../queue/records.h"

#if CLACK_HAS_RECORDS

enum {
    MODE_QUICK_EDIT = 0x040,
    MODE_AUTO_POSITION = 0x100,
    MODE_EXTENDED_BITS =
        CLACK_MODE_INSERT | MODE_QUICK_EDIT | CLACK_MODE_EXTENDED | MODE_AUTO_POSITION,
    MODE_KNOWN_BITS = CLACK_MODE_DEFAULT | CLACK_MODE_WINDOW | MODE_EXTENDED_BITS
};

static void get_record(const struct clack_records *records, unsigned slot, struct clack_record *out)
{
    struct clack_stroke stroke;
    clack_slot_unpack(&records->kbd->queue.slots[slot], &stroke);
    if (stroke.flags & CLACK_EVENT_DETAILED)
        clack_record_copy(out, &records->details[slot]);
    else
        clack_stroke_to_record(&stroke, out);
}

/* Counts up to `limit` records, and copies them if `out` is not NULL. */
static size_t walk_records(struct clack_records *records, struct clack_record *out, size_t limit,
                           bool remove)
{
    struct clack_queue *queue = &records->kbd->queue;
    size_t count = 0;
    unsigned passed = 0;
    clack_queue_open(records->kbd);
    for (unsigned queued = clack_queue_count(queue); passed < queued && count < limit; passed++) {
        unsigned slot = clack_queue_slot(queue, passed);
        if (queue->slots[slot].flags & CLACK_EVENT_SIGNAL)
            continue;
        if (out)
            get_record(records, slot, &out[count]);
        count++;
    }
    while (remove && passed-- > 0) {
        CLACK_STORE(records->were_used, true);
        queue->was_taken_from |= !(clack_queue_front(queue)->flags & CLACK_EVENT_SILENT);
        clack_queue_drop_front(queue);
    }
    if (count < limit && CLACK_LOAD(queue->has_late_move)) {
        if (out)
            clack_record_copy(&out[count], &records->late_move);
        if (remove)
            CLACK_STORE(queue->has_late_move, false);
        count++;
    }
    clack_queue_close(records->kbd);
    return count;
}

size_t clack_records_read(struct clack_records *records, struct clack_record *out, size_t limit)
{
    size_t count;
    do {
        clack_records_dispatch(records);
        count = walk_records(records, out, limit, true);
    } while (count == 0 && limit > 0 && clack_idle(records->kbd->host));
    return count;
}

size_t clack_records_peek(struct clack_records *records, struct clack_record *out, size_t limit)
{
    clack_records_dispatch(records);
    return walk_records(records, out, limit, false);
}

size_t clack_records_count(struct clack_records *records)
{
    return walk_records(records, NULL, CLACK_QUEUE_MAX + 1, false);
}

unsigned clack_records_mode(const struct clack_records *records)
{
    return CLACK_LOAD(records->mode);
}

enum clack_status clack_records_set_mode(struct clack_records *records, unsigned mode)
{
    if ((mode & ~(unsigned)MODE_KNOWN_BITS) ||
        (mode & (CLACK_MODE_LINE | CLACK_MODE_ECHO)) == CLACK_MODE_ECHO)
        return CLACK_INVALID;
    clack_lock(records->kbd->host);
    mode |= mode & MODE_EXTENDED_BITS ? CLACK_MODE_EXTENDED : records->mode & MODE_EXTENDED_BITS;
    CLACK_STORE(records->mode, (uint16_t)mode);
    clack_unlock(records->kbd->host);
    return CLACK_OK;
}

#endif
