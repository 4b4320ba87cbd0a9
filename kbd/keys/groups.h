/* The groups of a layout such as us,ru: which one is in use, and the keys that change that. */
#ifndef CLACK_GROUPS_H
#define CLACK_GROUPS_H

#include "../base/build.h"

/* A switch that is held is a modifier like any other. Its job has the number of groups to move on
 * by in the two bits above the CLACK_MOD_ ones. */
#define CLACK_HELD_GROUP      0x4000u /* one group */
#define CLACK_HELD_GROUP_BITS 0xC000u

#if CLACK_HAS_REMAPPING

/* The layout that the host has set. kbd->layout is only one of its tables. */
#define clack_whole_layout(kbd) ((kbd)->keys.groups.layout)

/* NULL if the layout has none. */
#define clack_groups_of(kbd) (clack_whole_layout(kbd)->groups)

/* Makes it the layout, in its first group. */
CLACK_INTERNAL void clack_groups_start(struct clack *kbd, const struct clack_layout *layout);

/* Takes every press on a layout with groups. If `key` is a switch, this changes its job. */
CLACK_INTERNAL void clack_groups_press(struct clack *kbd, struct clack_job *job, unsigned key);

/* Takes the release of any modifier: Alt+Shift acts then. */
CLACK_INTERNAL void clack_groups_release(struct clack *kbd, const struct clack_job *job);

/* Works the group out afresh, on a layout with groups. */
CLACK_INTERNAL void clack_groups_update(struct clack *kbd);

/* The locks' LEDs, changed where one of them shows the group. */
CLACK_INTERNAL unsigned clack_groups_on_leds(const struct clack *kbd, unsigned leds);

#else
#define clack_whole_layout(kbd)            ((kbd)->layout)
#define clack_groups_of(kbd)               ((const struct clack_groups *)NULL)
#define clack_groups_start(kbd, new_table) CLACK_STORE((kbd)->layout, new_table)
#define clack_groups_update(kbd)           ((void)0)
#define clack_groups_on_leds(kbd, leds)    (leds)
#endif

#endif
