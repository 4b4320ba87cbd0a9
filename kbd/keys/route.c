/* The one path of every key: its job, the layout, compose, and the queue. */
#include "route.h"
#include "../compose/compose.h"
#include "../queue/queue.h"
#include "special.h"

/* Gives the stroke its legend. True if the key's row has a plain character at this level, and no
 * special rule can apply to it. A minimal build leaves every key to those rules, to be smaller. */
static CLACK_HOT bool look_up_row(const struct clack *kbd, struct clack_stroke *stroke, unsigned key)
{
    unsigned row = clack_layout_row(key);
    if (row == 0)
        return false;
    const uint16_t *cells = clack_layout_cells(kbd->layout, row);
    stroke->legend = (uint8_t)clack_layout_legend(kbd->layout, cells);
#ifdef CLACK_MINIMAL
    return false;
#else
    unsigned cell = clack_layout_cell(cells, kbd->keys.row_level);
    stroke->character = cells[cell];
    return cell != 0 && clack_is_plain_symbol(cells[cell]) && !kbd->keys.watch_every_key;
#endif
}

/* With records, Pause and Ctrl+S belong to Win32's line mode. True if that took the key. */
static CLACK_RARE bool pauses_console(struct clack *kbd, const struct clack_stroke *stroke)
{
    const struct clack_records *records = clack_queue_records(&kbd->queue);
    bool typed = !(stroke->flags & (CLACK_EVENT_SILENT | CLACK_EVENT_COMPOSED));
    bool asks = stroke->key == CLACK_KEY_PAUSE ? !(stroke->flags & CLACK_EVENT_UP)
                                               : typed && stroke->character == CLACK_CTRL('S');
    return records && asks && (records->mode & CLACK_MODE_LINE) && clack_special_pause(kbd);
}

static CLACK_HOT void deliver(struct clack *kbd, struct clack_stroke *stroke)
{
    clack_compose_filter(kbd, stroke);
    if (CLACK_HAS_RECORDS && kbd->queue.listening && pauses_console(kbd, stroke))
        return;
    if (clack_queue_add(kbd, stroke) && !(stroke->flags & CLACK_EVENT_SILENT))
        clack_click(kbd);
}

void clack_route_press(struct clack *kbd, unsigned place, unsigned flags)
{
    struct clack_stroke stroke;
    unsigned key = clack_remapped_key(kbd, place);
    clack_stroke_init(&stroke, key, flags);
    stroke.modifiers = kbd->keys.modifiers;
    if (!look_up_row(kbd, &stroke, key) && !clack_special_press(kbd, place, &stroke))
        return;
    if ((stroke.modifiers & (CLACK_MOD_CTRL | CLACK_MOD_ALT)) && clack_takes_ctrl_alt(&stroke))
        clack_layout_apply_ctrl_alt(kbd->layout, &stroke);
    deliver(kbd, &stroke);
}

/* Win32 gives a release the character that a press would have now. */
static void add_symbol_to_release(const struct clack *kbd, struct clack_stroke *stroke)
{
    if (!look_up_row(kbd, stroke, stroke->key))
        stroke->character = clack_layout_symbol(kbd->layout, stroke->key, kbd->keys.level);
    if (stroke->modifiers & (CLACK_MOD_CTRL | CLACK_MOD_ALT))
        clack_layout_apply_ctrl_alt(kbd->layout, stroke);
    if (stroke->character != CLACK_NONE || (stroke->modifiers & CLACK_MOD_CTRL))
        stroke->symbol = stroke->character;
    stroke->symbol = clack_layout_visible(kbd->layout, stroke->symbol);
    stroke->character = CLACK_NONE;
}

CLACK_RARE void clack_route_release(struct clack *kbd, unsigned place)
{
    struct clack_stroke stroke;
    if (clack_is_held(kbd, place))
        return;
    clack_stroke_init(&stroke, place, CLACK_EVENT_UP | CLACK_EVENT_SILENT);
    clack_special_release(kbd, place, &stroke);
    if (CLACK_HAS_RECORDS && kbd->queue.listening)
        add_symbol_to_release(kbd, &stroke);
    deliver(kbd, &stroke);
}
