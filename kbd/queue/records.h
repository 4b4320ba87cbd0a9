/* Input records on their way into the queue. */
#ifndef CLACK_RECORDS_INTERNAL_H
#define CLACK_RECORDS_INTERNAL_H

#include "queue.h"
#include "record_keys.h"

#define CLACK_MODE_DEFAULT                                                                         \
    (CLACK_MODE_PROCESSED | CLACK_MODE_LINE | CLACK_MODE_ECHO | CLACK_MODE_MOUSE)

static inline void clack_record_copy(struct clack_record *to, const struct clack_record *from)
{
    /* In two pieces, because some compilers call memcpy for anything over 16 bytes. */
    to->type = from->type;
    to->event = from->event;
}

/* Queues a record from the mouse, leaving room for keys. */
CLACK_INTERNAL void clack_records_post_mouse(struct clack_records *records,
                                             const struct clack_record *record);

#endif
