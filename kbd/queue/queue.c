/* The queue stage: a ring of 8-byte slots. queue.h says why it needs no lock. */
#include "queue.h"

/* A slot holds all that a reader needs, so a later change of layout cannot change its meaning. To
 * keep it at 8 bytes, its `character` holds the legend in the top byte, and one of these below:
 *
 *   a character
 *   SLOT_TYPES_NOTHING and a symbol
 *   SLOT_IS_CONTROL, a control code or a space, and the symbol that Ctrl has made it from */
enum {
    SLOT_VALUE = 0x3FFFFF, /* all ones for no symbol */
    SLOT_TYPES_NOTHING = 0x400000,
    SLOT_IS_CONTROL = 0x800000,
    SLOT_SHORT_SYMBOL = 0xFFFF, /* beside a control code; all ones for none */
    SLOT_CONTROL_SHIFT = 16,
    SLOT_LEGEND_SHIFT = 24
};

static uint32_t pack_character(const struct clack_stroke *stroke)
{
    uint32_t symbol = (uint32_t)stroke->symbol;
    if (stroke->character > ' ')
        return (uint32_t)stroke->character;
    /* A larger symbol has no control code of its own, so it is the better one to keep. */
    if (stroke->character == CLACK_NONE || stroke->symbol >= SLOT_SHORT_SYMBOL)
        return SLOT_TYPES_NOTHING | (symbol & SLOT_VALUE);
    return SLOT_IS_CONTROL | (uint32_t)stroke->character << SLOT_CONTROL_SHIFT |
           (symbol & SLOT_SHORT_SYMBOL);
}

static void pack_slot(struct clack_event *slot, const struct clack_stroke *stroke)
{
    slot->character =
        (int32_t)(pack_character(stroke) | (uint32_t)stroke->legend << SLOT_LEGEND_SHIFT);
    slot->modifiers = stroke->modifiers;
    slot->key = stroke->key;
    slot->flags = stroke->flags;
}

int32_t clack_slot_character(const struct clack_event *slot)
{
    int32_t value = slot->character & SLOT_VALUE;
    if (slot->character & SLOT_TYPES_NOTHING)
        return CLACK_NONE;
    return slot->character & SLOT_IS_CONTROL ? value >> SLOT_CONTROL_SHIFT : value;
}

void clack_slot_unpack(const struct clack_event *slot, struct clack_stroke *stroke)
{
    int32_t mask = slot->character & SLOT_IS_CONTROL ? SLOT_SHORT_SYMBOL : SLOT_VALUE;
    int32_t symbol = slot->character & mask;
    stroke->character = clack_slot_character(slot);
    stroke->symbol = symbol == mask ? CLACK_NONE : symbol;
    stroke->modifiers = slot->modifiers;
    stroke->key = slot->key;
    stroke->flags = slot->flags;
    stroke->legend = (uint8_t)((uint32_t)slot->character >> SLOT_LEGEND_SHIFT);
}

/* A position is a slot's number and a lap bit, which flips at each wrap. So the same slot means
 * empty on the same lap, and full on the other. */
enum {
    QUEUE_LAP = 0x8000
};

static unsigned slot_of(unsigned position)
{
    return position % QUEUE_LAP;
}

static uint16_t next_position(const struct clack_queue *queue, unsigned position)
{
    if (slot_of(position) + 1 == queue->capacity)
        return ~position & QUEUE_LAP;
    return (uint16_t)(position + 1);
}

/* How many events lie between the front and a position. */
static unsigned distance_to(const struct clack_queue *queue, unsigned position)
{
    unsigned front = CLACK_LOAD(queue->front);
    return slot_of(position) - slot_of(front) +
           ((position ^ front) & QUEUE_LAP ? queue->capacity : 0);
}

unsigned clack_queue_count(const struct clack_queue *queue)
{
    return distance_to(queue, CLACK_LOAD(queue->back));
}

unsigned clack_queue_room(const struct clack_queue *queue)
{
    return queue->capacity - clack_queue_count(queue);
}

unsigned clack_queue_slot(const struct clack_queue *queue, unsigned earlier)
{
    unsigned slot = slot_of(queue->front) + earlier;
    return slot >= queue->capacity ? slot - queue->capacity : slot;
}

bool clack_queue_has_keystroke(const struct clack_queue *queue)
{
    unsigned position = CLACK_LOAD(queue->front);
    for (; position != CLACK_LOAD(queue->back); position = next_position(queue, position)) {
        if (!(queue->slots[slot_of(position)].flags & CLACK_EVENT_SILENT))
            return true;
    }
    return false;
}

/* The feeder's side */

bool clack_queue_is_full(const struct clack_queue *queue)
{
    return (queue->back ^ CLACK_LOAD(queue->front)) == QUEUE_LAP;
}

unsigned clack_queue_back_slot(const struct clack_queue *queue)
{
    return slot_of(queue->back);
}

bool clack_queue_put(struct clack_queue *queue, const struct clack_stroke *stroke)
{
    unsigned back = queue->back;
    if (clack_queue_is_full(queue))
        return false;
    pack_slot(&queue->slots[slot_of(back)], stroke);
    /* Last, so that the reader never sees half a slot. */
    CLACK_STORE(queue->back, next_position(queue, back));
    return true;
}

