/* Keys that do another key's job, or select a level. The host remaps keys first; then the layout
 * gives the resulting key a job. */
#ifndef CLACK_JOBS_H
#define CLACK_JOBS_H

#include "state.h"

#if CLACK_HAS_REMAPPING

static inline unsigned clack_remapped_key(const struct clack *kbd, unsigned place)
{
    for (unsigned i = kbd->keys.remap_count; i > 0; i--) {
        if (kbd->keys.remaps[i - 1].from == place)
            return kbd->keys.remaps[i - 1].to;
    }
    return place;
}

/* Whether any held key is doing a job other than its own. */
static inline bool clack_jobs_in_use(const struct clack *kbd)
{
    return kbd->keys.job_count != 0;
}

/* Whether the layout or the Compose key may have taken a modifier key. */
static inline bool clack_modifiers_may_be_moved(const struct clack *kbd)
{
    return kbd->keys.modifier_is_taken;
}

/* Gives the stroke the key whose job it does, and remembers that until the release. A level key
 * takes effect here, and is silenced. False if too many such keys are held. */
CLACK_INTERNAL bool clack_job_begin(struct clack *kbd, unsigned place, struct clack_stroke *stroke);

/* Returns the key whose job a released key was doing, or CLACK_KEY_NONE for a level key. */
CLACK_INTERNAL unsigned clack_job_end(struct clack *kbd, unsigned place);

/* The same for a key that is still held. */
CLACK_INTERNAL unsigned clack_job_of(const struct clack *kbd, unsigned place);

/* Whether any held key is doing this key's job. */
CLACK_INTERNAL bool clack_job_is_held(const struct clack *kbd, unsigned key);

#else
#define clack_remapped_key(kbd, place)      (place)
#define clack_jobs_in_use(kbd)              false
#define clack_modifiers_may_be_moved(kbd)   true
#define clack_job_begin(kbd, place, stroke) true
#define clack_job_end(kbd, place)           (place)
#define clack_job_of(kbd, place)            (place)
#define clack_job_is_held(kbd, key)         clack_is_held(kbd, key)
#endif

#endif
