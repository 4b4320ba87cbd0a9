/* Works out once, whenever a modifier changes, what every key would otherwise need to work out. */
#include "modifiers.h"
#include "../compose/compose.h"

void clack_keys_refresh(struct clack *kbd)
{
    const unsigned left_ctrl_alt = CLACK_MOD_LEFT_CTRL | CLACK_MOD_LEFT_ALT;
    const struct clack_layout *layout = kbd->layout;
    struct clack_keys *keys = &kbd->keys;
    unsigned modifiers = keys->pressed;
    if ((modifiers & CLACK_MOD_ALT) && (layout->flags & CLACK_LAYOUT_ALTGR) &&
        ((modifiers & CLACK_MOD_RIGHT_ALT) || (modifiers & left_ctrl_alt) == left_ctrl_alt))
        modifiers |= CLACK_MOD_ALTGR;
#if CLACK_HAS_REMAPPING
    modifiers |= keys->levels_held | keys->levels_latched | keys->levels_locked;
#endif
    CLACK_STORE(keys->modifiers, (uint16_t)modifiers);
    keys->level = (uint8_t)clack_layout_level(layout, modifiers);
#if CLACK_HAS_REMAPPING
    keys->row_level =
        layout->flags & CLACK_LAYOUT_NUM_LOCK ? keys->level : keys->level & ~CLACK_LEVEL_NUM;
    keys->watch_every_key = keys->paused | keys->row_key_is_taken | (keys->levels_latched != 0);
#endif
}

void clack_toggle_locks(struct clack *kbd, unsigned locks)
{
    kbd->keys.pressed ^= (uint16_t)locks;
    clack_keys_refresh(kbd);
    clack_tell_device(kbd, CLACK_CHANGED_LEDS, 0);
    clack_notify(kbd->host, CLACK_NOTICE_LEDS);
}

void clack_keys_use_layout(struct clack *kbd, const struct clack_layout *layout)
{
    /* Held keys keep the job that they had when they went down, so their releases still match. */
    clack_compose_tell(kbd, CLACK_COMPOSE_CANCEL);
    clack_repeat_stop(kbd);
    CLACK_STORE(kbd->layout, layout);
#if CLACK_HAS_REMAPPING
    /* The new layout may have no key to unlock a level with. */
    kbd->keys.levels_latched = 0;
    kbd->keys.levels_locked = 0;
#endif
    clack_keys_find_taken_keys(kbd);
}

void clack_keys_find_taken_keys(struct clack *kbd)
{
#if CLACK_HAS_REMAPPING
    struct clack_keys *keys = &kbd->keys;
    keys->row_key_is_taken =
        clack_layout_row(keys->compose_key) || clack_layout_row(kbd->layout->compose_key) ||
        (keys->hotkey && clack_layout_row(keys->hotkey->key)) || keys->remap_touches_rows;
#endif
    clack_keys_refresh(kbd);
}
