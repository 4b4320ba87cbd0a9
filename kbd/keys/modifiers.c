/* Works out once, whenever a modifier changes, what every key would otherwise need to work out. */
#include "modifiers.h"
#include "../compose/compose.h"

void clack_modifiers_changed(struct clack *kbd)
{
    const unsigned left_ctrl_alt = CLACK_MOD_LEFT_CTRL | CLACK_MOD_LEFT_ALT;
    const struct clack_layout *layout = kbd->layout;
    struct clack_keys *keys = &kbd->keys;
    unsigned modifiers = keys->pressed;
    if ((modifiers & CLACK_MOD_ALT) && (layout->flags & CLACK_LAYOUT_ALTGR) &&
        ((modifiers & CLACK_MOD_RIGHT_ALT) || (modifiers & left_ctrl_alt) == left_ctrl_alt))
        modifiers |= CLACK_MOD_ALTGR;
#if CLACK_HAS_REMAPPING
    modifiers |= keys->levels;
#endif
    unsigned level = clack_layout_level(layout, modifiers);
    CLACK_STORE(keys->modifiers, (uint16_t)modifiers);
    keys->level = (uint8_t)level;
#if CLACK_HAS_REMAPPING
    keys->row_level = (uint8_t)(level & keys->row_level_bits);
    keys->rules_apply = (uint8_t)((modifiers & (CLACK_MOD_CTRL | CLACK_MOD_ALT)) | keys->watched);
#endif
}

void clack_keys_refresh(struct clack *kbd)
{
#if CLACK_HAS_REMAPPING
    struct clack_keys *keys = &kbd->keys;
    keys->levels = keys->levels_held | keys->levels_latched | keys->levels_locked;
    keys->row_level_bits = kbd->layout->flags & CLACK_LAYOUT_NUM_LOCK ? 0xFF : CLACK_LEVEL_NUM - 1;
    keys->watched =
        keys->paused | keys->row_key_is_taken | keys->levels_latched | kbd->queue.listening;
    keys->releases_matter = kbd->queue.listening | keys->job_count;
#endif
    clack_modifiers_changed(kbd);
}

void clack_drop_released_modifiers(struct clack *kbd)
{
    static const uint8_t key_of_bit[] = {
        CLACK_KEY_RIGHT_ALT, CLACK_KEY_LEFT_ALT,   CLACK_KEY_RIGHT_CTRL,
        CLACK_KEY_LEFT_CTRL, CLACK_KEY_LEFT_SHIFT, [8] = CLACK_KEY_RIGHT_SHIFT,
        CLACK_KEY_LEFT_GUI,  CLACK_KEY_RIGHT_GUI,
    };
    for (unsigned left = kbd->keys.pressed & ~(CLACK_MOD_LOCKS | CLACK_MOD_INSERT); left != 0;
         left &= left - 1) {
        if (!clack_is_held(kbd, key_of_bit[__builtin_ctz(left)]))
            kbd->keys.pressed &= (uint16_t) ~(left & -left);
    }
    clack_modifiers_changed(kbd);
}

void clack_toggle_locks(struct clack *kbd, unsigned locks)
{
    kbd->keys.pressed ^= (uint16_t)locks;
    clack_modifiers_changed(kbd);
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
    kbd->keys.legend_mark = layout->flags & CLACK_LAYOUT_NON_LATIN ? CLACK_LEGEND_NON_LATIN : 0;
#endif
    clack_keys_find_taken_keys(kbd);
}

void clack_keys_find_taken_keys(struct clack *kbd)
{
#if CLACK_HAS_REMAPPING
    struct clack_keys *keys = &kbd->keys;
    keys->row_key_is_taken = clack_layout_row(keys->compose_key) ||
                             clack_layout_row(kbd->layout->compose_key) ||
                             (keys->hotkey && clack_layout_row(keys->hotkey->key));
    keys->modifier_is_taken = keys->compose_key | kbd->layout->compose_key |
                              kbd->layout->override_count |
                              (kbd->layout->flags & CLACK_LAYOUT_CAPS_BACKSPACE);
    for (unsigned i = 0; i < keys->remap_count; i++)
        keys->row_key_is_taken |= clack_layout_row(keys->remaps[i].from) != 0;
#endif
    clack_keys_refresh(kbd);
}
