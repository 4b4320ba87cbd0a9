/* As in XKB, the group in use is the locked one, moved on by any switch that is held. The other
 * stages know nothing of groups: they only see kbd->layout change. */
#include "groups.h"
#include "../compose/compose.h"
#include "../layout/layout.h"
#include "jobs.h"

#if CLACK_HAS_REMAPPING

enum {
    ACTION_NUMBER = 0x03 /* the `n` of a CLACK_GROUP_ action */
};

static unsigned group_leds(const struct clack *kbd)
{
    const struct clack_groups *groups = CLACK_LOAD(clack_whole_layout(kbd))->groups;
    return groups ? groups->leds : 0;
}

unsigned clack_groups_on_leds(const struct clack *kbd, unsigned leds)
{
    bool is_first = CLACK_LOAD(kbd->keys.groups.in_use) == 0;
    return is_first ? leds & ~group_leds(kbd) : leds | group_leds(kbd);
}

/* The groups of a generated layout share their sequences, so one may go on in another group. */
static bool have_same_sequences(const struct clack_layout *a, const struct clack_layout *b)
{
    return a->packed_dead_keys == b->packed_dead_keys && a->dead_keys == b->dead_keys &&
           a->compose_table == b->compose_table;
}

static void use_group(struct clack *kbd, const struct clack_layout *layout, unsigned group)
{
    struct clack_group_state *state = &kbd->keys.groups;
    const struct clack_layout *table = clack_group_table(layout, group);
    unsigned group_before = state->in_use;
    unsigned leds_before = group_leds(kbd);
    if (!have_same_sequences(table, kbd->layout))
        clack_compose_cancel(kbd);
    kbd->layout = table;
    CLACK_STORE(state->layout, layout);
    CLACK_STORE(state->in_use, (uint8_t)group);
    if (leds_before != 0 || group_leds(kbd) != 0)
        clack_announce_leds(kbd);
    if (group != group_before)
        clack_notify(kbd->host, CLACK_NOTICE_GROUP);
}

void clack_groups_start(struct clack *kbd, const struct clack_layout *layout)
{
    kbd->keys.groups.locked = 0;
    kbd->keys.groups.alt_shift_is_armed = false;
    use_group(kbd, layout, 0);
}

void clack_groups_update(struct clack *kbd)
{
    struct clack_group_state *state = &kbd->keys.groups;
    unsigned group = state->locked;
    for (const struct clack_held_key *key = kbd->keys.held; key < kbd->keys.held_end; key++)
        group += key->sources != 0 ? key->job.modifiers / CLACK_HELD_GROUP : 0;
    group %= clack_group_count(state->layout);
    if (group != state->in_use)
        use_group(kbd, state->layout, group);
}

/* The sum of CLACK_WITH_ bits. */
static unsigned switch_chord(unsigned modifiers)
{
    modifiers = clack_beside_altgr(modifiers);
    return (modifiers & CLACK_MOD_SHIFT ? CLACK_WITH_SHIFT : 0) |
           (modifiers & CLACK_MOD_ALTGR ? CLACK_WITH_ALTGR : 0) |
           (modifiers & CLACK_MOD_CTRL ? CLACK_WITH_CTRL : 0) |
           (clack_alt_is_down(modifiers) ? CLACK_WITH_ALT : 0) |
           (modifiers & CLACK_MOD_GUI ? CLACK_WITH_GUI : 0);
}

static const struct clack_group_switch *find_switch(const struct clack *kbd, unsigned key)
{
    const struct clack_groups *groups = clack_groups_of(kbd);
    for (unsigned i = 0; i < groups->switch_count; i++) {
        const struct clack_group_switch *found = &groups->switches[i];
        if (found->key == key && (found->groups >> kbd->keys.groups.in_use & 1) &&
            (found->chords >> switch_chord(kbd->keys.modifiers) & 1))
            return found;
    }
    return NULL;
}

static void lock_group(struct clack_group_state *state, unsigned action)
{
    unsigned from = action >= CLACK_GROUP_GO_TO(0) ? 0 : state->locked;
    state->locked = (uint8_t)((from + (action & ACTION_NUMBER)) % clack_group_count(state->layout));
}

void clack_groups_press(struct clack *kbd, struct clack_job *job, unsigned key)
{
    struct clack_group_state *state = &kbd->keys.groups;
    const struct clack_group_switch *found = find_switch(kbd, key);
    if (found && found->action < CLACK_GROUP_MOVE(0)) {
        job->kind = CLACK_JOB_HOLD_GROUP;
        job->modifiers = (uint16_t)((found->action & ACTION_NUMBER) * CLACK_HELD_GROUP);
    } else if (found) {
        job->kind = CLACK_JOB_SWITCH_LAYOUT;
        job->modifiers = 0;
        lock_group(state, found->action);
    }
    state->alt_shift_is_armed = !clack_groups_of(kbd)->no_alt_shift &&
                                clack_completes_chord(kbd, job, CLACK_MOD_ALT | CLACK_MOD_SHIFT);
}

void clack_groups_release(struct clack *kbd, const struct clack_job *job)
{
    struct clack_group_state *state = &kbd->keys.groups;
    if (state->alt_shift_is_armed && clack_is_chord_key(job)) {
        state->alt_shift_is_armed = false;
        if (!kbd->keys.was_interrupted)
            lock_group(state, CLACK_GROUP_MOVE(1));
    }
}

#endif
