/* What the files of the keys stage share: the last press, and the driver. */
#ifndef CLACK_KEYS_STATE_H
#define CLACK_KEYS_STATE_H

#include "../layout/layout.h"
#include "holders.h"

#define CLACK_REPEAT_STOPPED 0xFFu /* as a repeat count */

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
