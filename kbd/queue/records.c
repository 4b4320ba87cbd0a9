/* Input records in the one queue.
 *
 * A typed key stays a plain event, and becomes a record only when it is read. What an event cannot
 * hold (a mouse record, a written record, a repeat count) goes in the same slot of `details`. */
#include "records.h"

#if CLACK_HAS_RECORDS

static bool put_record(struct clack_records *records, const struct clack_record *record)
{
    struct clack_queue *queue = &records->kbd->queue;
    struct clack_stroke stroke;
    if (clack_queue_is_full(queue))
        return false;
    clack_record_to_stroke(records, record, &stroke);
    stroke.flags |= CLACK_EVENT_DETAILED;
    clack_record_copy(&records->details[clack_queue_back_slot(queue)], record);
    return clack_queue_insert(queue, &stroke);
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
    struct clack_queue *queue = &records->kbd->queue;
    if (!clack_queue_try_claim(queue))
        return false;
    bool merged = false;
    unsigned count = clack_queue_count(queue);
    if (count > 0) {
        unsigned slot = clack_queue_slot(queue, count - 1);
        struct clack_event *last = &queue->slots[slot];
        if (!(last->flags & (CLACK_EVENT_DETAILED | CLACK_EVENT_SIGNAL)) &&
            record->type == CLACK_RECORD_KEY) {
            struct clack_stroke stroke;
            clack_slot_unpack(last, &stroke);
            clack_stroke_to_record(&stroke, &records->details[slot]);
            last->flags |= CLACK_EVENT_DETAILED;
        }
        merged =
            (last->flags & CLACK_EVENT_DETAILED) && merge_into(&records->details[slot], record);
    }
    clack_queue_unclaim(queue);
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
        CLACK_STORE(records->kbd->queue.has_late_move, false);
    } else if (!move) {
        CLACK_COUNT_ERROR(kbd->host, dropped_clicks);
    } else if (clack_queue_try_claim(&kbd->queue)) {
        clack_record_copy(&records->late_move, record);
        CLACK_STORE(kbd->queue.has_late_move, true);
        clack_queue_unclaim(&kbd->queue);
    }
}

/* Typed keys */

/* Gives the stroke that is queued next a record of its own, which the caller can then change. */
static struct clack_key_record *add_details(struct clack_records *records,
                                            struct clack_stroke *stroke)
{
    struct clack_record *record = &records->details[clack_queue_back_slot(&records->kbd->queue)];
    clack_stroke_to_record(stroke, record);
    stroke->flags |= CLACK_EVENT_DETAILED;
    return &record->event.key;
}

/* Queues the record that add_details has made, in a slot that the other readers skip. */
static void put_for_records_only(struct clack_records *records)
{
    struct clack_stroke nothing;
    clack_stroke_init(&nothing, CLACK_KEY_NONE, CLACK_EVENT_SILENT | CLACK_EVENT_DETAILED);
    clack_queue_put(&records->kbd->queue, &nothing);
}

/* A character beyond 16 bits is two records. The other readers skip the first slot, and find the
 * whole keystroke in the second. */
static void split_into_surrogates(struct clack_records *records, struct clack_stroke *stroke)
{
    add_details(records, stroke)->character =
        (uint16_t)(0xD800 + ((stroke->character - 0x10000) >> 10));
    put_for_records_only(records);
    add_details(records, stroke)->character = (uint16_t)(0xDC00 + (stroke->character & 0x3FF));
}

/* Windows reports AltGr as left Ctrl followed by right Alt. */
static void put_altgr_ctrl(struct clack_records *records, const struct clack_stroke *alt)
{
    struct clack_stroke ctrl;
    clack_stroke_init(&ctrl, CLACK_KEY_LEFT_CTRL, alt->flags);
    ctrl.modifiers = alt->modifiers ^ CLACK_MOD_RIGHT_ALT;
    add_details(records, &ctrl)->control_state |=
        alt->flags & CLACK_EVENT_UP ? 0 : CLACK_LEFT_CTRL_PRESSED;
    clack_queue_put(&records->kbd->queue, &ctrl);
}

/* Pause and Ctrl+S belong to Win32's line mode. True if that took the key. */
static bool pauses_console(struct clack_records *records, const struct clack_stroke *stroke)
{
    bool typed = !(stroke->flags & (CLACK_EVENT_SILENT | CLACK_EVENT_COMPOSED));
    bool asks = stroke->key == CLACK_KEY_PAUSE ? !(stroke->flags & CLACK_EVENT_UP)
                                               : typed && stroke->character == CLACK_CTRL('S');
    return asks && (records->mode & CLACK_MODE_LINE) && clack_pause(records->kbd);
}

/* Ctrl+C and Ctrl+Break go to the handlers and are no records. They keep their place in the queue,
 * where the other readers find them as usual. */
