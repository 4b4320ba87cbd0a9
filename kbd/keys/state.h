/* What the files of the keys stage share: which keys are held, and which was pressed last. */
#ifndef CLACK_KEYS_STATE_H
#define CLACK_KEYS_STATE_H

#include "../layout/layout.h"

/* The sources of keys. Each has its own held keys, and a key is down while any source holds it. */
enum {
    CLACK_SOURCE_DRIVER, /* the PS/2 driver */
    CLACK_SOURCE_BYTES,  /* clack_feed_byte */
#ifdef CLACK_MINIMAL
    CLACK_SOURCE_KEYS = CLACK_SOURCE_BYTES
#else
    CLACK_SOURCE_KEYS, /* clack_feed_key */
    CLACK_SOURCE_USB   /* every clack_feed_hid, once hid.c has merged them */
#endif
};

#define CLACK_REPEAT_STOPPED 0xFFu /* as a repeat count */

static CLACK_HOT bool clack_source_holds(const struct clack_source *source, unsigned key)
{
    return CLACK_LOAD(source->held[key / 32]) >> key % 32 & 1;
}

static inline bool clack_is_held(const struct clack *kbd, unsigned key)
{
    for (unsigned i = 0; i < CLACK_COUNT(kbd->sources); i++) {
        if (clack_source_holds(&kbd->sources[i], key))
            return true;
    }
    return false;
}

/* Whether this key was the last thing that the user pressed, on any keyboard or mouse. */
static inline bool clack_was_pressed_last(const struct clack *kbd, unsigned key)
{
    return kbd->repeat.source->last_key == key && !kbd->repeat.press.interrupted;
}

/* The key stays down, but repeats no more. */
static inline void clack_repeat_stop(struct clack *kbd)
{
    kbd->repeat.press.count = CLACK_REPEAT_STOPPED;
}

static inline void clack_tell_device(struct clack *kbd, unsigned changes, unsigned elapsed_ms)
{
    if (kbd->device)
        kbd->device->update(kbd->device, changes, elapsed_ms);
}

#endif
