/* A chord that switches between two layouts. */
#include "state.h"

#ifndef CLACK_MINIMAL

/* Widens each modifier that is down to both of its sides. */
static unsigned chord_of(unsigned modifiers)
{
    return (modifiers & CLACK_MOD_SHIFT ? CLACK_MOD_SHIFT : 0) |
           (modifiers & CLACK_MOD_CTRL ? CLACK_MOD_CTRL : 0) |
           (clack_alt_is_down(modifiers) ? CLACK_MOD_ALT : 0) |
           (modifiers & CLACK_MOD_GUI ? CLACK_MOD_GUI : 0);
}

static void switch_to_other(const struct clack_hotkey *hotkey)
{
    clack_layout_switch(hotkey->kbd, hotkey->layouts[hotkey->kbd->layout == hotkey->layouts[0]]);
}

/* Sees each key before it takes effect. True swallows it. */
static bool hotkey_handle(struct clack_stage *stage, struct clack_event *event)
{
    const struct clack_hotkey *hotkey = (const struct clack_hotkey *)stage;
    struct clack *kbd = hotkey->kbd;
    bool down = !(event->flags & CLACK_EVENT_UP);

    if (hotkey->key != CLACK_KEY_NONE) {
        /* The layout may have renamed the key, as Colemak does Caps Lock; the repeat knows it. */
        bool pressed =
            down && kbd->repeat.key == hotkey->key && chord_of(kbd->modifiers) == hotkey->modifiers;
        if (pressed)
            switch_to_other(hotkey);
        return pressed;
    }

    /* Acting on release leaves shortcuts such as Alt+Shift+Tab alone. */
    unsigned modifier = clack_modifier_of(event->key) & ~CLACK_MOD_LOCKS;
    if (modifier == CLACK_MOD_RIGHT_ALT && (kbd->layout->flags & CLACK_LAYOUT_ALTGR))
        modifier = 0;
    if (down) {
        bool complete = modifier && chord_of(kbd->modifiers | modifier) == hotkey->modifiers;
        clack_attend(kbd, CLACK_ATTEND_HOTKEY_ARMED, complete);
    } else if (modifier && (kbd->attention & CLACK_ATTEND_HOTKEY_ARMED)) {
        clack_attend(kbd, CLACK_ATTEND_HOTKEY_ARMED, false);
        switch_to_other(hotkey);
    }
    return false;
}

enum clack_status clack_set_hotkey(struct clack_hotkey *hotkey, struct clack *kbd,
                                   const struct clack_layout *first,
                                   const struct clack_layout *second, unsigned modifiers,
                                   uint8_t key)
{
    if (modifiers != chord_of(modifiers))
        return CLACK_INVALID;
    if (!clack_layout_is_readable(first) || (second && !clack_layout_is_readable(second)))
        return CLACK_BAD_TABLE;
    clack_lock(kbd);
    hotkey->stage.handle = hotkey_handle;
    hotkey->kbd = kbd;
    hotkey->layouts[0] = first;
    hotkey->layouts[1] = second;
    hotkey->modifiers = (uint16_t)(modifiers || key ? modifiers : CLACK_MOD_ALT | CLACK_MOD_SHIFT);
    hotkey->key = key;
    kbd->hotkey = second ? &hotkey->stage : NULL;
    clack_attend(kbd, CLACK_ATTEND_HOTKEY, second && !(hotkey->modifiers & ~CLACK_MOD_SHIFT));
    clack_attend(kbd, CLACK_ATTEND_HOTKEY_ARMED, false);
    clack_layout_switch(kbd, first);
    clack_unlock(kbd);
    return CLACK_OK;
}

#endif
