/* The one path of every key: its job, the layout, the rules for special keys, compose, and the
 * queue. Most keys need only the layout and the queue, so those two steps are inline. */
#ifndef CLACK_ROUTE_H
#define CLACK_ROUTE_H

#include "../queue/queue.h"
#include "jobs.h"

/* Starts a stroke with what the key's row says. False if that is not a plain character. */
static inline bool clack_route_look_up(const struct clack *kbd, struct clack_stroke *stroke,
                                       unsigned key, unsigned flags)
{
    unsigned row = clack_layout_row(key);
    clack_stroke_init(stroke, key, flags);
    stroke->modifiers = kbd->keys.modifiers;
    if (row == 0)
        return false;
    const uint16_t *cells = clack_layout_cells(kbd->layout, row);
#ifdef CLACK_MINIMAL
    /* To be smaller, it leaves the look-up to the rules. */
    stroke->legend = (uint8_t)clack_layout_legend(cells);
    if (kbd->layout->flags & CLACK_LAYOUT_NON_LATIN)
        stroke->legend |= CLACK_LEGEND_NON_LATIN;
    return false;
#else
    unsigned cell = clack_layout_cell(cells, kbd->keys.row_level);
    stroke->legend = (uint8_t)(clack_layout_legend(cells) | kbd->keys.legend_mark);
    if (cell == 0)
        return false;
    stroke->character = cells[cell];
    return clack_is_plain_symbol(cells[cell]);
#endif
}

/* Whether any step between the layout and the queue wants to see a plain character. */
static inline bool clack_route_is_watched(const struct clack *kbd)
{
#ifdef CLACK_MINIMAL
    (void)kbd;
    return true;
#else
    return (uint8_t)(kbd->keys.rules_apply | kbd->composing) != 0;
#endif
}

/* `flags` is 0 or CLACK_EVENT_REPEAT. */
CLACK_INTERNAL void clack_route_every_step(struct clack *kbd, unsigned place, unsigned flags);

static inline void clack_route_press(struct clack *kbd, unsigned place)
{
    struct clack_stroke stroke;
    if (!clack_route_is_watched(kbd) && clack_route_look_up(kbd, &stroke, place, 0))
        clack_queue_keystroke(kbd, &stroke);
    else
        clack_route_every_step(kbd, place, 0);
}

/* A character key's release does nothing unless the host is listening. */
static inline bool clack_release_matters(const struct clack *kbd, unsigned place)
{
#ifdef CLACK_MINIMAL
    (void)kbd;
    (void)place;
    return true;
#else
    return (clack_layout_row(place) == 0 || kbd->keys.releases_matter);
#endif
}

/* Does nothing while another source still holds the key. */
CLACK_INTERNAL void clack_route_release(struct clack *kbd, unsigned place);

#endif
