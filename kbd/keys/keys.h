/* The keys stage, as the input stage sees it: keys go down and up on a source. */
#ifndef CLACK_KEYS_INTERNAL_H
#define CLACK_KEYS_INTERNAL_H

#include "state.h"

/* `key` is never CLACK_KEY_NONE. */
CLACK_INTERNAL void clack_keys_press(struct clack *kbd, struct clack_source *source, unsigned key);
CLACK_INTERNAL void clack_keys_release(struct clack *kbd, struct clack_source *source, unsigned key);

static CLACK_HOT void clack_keys_change(struct clack *kbd, struct clack_source *source, unsigned key,
                                        bool down)
{
    if (down)
        clack_keys_press(kbd, source, key);
    else
        clack_keys_release(kbd, source, key);
}

/* Releases all that one source holds. The other sources keep their keys and their typing. */
CLACK_INTERNAL void clack_keys_release_source(struct clack *kbd, struct clack_source *source);

/* Something other than a key was pressed, so the modifiers that are down are not being tapped. */
static inline void clack_keys_interrupt_taps(struct clack *kbd)
{
    kbd->repeat.press.interrupted = true;
}

#endif