bool clack_queue_insert(struct clack_queue *queue, const struct clack_stroke *stroke)
{
    bool stored = clack_queue_put(queue, stroke);
    if (stored && !(stroke->flags & CLACK_EVENT_SILENT))
        clack_queue_break_text(queue);
    return stored;
}

void clack_queue_overflow(const struct clack *kbd)
{
    CLACK_COUNT_ERROR(kbd->host, dropped_keys);
    clack_bell(kbd->host);
}

void clack_click(const struct clack *kbd)
{
    if (kbd->queue.click)
        clack_sound(kbd->host, 4000, 5);
}

bool clack_queue_admits(struct clack *kbd, struct clack_stroke *stroke)
{
    struct clack_records *records = clack_listening_records(&kbd->queue);
    return !records || records->admit(records, stroke);
}

void clack_queue_stroke(struct clack *kbd, struct clack_stroke *stroke)
{
    bool silent = stroke->flags & CLACK_EVENT_SILENT;
    /* Only a listener wants what types nothing, and not again and again. */
    if (silent && (!kbd->queue.listening || (stroke->flags & CLACK_EVENT_REPEAT)))
        return;
    if (!clack_queue_admits(kbd, stroke))
        return;
    if (!clack_queue_put(&kbd->queue, stroke)) {
        if (!silent)
            clack_queue_break_text(&kbd->queue);
        clack_queue_overflow(kbd);
    } else if (!silent) {
        clack_click(kbd);
    }
}

/* The claim. Whoever holds it may move the front. */

#ifdef CLACK_MINIMAL
#define note_flush(queue) ((void)0)
#define note_take(queue)  ((void)0)
#else

/* For the stages that keep something of their own beside the queue. */
static void note_flush(struct clack_queue *queue)
{
    if (clack_queue_has_keystroke(queue))
        clack_queue_break_text(queue);
    CLACK_STORE(queue->has_late_move, false);
    queue->flushes++; /* This tells the stream to stop its expansion. */
}

static void note_take(struct clack_queue *queue)
{
    queue->was_taken_from = true;
}

#endif

static void flush_up_to(struct clack_queue *queue, unsigned position)
{
    note_flush(queue);
    CLACK_STORE(queue->front, (uint16_t)position);
}

static void apply_discard(struct clack_queue *queue)
{
    CLACK_EXCHANGE(queue->discard_wanted, 0);
    /* A read that was already in progress may have gone past the mark. */
    unsigned mark = CLACK_LOAD(queue->discard_mark);
    flush_up_to(queue, distance_to(queue, mark) <= clack_queue_count(queue) ? mark : queue->front);
}

bool clack_queue_try_claim(struct clack_queue *queue)
{
    if (CLACK_EXCHANGE(queue->claimed, 1))
        return false;
    if (CLACK_LOAD(queue->discard_wanted))
        apply_discard(queue);
    return true;
}

void clack_queue_unclaim(struct clack_queue *queue)
{
    CLACK_STORE(queue->claimed, 0);
}

void clack_queue_discard(struct clack_queue *queue)
{
    CLACK_STORE(queue->discard_mark, queue->back);
    CLACK_STORE(queue->discard_wanted, 1);
    if (clack_queue_try_claim(queue))
        clack_queue_unclaim(queue);
}

/* The reader's side */

void clack_queue_open(struct clack *kbd)
{
    clack_lock(kbd->host);
    while (!clack_queue_try_claim(&kbd->queue)) {
        /* Only a feeder on another CPU can hold the claim, and not for long. */
    }
}

void clack_queue_close(struct clack *kbd)
{
    clack_queue_unclaim(&kbd->queue);
    clack_unlock(kbd->host);
}

bool clack_queue_is_empty(const struct clack_queue *queue)
{
    return CLACK_LOAD(queue->back) == queue->front;
}

const struct clack_event *clack_queue_front(const struct clack_queue *queue)
{
    return &queue->slots[slot_of(queue->front)];
}

void clack_queue_drop_front(struct clack_queue *queue)
{
    CLACK_STORE(queue->front, next_position(queue, queue->front));
}

/* As in Win32, a read of characters splits a record's repeat count. But a host that has never used
 * a record is only listening, and that must not make repeats pile up for its other readers. */
static bool take_from_count(const struct clack_queue *queue)
{
    struct clack_records *records = clack_queue_records(queue);
    if (!records || !CLACK_LOAD(records->were_used))
        return false;
    struct clack_record *record = &records->details[slot_of(queue->front)];
    if (record->type != CLACK_RECORD_KEY || record->event.key.repeat_count <= 1)
        return false;
    record->event.key.repeat_count--;
    return true;
}

void clack_queue_take(struct clack_queue *queue)
{
    note_take(queue);
    if (!(clack_queue_front(queue)->flags & CLACK_EVENT_DETAILED) || !take_from_count(queue))
        clack_queue_drop_front(queue);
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

void clack_queue_flush(struct clack_queue *queue)
{
    flush_up_to(queue, CLACK_LOAD(queue->back));
}
