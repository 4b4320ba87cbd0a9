/* Input records in the one queue.
 *
 * A typed key stays a plain event, and becomes a record only when it is read. What an event cannot
 * hold (a mouse record, a written record, a repeat count) goes in the same slot of `details`. */
#include "records.h"

#if CLACK_HAS_RECORDS

enum {
    MODE_DEFAULT = CLACK_MODE_PROCESSED | CLACK_MODE_LINE | CLACK_MODE_ECHO | CLACK_MODE_MOUSE,
    MODE_QUICK_EDIT = 0x040,
    MODE_AUTO_POSITION = 0x100,
    MODE_EXTENDED_BITS =
        CLACK_MODE_INSERT | MODE_QUICK_EDIT | CLACK_MODE_EXTENDED | MODE_AUTO_POSITION,
    MODE_KNOWN_BITS = MODE_DEFAULT | CLACK_MODE_WINDOW | MODE_EXTENDED_BITS
};

static void copy_record(struct clack_record *to, const struct clack_record *from)
{
    /* In two pieces, because some compilers call memcpy for anything over 16 bytes. */
    to->type = from->type;
    to->event = from->event;
}

static void get_record(const struct clack_records *records, unsigned slot, struct clack_record *out)
{
    const struct clack_event *event = &records->kbd->queue.slots[slot];
    if (event->flags & CLACK_EVENT_DETAILED)
        copy_record(out, &records->details[slot]);
    else
        clack_event_to_record(records->kbd, event, out);
}

static bool put_record(struct clack_records *records, const struct clack_record *record)
{
    struct clack_queue *queue = &records->kbd->queue;
    if (clack_queue_is_full(queue))
        return false;
    struct clack_event *slot = clack_queue_back(queue);
    clack_record_to_event(records, record, slot);
    slot->flags |= CLACK_EVENT_DETAILED;
    copy_record(&records->details[queue->write_slot], record);
    clack_queue_publish(queue);
    return true;
}

static bool is_move(const struct clack_record *record)
{
    return record->type == CLACK_RECORD_MOUSE && record->event.mouse.flags == CLACK_MOUSE_MOVED;
}

static bool is_press(const struct clack_record *record)
{
    return record->type == CLACK_RECORD_KEY && record->event.key.down &&
           clack_is_unicode(record->event.key.character);
}

static bool merge_into(struct clack_record *last, const struct clack_record *record)
{
    if (is_move(last) && is_move(record)) {
        last->event.mouse.position = record->event.mouse.position;
        return true;
    }
    struct clack_key_record *old = &last->event.key;
    const struct clack_key_record *key = &record->event.key;
    if (!is_press(last) || !is_press(record) || old->scan_code != key->scan_code ||
        old->character != key->character || old->control_state != key->control_state)
        return false;
    unsigned count = old->repeat_count + key->repeat_count;
    old->repeat_count = (uint16_t)(count > 0xFFFF ? 0xFFFF : count);
    return true;
}

static bool merge_with_last(struct clack_records *records, const struct clack_record *record)
{
    struct clack *kbd = records->kbd;
    if (!clack_queue_try_claim(kbd))
        return false;
    bool merged = false;
    unsigned count = clack_queue_count(&kbd->queue);
    if (count > 0) {
        unsigned slot = clack_queue_slot(&kbd->queue, count - 1);
        struct clack_event *last = &kbd->queue.slots[slot];
        if (!(last->flags & CLACK_EVENT_DETAILED) && record->type == CLACK_RECORD_KEY) {
            clack_event_to_record(kbd, last, &records->details[slot]);
            last->flags |= CLACK_EVENT_DETAILED;
        }
        merged =
            (last->flags & CLACK_EVENT_DETAILED) && merge_into(&records->details[slot], record);
    }
    clack_queue_unclaim(kbd);
    return merged;
}

/* Whether the queue is less than one `parts`th full. */
static bool is_below(const struct clack_queue *queue, unsigned parts)
{
    return clack_queue_count(queue) * parts < queue->capacity;
}

