/* The calls through which a host brings in bytes, keys and time. */
#include "../keys/repeat.h"
#include "scan.h"

#ifdef CLACK_MINIMAL
#define advance_clock(kbd, elapsed_ms) ((void)0)
#else
/* For the Alt tap and the double-click. */
static void advance_clock(struct clack *kbd, unsigned elapsed_ms)
{
    kbd->now_ms += elapsed_ms;
}
#endif

void clack_feed_byte(struct clack *kbd, uint8_t byte)
{
    clack_lock(kbd->host);
    clack_scan_byte(kbd, &kbd->sources[CLACK_SOURCE_BYTES], byte);
    clack_unlock(kbd->host);
}

enum clack_status clack_set_scan_set(struct clack *kbd, unsigned set)
{
    if (set < 1 || set > 3)
        return CLACK_INVALID;
    if (set > CLACK_HIGHEST_SET)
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
    if (down)
        clack_keys_down(kbd, &kbd->sources[CLACK_SOURCE_KEYS], key);
    else
        clack_keys_up(kbd, &kbd->sources[CLACK_SOURCE_KEYS], key);
    clack_unlock(kbd->host);
}

void clack_tick(struct clack *kbd, unsigned elapsed_ms)
{
    if (!kbd->host) /* Many kernels start their timer before their keyboard. */
        return;
    clack_lock(kbd->host);
    kbd->repeat.ticking = true;
    advance_clock(kbd, elapsed_ms);
    /* The driver goes first: a release that is already waiting must stop the repeat. */
    clack_tell_device(kbd, 0, elapsed_ms);
    clack_repeat_tick(kbd, elapsed_ms);
    clack_unlock(kbd->host);
}
