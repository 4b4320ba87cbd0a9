/* Clack's events in UEFI's form. */
#ifndef UEFI_KEYSTROKES_H
#define UEFI_KEYSTROKES_H

#include "services.h"

/* Call it for each event at once, while `kbd` is in the group that made the event. False if the
 * event is no keystroke, as most releases are. */
bool keystroke_of(const struct clack *kbd, const struct clack_event *event, EFI_KEY_DATA *stroke);

/* The modifiers and locks now. */
EFI_KEY_STATE key_state_of(const struct clack *kbd);

/* The CLACK_MOD_ bits of a toggle state. */
unsigned locks_of(EFI_KEY_TOGGLE_STATE state);

/* A partial keystroke has only a state. Shift, Caps Lock and a dead key each make one. */
static inline bool is_partial(const EFI_KEY_DATA *stroke)
{
    return stroke->Key.ScanCode == SCAN_NULL && stroke->Key.UnicodeChar == CHAR_NULL;
}

#endif
