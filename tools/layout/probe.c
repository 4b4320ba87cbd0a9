/* Finds what each key of a group means at each level, and notes whatever a table cannot hold. */
#include "generator.h"

/* The CLACK_LEVEL_ bits that make up these modifiers; 0 if others are among them. */
static unsigned levels_in(const struct keymap *keymap, xkb_mod_mask_t mask)
{
    const struct {
        xkb_mod_mask_t mask;
        unsigned level;
    } parts[] = {{keymap->altgr, CLACK_LEVEL_ALTGR},
                 {keymap->level_5, CLACK_LEVEL_5},
                 {keymap->shift, CLACK_LEVEL_SHIFT}};
    unsigned levels = 0;
    for (size_t i = 0; i < COUNT(parts); i++) {
        if (parts[i].mask != 0 && (mask & parts[i].mask) == parts[i].mask) {
            levels |= parts[i].level;
            mask &= ~parts[i].mask;
        }
    }
    return mask == 0 ? levels : 0;
}

/* The job of a key that changes modifiers; UNKNOWN_JOB if Clack has none like it. */
static uint32_t modifier_job(const struct group *group, const struct effect *effect)
{
    const struct keymap *keymap = group->keymap;
    const struct {
        xkb_mod_mask_t mask;
        uint8_t left, right;
    } sides[] = {
        {keymap->shift, CLACK_KEY_LEFT_SHIFT, CLACK_KEY_RIGHT_SHIFT},
        {keymap->ctrl, CLACK_KEY_LEFT_CTRL, CLACK_KEY_RIGHT_CTRL},
        {keymap->alt, CLACK_KEY_LEFT_ALT, CLACK_KEY_RIGHT_ALT},
        {keymap->gui, CLACK_KEY_LEFT_GUI, CLACK_KEY_RIGHT_GUI},
    };
    xkb_mod_mask_t mask = effect->modifiers;
    for (size_t i = 0; i < COUNT(sides) && !effect->latches && !effect->locks; i++) {
        /* On a layout with AltGr, the job of right Alt would be AltGr. */
        bool right = key_for_keysym(effect->keysym) == sides[i].right &&
                     !(mask == keymap->alt && (group->flags & CLACK_LAYOUT_ALTGR));
        if (mask == sides[i].mask)
            return CLACK_ACTS_AS(right ? sides[i].right : sides[i].left);
    }
    if (effect->locks && (mask == keymap->caps || mask == keymap->num))
        return CLACK_ACTS_AS(mask == keymap->caps ? CLACK_KEY_CAPS_LOCK : CLACK_KEY_NUM_LOCK);
    unsigned levels = levels_in(keymap, mask);
    if (levels == 0)
        return UNKNOWN_JOB;
    return effect->latches ? CLACK_LATCHES(levels)
           : effect->locks ? CLACK_LOCKS(levels)
                           : CLACK_HOLDS(levels);
}

/* One key at one level. */
struct probe {
    struct group *group;
    struct keysym_set *typeable;
    const struct known_key *key;
    unsigned level;
};

/* Notes a limit, and tells the check to leave this key alone at this level. */
static uint32_t beyond_a_table(const struct probe *probe, xkb_keysym_t keysym, const char *reason)
{
    note("%s on %s %s", keysym_name(keysym), probe->key->name, reason);
    probe->group->noted_levels[probe->key->key] |= 1u << probe->level;
    return UNKNOWN_JOB;
}

static struct effect press_key(const struct probe *probe, unsigned level)
{
    return press(probe->group->keymap, probe->group->index, probe->key->key, level);
}

