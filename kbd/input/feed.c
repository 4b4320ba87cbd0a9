/* The calls through which a host brings in bytes, keys and time. */
#include "../keys/repeat.h"
#include "scan.h"

/* Apart, so that a host with no lock does not save registers for the unlock. */
static void feed_byte_locked(struct clack *kbd, uint8_t byte)
{
    kbd->host->lock(kbd->host->context);
    clack_scan_byte_inline(kbd, &kbd->sources[CLACK_SOURCE_BYTES], byte);
    kbd->host->unlock(kbd->host->context);
}

void clack_feed_byte(struct clack *kbd, uint8_t byte)
{
    if (kbd->host->lock)
        feed_byte_locked(kbd, byte);
    else
        clack_scan_byte_inline(kbd, &kbd->sources[CLACK_SOURCE_BYTES], byte);
}

enum clack_status clack_set_scan_set(struct clack *kbd, unsigned set)
{
    if (set < 1 || set > 3)
        return CLACK_INVALID;
    if (set != 1 && !CLACK_HAS_RAW_SETS)
        return CLACK_UNSUPPORTED;
    clack_lock(kbd->host);
    clack_scan_restart(kbd, &kbd->sources[CLACK_SOURCE_BYTES], set);
    clack_unlock(kbd->host);
    return CLACK_OK;
}

void clack_feed_key(struct clack *kbd, uint8_t key, bool down)
{
    if (key == CLACK_KEY_NONE)
        return;
    clack_lock(kbd->host);
    clack_keys_change(kbd, &kbd->sources[CLACK_SOURCE_KEYS], key, down);
    clack_unlock(kbd->host);
}

void clack_tick(struct clack *kbd, unsigned elapsed_ms)
{
    clack_lock(kbd->host);
    kbd->repeat.ticking = true;
#ifndef CLACK_MINIMAL
    kbd->now_ms += elapsed_ms;
#endif
    /* The driver goes first: a release that is already waiting must stop the repeat. */
    clack_tell_device(kbd, 0, elapsed_ms);
    clack_repeat_tick(kbd, elapsed_ms);
    clack_unlock(kbd->host);
}
