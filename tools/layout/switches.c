/* Finds the keys that change the group, and the LEDs that show it. */
#include <string.h>

#include "generator.h"

enum {
    NO_ACTION = 0xFF,
    ACTION_NUMBER = 0x03
};

static xkb_mod_mask_t mask_of_chord(const struct keymap *keymap, unsigned chord)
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

static void add_switch(struct model *model, struct clack_group_switch added)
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

static void probe_key(struct model *model, unsigned number, uint8_t key)
{
    const struct group *group = &model->groups[number];
    uint32_t chords_of_action[NO_ACTION + 1] = {0};
    for (unsigned chord = 0; chord < CHORD_COUNT; chord++) {
        unsigned action = action_of(group, key, chord);
        if (action != NO_ACTION && !makes_altgr(group, key, chord))
            chords_of_action[action] |= 1u << chord;
    }
    for (unsigned action = 0; action < NO_ACTION; action++) {
        if (chords_of_action[action] != 0)
            add_switch(model, (struct clack_group_switch){key, (uint8_t)action, 1u << number,
                                                          chords_of_action[action]});
    }
}

static bool is_switch_alone(const struct model *model, unsigned group, uint8_t key)
{
    for (const struct clack_group_switch *found = model->switches;
         found < model->switches + model->switch_count; found++) {
        if (found->key == key && (found->groups >> group & 1) && (found->chords & 1))
            return true;
    }
    return false;
}

/* The CLACK_WITH_ bits that the keys of a group can hold down, but for the key `except`. An option
 * may have taken Alt away. */
static unsigned modifiers_of_group(const struct model *model, unsigned number, uint8_t except)
{
    const struct group *group = &model->groups[number];
    unsigned found = 0;
    for (const struct known_key *key = known_keys; key < known_keys + known_key_count; key++) {
        xkb_mod_mask_t mask = press(group->keymap, group->index, key->key, 0).modifiers;
        for (unsigned bit = 1; bit < CHORD_COUNT; bit <<= 1) {
            if (mask != 0 && mask == mask_of_chord(group->keymap, bit) && key->key != except &&
                !is_switch_alone(model, number, key->key))
                found |= bit;
        }
    }
    return found;
}

/* The plainest chord with which a person can use a switch in a group, or CHORD_COUNT if there is
 * none. Of two switches on the same keys, the library takes the earlier one. */
static unsigned usable_chord(const struct model *model, unsigned group,
                             const struct clack_group_switch *wanted)
{
    if (!(wanted->groups >> group & 1))
        return CHORD_COUNT;
    uint32_t chords = wanted->chords;
    for (const struct clack_group_switch *earlier = model->switches; earlier < wanted; earlier++) {
        if (earlier->key == wanted->key && (earlier->groups >> group & 1))
            chords &= ~earlier->chords;
    }
    unsigned modifiers = modifiers_of_group(model, group, wanted->key);
    unsigned chord = 0;
    while (chord < CHORD_COUNT && (!(chords >> chord & 1) || (chord & ~modifiers)))
        chord++;
    return chord;
}

/* A bit for each group that one switch leads to. */
static unsigned next_groups(const struct model *model, unsigned from, bool by_holding_too)
{
    const unsigned alt_shift = CLACK_WITH_ALT | CLACK_WITH_SHIFT;
    unsigned next = 0;
    if (!model->no_alt_shift &&
        (modifiers_of_group(model, from, CLACK_KEY_NONE) & alt_shift) == alt_shift)
        next |= 1u << (from + 1) % model->group_count;
    for (const struct clack_group_switch *found = model->switches;
         found < model->switches + model->switch_count; found++) {
        unsigned action = found->action;
        unsigned to = (action >= CLACK_GROUP_GO_TO(0) ? 0 : from) + (action & ACTION_NUMBER);
        if ((by_holding_too || action >= CLACK_GROUP_MOVE(0)) &&
            usable_chord(model, from, found) < CHORD_COUNT)
            next |= 1u << to % model->group_count;
    }
    return next;
}

/* The same, in any number of steps. */
static unsigned groups_reached(const struct model *model, unsigned start, bool by_holding_too)
{
    unsigned reached = 1u << start;
    for (unsigned visited = 0; visited != reached;) {
        unsigned from = 0;
        while (!((reached & ~visited) >> from & 1))
            from++;
        visited |= 1u << from;
        reached |= next_groups(model, from, by_holding_too);
    }
    return reached;
}

