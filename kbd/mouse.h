/* The mouse stage, as its driver sees it. */
#ifndef CLACK_MOUSE_INTERNAL_H
#define CLACK_MOUSE_INTERNAL_H

#include "records.h"

#if CLACK_HAS_RECORDS
/* clack_mouse_feed, for callers that hold the lock. */
CLACK_INTERNAL void clack_mouse_move(struct clack_mouse *mouse, const struct clack_motion *motion);
#endif

#endif
