/* The modifiers, the locks and the level keys. */
#ifndef CLACK_MODIFIERS_H
#define CLACK_MODIFIERS_H

#include "../base/build.h"

/* Does the job of a key that types nothing. The key is already among the held keys. */
CLACK_INTERNAL void clack_modifiers_press(struct clack *kbd, const struct clack_job *job);

/* Works the modifiers and the group out afresh. Call it after any change to what they follow from.
 */
CLACK_INTERNAL void clack_modifiers_update(struct clack *kbd);

CLACK_INTERNAL void clack_toggle_locks(struct clack *kbd, unsigned locks);

/* Drops a half-typed compose sequence, stops the repeat, and changes the layout. */
CLACK_INTERNAL void clack_keys_use_layout(struct clack *kbd, const struct clack_layout *layout);

#if CLACK_HAS_REMAPPING
/* Takes the release of any modifier or level key: a latch acts then, if it was tapped. */
CLACK_INTERNAL void clack_latch_release(struct clack *kbd, const struct clack_job *job);
CLACK_INTERNAL void clack_latch_use_up(struct clack *kbd);
#else
#define clack_latch_use_up(kbd) ((void)0)
#endif

#endif
