/* The modifiers and locks, and what follows from them. */
#ifndef CLACK_MODIFIERS_H
#define CLACK_MODIFIERS_H

#include "state.h"

/* Works out the modifiers, the level and `watch_every_key` again. Call it after a change to any
 * other member of kbd->keys, or to the layout. */
CLACK_INTERNAL void clack_keys_refresh(struct clack *kbd);

/* The same, after a change to the Compose key, the hotkey or the remapped keys. */
CLACK_INTERNAL void clack_keys_find_taken_keys(struct clack *kbd);

CLACK_INTERNAL void clack_toggle_locks(struct clack *kbd, unsigned locks);

/* Drops a half-typed compose sequence, stops the repeat, and changes the layout. */
CLACK_INTERNAL void clack_keys_use_layout(struct clack *kbd, const struct clack_layout *layout);

#endif
