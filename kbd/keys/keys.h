/* The keys stage, as the input stage sees it: keys go down and up on a source. */
#ifndef CLACK_KEYS_INTERNAL_H
#define CLACK_KEYS_INTERNAL_H

#include "repeat.h"
#include "route.h"

/* A make code for a key that is already down. */
CLACK_INTERNAL void clack_keys_press_again(struct clack *kbd, struct clack_source *source,
                                           unsigned key);

/* For a key that has only one name, as all before SysRq have. */
static inline void clack_keys_set(struct clack *kbd, struct clack_source *source, unsigned key,
                                  bool down)
{
    if (!down) {
        /* Laptops also send releases of keys that they never pressed. */
        bool matters = clack_release_matters(kbd, key) && clack_source_holds(kbd, source, key);
        clack_source_mark(kbd, source, key, false);
        if (matters)
            clack_route_release(kbd, key);
    } else if (!clack_source_holds(kbd, source, key)) {
        clack_source_mark(kbd, source, key, true);
        clack_repeat_start(kbd, source, key);
        clack_route_press(kbd, key);
    } else {
        clack_keys_press_again(kbd, source, key);
    }
}

/* For any key but CLACK_KEY_NONE. */
CLACK_INTERNAL void clack_keys_change(struct clack *kbd, struct clack_source *source, unsigned key,
                                      bool down);

/* Releases all that one source holds. The other sources keep their keys and their typing. */
CLACK_INTERNAL void clack_keys_release_source(struct clack *kbd, struct clack_source *source);

/* Something other than a key was pressed, so the modifiers that are down are not being tapped. */
static inline void clack_keys_interrupt_taps(struct clack *kbd)
{
    kbd->repeat.press.interrupted = true;
}

#endif