/* A symbol, a job or 0 for nothing; or UNKNOWN_JOB if the key is to keep what it usually does. */
static uint32_t meaning_of(const struct probe *probe, const struct effect *effect)
{
    xkb_keysym_t keysym = effect->keysym;
    uint32_t character = xkb_keysym_to_utf32(keysym);
    bool has_groups = xkb_keymap_num_layouts(probe->group->keymap->xkb) > 1;
    if (keysym == XKB_KEY_ISO_Group_Latch)
        return beyond_a_table(probe, keysym, "latches a group");
    /* The switches are a table of their own. */
    if (effect->switches_group || (has_groups && is_group_keysym(keysym)))
        return UNKNOWN_JOB;
    if (is_group_keysym(keysym))
        return beyond_a_table(probe, keysym, "has no second group to switch to");
    if (effect->has_several_keysyms)
        return beyond_a_table(probe, keysym, "stands for several keysyms at once");
    /* A key in a modifier_map holds that modifier at every level, even where it types. */
    bool types =
        key_for_keysym(keysym) == CLACK_KEY_NONE && (character != 0 || symbol_of(keysym) != 0);
    if (effect->modifiers != 0 && types) {
        beyond_a_table(probe, keysym, "is also a modifier while it types");
    } else if (effect->modifiers != 0) {
        if (key_for_keysym(keysym) != CLACK_KEY_NONE && !is_modifier_keysym(keysym))
            beyond_a_table(probe, keysym,
                           "is left out, since XKB makes the key a modifier there too");
        uint32_t job = modifier_job(probe->group, effect);
        return job != UNKNOWN_JOB
                   ? job
                   : beyond_a_table(probe, keysym, "sets a mix of modifiers that no job has");
    }
    if (keysym == XKB_KEY_NoSymbol || keysym == XKB_KEY_VoidSymbol)
        return 0;
    if (is_modifier_keysym(keysym)) {
        beyond_a_table(probe, keysym, "does nothing, as in XKB: it is not in a modifier_map");
        return 0;
    }
    if (key_for_keysym(keysym) != CLACK_KEY_NONE)
        return CLACK_ACTS_AS(key_for_keysym(keysym));
    if (symbol_of(keysym) == 0 && character <= 0xFFFF)
        return beyond_a_table(probe, keysym, "is not a character");
    add_keysym(probe->typeable, keysym);
    return character > 0xFFFF ? character : symbol_of(keysym);
}

static uint32_t keypad_meaning(const struct probe *probe)
{
    unsigned level = probe->level;
    xkb_keysym_t cursor = probe->key->usual[0];
    struct effect effect = press_key(probe, level);
    /* As in the BIOS, Shift alone gives what Num Lock alone gives. */
    bool only_shift = (level & (CLACK_LEVEL_SHIFT | CLACK_LEVEL_NUM)) == CLACK_LEVEL_SHIFT;
    if (only_shift && (effect.keysym == cursor || effect.keysym == XKB_KEY_NoSymbol))
        effect = press_key(probe, level ^ CLACK_LEVEL_SHIFT ^ CLACK_LEVEL_NUM);
    return effect.keysym == cursor ? 0 : meaning_of(probe, &effect);
}

static uint32_t job_key_meaning(const struct probe *probe, uint32_t first_level)
{
    uint32_t own = CLACK_ACTS_AS(probe->key->key);
    struct effect effect = press_key(probe, probe->level);
    uint32_t meaning = meaning_of(probe, &effect);
    bool is_altgr =
        probe->key->key == CLACK_KEY_RIGHT_ALT && (probe->group->flags & CLACK_LAYOUT_ALTGR);
    if (meaning == UNKNOWN_JOB || (is_altgr && meaning == CLACK_HOLDS(CLACK_LEVEL_ALTGR)))
        return own;
    if (meaning != 0)
        return meaning;
    /* A key or level that the file does not mention keeps its job. */
    bool unmentioned =
        effect.keysym == XKB_KEY_NoSymbol && (probe->level == 0 || first_level == own);
    if (unmentioned && is_modifier_keysym(probe->key->usual[0]))
        beyond_a_table(probe, effect.keysym, "does not take the key's job away; VoidSymbol does");
    return unmentioned ? own : CLACK_ACTS_AS(CLACK_KEY_NONE);
}

static uint32_t meaning_at_level(const struct probe *probe, const uint32_t *lower_levels)
{
    const struct known_key *key = probe->key;
    if (probe->level & ~probe->group->levels)
        return lower_levels[probe->level & probe->group->levels];
    if (key->kind == KEY_HAS_JOB)
        return job_key_meaning(probe, lower_levels[0]);
    if (probe->group->keymap->codes[key->key] == XKB_KEYCODE_INVALID)
        return standard_meaning(key, probe->level);
    if (key->kind == KEY_ON_KEYPAD)
        return keypad_meaning(probe);
    struct effect effect = press_key(probe, probe->level);
    return meaning_of(probe, &effect);
}

void probe_keys(struct group *group, struct keysym_set *typeable)
{
    const struct keymap *keymap = group->keymap;
    group->levels = reachable_levels(keymap);
    struct effect right_alt = press(keymap, group->index, CLACK_KEY_RIGHT_ALT, 0);
    if (keymap->altgr && right_alt.modifiers == keymap->altgr && !right_alt.latches &&
        !right_alt.locks)
        group->flags |= CLACK_LAYOUT_ALTGR;

    for (const struct known_key *key = known_keys; key < known_keys + known_key_count; key++) {
        uint32_t *meanings = group->meanings[key->key];
        for (unsigned level = 0; level < LEVEL_COUNT; level++) {
            uint32_t meaning =
                meaning_at_level(&(struct probe){group, typeable, key, level}, meanings);
            meanings[level] = meaning == UNKNOWN_JOB ? 0 : meaning;
        }
    }
}