/* Such as "back from de", if a user cannot get into a group or out of it; else NULL. */
static const char *missing_way(const struct model *model)
{
    static char text[NAME_LIST_SIZE + 16];
    for (unsigned group = 1; group < model->group_count; group++) {
        bool is_locked_out = !(groups_reached(model, 0, true) >> group & 1);
        bool is_locked_in = (groups_reached(model, 0, false) >> group & 1) &&
                            !(groups_reached(model, group, false) & 1);
        snprintf(text, sizeof text, "%s %s", is_locked_out ? "to" : "back from",
                 model->groups[group].name);
        if (is_locked_out || is_locked_in)
            return text;
    }
    return NULL;
}

static void add_shift_caps_lock(struct model *model)
{
    const uint32_t levels_with_shift = 0xAAAAAAAA;
    add_switch(model,
               (struct clack_group_switch){CLACK_KEY_CAPS_LOCK, CLACK_GROUP_MOVE(1),
                                           (1u << model->group_count) - 1, 1u << CLACK_WITH_SHIFT});
    for (size_t i = 0; i < model->group_count; i++)
        model->groups[i].noted_levels[CLACK_KEY_CAPS_LOCK] |= levels_with_shift;
    append(model->switch_name, sizeof model->switch_name, "Shift+Caps Lock");
}

/* XKB lets a second layout take the switch's key for itself, and has switches that know only two
 * layouts. Nobody must be locked in or out by that. False if XKB's own switches are enough. */
static bool add_missing_switch(struct model *model)
{
    model->no_alt_shift = true;
    if (!missing_way(model))
        return false;
    if (model->switch_count > 0)
        remark("XKB's switch does not lead %s, so another is added", missing_way(model));
    model->no_alt_shift = false;
    if (!missing_way(model))
        return true;
    model->no_alt_shift = true;
    remark("a group has no Alt key for Alt+Shift");
    add_shift_caps_lock(model);
    if (missing_way(model))
        fail("no switch leads %s; add an option such as grp:sclk_toggle", missing_way(model));
    return true;
}

static const char *cap_of(uint8_t key)
{
    static const struct {
        uint8_t key;
        const char *cap;
    } caps[] = {
        {CLACK_KEY_LEFT_SHIFT, "left Shift"}, {CLACK_KEY_RIGHT_SHIFT, "right Shift"},
        {CLACK_KEY_LEFT_CTRL, "left Ctrl"},   {CLACK_KEY_RIGHT_CTRL, "right Ctrl"},
        {CLACK_KEY_LEFT_ALT, "left Alt"},     {CLACK_KEY_RIGHT_ALT, "right Alt"},
        {CLACK_KEY_LEFT_GUI, "left Win"},     {CLACK_KEY_RIGHT_GUI, "right Win"},
        {CLACK_KEY_CAPS_LOCK, "Caps Lock"},   {CLACK_KEY_SCROLL_LOCK, "Scroll Lock"},
        {CLACK_KEY_SPACE, "Space"},           {CLACK_KEY_MENU, "Menu"},
    };
    for (size_t i = 0; i < COUNT(caps); i++) {
        if (caps[i].key == key)
            return caps[i].cap;
    }
    return name_of_key(key);
}

/* Where XKB has no words for it: such as "left Shift with Ctrl". It names the first one that leaves
 * the first group. There is one, or Alt+Shift would have been added. */
static void name_switch(struct model *model)
{
    static const char *const held_keys[] = {"Shift", "AltGr", "Ctrl", "Alt", "Win"};
    const struct clack_group_switch *found = model->switches;
    while (usable_chord(model, 0, found) == CHORD_COUNT || (found->action & ACTION_NUMBER) == 0)
        found++;
    unsigned chord = usable_chord(model, 0, found);
    char *name = model->switch_name;
    size_t size = sizeof model->switch_name;
    append(name, size, "%s%s", found->action < CLACK_GROUP_MOVE(0) ? "holding " : "",
           cap_of(found->key));
    for (size_t bit = 0; bit < COUNT(held_keys); bit++) {
        if (chord >> bit & 1)
            append(name, size, " %s %s", chord % (1u << bit) ? "and" : "with", held_keys[bit]);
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

void probe_switches(struct model *model, const char *description)
{
    if (model->group_count == 1)
        return;
    for (unsigned number = 0; number < model->group_count; number++) {
        for (size_t i = 0; i < known_key_count; i++)
            probe_key(model, number, known_keys[i].key);
    }
    size_t own_switches = model->switch_count;
    if (add_missing_switch(model)) {
        if (own_switches > 0 || model->no_alt_shift)
            remark("to switch: %s", model->no_alt_shift ? model->switch_name : "Alt+Shift");
    } else if (description) {
        append(model->switch_name, sizeof model->switch_name, "%s", description);
    } else {
        name_switch(model);
    }
    probe_leds(model);
}
