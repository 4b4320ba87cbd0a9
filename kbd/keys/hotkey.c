/* A chord that switches between two layouts. */
#include "modifiers.h"

#if CLACK_HAS_REMAPPING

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
    clack_keys_use_layout(hotkey->kbd, hotkey->layouts[hotkey->kbd->layout == hotkey->layouts[0]]);
}

/* Sees the hotkey's key and every modifier before they take effect. True swallows the key. */
static bool hotkey_handle(struct clack_hotkey *hotkey, unsigned place, unsigned modifier, bool down)
{
    const struct clack *kbd = hotkey->kbd;
    if (hotkey->key != CLACK_KEY_NONE) {
        bool pressed =
            down && place == hotkey->key && chord_of(kbd->keys.modifiers) == hotkey->modifiers;
        if (pressed)
            switch_to_other(hotkey);
        return pressed;
    }

    /* Acting on release leaves shortcuts such as Alt+Shift+Tab alone. */
    modifier &= ~CLACK_MOD_LOCKS;
    if (modifier == CLACK_MOD_RIGHT_ALT && (kbd->layout->flags & CLACK_LAYOUT_ALTGR))
        modifier = 0;
    if (down) {
        bool complete = modifier && chord_of(kbd->keys.modifiers | modifier) == hotkey->modifiers;
        hotkey->armed_by = (uint8_t)(complete ? place : CLACK_KEY_NONE);
    } else if (modifier && hotkey->armed_by != CLACK_KEY_NONE) {
        if (clack_was_pressed_last(kbd, hotkey->armed_by))
            switch_to_other(hotkey);
        hotkey->armed_by = CLACK_KEY_NONE;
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
    clack_lock(kbd->host);
    hotkey->handle = hotkey_handle;
    hotkey->kbd = kbd;
    hotkey->layouts[0] = first;
    hotkey->layouts[1] = second;
    hotkey->modifiers = (uint16_t)(modifiers || key ? modifiers : CLACK_MOD_ALT | CLACK_MOD_SHIFT);
    hotkey->key = key;
    hotkey->armed_by = CLACK_KEY_NONE; /* a chord that is half done does not count */
    kbd->keys.hotkey = second ? hotkey : NULL;
    clack_keys_use_layout(kbd, first);
    clack_unlock(kbd->host);
    return CLACK_OK;
}

#endif
