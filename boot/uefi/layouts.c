/* The layout and group that all keyboards share, and the way back to US keys. */
#include "layouts.h"

extern const struct clack_layout *const chosen_layout;

static bool us_is_wanted;
static unsigned shared_group;

const struct clack_layout *built_in_layout(void)
{
    return chosen_layout ? chosen_layout : &clack_default_layout;
}

bool layouts_take_chord(const struct clack *kbd, const struct clack_event *event)
{
    /* By place, since the layout's options may have given a Shift key another job. */
    if ((event->key != CLACK_KEY_F1 && event->key != CLACK_KEY_F2) ||
        (event->flags & CLACK_EVENT_UP) || !clack_key_is_down(kbd, CLACK_KEY_LEFT_SHIFT) ||
        !clack_key_is_down(kbd, CLACK_KEY_RIGHT_SHIFT))
        return false;
    us_is_wanted = event->key == CLACK_KEY_F1;
    shared_group = 0;
    return true;
}

void layouts_share(struct clack *kbd, unsigned *last_group)
{
    const struct clack_layout *layout = us_is_wanted ? &clack_default_layout : built_in_layout();
    if (clack_get_layout(kbd) != layout)
        clack_set_layout(kbd, layout);
    else if (clack_get_group(kbd) != *last_group)
        shared_group = clack_get_group(kbd);
    if (clack_get_group(kbd) != shared_group)
        clack_set_group(kbd, shared_group);
    *last_group = clack_get_group(kbd);
}
