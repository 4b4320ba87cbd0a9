/* The modifiers follow from the keys that are held, and from what keys have locked or latched. */
#include "modifiers.h"
#include "../compose/compose.h"
#include "groups.h"
#include "jobs.h"

#if CLACK_HAS_REMAPPING

/* Holding a level needs no code here: it follows from the held keys, as Shift does. */
#define levels_left_on(keys) ((keys)->latched | (keys)->locked)

static void press_level_key(struct clack_keys *keys, const struct clack_job *job)
{
    keys->was_interrupted = false;
    if (job->kind == CLACK_JOB_LOCK_LEVEL)
        keys->locked ^= job->modifiers;
}

/* As in XKB, one tap latches a level for the next key, a second locks it, and a third frees it. */
void clack_latch_release(struct clack *kbd, const struct clack_job *job)
{
    struct clack_keys *keys = &kbd->keys;
    bool tapped = job->key == kbd->repeat.source->last.place && !keys->was_interrupted;
    if (job->kind != CLACK_JOB_LATCH_LEVEL || !tapped)
        return;
    if (keys->locked & job->modifiers) {
        keys->locked &= (uint16_t)~job->modifiers;
    } else {
        keys->locked |= keys->latched & job->modifiers;
        keys->latched ^= job->modifiers;
    }
}

void clack_latch_use_up(struct clack *kbd)
{
    if (kbd->keys.latched != 0) {
        kbd->keys.latched = 0;
        clack_modifiers_update(kbd);
    }
}

#define forget_levels(keys) ((keys)->latched = (keys)->locked = 0)

#else
#define levels_left_on(keys)       0
#define press_level_key(keys, job) ((void)0)
#define forget_levels(keys)        ((void)0)
#endif

void clack_modifiers_update(struct clack *kbd)
{
    struct clack_keys *keys = &kbd->keys;
    unsigned held = 0;
    for (const struct clack_held_key *key = keys->held; key < keys->held_end; key++)
        held |= key->sources != 0 ? key->job.modifiers : 0;
    if (clack_groups_of(kbd))
        clack_groups_update(kbd);
    held &= ~CLACK_HELD_GROUP_BITS;
    if (clack_left_ctrl_alt_are_down(held) && (kbd->layout->flags & CLACK_LAYOUT_ALTGR))
        held |= CLACK_MOD_ALTGR;
    CLACK_STORE(keys->of_held_keys, (uint16_t)held);
    CLACK_STORE(keys->modifiers,
                (uint16_t)((held & ~CLACK_MOD_LOCKS) | keys->toggled | levels_left_on(keys)));
}

void clack_toggle_locks(struct clack *kbd, unsigned locks)
{
    kbd->keys.toggled ^= (uint16_t)locks;
    clack_modifiers_update(kbd);
    clack_announce_leds(kbd);
}

uint8_t clack_leds(const struct clack *kbd)
{
    unsigned locks = CLACK_LOAD(kbd->keys.modifiers);
    unsigned leds = (locks & CLACK_MOD_NUM_LOCK ? 1 : 0) | (locks & CLACK_MOD_CAPS_LOCK ? 2 : 0) |
                    (locks & CLACK_MOD_SCROLL_LOCK ? 4 : 0);
    return (uint8_t)clack_groups_on_leds(kbd, leds);
}

/* As in the BIOS, Ctrl keeps a lock from toggling, and Ctrl+Alt+CapsLock toggles the click. */
static void press_lock(struct clack *kbd, unsigned lock)
{
    if (!(kbd->keys.modifiers & CLACK_MOD_CTRL))
        clack_toggle_locks(kbd, lock);
    else if (lock == CLACK_MOD_CAPS_LOCK && (kbd->keys.modifiers & CLACK_MOD_ALT))
        kbd->queue.click = !kbd->queue.click;
}

void clack_modifiers_press(struct clack *kbd, const struct clack_job *job)
{
    if (job->kind == CLACK_JOB_LOCK)
        press_lock(kbd, job->modifiers);
    press_level_key(&kbd->keys, job);
    clack_modifiers_update(kbd);
}

void clack_keys_use_layout(struct clack *kbd, const struct clack_layout *layout)
{
    clack_compose_cancel(kbd);
    clack_repeat_stop(kbd);
    clack_groups_start(kbd, layout);
    forget_levels(&kbd->keys); /* The new layout may have no key to unlock them with. */
    clack_modifiers_update(kbd);
}
