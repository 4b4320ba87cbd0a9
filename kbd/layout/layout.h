/* The layout stage: from a key and the modifiers to a character. */
#ifndef CLACK_LAYOUT_INTERNAL_H
#define CLACK_LAYOUT_INTERNAL_H

#include "../base/stroke.h"

static inline bool clack_is_job(int32_t symbol)
{
    return symbol >= CLACK_ACTS_AS(0) && symbol <= 0xDFFF;
}

/* 1 for a layout that has no groups. */
static inline unsigned clack_group_count(const struct clack_layout *layout)
{
    unsigned count = 1;
    while (layout->groups && count < CLACK_GROUPS_MAX && layout->groups->tables[count])
        count++;
    return count;
}

/* A layout that has no groups is its own table. */
static inline const struct clack_layout *clack_group_table(const struct clack_layout *layout,
                                                           unsigned group)
{
    return layout->groups ? layout->groups->tables[group] : layout;
}

/* Whether it is a key on which layouts put their letters and signs. */
CLACK_INTERNAL bool clack_is_character_key(unsigned key);

/* Gives a stroke its character and its legend, from its key and its modifiers. The character may
 * be a dead key, or CLACK_NONE. Ctrl and Alt are left aside, and so is any job. */
CLACK_INTERNAL void clack_layout_look_up(const struct clack_layout *layout,
                                         struct clack_stroke *stroke);

/* Just the character. */
CLACK_INTERNAL int32_t clack_layout_symbol(const struct clack_layout *layout, unsigned key,
                                           unsigned modifiers);

#if CLACK_HAS_REMAPPING
/* The job or symbol that an override gives a key; CLACK_NONE if there is none. */
CLACK_INTERNAL int32_t clack_layout_override(const struct clack_layout *layout, unsigned key,
                                             unsigned modifiers);
#else
#define clack_layout_override(layout, key, modifiers) CLACK_NONE
#endif

/* What a key outside the rows types if the layout says nothing about it. */
CLACK_INTERNAL int32_t clack_standard_symbol(unsigned key, unsigned modifiers);

/* Changes a press's character as Ctrl and Alt do in the BIOS. `groups` are those that the table is
 * one of, or NULL. */
CLACK_INTERNAL void clack_layout_apply_ctrl_alt(const struct clack_layout *layout,
                                                const struct clack_groups *groups,
                                                struct clack_stroke *stroke);

/* A dead key's accent; any other symbol as it is. */
CLACK_INTERNAL int32_t clack_layout_visible(const struct clack_layout *layout, int32_t symbol);

CLACK_INTERNAL bool clack_layout_is_readable(const struct clack_layout *layout);

#endif
