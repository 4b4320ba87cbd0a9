/* Takes a key through the later stages. */
#ifndef CLACK_ROUTE_H
#define CLACK_ROUTE_H

#include "jobs.h"

/* `flags` is 0 or CLACK_EVENT_REPEAT. */
CLACK_INTERNAL void clack_route_press(struct clack *kbd, unsigned place, unsigned flags);

/* A character key's release does nothing unless the host is listening. */
static CLACK_HOT bool clack_release_matters(const struct clack *kbd, unsigned place)
{
    return clack_layout_row(place) == 0 || kbd->queue.listening || clack_jobs_in_use(kbd);
}

/* Does nothing while another source still holds the key. */
CLACK_INTERNAL void clack_route_release(struct clack *kbd, unsigned place);

#endif
