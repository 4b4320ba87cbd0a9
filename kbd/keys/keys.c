/* The keys stage. It merges all keyboards, gives each key its job when it goes down, and ends that
 * job when the last keyboard lets go. */
#include "keys.h"
#include "../compose/compose.h"
#include "groups.h"
#include "jobs.h"
#include "modifiers.h"
#include "repeat.h"
#include "typing.h"

#if CLACK_HAS_REMAPPING

/* A key that was down already ends its old job first. A group switch or the hotkey may change the
 * new one. The hotkey is reached by a pointer, so a host that sets none does not link its code. */
static void give_job(struct clack *kbd, struct clack_held_key *held, unsigned place)
{
    unsigned key = clack_remapped_key(kbd, place);
    struct clack_job job = clack_job_decide(kbd, place, key);
    if (held->sources != 0 && held->job.key != job.key)
        clack_type_release(kbd, &held->job);
    held->job = job;
    if (clack_groups_of(kbd))
        clack_groups_press(kbd, &held->job, key);
    if (held->job.kind == CLACK_JOB_NONE)
        clack_keys_interrupt_taps(kbd); /* CKBD will not see this key. */
    else if (kbd->keys.hotkey)
        kbd->keys.hotkey->press(kbd->keys.hotkey, held);
}

/* A chord or a latch that was only tapped acts when it comes up. */
static void finish_taps(struct clack *kbd, const struct clack_job *job)
{
    if (kbd->keys.hotkey)
        kbd->keys.hotkey->release(kbd->keys.hotkey, job);
    clack_groups_release(kbd, job);
    clack_latch_release(kbd, job);
}

void clack_keys_interrupt_taps(struct clack *kbd)
{
    kbd->keys.was_interrupted = true;
    if (kbd->compose)
        kbd->compose->tap_possible = false;
}

#else
#define give_job(kbd, held, place) ((held)->job = clack_job_decide(kbd, place, place))
#define finish_taps(kbd, job)      ((void)0)
#endif

/* PrintScreen and Pause each have two names. A key must come up under the name that it went down
 * with, even if Alt or Ctrl has changed since. */
static unsigned place_of(struct clack *kbd, const struct clack_source *source, unsigned key)
{
    if (key < CLACK_KEY_SYSRQ)
        return key;
    unsigned name = clack_name_in_chord(key, kbd->keys.modifiers);
    unsigned other = clack_other_name(name);
    return other != name && clack_source_holds(kbd, source, other) ? other : name;
}

/* However a key comes up, it ends here. */
static void release(struct clack *kbd, struct clack_held_key *held)
{
    const struct clack_job *job = &held->job;
    if (job->modifiers != 0) {
        finish_taps(kbd, job);
        clack_modifiers_update(kbd);
    } else if (job->key == CLACK_KEY_SYSRQ && kbd->keys.sysrq_is_down) {
        CLACK_STORE(kbd->keys.sysrq_is_down, false);
        clack_notify(kbd->host, CLACK_NOTICE_SYSRQ_UP);
    }
    /* A release types nothing, so it concerns only a listener, and CKBD, which watches Alt. */
    if (kbd->queue.listening || (job->modifiers & CLACK_MOD_ALT))
        clack_type_release(kbd, job);
    clack_held_remove(kbd, held);
}

/* The user did not let this key go, so its release completes no tap, no chord and no Alt-nnn. */
static void force_release(struct clack *kbd, struct clack_held_key *held)
{
    if (held->job.modifiers != 0)
        clack_keys_interrupt_taps(kbd);
    if (held->job.modifiers & CLACK_MOD_ALT)
        clack_compose_forget_number(kbd);
    release(kbd, held);
}

/* Only keys whose release never came can fill the list. Then one that is no modifier must go. */
static struct clack_held_key *add_key(struct clack *kbd, unsigned place)
{
    struct clack_held_key *stale = kbd->keys.held;
    if (kbd->keys.held_end == kbd->keys.held + CLACK_HELD_MAX) {
        while (stale->job.modifiers != 0 && stale + 1 < kbd->keys.held_end)
            stale++;
        stale->sources = 0;
        force_release(kbd, stale);
    }
    return clack_held_add(kbd, place);
}

void clack_keys_down(struct clack *kbd, struct clack_source *source, unsigned key)
{
    unsigned place = place_of(kbd, source, key);
    struct clack_held_key *held = clack_held_find(kbd, place);
    if (!held)
        held = add_key(kbd, place);
    else if (clack_repeat_from_keyboard(kbd, source, held))
        return;
    /* A key can be down already: on another keyboard, or because its release never came. A modifier
     * or a lock then keeps its job. */
    if (held->sources == 0 || held->job.modifiers == 0)
        give_job(kbd, held, place);
    held->sources |= source->bit;
    clack_repeat_start(kbd, source, held);
    clack_type_press(kbd, &held->job, 0);
}

void clack_keys_up(struct clack *kbd, struct clack_source *source, unsigned key)
{
    unsigned place = place_of(kbd, source, key);
    struct clack_held_key *held = clack_held_find(kbd, place);
    /* Laptops also send releases of keys that they never pressed. */
    if (!held || !(held->sources & source->bit))
        return;
    clack_repeat_note_release(source, place);
    held->sources ^= source->bit;
    if (held->sources == 0)
        release(kbd, held);
}

/* The lowest place that a source holds, or NULL. */
static struct clack_held_key *lowest_key_of(struct clack *kbd, const struct clack_source *source)
{
    struct clack_held_key *lowest = NULL;
    for (struct clack_held_key *held = kbd->keys.held; held < kbd->keys.held_end; held++) {
        if ((held->sources & source->bit) && (!lowest || held->place < lowest->place))
            lowest = held;
    }
    return lowest;
}

void clack_keys_release_source(struct clack *kbd, struct clack_source *source)
{
    /* What is half typed belongs to the keyboard that was used last. */
    if (source == kbd->repeat.source) {
        clack_compose_cancel(kbd);
        clack_latch_use_up(kbd);
        clack_resume(kbd);
    }
    for (struct clack_held_key *held; (held = lowest_key_of(kbd, source)) != NULL;) {
        held->sources ^= source->bit;
        if (held->sources == 0)
            force_release(kbd, held);
    }
}
