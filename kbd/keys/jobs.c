/* Remembers the job of each held key that is not doing its own, and runs the level keys. */
#include "jobs.h"
#include "modifiers.h"

#if CLACK_HAS_REMAPPING

enum {
    JOB_KEY_BITS = 0xFF,
    JOB_LEVEL_BITS = 0x0F
};

static bool is_level_job(unsigned job)
{
    return job >= CLACK_HOLDS(0);
}

static unsigned key_of_job(unsigned job)
{
    return is_level_job(job) ? CLACK_KEY_NONE : job & JOB_KEY_BITS;
}

static unsigned modifiers_of_job(unsigned job)
{
    if (!is_level_job(job))
        return 0;
    return (job & CLACK_LEVEL_SHIFT ? CLACK_MOD_LEFT_SHIFT : 0) |
           (job & CLACK_LEVEL_ALTGR ? CLACK_MOD_ALTGR : 0) |
           (job & CLACK_LEVEL_5 ? CLACK_MOD_LEVEL_5 : 0);
}

/* The index of a key's entry, or the count of entries if it has none. */
static unsigned find_job(const struct clack_keys *keys, unsigned place)
{
    unsigned index = 0;
    while (index < keys->job_count && keys->jobs[index].place != place)
        index++;
    return index;
}

static void refresh_held_levels(struct clack *kbd)
{
    struct clack_keys *keys = &kbd->keys;
    keys->levels_held = 0;
    for (unsigned i = 0; i < keys->job_count; i++)
        keys->levels_held |= (uint16_t)modifiers_of_job(keys->jobs[i].job);
    clack_keys_refresh(kbd);
}

bool clack_job_begin(struct clack *kbd, unsigned place, struct clack_stroke *stroke)
{
    struct clack_keys *keys = &kbd->keys;
    unsigned job = CLACK_ACTS_AS(stroke->key);
    if (clack_is_job(stroke->character)) {
        job = (unsigned)stroke->character;
        stroke->key = (uint8_t)(is_level_job(job) ? place : key_of_job(job));
        stroke->character = clack_standard_symbol(key_of_job(job), keys->level);
        stroke->legend = 0;
    }
    unsigned index = find_job(keys, place);
    if (index < keys->job_count) {
        /* A held key keeps its job. If its level now gives it another, it stops repeating. */
        return keys->jobs[index].job == job && !is_level_job(job);
    }
    if (job == CLACK_ACTS_AS(place))
        return true;
    if (index == CLACK_COUNT(keys->jobs) || (stroke->flags & CLACK_EVENT_REPEAT))
        return false;
    keys->jobs[index].place = (uint8_t)place;
    keys->jobs[index].job = (uint16_t)job;
    keys->job_count++;
    if (key_of_job(job) == CLACK_KEY_NONE) {
        clack_stroke_silence(stroke);
        if ((job & ~JOB_LEVEL_BITS) == CLACK_LOCKS(0))
            keys->levels_locked ^= (uint16_t)modifiers_of_job(job);
    }
    refresh_held_levels(kbd);
    return true;
}

/* As in XKB, one tap latches a level for the next key, a second locks it, and a third frees it. */
static void tap_latch(struct clack_keys *keys, unsigned levels)
{
    if (keys->levels_locked & levels) {
        keys->levels_locked &= (uint16_t)~levels;
    } else {
        keys->levels_locked |= keys->levels_latched & levels;
        keys->levels_latched ^= (uint16_t)levels;
    }
}

unsigned clack_job_end(struct clack *kbd, unsigned place)
{
    struct clack_keys *keys = &kbd->keys;
    unsigned index = find_job(keys, place);
    if (index == keys->job_count)
        return place;
    unsigned job = keys->jobs[index].job;
    keys->jobs[index] = keys->jobs[--keys->job_count];
    if ((job & ~JOB_LEVEL_BITS) == CLACK_LATCHES(0) && clack_was_pressed_last(kbd, place))
        tap_latch(keys, modifiers_of_job(job));
    refresh_held_levels(kbd);
    return key_of_job(job);
}

unsigned clack_job_of(const struct clack *kbd, unsigned place)
{
    unsigned index = find_job(&kbd->keys, place);
    return index == kbd->keys.job_count ? place : key_of_job(kbd->keys.jobs[index].job);
}

bool clack_job_is_held(const struct clack *kbd, unsigned key)
{
    for (unsigned i = 0; i < kbd->keys.job_count; i++) {
        if (kbd->keys.jobs[i].job == CLACK_ACTS_AS(key))
            return true;
    }
    return clack_is_held(kbd, key) && find_job(&kbd->keys, key) == kbd->keys.job_count;
}

#endif
