/* Keeps track of the keyboard's scan set. */
#include "sets.h"

#if CLACK_HAS_PS2 && CLACK_HAS_RAW_SETS

void clack_sets_init(struct clack_ps2 *ps2)
{
    ps2->device_set = 2;
}

void clack_sets_ask_for(struct clack_ps2 *ps2, unsigned set)
{
    ps2->wanted_set = (uint8_t)set;
    ps2->claimed_set = 0;
    if (set != 0 || ps2->device_set != 2)
        ps2->pending |= SEND_SET_COMMANDS;
}

bool clack_sets_keyboard_is_stuck(const struct clack_ps2 *ps2)
{
    return ps2->device_set != 2 && ps2->claimed_set == ps2->device_set;
}

/* Hyper-V acknowledges any set, so only its answer to the query counts. */
bool clack_sets_are_as_wanted(const struct clack_ps2 *ps2)
{
    unsigned set = ps2->wanted_set;
    return set == 0 ||
           (!clack_sets_are_translated(ps2) && ps2->device_set == set && ps2->claimed_set == set);
}

unsigned clack_sets_begin_command(struct clack_ps2 *ps2)
{
    if (ps2->current == SEND_SELECT_SET)
        return ps2->wanted_set == 0 || clack_sets_are_translated(ps2) ? 2 : ps2->wanted_set;
    ps2->claimed_set = 0;
    return 0; /* asks for the set */
}

void clack_sets_take_last_ack(struct clack_ps2 *ps2)
{
    if (ps2->current == SEND_SELECT_SET) {
        ps2->device_set = ps2->command.parameter;
        ps2->releases_are_on = false;
    } else if (ps2->current == SEND_SET_3_RELEASES) {
        ps2->releases_are_on = true;
    }
}

void clack_sets_welcome_keyboard(struct clack_ps2 *ps2)
{
    if (!clack_sets_are_translated(ps2) && (ps2->wanted_set % 2 != 0 || ps2->device_set != 2))
        ps2->pending |= SEND_SET_COMMANDS;
    ps2->device_set = 2;
    ps2->releases_are_on = false;
    ps2->id_was_read = false; /* It will not be probed. */
}

void clack_sets_restart_decoder(struct clack_ps2 *ps2)
{
    unsigned set = clack_sets_are_translated(ps2) ? 1 : ps2->device_set;
    clack_port_restart(ps2->kbd, set);
    if (set == 3 && !ps2->releases_are_on)
        clack_port_expect_no_releases(ps2->kbd);
}

#endif
