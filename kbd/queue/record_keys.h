/* Translates between keystrokes and Win32's key records. */
#ifndef CLACK_RECORD_KEYS_H
#define CLACK_RECORD_KEYS_H

#include "../base/stroke.h"

CLACK_INTERNAL uint32_t clack_control_state(unsigned modifiers);

CLACK_INTERNAL void clack_stroke_to_record(const struct clack_stroke *stroke,
                                           struct clack_record *record);

/* A record as the other readers see it. */
CLACK_INTERNAL void clack_record_to_stroke(struct clack_records *records,
                                           const struct clack_record *record,
                                           struct clack_stroke *stroke);

#endif
