/* The steps that a key takes if it is special, or if something is watching. */
#include "route.h"
#include "../compose/compose.h"
#include "special.h"

/* With records, Pause and Ctrl+S belong to Win32's line mode. True if that took the key. */
static bool pauses_console(struct clack *kbd, const struct clack_stroke *stroke)
{
    const struct clack_records *records = clack_queue_records(&kbd->queue);
    bool typed = !(stroke->flags & (CLACK_EVENT_SILENT | CLACK_EVENT_COMPOSED));
    bool asks = stroke->key == CLACK_KEY_PAUSE ? !(stroke->flags & CLACK_EVENT_UP)
                                               : typed && stroke->character == CLACK_CTRL('S');
    return records && asks && (records->mode & CLACK_MODE_LINE) && clack_special_pause(kbd);
}

static bool admit_for_listener(struct clack *kbd, struct clack_stroke *stroke)
{
    return !pauses_console(kbd, stroke) && clack_queue_admits(kbd, stroke);
}

static void deliver(struct clack *kbd, struct clack_stroke *stroke)
{
    clack_compose_filter(kbd, stroke);
    if (kbd->queue.listening ? admit_for_listener(kbd, stroke)
                             : !(stroke->flags & CLACK_EVENT_SILENT))
        clack_queue_keystroke(kbd, stroke);
}

void clack_route_every_step(struct clack *kbd, unsigned place, unsigned flags)
{
    struct clack_stroke stroke;
    bool typing = clack_route_look_up(kbd, &stroke, clack_remapped_key(kbd, place), flags) ||
                  (CLACK_HAS_COMPOSE && stroke.character >= CLACK_DEAD(0) &&
                   stroke.character < CLACK_SYMBOL_COMPOSE);
    if ((!typing || clack_special_wants_every_key(kbd) || stroke.key != place) &&
        !clack_special_press(kbd, place, &stroke))
        return;
    if ((stroke.modifiers & (CLACK_MOD_CTRL | CLACK_MOD_ALT)) && clack_takes_ctrl_alt(&stroke))
        clack_layout_apply_ctrl_alt(kbd->layout, &stroke);
    deliver(kbd, &stroke);
}

/* Win32 gives a release the character that a press would have now. */
static void add_symbol_to_release(const struct clack *kbd, struct clack_stroke *stroke)
{
    struct clack_stroke press;
    if (!clack_route_look_up(kbd, &press, stroke->key, 0))
        press.character = clack_layout_symbol(kbd->layout, press.key, kbd->keys.level);
    if (press.modifiers & (CLACK_MOD_CTRL | CLACK_MOD_ALT))
        clack_layout_apply_ctrl_alt(kbd->layout, &press);
    bool alt_alone = press.character == CLACK_NONE && !(press.modifiers & CLACK_MOD_CTRL);
    stroke->symbol = clack_layout_visible(kbd->layout, alt_alone ? press.symbol : press.character);
    stroke->legend = press.legend;
}

void clack_route_release(struct clack *kbd, unsigned place)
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
