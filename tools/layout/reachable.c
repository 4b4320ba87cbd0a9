/* Makes sure that a person can get into and out of every group, and names the switch for them. */
#include "generator.h"

enum {
    ACTION_NUMBER = 0x03 /* the `n` of a CLACK_GROUP_ action */
};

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

static unsigned group_after_switch(const struct model *model, unsigned from, unsigned action)
{
    unsigned start = action >= CLACK_GROUP_GO_TO(0) ? 0 : from;
    return (start + (action & ACTION_NUMBER)) % model->group_count;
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
        if ((by_holding_too || action >= CLACK_GROUP_MOVE(0)) &&
            usable_chord(model, from, found) < CHORD_COUNT)
            next |= 1u << group_after_switch(model, from, action);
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
    if (!missing_way(model)) {
        append(model->switch_name, sizeof model->switch_name, "Alt+Shift");
        return true;
    }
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

static bool leaves_group(const struct model *model, unsigned group,
                         const struct clack_group_switch *found)
{
    return usable_chord(model, group, found) < CHORD_COUNT &&
           group_after_switch(model, group, found->action) != group;
}

/* Adds words such as "left Shift with Ctrl" for the first switch that leaves a group. The group
 * must have one. */
static const struct clack_group_switch *name_way_out(struct model *model, unsigned group)
{
    static const char *const held_keys[] = {"Shift", "AltGr", "Ctrl", "Alt", "Win"};
    const struct clack_group_switch *found = model->switches;
    while (!leaves_group(model, group, found))
        found++;
    unsigned chord = usable_chord(model, group, found);
    char *name = model->switch_name;
    size_t size = sizeof model->switch_name;
    append(name, size, "%s%s", found->action < CLACK_GROUP_MOVE(0) ? "holding " : "",
           cap_of(found->key));
    for (size_t bit = 0; bit < COUNT(held_keys); bit++) {
        if (chord >> bit & 1)
            append(name, size, " %s %s", chord % (1u << bit) ? "and" : "with", held_keys[bit]);
    }
    return found;
}

/* Where XKB has no words for it. Every group can be left, or a switch would have been added. */
static void name_switch(struct model *model)
{
    const struct clack_group_switch *found = name_way_out(model, 0);
    unsigned next = group_after_switch(model, 0, found->action);
    if (found->action >= CLACK_GROUP_MOVE(0) && !leaves_group(model, next, found)) {
        append(model->switch_name, sizeof model->switch_name, "; from there, ");
        name_way_out(model, next);
    }
}

void make_groups_reachable(struct model *model, const char *description)
{
    bool has_own_switches = model->switch_count > 0;
    if (add_missing_switch(model)) {
        if (has_own_switches || model->no_alt_shift)
            remark("to switch: %s", model->switch_name);
    } else if (description) {
        append(model->switch_name, sizeof model->switch_name, "%s", description);
    } else {
        name_switch(model);
    }
}
