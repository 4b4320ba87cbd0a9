/* Which layout and group are in use. All keyboards share the choice. Call these at TPL_NOTIFY. */
#ifndef UEFI_LAYOUTS_H
#define UEFI_LAYOUTS_H

#include "services.h"

/* What one keyboard has taken over so far. With all zeros, it takes the layout anew. */
struct layout_note {
    unsigned choice_number, group;
};

/* The one that make's LAYOUT and OPTIONS ask for. */
const struct clack_layout *built_in_layout(void);

/* Both Shift keys with F1 choose US, and with F2 the built-in layout. True if the event is one of
 * these chords. Neither is a toggle, since a passphrase prompt does not show what is in use. */
bool layouts_take_chord(const struct clack *kbd, const struct clack_event *event);

/* Gives a keyboard the layout that was chosen last. Then it shares a switch of groups that this
 * keyboard has made, or follows one that another has made. */
void layouts_share(struct clack *kbd, struct clack_compose *compose, struct layout_note *note);

#endif