static void raise_signal(struct clack_records *records, struct clack_stroke *stroke)
{
    if (stroke->flags & (CLACK_EVENT_SILENT | CLACK_EVENT_COMPOSED))
        return;
    if (stroke->key == CLACK_KEY_BREAK)
        CLACK_STORE(records->signalled[CLACK_SIGNAL_BREAK], 1);
    else if (stroke->character == CLACK_CTRL('C') && (records->mode & CLACK_MODE_PROCESSED))
        CLACK_STORE(records->signalled[CLACK_SIGNAL_C], 1);
    else
        return;
    stroke->flags |= CLACK_EVENT_SIGNAL;
}

/* A repeat adds to the last record's count. Where it cannot, it leaves half the queue to keys. */
static void records_count_repeat(struct clack_records *records, struct clack_stroke *stroke)
{
    struct clack_record record;
    raise_signal(records, stroke);
    if ((stroke->flags & CLACK_EVENT_SIGNAL) || clack_is_surrogate(stroke->character) ||
        stroke->character > 0xFFFF)
        return;
    clack_stroke_to_record(stroke, &record);
    if (!merge_with_last(records, &record) && is_below(&records->kbd->queue, 2)) {
        add_details(records, stroke);
        put_for_records_only(records);
    }
}

/* Sees each key on its way into the queue. False if it needs no slot of its own any more. */
static bool records_admit(struct clack_records *records, struct clack_stroke *stroke)
{
    const unsigned altgr = CLACK_MOD_RIGHT_ALT | CLACK_MOD_ALTGR;
    bool has_room_for_two = clack_queue_room(&records->kbd->queue) >= 2;
    if (pauses_console(records, stroke))
        return false;
    raise_signal(records, stroke);
    if ((stroke->flags & CLACK_EVENT_SIGNAL) && stroke->key != CLACK_KEY_BREAK &&
        CLACK_LOAD(records->ignore_ctrl_c))
        return false;
    if (stroke->own_modifiers == altgr && has_room_for_two)
        put_altgr_ctrl(records, stroke);
    if (stroke->character <= 0xFFFF)
        return true;
    if (has_room_for_two)
        split_into_surrogates(records, stroke);
    else
        clack_queue_overflow(records->kbd);
    return has_room_for_two;
}

/* The host's calls */

enum clack_status clack_records_init(struct clack_records *records, struct clack *kbd,
                                     struct clack_record *details, size_t count)
{
    if (!details || count < kbd->queue.capacity)
        return CLACK_INVALID;
    clack_zero(records, sizeof *records);
    records->admit = records_admit;
    records->count_repeat = records_count_repeat;
    records->kbd = kbd;
    records->details = details;
    records->mode = CLACK_MODE_DEFAULT;
    kbd->queue.records = records;
    return CLACK_OK;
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
    clack_lock(records->kbd->host);
    CLACK_STORE(records->were_used, true);
    if (count == 1 && merge_with_last(records, in))
        count = 0;
    if (count > clack_queue_room(&records->kbd->queue))
        status = CLACK_FULL;
    for (size_t i = 0; status == CLACK_OK && i < count; i++)
        put_record(records, &in[i]);
    clack_unlock(records->kbd->host);
    return status;
}

enum clack_status clack_records_resized(struct clack_records *records, struct clack_coord size)
{
    struct clack_record record;
    clack_zero(&record, sizeof record);
    record.type = CLACK_RECORD_SIZE;
    record.event.size = size;
    clack_lock(records->kbd->host);
    bool wanted =
        clack_listening_records(&records->kbd->queue) && (records->mode & CLACK_MODE_WINDOW);
    bool refused = wanted && !put_record(records, &record);
    clack_unlock(records->kbd->host);
    return refused ? CLACK_FULL : CLACK_OK;
}

void clack_records_keep_keys(struct clack_records *records)
{
    struct clack_queue *queue = &records->kbd->queue;
    clack_queue_open(records->kbd);
    /* Each record leaves the front once, and the keys go round to the back. */
    for (unsigned left = clack_queue_count(queue); left > 0; left--) {
        struct clack_stroke stroke;
        clack_slot_unpack(clack_queue_front(queue), &stroke);
        const struct clack_record *detail = &records->details[clack_queue_slot(queue, 0)];
        bool detailed = stroke.flags & CLACK_EVENT_DETAILED;
        clack_queue_drop_front(queue);
        if (detailed && detail->type != CLACK_RECORD_KEY)
            continue;
        if (detailed)
            clack_move(&records->details[clack_queue_back_slot(queue)], detail, sizeof *detail);
        clack_queue_put(queue, &stroke);
    }
    CLACK_STORE(records->kbd->queue.has_late_move, false);
    clack_queue_close(records->kbd);
}

#endif
