/* A job is what a key does: type, hold a modifier, select a level, and so on. */
#ifndef CLACK_JOBS_H
#define CLACK_JOBS_H

#include "../base/stroke.h"

/* A key with no character, such as F1, counts as typing too. */
enum clack_job_kind {
    CLACK_JOB_TYPE,          /* what the layout has on `key` */
    CLACK_JOB_STAND_IN,      /* what `key` types on any layout: the layout moved it here */
    CLACK_JOB_COMPOSE,       /* the Compose symbol */
    CLACK_JOB_MODIFY,        /* Shift, Ctrl, Alt, AltGr or GUI */
    CLACK_JOB_LOCK,          /* Caps, Num or Scroll Lock */
    CLACK_JOB_HOLD_LEVEL,    /* as CLACK_HOLDS */
    CLACK_JOB_LATCH_LEVEL,   /* as CLACK_LATCHES */
    CLACK_JOB_LOCK_LEVEL,    /* as CLACK_LOCKS */
    CLACK_JOB_HOLD_GROUP,    /* as CLACK_GROUP_WHILE_HELD */
    CLACK_JOB_SWITCH_LAYOUT, /* any other switch of groups, or the key of the layout hotkey */
    CLACK_JOB_NONE           /* disabled: it makes no event at all */
};

static inline bool clack_job_types(const struct clack_job *job)
{
    return job->kind == CLACK_JOB_TYPE || job->kind == CLACK_JOB_STAND_IN ||
           job->kind == CLACK_JOB_COMPOSE;
}

/* Whether a remap, the layout or the hotkey gave the key its job. */
#if CLACK_HAS_REMAPPING
#define clack_job_was_given(held)                                                                  \
    ((held)->job.key != (held)->place || (held)->job.kind == CLACK_JOB_SWITCH_LAYOUT)
#else
#define clack_job_was_given(held) false
#endif

#if CLACK_HAS_REMAPPING

/* The key that the host's remaps put at this place. */
CLACK_INTERNAL unsigned clack_remapped_key(const struct clack *kbd, unsigned place);

/* Widens each modifier that is down to both of its sides. */
CLACK_INTERNAL unsigned clack_chord_of(unsigned modifiers);

/* AltGr and the level keys are part of no such chord. */
static inline bool clack_is_chord_key(const struct clack_job *job)
{
    return job->kind == CLACK_JOB_MODIFY && !(job->modifiers & CLACK_MOD_ALTGR);
}

/* Whether just this chord is held, once a key with this job is down. */
CLACK_INTERNAL bool clack_completes_chord(const struct clack *kbd, const struct clack_job *job,
                                          unsigned chord);

#endif

/* The job that `key` gets if it goes down now. The remaps have put it at this place. */
CLACK_INTERNAL struct clack_job clack_job_decide(const struct clack *kbd, unsigned place,
                                                 unsigned key);

/* Whether the key types again and again while it is held. */
CLACK_INTERNAL bool clack_job_repeats(const struct clack_job *job);

/* Alt+PrintScreen is SysRq, and Ctrl+Pause is Break. Sets 1 and 2 have codes of their own for the
 * two chords, but set 3 and USB do not, and neither does a key that was moved. */

/* The other name of one of those four; any other key as it is. */
CLACK_INTERNAL unsigned clack_other_name(unsigned key);

/* What a key is called under these modifiers. */
CLACK_INTERNAL unsigned clack_name_in_chord(unsigned key, unsigned modifiers);

#endif
