/* The short cut for plain typing: a character key or left Shift, in set 1.
 *
 * It gives the same result as the full way, and hands anything unusual back to it. A first reading
 * can skip this file: the tests also run without it, and expect the same. */
#ifndef CLACK_SHORT_CUT_H
#define CLACK_SHORT_CUT_H

#include "scan.h"

#if CLACK_SHORT_CUTS

#define SHORT_CUT_COPES_WITH (CLACK_ATTEND_CAPS_LOCK | CLACK_ATTEND_COMPOSE | CLACK_ATTEND_CLICK)

static inline bool short_cut_covers(uint8_t key)
{
    return key == CLACK_KEY_LEFT_SHIFT || clack_layout_row(key) != CLACK_NO_ROW;
}

/* Called whenever the modifiers, the layout or the Compose key change. */
static inline void clack_short_cut_prepare(struct clack *kbd)
{
    const unsigned others = CLACK_MOD_CTRL | CLACK_MOD_ALT | CLACK_MOD_GUI;
    bool covers_compose_key =
        short_cut_covers(kbd->compose_key) || short_cut_covers(kbd->layout->compose_key);
    kbd->column = kbd->layout->rows + clack_layout_plain_cell(kbd->modifiers);
    kbd->row_length = kbd->layout->row_length;
    clack_attend(kbd, CLACK_ATTEND_CAPS_LOCK, kbd->modifiers & CLACK_MOD_CAPS_LOCK);
    clack_attend(kbd, CLACK_ATTEND_MODIFIERS, (kbd->modifiers & others) || covers_compose_key);
}

static CLACK_HOT void short_cut_fill(struct clack_event *event, const struct clack *kbd,
                                     unsigned key, unsigned symbol)
{
    event->character = (int32_t)symbol;
    event->modifiers = kbd->modifiers;
    event->key = (uint8_t)key;
    event->flags = 0;
}

/* Rejoins the full way for Caps Lock, a compose sequence, the click or a full queue. */
static CLACK_RARE __attribute__((unused)) void short_cut_rejoin(struct clack *kbd, unsigned key,
                                                                unsigned symbol)
{
    struct clack_event event;
    short_cut_fill(&event, kbd, key, symbol);
    if (symbol == 0 || (kbd->attention & CLACK_ATTEND_CAPS_LOCK))
        event.character = clack_layout_symbol(kbd->layout, (uint8_t)key, kbd->modifiers);
    clack_state_deliver(kbd, &event);
}

static CLACK_HOT void short_cut_press(struct clack *kbd, unsigned key, unsigned row)
{
    if (!clack_state_mark(kbd, key, true)) {
        clack_state_key(kbd, (uint8_t)key, true);
        return;
    }
    clack_repeat_start(kbd, (uint8_t)key);
    unsigned symbol = kbd->column[(row - 1) * kbd->row_length];
    if (kbd->attention != 0 || symbol == 0 || symbol >= CLACK_DEAD(0) ||
        clack_queue_is_full(&kbd->queue)) {
        short_cut_rejoin(kbd, key, symbol);
        return;
    }
    short_cut_fill(clack_queue_back(&kbd->queue), kbd, key, symbol);
    clack_queue_publish(&kbd->queue);
}

static CLACK_HOT void short_cut_release(struct clack *kbd, unsigned key)
{
    clack_state_mark(kbd, key, false);
    clack_repeat_release(kbd, (uint8_t)key);
}

static CLACK_HOT void short_cut_shift(struct clack *kbd, unsigned modifiers)
{
    CLACK_STORE(kbd->modifiers, (uint16_t)modifiers);
    kbd->column = kbd->layout->rows + clack_layout_plain_cell(modifiers);
}

/* A key that has no row. Only left Shift is common enough to be worth it. */
static CLACK_HOT void short_cut_other(struct clack *kbd, unsigned byte)
{
    if (byte == (CLACK_KEY_LEFT_SHIFT | CLACK_SCAN_RELEASE)) {
        short_cut_release(kbd, CLACK_KEY_LEFT_SHIFT);
        short_cut_shift(kbd, kbd->modifiers & ~CLACK_MOD_LEFT_SHIFT);
    } else if (byte == CLACK_KEY_LEFT_SHIFT && clack_state_mark(kbd, CLACK_KEY_LEFT_SHIFT, true)) {
        clack_repeat_start(kbd, CLACK_KEY_LEFT_SHIFT);
        short_cut_shift(kbd, kbd->modifiers | CLACK_MOD_LEFT_SHIFT);
    } else {
        clack_scan_decode(kbd, (uint8_t)byte);
    }
}

/* The key needs the full way, but if it has a row, its code needs no decoder. */
static CLACK_HOT void short_cut_decode(struct clack *kbd, unsigned byte)
{
    unsigned key = byte % CLACK_SCAN_RELEASE;
    if (clack_layout_row(key) == CLACK_NO_ROW)
        clack_scan_decode(kbd, (uint8_t)byte);
    else
        clack_state_key(kbd, (uint8_t)key, byte == key);
}

/* Stands in for clack_scan_decode, where the host has no filter. */
static CLACK_HOT void clack_short_cut_byte(struct clack *kbd, unsigned byte)
{
    unsigned key = byte % CLACK_SCAN_RELEASE;
    if (kbd->scan_set != 1 || kbd->scan_state != 0)
        clack_scan_decode(kbd, (uint8_t)byte);
    else if ((kbd->attention & (uint8_t)~SHORT_CUT_COPES_WITH) != 0)
        short_cut_decode(kbd, byte);
    else if (clack_layout_row(key) == CLACK_NO_ROW)
        short_cut_other(kbd, byte);
    else if (byte < CLACK_SCAN_RELEASE)
        short_cut_press(kbd, byte, clack_layout_row(key));
    else
        short_cut_release(kbd, key);
}

/* Takes the front event, if it is a character that a key typed by itself. If `for_bios`, the
 * result is its word, and only ASCII from the main block will do. */
static CLACK_HOT bool clack_short_cut_read(struct clack *kbd, bool for_bios, int32_t *result)
{
    struct clack_queue *queue = &kbd->queue;
    if (kbd->host->lock || CLACK_EXCHANGE(queue->claimed, 1))
        return false;
    const struct clack_event *front = &queue->slots[queue->read_slot];
    bool plain = !CLACK_LOAD(queue->discard_wanted) && !clack_queue_is_empty(queue) &&
                 front->flags == 0 && front->character >= 0 &&
                 (!for_bios || (front->key <= CLACK_KEY_SPACE && front->character < 0x80));
    if (plain) {
        *result = for_bios ? front->key << 8 | front->character : front->character;
        clack_queue_drop_front(queue);
    }
    clack_queue_unclaim(kbd);
    return plain;
}

#else
#define clack_short_cut_prepare(kbd)                ((void)0)
#define clack_short_cut_byte(kbd, byte)             clack_scan_decode(kbd, byte)
#define clack_short_cut_read(kbd, for_bios, result) ((void)(result), false)
#endif

#endif
