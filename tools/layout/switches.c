/* Finds the keys that change the group, and the LEDs that show it. */
#include "generator.h"

enum {
    NO_ACTION = 0xFF
};

xkb_mod_mask_t mask_of_chord(const struct keymap *keymap, unsigned chord)
{
    return (chord & CLACK_WITH_SHIFT ? keymap->shift : 0) |
           (chord & CLACK_WITH_ALTGR ? keymap->altgr : 0) |
           (chord & CLACK_WITH_CTRL ? keymap->ctrl : 0) |
           (chord & CLACK_WITH_ALT ? keymap->alt : 0) | (chord & CLACK_WITH_GUI ? keymap->gui : 0);
}

/* Presses a key in a group that was reached by holding a switch for `held` groups. Returns the
 * group of this kind, locked or effective, that follows. */
static unsigned group_after(const struct group *group, uint8_t key, unsigned chord, unsigned held,
                            enum xkb_state_component kind)
{
    const struct keymap *keymap = group->keymap;
    unsigned count = xkb_keymap_num_layouts(keymap->xkb);
    struct xkb_state *state = xkb_state_new(keymap->xkb);
    xkb_state_update_mask(state, mask_of_chord(keymap, chord), 0, 0, held, 0,
                          (group->index + count - held) % count);
    xkb_state_update_key(state, keymap->codes[key], XKB_KEY_DOWN);
    unsigned after = xkb_state_serialize_layout(state, kind);
    xkb_state_unref(state);
    return after;
}

static unsigned action_of(const struct group *group, uint8_t key, unsigned chord)
{
    unsigned count = xkb_keymap_num_layouts(group->keymap->xkb);
    if (count == 1)
        return NO_ACTION;
    unsigned locked = group_after(group, key, chord, 0, XKB_STATE_LAYOUT_LOCKED);
    if (locked == group_after(group, key, chord, 1, XKB_STATE_LAYOUT_LOCKED))
        return CLACK_GROUP_GO_TO(locked);
    unsigned in_use = group_after(group, key, chord, 0, XKB_STATE_LAYOUT_EFFECTIVE);
    unsigned distance = (in_use + count - group->index) % count;
    if (distance == 0)
        return NO_ACTION;
    return locked == group->index ? CLACK_GROUP_WHILE_HELD(distance) : CLACK_GROUP_MOVE(distance);
}

/* Left Ctrl with left Alt is AltGr. So a switch such as Shift+Alt must not act while Ctrl is held,
 * or Shift+Ctrl+Alt could not reach the fourth level. A switch that needs Ctrl stays. */
static bool makes_altgr(const struct group *group, uint8_t key, unsigned chord)
{
    return (group->flags & CLACK_LAYOUT_ALTGR) && (chord & CLACK_WITH_CTRL) &&
           group->meanings[key][0] == CLACK_ACTS_AS(CLACK_KEY_LEFT_ALT) &&
           action_of(group, key, chord & ~CLACK_WITH_CTRL) != NO_ACTION &&
           action_of(group, key, 0) == NO_ACTION;
}

void add_switch(struct model *model, struct clack_group_switch added)
{
    struct clack_group_switch *same = model->switches;
    while (same < model->switches + model->switch_count &&
           (same->key != added.key || same->action != added.action || same->chords != added.chords))
        same++;
    if (same == model->switches + SWITCHES_MAX)
        fail("more than %d switches", SWITCHES_MAX);
    model->switch_count += same == model->switches + model->switch_count;
    added.groups |= same->groups;
    *same = added;
}

/* A chord cannot tell the fifth level, or Num Lock, which Neo uses to lock it, from those below. */
static void note_higher_levels(struct group *group, uint8_t key, unsigned chord)
{
    const unsigned higher = CLACK_LEVEL_5 | CLACK_LEVEL_NUM;
    for (unsigned level = 0; level < LEVEL_COUNT; level++) {
        unsigned chord_of_level = (level & CLACK_LEVEL_SHIFT ? CLACK_WITH_SHIFT : 0) |
                                  (level & CLACK_LEVEL_ALTGR ? CLACK_WITH_ALTGR : 0);
        if (chord_of_level != chord || !(level & higher) || (level & ~group->levels))
            continue;
        struct effect effect = press(group->keymap, group->index, key, level);
        if (effect.switches_group || is_group_keysym(effect.keysym))
            continue;
        note("%s on %s under the fifth level or Num Lock, where the key still switches",
             keysym_name(effect.keysym), name_of_key(key));
        group->noted_levels[key] |= 1u << level;
    }
}

static void probe_key(struct model *model, unsigned number, uint8_t key)
{
    struct group *group = &model->groups[number];
    uint32_t chords_of_action[NO_ACTION + 1] = {0};
    for (unsigned chord = 0; chord < CHORD_COUNT; chord++) {
        unsigned action = action_of(group, key, chord);
        if (action != NO_ACTION && !makes_altgr(group, key, chord)) {
            chords_of_action[action] |= 1u << chord;
            note_higher_levels(group, key, chord);
        }
    }
    for (unsigned action = 0; action < NO_ACTION; action++) {
        if (chords_of_action[action] != 0)
            add_switch(model, (struct clack_group_switch){key, (uint8_t)action, 1u << number,
                                                          chords_of_action[action]});
    }
}

static bool is_lit(const struct group *group, const char *led, bool with_locks)
{
    const struct keymap *keymap = group->keymap;
    struct xkb_state *state = xkb_state_new(keymap->xkb);
    xkb_state_update_mask(state, 0, 0, with_locks ? keymap->caps | keymap->num : 0, 0, 0,
                          group->index);
    bool lit = xkb_state_led_name_is_active(state, led) > 0;
    xkb_state_unref(state);
    return lit;
}

static void probe_leds(struct model *model)
{
    /* In the order of clack_leds. */
    static const char *const leds[] = {XKB_LED_NAME_NUM, XKB_LED_NAME_CAPS, XKB_LED_NAME_SCROLL};
    const struct keymap *keymap = model->groups[0].keymap;
    for (size_t bit = 0; bit < COUNT(leds); bit++) {
        bool shows_group = false;
        bool shows_just_that = !is_lit(&model->groups[0], leds[bit], true);
        for (size_t i = 1; i < model->group_count && model->groups[i].keymap == keymap; i++) {
            shows_group |= is_lit(&model->groups[i], leds[bit], false);
            shows_just_that &= is_lit(&model->groups[i], leds[bit], false);
        }
        if (shows_group)
            model->leds |= 1u << bit;
        if (shows_group && !shows_just_that)
            note("the %s LED shows more than whether the first group is in use", leds[bit]);
    }
}

void probe_switches(struct model *model)
{
    for (unsigned number = 0; number < model->group_count; number++) {
        for (size_t i = 0; i < known_key_count; i++)
            probe_key(model, number, known_keys[i].key);
    }
    probe_leds(model);
}
