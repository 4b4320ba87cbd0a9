/* Makes the keys that the library holds agree with the flags, when a program has written the flags
 * or taken a release. None of the presses and releases here may type anything. */
#include "data_area.h"
#include "firmware.h"

enum {
    DISABLED_KEY = 0x80, /* No keyboard has it: it would send E0 00. */
    LAST_KEY = 0xFF,
    MODIFIER_COUNT = 6,
    FLAGGED_KEY_COUNT = 12
};

/* The modifiers come first. A key is held if all of its flags are set. */
static const struct {
    uint8_t key;
    unsigned flags;
} flagged_keys[FLAGGED_KEY_COUNT] = {
    {CLACK_KEY_LEFT_SHIFT, FLAG_LEFT_SHIFT},
    {CLACK_KEY_RIGHT_SHIFT, FLAG_RIGHT_SHIFT},
    {CLACK_KEY_LEFT_CTRL, FLAG_CTRL | FLAG_LEFT_CTRL},
    {CLACK_KEY_RIGHT_CTRL, FLAG_CTRL | FLAG_RIGHT_CTRL},
    {CLACK_KEY_LEFT_ALT, FLAG_ALT | FLAG_LEFT_ALT},
    {CLACK_KEY_RIGHT_ALT, FLAG_ALT | FLAG_RIGHT_ALT},
    {CLACK_KEY_SCROLL_LOCK, FLAG_SCROLL_HELD},
    {CLACK_KEY_NUM_LOCK, FLAG_NUM_HELD},
    {CLACK_KEY_CAPS_LOCK, FLAG_CAPS_HELD},
    {CLACK_KEY_SYSRQ, FLAG_SYSRQ_HELD},
    {CLACK_KEY_INSERT, FLAG_INSERT_HELD},
    {CLACK_KEY_PAD_0, FLAG_INSERT_HELD},
};

static void tap(uint8_t key)
{
    clack_feed_key(&keyboard, key, true);
    clack_feed_key(&keyboard, key, false);
}

/* Any key that comes between does it, even one that is disabled. */
void interrupt_taps(void)
{
    clack_remap_key(&keyboard, DISABLED_KEY, CLACK_KEY_NONE);
    tap(DISABLED_KEY);
}

/* The library swallows the key that ends a pause. If it has not paused, this one types nothing. */
void end_pause(void)
{
    tap(CLACK_KEY_MUTE);
}

void forget_alt_number(void)
{
    if (clack_compose_current(&compose) == CLACK_STATE_ALT_NNN)
        clack_compose_set(&compose, &compose_config);
}

/* Whether a key does the job of `usual_key`. An option may have made Caps Lock a Ctrl key. */
static bool acts_as(uint8_t key, uint8_t usual_key)
{
    const struct clack_layout *layout = clack_get_layout(&keyboard);
    if (layout->groups)
        layout = layout->groups->tables[clack_get_group(&keyboard)];
    unsigned job = clack_key_job(layout, key, 0);
    if (key == CLACK_KEY_RIGHT_ALT && job == CLACK_HOLDS(CLACK_LEVEL_ALTGR))
        return usual_key == key; /* AltGr keeps the flags of right Alt. */
    return job == (unsigned)CLACK_ACTS_AS(usual_key);
}

static bool shows_held(unsigned flags, unsigned entry)
{
    return (flagged_keys[entry].flags & ~flags) == 0;
}

static bool is_shown_in(unsigned flags, uint8_t key, unsigned entries)
{
    for (unsigned i = 0; i < entries; i++) {
        if (shows_held(flags, i) && acts_as(key, flagged_keys[i].key))
            return true;
    }
    return false;
}

bool is_shown_as_modifier(unsigned flags, uint8_t key)
{
    return is_shown_in(flags, key, MODIFIER_COUNT);
}

void release_keys_not_shown(unsigned flags)
{
    interrupt_taps();
    for (unsigned key = 1; key <= LAST_KEY; key++) {
        if (!clack_key_is_down(&keyboard, (uint8_t)key) ||
            is_shown_in(flags, (uint8_t)key, FLAGGED_KEY_COUNT))
            continue;
        if (acts_as((uint8_t)key, CLACK_KEY_LEFT_ALT) || acts_as((uint8_t)key, CLACK_KEY_RIGHT_ALT))
            forget_alt_number();
        clack_feed_key(&keyboard, (uint8_t)key, false);
    }
}

/* CLACK_KEY_NONE if the layout has no such key. */
static uint8_t key_that_acts_as(uint8_t usual_key)
{
    if (acts_as(usual_key, usual_key))
        return usual_key;
    uint8_t key = LAST_KEY;
    while (key != CLACK_KEY_NONE && !acts_as(key, usual_key))
        key--;
    return key;
}

/* The user did not press this key, so it starts no tap and switches no group. */
static void press_modifier(uint8_t key)
{
    unsigned group = clack_get_group(&keyboard);
    clack_feed_key(&keyboard, key, true);
    interrupt_taps();
    if (clack_get_group(&keyboard) != group) {
        clack_feed_key(&keyboard, key, false);
        clack_set_group(&keyboard, group);
    }
}

void press_new_modifiers(unsigned old_flags, unsigned flags)
{
    for (unsigned i = 0; i < MODIFIER_COUNT; i++) {
        if (shows_held(flags, i) && !shows_held(old_flags, i))
            press_modifier(key_that_acts_as(flagged_keys[i].key));
    }
}
