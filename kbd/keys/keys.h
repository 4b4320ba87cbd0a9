/* The keys stage, as the input stage sees it: keys go down and up on a source. */
#ifndef CLACK_KEYS_INTERNAL_H
#define CLACK_KEYS_INTERNAL_H

#include "held.h"

/* `key` is any key but CLACK_KEY_NONE. A keyboard's own repeats also come as clack_keys_down. */
CLACK_INTERNAL void clack_keys_down(struct clack *kbd, struct clack_source *source, unsigned key);
CLACK_INTERNAL void clack_keys_up(struct clack *kbd, struct clack_source *source, unsigned key);

/* Releases all that one source holds. If it was used last, a pause, a latch and a half-typed
 * sequence end too. The other sources keep their keys. */
CLACK_INTERNAL void clack_keys_release_source(struct clack *kbd, struct clack_source *source);

#if CLACK_HAS_REMAPPING
/* Something other than a key has happened, so the modifiers that are down are not being tapped. */
CLACK_INTERNAL void clack_keys_interrupt_taps(struct clack *kbd);
#else
#define clack_keys_interrupt_taps(kbd) ((void)0)
#endif

#endif
