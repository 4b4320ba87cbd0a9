/* Turns a key's job into keystrokes for the stages that follow. */
#ifndef CLACK_TYPING_H
#define CLACK_TYPING_H

#include "../base/stroke.h"

/* Does the job of a key that has gone down. `flags` is 0, or CLACK_EVENT_REPEAT for a repeat. */
CLACK_INTERNAL void clack_type_press(struct clack *kbd, const struct clack_job *job,
                                     unsigned flags);

/* `pressed_with` is what the modifiers were when the key went down. */
CLACK_INTERNAL void clack_type_repeat(struct clack *kbd, const struct clack_job *job,
                                      unsigned pressed_with);

CLACK_INTERNAL void clack_type_release(struct clack *kbd, const struct clack_job *job);

#endif
