/* What the parts of the records stage share. */
#ifndef CLACK_RECORDS_INTERNAL_H
#define CLACK_RECORDS_INTERNAL_H

#include "state.h"

#if defined(CLACK_NO_RECORDS) || defined(CLACK_MINIMAL)
#define CLACK_HAS_RECORDS 0
#else
#define CLACK_HAS_RECORDS 1

/* The stage, if the host has one and is listening. */
static inline struct clack_records *clack_records_at_work(const struct clack *kbd)
{
    return CLACK_LOAD(kbd->listening) ? (struct clack_records *)kbd->records : NULL;
}

CLACK_INTERNAL uint32_t clack_control_state(unsigned modifiers);

/* A typed key as a record, and a key record as the other readers see it. */
CLACK_INTERNAL void clack_event_to_record(const struct clack *kbd, const struct clack_event *event,
                                          struct clack_record *record);
CLACK_INTERNAL void clack_record_to_event(struct clack_records *records,
                                          const struct clack_record *record,
                                          struct clack_event *event);

/* Queues a record from the mouse, leaving room for keys. */
CLACK_INTERNAL void clack_records_post_mouse(struct clack_records *records,
                                             const struct clack_record *record);

#endif
#endif
