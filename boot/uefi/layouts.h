/* Which layout and group are in use. All keyboards share the choice. Call these at TPL_NOTIFY. */
#ifndef UEFI_LAYOUTS_H
#define UEFI_LAYOUTS_H

#include "services.h"

/* The one that make's LAYOUT and OPTIONS ask for. */
const struct clack_layout *built_in_layout(void);

/* Both Shift keys with F1 choose US, and with F2 the built-in layout. True if the event is one of
 * these chords. Neither is a toggle, since a passphrase prompt does not show what is in use. */
bool layouts_take_chord(const struct clack *kbd, const struct clack_event *event);

/* Shares a switch that this keyboard has made, or else follows the others. `last_group` is this
 * function's note for that keyboard; start it as 0. */
void layouts_share(struct clack *kbd, unsigned *last_group);

#endif