void clack_records_post_mouse(struct clack_records *records, const struct clack_record *record)
{
    struct clack *kbd = records->kbd;
    if (!(records->mode & CLACK_MODE_MOUSE))
        return;
    bool move = is_move(record);
    if ((move && merge_with_last(records, record)) ||
        (is_below(&kbd->queue, move ? 4 : 2) && put_record(records, record))) {
        CLACK_STORE(records->has_late_move, 0);
    } else if (!move) {
        CLACK_COUNT_ERROR(kbd, dropped_clicks);
    } else if (clack_queue_try_claim(kbd)) {
        copy_record(&records->late_move, record);
        CLACK_STORE(records->has_late_move, 1);
        clack_queue_unclaim(kbd);
    }
}

/* Typed keys */

static CLACK_RARE bool take_repeat(struct clack_records *records, const struct clack_event *event)
{
    struct clack_record record;
    clack_event_to_record(records->kbd, event, &record);
    return merge_with_last(records, &record) || !is_below(&records->kbd->queue, 2);
}

static CLACK_RARE void put_surrogate_pair(struct clack_records *records,
                                          const struct clack_event *event)
{
    if (clack_queue_room(&records->kbd->queue) < 2) {
        clack_queue_overflow(records->kbd);
        return;
    }
    struct clack_record record;
    clack_event_to_record(records->kbd, event, &record);
    record.event.key.character = (uint16_t)(0xD800 + ((event->character - 0x10000) >> 10));
    put_record(records, &record);
    record.event.key.character = (uint16_t)(0xDC00 + (event->character & 0x3FF));
    put_record(records, &record);
}

/* Windows reports AltGr as left Ctrl followed by right Alt. */
static void put_altgr_ctrl(struct clack *kbd, const struct clack_event *alt)
{
    struct clack_event ctrl = *alt;
    ctrl.key = CLACK_KEY_LEFT_CTRL;
    ctrl.modifiers ^= CLACK_MOD_RIGHT_ALT;
    if (clack_queue_room(&kbd->queue) >= 2)
        clack_queue_put(&kbd->queue, &ctrl);
}

static bool take_control_key(struct clack_records *records, const struct clack_event *event)
{
    bool typed = !(event->flags & (CLACK_EVENT_SILENT | CLACK_EVENT_COMPOSED));
    if (typed && event->key == CLACK_KEY_BREAK) {
        CLACK_STORE(records->signalled[CLACK_SIGNAL_BREAK], 1);
        return true;
    }
    if (typed && event->character == CLACK_CTRL('C') && (records->mode & CLACK_MODE_PROCESSED)) {
        CLACK_STORE(records->signalled[CLACK_SIGNAL_C], 1);
        return true;
    }
    bool pause = event->key == CLACK_KEY_PAUSE || (typed && event->character == CLACK_CTRL('S'));
    if (pause && (records->mode & CLACK_MODE_LINE) && clack_state_pause(records->kbd)) {
        clack_repeat_stop(records->kbd);
        return true;
    }
    return false;
}

/* Sees each key on its way into the queue. True if it needs no slot of its own any more. */
static bool records_handle(struct clack_stage *stage, struct clack_event *event)
{
    struct clack_records *records = (struct clack_records *)stage;
    if (!(event->flags & CLACK_EVENT_UP) && take_control_key(records, event))
        return true;
    if (event->character > 0xFFFF) {
        put_surrogate_pair(records, event);
        return true;
    }
    if (event->key == CLACK_KEY_RIGHT_ALT && (records->kbd->layout->flags & CLACK_LAYOUT_ALTGR))
        put_altgr_ctrl(records->kbd, event);
    return (event->flags & (CLACK_EVENT_REPEAT | CLACK_EVENT_COMPOSED)) == CLACK_EVENT_REPEAT &&
           take_repeat(records, event);
}

/* The host's calls */

enum clack_status clack_records_init(struct clack_records *records, struct clack *kbd,
                                     struct clack_record *details, size_t count)
{
    if (!details || count < kbd->queue.capacity)
        return CLACK_INVALID;
    clack_zero(records, sizeof *records);
    records->stage.handle = records_handle;
    records->kbd = kbd;
    records->details = details;
    records->mode = MODE_DEFAULT;
    kbd->records = &records->stage;
    return CLACK_OK;
}

