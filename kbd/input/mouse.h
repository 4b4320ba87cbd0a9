/* The mouse, as its driver sees it. */
#ifndef CLACK_MOUSE_INTERNAL_H
#define CLACK_MOUSE_INTERNAL_H

#include "../base/build.h"

/* clack_mouse_feed, for callers that hold the lock. */
CLACK_INTERNAL void clack_mouse_move(struct clack_mouse *mouse, const struct clack_motion *motion);

static inline unsigned clack_mouse_held_buttons(const struct clack_mouse *mouse)
{
    return mouse->unread.buttons;
}

/* 0 for no mouse. */
static inline void clack_mouse_set_button_count(struct clack_mouse *mouse, unsigned count)
{
    CLACK_STORE(mouse->button_count, (uint8_t)count);
}

#endif
