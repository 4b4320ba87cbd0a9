/* The layout and group that all keyboards share, and the way back to US keys. */
#include "layouts.h"

extern const struct clack_layout *const chosen_layout;

static bool us_is_wanted;
static unsigned choice_number = 1; /* each chord makes a new choice */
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
    choice_number++;
    shared_group = 0;
    return true;
}

static void take_choice(struct clack *kbd, struct clack_compose *compose, struct layout_note *note)
{
    const struct clack_compose_config config = {.mode = us_is_wanted ? CLACK_COMPOSE_OFF
                                                                     : FIRMWARE_COMPOSE};
    clack_set_layout(kbd, us_is_wanted ? &clack_default_layout : built_in_layout());
    clack_compose_set(compose, &config);
    *note = (struct layout_note){choice_number, 0};
}

/* Whether a key is down that changes the group only until it comes up. */
static bool holds_group(const struct clack *kbd)
{
    const struct clack_groups *groups = clack_get_layout(kbd)->groups;
    for (size_t i = 0; groups && i < groups->switch_count; i++) {
        const struct clack_group_switch *change = &groups->switches[i];
        if (change->action < CLACK_GROUP_MOVE(0) && clack_key_is_down(kbd, change->key))
            return true;
    }
    return false;
}

void layouts_share(struct clack *kbd, struct clack_compose *compose, struct layout_note *note)
{
    if (note->choice_number != choice_number)
        take_choice(kbd, compose, note);
    if (holds_group(kbd))
        return; /* That group is this keyboard's alone. */
    if (clack_get_group(kbd) != note->group)
        shared_group = clack_get_group(kbd);
    else if (note->group != shared_group)
        clack_set_group(kbd, shared_group);
    note->group = shared_group;
}