static size_t copy_out(struct clack_records *records, struct clack_record *out, size_t limit,
                       bool remove)
{
    struct clack *kbd = records->kbd;
    clack_records_dispatch(records);
    clack_queue_open(kbd);
    unsigned queued = clack_queue_count(&kbd->queue);
    unsigned count = 0;
    for (; count < limit && count < queued; count++)
        get_record(records, clack_queue_slot(&kbd->queue, count), &out[count]);
    if (remove)
        clack_queue_drop(&kbd->queue, count);
    if (count < limit && CLACK_LOAD(records->has_late_move)) {
        copy_record(&out[count++], &records->late_move);
        if (remove)
            CLACK_STORE(records->has_late_move, 0);
    }
    clack_queue_close(kbd);
    return count;
}

size_t clack_records_read(struct clack_records *records, struct clack_record *out, size_t limit)
{
    size_t count;
    do {
        count = copy_out(records, out, limit, true);
    } while (count == 0 && limit > 0 && clack_idle(records->kbd));
    return count;
}

size_t clack_records_peek(struct clack_records *records, struct clack_record *out, size_t limit)
{
    return copy_out(records, out, limit, false);
}

size_t clack_records_count(struct clack_records *records)
{
    clack_queue_open(records->kbd);
    size_t count = clack_queue_count(&records->kbd->queue) + CLACK_LOAD(records->has_late_move);
    clack_queue_close(records->kbd);
    return count;
}

static bool is_known_type(unsigned type)
{
    return type != 0 && type <= CLACK_RECORD_FOCUS && (type & (type - 1)) == 0;
}

enum clack_status clack_records_write(struct clack_records *records, const struct clack_record *in,
                                      size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!is_known_type(in[i].type))
            return CLACK_INVALID;
    }
    enum clack_status status = CLACK_OK;
    clack_lock(records->kbd);
    if (count == 1 && merge_with_last(records, in))
        count = 0;
    if (count > clack_queue_room(&records->kbd->queue))
        status = CLACK_FULL;
    for (size_t i = 0; status == CLACK_OK && i < count; i++)
        put_record(records, &in[i]);
    clack_unlock(records->kbd);
    return status;
}

enum clack_status clack_records_resized(struct clack_records *records, struct clack_coord size)
{
    struct clack_record record;
    clack_zero(&record, sizeof record);
    record.type = CLACK_RECORD_SIZE;
    record.event.size = size;
    clack_lock(records->kbd);
    bool wanted = clack_records_at_work(records->kbd) && (records->mode & CLACK_MODE_WINDOW);
    bool refused = wanted && !put_record(records, &record);
    clack_unlock(records->kbd);
    return refused ? CLACK_FULL : CLACK_OK;
}

void clack_records_keep_keys(struct clack_records *records)
{
    struct clack_queue *queue = &records->kbd->queue;
    clack_queue_open(records->kbd);
    /* Each record leaves the front once, and the keys go round to the back. */
    for (unsigned left = clack_queue_count(queue); left > 0; left--) {
        struct clack_event event = queue->slots[queue->read_slot];
        const struct clack_record *detail = &records->details[queue->read_slot];
        bool detailed = event.flags & CLACK_EVENT_DETAILED;
        clack_queue_drop_front(queue);
        if (detailed && detail->type != CLACK_RECORD_KEY)
            continue;
        if (detailed)
            clack_move(&records->details[queue->write_slot], detail, sizeof *detail);
        clack_queue_put(queue, &event);
    }
    CLACK_STORE(records->has_late_move, 0);
    clack_queue_close(records->kbd);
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
    clack_lock(records->kbd);
    mode |= mode & MODE_EXTENDED_BITS ? CLACK_MODE_EXTENDED : records->mode & MODE_EXTENDED_BITS;
    CLACK_STORE(records->mode, (uint16_t)mode);
    clack_unlock(records->kbd);
    return CLACK_OK;
}

#endif
