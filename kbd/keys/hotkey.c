/* A chord that switches between two layouts. */
#include "../layout/layout.h"
#include "groups.h"
#include "jobs.h"
#include "modifiers.h"

#if CLACK_HAS_REMAPPING

static void switch_to_other(const struct clack_hotkey *hotkey)
{
    bool is_first = clack_whole_layout(hotkey->kbd) == hotkey->layouts[0];
    clack_keys_use_layout(hotkey->kbd, hotkey->layouts[is_first]);
}

static void hotkey_press(struct clack_hotkey *hotkey, struct clack_held_key *held)
{
    unsigned modifiers = hotkey->kbd->keys.modifiers;
    if (hotkey->key == CLACK_KEY_NONE) {
        hotkey->armed = clack_completes_chord(hotkey->kbd, &held->job, hotkey->modifiers);
    } else if (held->place == clack_name_in_chord(hotkey->key, modifiers) &&
               clack_chord_of(modifiers) == hotkey->modifiers) {
        held->job.kind = CLACK_JOB_SWITCH_LAYOUT;
        held->job.modifiers = 0;
        switch_to_other(hotkey);
    }
}

/* Acting on release leaves shortcuts such as Alt+Shift+Tab alone. */
static void hotkey_release(struct clack_hotkey *hotkey, const struct clack_job *job)
{
    if (hotkey->armed && clack_is_chord_key(job)) {
        hotkey->armed = false;
        if (!hotkey->kbd->keys.was_interrupted)
            switch_to_other(hotkey);
    }
}

enum clack_status clack_set_hotkey(struct clack_hotkey *hotkey, struct clack *kbd,
                                   const struct clack_layout *first,
                                   const struct clack_layout *second, unsigned modifiers,
                                   uint8_t key)
{
    if (modifiers != clack_chord_of(modifiers))
        return CLACK_INVALID;
    if (!clack_layout_is_readable(first) || (second && !clack_layout_is_readable(second)))
        return CLACK_BAD_TABLE;
    clack_lock(kbd->host);
    hotkey->press = hotkey_press;
    hotkey->release = hotkey_release;
    hotkey->kbd = kbd;
    hotkey->layouts[0] = first;
    hotkey->layouts[1] = second;
    hotkey->modifiers = (uint16_t)(modifiers || key ? modifiers : CLACK_MOD_ALT | CLACK_MOD_SHIFT);
    hotkey->key = key;
    hotkey->armed = false; /* a chord that is half done does not count */
    kbd->keys.hotkey = second ? hotkey : NULL;
    clack_keys_use_layout(kbd, first);
    clack_unlock(kbd->host);
    return CLACK_OK;
}

#endif
