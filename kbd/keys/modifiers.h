/* The modifiers and locks, and what follows from them. */
#ifndef CLACK_MODIFIERS_H
#define CLACK_MODIFIERS_H

#include "state.h"

/* kbd->keys caches what every key would otherwise need to work out. Each of these three brings it
 * up to date, and does what the one before it does as well. */

/* After a change to `pressed`. */
CLACK_INTERNAL void clack_modifiers_changed(struct clack *kbd);

/* After a change to the pause, a level key, a held key's job, or listening. */
CLACK_INTERNAL void clack_keys_refresh(struct clack *kbd);

/* After a change to the layout, the Compose key, the hotkey or the remapped keys. */
CLACK_INTERNAL void clack_keys_find_taken_keys(struct clack *kbd);

/* Clears the modifiers whose keys are not held any more. No key may be doing another job. */
CLACK_INTERNAL void clack_drop_released_modifiers(struct clack *kbd);

CLACK_INTERNAL void clack_toggle_locks(struct clack *kbd, unsigned locks);

/* Drops a half-typed compose sequence, stops the repeat, and changes the layout. */
CLACK_INTERNAL void clack_keys_use_layout(struct clack *kbd, const struct clack_layout *layout);

#endif
