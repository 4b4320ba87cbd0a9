/* The keyboard's set-up, and the doors through which input and time come in. */
#include "code_page.h"
#include "repeat.h"
#include "short_cut.h"

enum clack_status clack_init(struct clack *kbd, const struct clack_host *host,
                             struct clack_event *queue, size_t capacity)
{
    if (!queue || capacity == 0 || capacity > CLACK_QUEUE_MAX || !host->lock != !host->unlock)
        return CLACK_INVALID;
    clack_zero(kbd, sizeof *kbd);
    kbd->host = host;
    kbd->layout = &clack_default_layout;
    kbd->queue.slots = queue;
    kbd->queue.capacity = (uint16_t)capacity;
    kbd->scan_set = 1;
    clack_repeat_set_typematic(kbd, CLACK_TYPEMATIC_DEFAULT);
    clack_code_page_init(kbd);
    clack_short_cut_prepare(kbd);
    return CLACK_OK;
}

void clack_tick(struct clack *kbd, unsigned elapsed_ms)
{
    clack_lock(kbd);
    kbd->ticking = true;
#ifndef CLACK_MINIMAL
    kbd->now_ms += elapsed_ms;
#endif
    /* The driver goes first: a release that is already waiting must stop the repeat. */
    clack_tell_device(kbd, 0, elapsed_ms);
    clack_repeat_tick(kbd, elapsed_ms);
    clack_unlock(kbd);
}

static CLACK_RARE void feed_byte_in_full(struct clack *kbd, uint8_t byte)
{
    clack_lock(kbd);
    clack_scan_decode(kbd, byte);
    clack_unlock(kbd);
}

void clack_feed_byte(struct clack *kbd, uint8_t byte)
{
    if (!kbd->host->lock && !kbd->host->filter)
        clack_short_cut_byte(kbd, byte);
    else
        feed_byte_in_full(kbd, byte);
}

void clack_feed_key(struct clack *kbd, uint8_t key, bool down)
{
    clack_lock(kbd);
    clack_state_key(kbd, key, down);
    clack_unlock(kbd);
}

enum clack_status clack_set_scan_set(struct clack *kbd, unsigned set)
{
    if (set < 1 || set > 3)
        return CLACK_INVALID;
    if (set != 1 && !CLACK_HAS_RAW_SETS)
        return CLACK_UNSUPPORTED;
    clack_lock(kbd);
    clack_scan_restart(kbd, set);
    clack_unlock(kbd);
    return CLACK_OK;
}

void clack_release_all(struct clack *kbd)
{
    clack_lock(kbd);
    clack_state_release_all(kbd);
    clack_unlock(kbd);
}

void clack_listen(struct clack *kbd, bool on)
{
    clack_lock(kbd);
    CLACK_STORE(kbd->listening, on);
    clack_attend(kbd, CLACK_ATTEND_LISTENING, on);
    clack_unlock(kbd);
}
