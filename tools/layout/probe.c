/* Presses each key at each level in libxkbcommon, and notes whatever a table cannot hold. */
#include <string.h>

#include "generator.h"

/* XKB's masks for Clack's modifiers. A level's mask is 0 if no key reaches it. */
struct prober {
    struct xkb_keymap *keymap;
    struct model *model;
    xkb_mod_mask_t shift, caps, num, ctrl, alt, gui, altgr, level_5;
};

/* What pressing and releasing a key does. */
struct effect {
    xkb_keysym_t keysym;
    xkb_mod_mask_t modifiers;
    bool latches, locks, switches_group;
};

static xkb_mod_mask_t mask_of(struct xkb_keymap *keymap, const char *modifier)
{
    return 1u << xkb_keymap_mod_get_index(keymap, modifier);
}

/* libxkbcommon 1.5 makes capitals of µ, ß and ÿ that are code points, not keysyms. */
static xkb_keysym_t keysym_with_capital(struct xkb_state *state, xkb_keycode_t code,
                                        const char *name)
{
    const xkb_keysym_t *keysyms;
    int count = xkb_state_key_get_syms(state, code, &keysyms);
    if (count > 1)
        note("%s types several keysyms at once", name);
    xkb_keysym_t keysym = xkb_state_key_get_one_sym(state, code);
    if (count != 1 || keysym == keysyms[0] || xkb_keysym_to_utf32(keysym) != 0)
        return keysym;
    bool known = keysyms[0] == XKB_KEY_mu || keysyms[0] == XKB_KEY_ssharp ||
                 keysyms[0] == XKB_KEY_ydiaeresis;
    return known ? xkb_utf32_to_keysym(keysym) : keysyms[0];
}

static struct effect press(const struct prober *prober, const char *name, unsigned level)
{
    xkb_keycode_t code = xkb_keymap_key_by_name(prober->keymap, name);
    xkb_mod_mask_t held = (level & CLACK_LEVEL_SHIFT ? prober->shift : 0) |
                          (level & CLACK_LEVEL_ALTGR ? prober->altgr : 0) |
                          (level & CLACK_LEVEL_5 ? prober->level_5 : 0);
    xkb_mod_mask_t locked =
        (level & CLACK_LEVEL_CAPS ? prober->caps : 0) | (level & CLACK_LEVEL_NUM ? prober->num : 0);
    struct effect effect = {0};
    if (code == XKB_KEYCODE_INVALID)
        return effect;

    /* With the level locked, whatever is held down is this key's own doing. */
    struct xkb_state *state = xkb_state_new(prober->keymap);
    xkb_state_update_mask(state, 0, 0, held | locked, 0, 0, 0);
    effect.keysym = keysym_with_capital(state, code, name);
    xkb_state_update_key(state, code, XKB_KEY_DOWN);
    effect.modifiers = xkb_state_serialize_mods(state, XKB_STATE_MODS_DEPRESSED);
    xkb_state_unref(state);
    effect.switches_group =
        effect.keysym == XKB_KEY_Mode_switch ||
        (effect.keysym >= XKB_KEY_ISO_Group_Latch && effect.keysym <= XKB_KEY_ISO_Last_Group_Lock);
    if (effect.modifiers == 0)
        return effect;

    state = xkb_state_new(prober->keymap);
    xkb_state_update_mask(state, held, 0, locked, 0, 0, 0);
    xkb_state_update_key(state, code, XKB_KEY_DOWN);
    xkb_state_update_key(state, code, XKB_KEY_UP);
    effect.latches = xkb_state_serialize_mods(state, XKB_STATE_MODS_LATCHED) != 0;
    effect.locks = xkb_state_serialize_mods(state, XKB_STATE_MODS_LOCKED) != locked;
    xkb_state_unref(state);
    return effect;
}

static unsigned reachable_levels(const struct prober *prober)
{
    return CLACK_LEVEL_SHIFT | CLACK_LEVEL_CAPS | CLACK_LEVEL_NUM |
           (prober->altgr ? CLACK_LEVEL_ALTGR : 0) | (prober->level_5 ? CLACK_LEVEL_5 : 0);
}

/* A level key may itself be on a higher level, so this goes round until it finds no more. */
static void find_level_masks(struct prober *prober)
{
    xkb_mod_mask_t usual_altgr = press(prober, "LVL3", 0).modifiers;
    xkb_mod_mask_t taken =
        prober->shift | prober->caps | prober->num | prober->ctrl | prober->alt | prober->gui;
    for (unsigned before = 0; before != reachable_levels(prober);) {
        before = reachable_levels(prober);
        for (size_t i = 0; i < known_key_count; i++) {
            for (unsigned level = 0; level < CLACK_LEVEL_NUM; level++) {
                if (level & ~before)
                    continue;
                struct effect effect = press(prober, known_keys[i].name, level);
                xkb_mod_mask_t mask = effect.modifiers & ~(taken | prober->altgr | prober->level_5);
                bool third = mask == usual_altgr || (effect.keysym >= XKB_KEY_ISO_Level3_Shift &&
                                                     effect.keysym <= XKB_KEY_ISO_Level3_Lock);
                xkb_mod_mask_t *found = third ? &prober->altgr : &prober->level_5;
                *found = *found ? *found : mask;
            }
        }
    }
}

/* The job of a key that changes modifiers; UNKNOWN_JOB if Clack has none like it. */
static uint32_t modifier_job(const struct prober *prober, const struct effect *effect)
{
    const struct {
        xkb_mod_mask_t mask;
        uint8_t left, right;
    } sides[] = {
        {prober->shift, CLACK_KEY_LEFT_SHIFT, CLACK_KEY_RIGHT_SHIFT},
        {prober->ctrl, CLACK_KEY_LEFT_CTRL, CLACK_KEY_RIGHT_CTRL},
        {prober->alt, CLACK_KEY_LEFT_ALT, CLACK_KEY_RIGHT_ALT},
        {prober->gui, CLACK_KEY_LEFT_GUI, CLACK_KEY_RIGHT_GUI},
    };
    xkb_mod_mask_t mask = effect->modifiers;
    for (size_t i = 0; i < COUNT(sides) && !effect->latches && !effect->locks; i++) {
        /* On a layout with AltGr, the job of right Alt would be AltGr. */
        bool right = key_for_keysym(effect->keysym) == sides[i].right &&
                     !(mask == prober->alt && (prober->model->flags & CLACK_LAYOUT_ALTGR));
        if (mask == sides[i].mask)
            return CLACK_ACTS_AS(right ? sides[i].right : sides[i].left);
    }
    if (effect->locks && (mask == prober->caps || mask == prober->num))
        return CLACK_ACTS_AS(mask == prober->caps ? CLACK_KEY_CAPS_LOCK : CLACK_KEY_NUM_LOCK);
    if (mask & ~(prober->shift | prober->altgr | prober->level_5))
        return UNKNOWN_JOB;
    unsigned levels = (mask & prober->shift ? CLACK_LEVEL_SHIFT : 0) |
                      (mask & prober->altgr ? CLACK_LEVEL_ALTGR : 0) |
                      (mask & prober->level_5 ? CLACK_LEVEL_5 : 0);
    return effect->latches ? CLACK_LATCHES(levels)
           : effect->locks ? CLACK_LOCKS(levels)
                           : CLACK_HOLDS(levels);
}

static bool is_modifier_keysym(xkb_keysym_t keysym)
{
    return (keysym >= XKB_KEY_Shift_L && keysym <= XKB_KEY_Hyper_R) || keysym == XKB_KEY_Num_Lock;
}

/* A symbol, a job or 0 for nothing; or UNKNOWN_JOB, with a note. */
static uint32_t meaning_of(const struct prober *prober, const char *name,
                           const struct effect *effect)
{
    xkb_keysym_t keysym = effect->keysym;
    uint32_t character = xkb_keysym_to_utf32(keysym);
    if (effect->switches_group) {
        note("%s switches groups; clack_set_hotkey switches between two layouts", name);
        return UNKNOWN_JOB;
    }
    /* A key in a modifier_map holds that modifier at every level, even where it types. */
    bool types =
        key_for_keysym(keysym) == CLACK_KEY_NONE && (character != 0 || symbol_of(keysym) != 0);
    if (effect->modifiers != 0 && types) {
        note("%s is also a modifier while it types %s", name, keysym_name(keysym));
    } else if (effect->modifiers != 0) {
        uint32_t job = modifier_job(prober, effect);
        if (job == UNKNOWN_JOB)
            note("%s on %s sets a mix of modifiers that no job has", keysym_name(keysym), name);
        return job;
    }
    if (keysym == XKB_KEY_NoSymbol || keysym == XKB_KEY_VoidSymbol)
        return 0;
    if (is_modifier_keysym(keysym)) {
        note("%s on %s does nothing, as in XKB: it is not in a modifier_map", keysym_name(keysym),
             name);
        return 0;
    }
    if (key_for_keysym(keysym) != CLACK_KEY_NONE)
        return CLACK_ACTS_AS(key_for_keysym(keysym));
    if (symbol_of(keysym) == 0 && character <= 0xFFFF) {
        note("%s on %s is not a character", keysym_name(keysym), name);
        return UNKNOWN_JOB;
    }
    add_keysym(&prober->model->typeable, keysym);
    return character > 0xFFFF ? character : symbol_of(keysym);
}

static uint32_t keypad_meaning(const struct prober *prober, const struct known_key *key,
                               unsigned level)
{
    struct effect effect = press(prober, key->name, level);
    /* As in the BIOS, Shift alone gives what Num Lock alone gives. */
    bool only_shift = (level & (CLACK_LEVEL_SHIFT | CLACK_LEVEL_NUM)) == CLACK_LEVEL_SHIFT;
    if (only_shift && (effect.keysym == key->usual[0] || effect.keysym == XKB_KEY_NoSymbol))
        effect = press(prober, key->name, level ^ CLACK_LEVEL_SHIFT ^ CLACK_LEVEL_NUM);
    return effect.keysym == key->usual[0] ? 0 : meaning_of(prober, key->name, &effect);
}

static uint32_t job_key_meaning(const struct prober *prober, const struct known_key *key,
                                unsigned level, uint32_t first_level)
{
    uint32_t own = CLACK_ACTS_AS(key->key);
    struct effect effect = press(prober, key->name, level);
    uint32_t meaning = meaning_of(prober, key->name, &effect);
    bool is_altgr = key->key == CLACK_KEY_RIGHT_ALT && (prober->model->flags & CLACK_LAYOUT_ALTGR);
    if (meaning == UNKNOWN_JOB || (is_altgr && meaning == CLACK_HOLDS(CLACK_LEVEL_ALTGR)))
        return own;
    if (meaning != 0)
        return meaning;
    /* A key or level that the file does not mention keeps its job. */
    bool unmentioned = effect.keysym == XKB_KEY_NoSymbol && (level == 0 || first_level == own);
    return unmentioned ? own : CLACK_ACTS_AS(CLACK_KEY_NONE);
}

static void probe_key(const struct prober *prober, const struct known_key *key, uint32_t *meanings)
{
    bool missing = xkb_keymap_key_by_name(prober->keymap, key->name) == XKB_KEYCODE_INVALID;
    for (unsigned level = 0; level < LEVEL_COUNT; level++) {
        if (level & ~reachable_levels(prober)) {
            meanings[level] = meanings[level & reachable_levels(prober)];
        } else if (key->kind == KEY_HAS_JOB) {
            meanings[level] = job_key_meaning(prober, key, level, meanings[0]);
        } else if (missing) {
            meanings[level] = standard_meaning(key, level);
        } else if (key->kind == KEY_ON_KEYPAD) {
            meanings[level] = keypad_meaning(prober, key, level);
        } else {
            struct effect effect = press(prober, key->name, level);
            meanings[level] = meaning_of(prober, key->name, &effect);
        }
        if (meanings[level] == UNKNOWN_JOB)
            meanings[level] = 0;
    }
}

/* Characters that need Ctrl, Alt, a ninth level, or a level that has no key. */
static void note_unreached_levels(const struct prober *prober, const struct known_key *key,
                                  const uint32_t *meanings)
{
    xkb_keycode_t code = xkb_keymap_key_by_name(prober->keymap, key->name);
    if (code == XKB_KEYCODE_INVALID)
        return;
    xkb_mod_mask_t reachable = prober->shift | prober->caps | prober->num | prober->ctrl |
                               prober->alt | prober->gui | prober->altgr | prober->level_5;
    for (xkb_level_index_t level = 0;
         level < xkb_keymap_num_levels_for_key(prober->keymap, code, 0); level++) {
        const xkb_keysym_t *keysyms;
        xkb_mod_mask_t masks[16];
        if (xkb_keymap_key_get_syms_by_level(prober->keymap, code, 0, level, &keysyms) != 1)
            continue;
        uint32_t character = xkb_keysym_to_utf32(keysyms[0]);
        uint32_t symbol = character > 0xFFFF ? character : symbol_of(keysyms[0]);
        bool missing = symbol >= ' ' && symbol != 0x7F;
        for (unsigned ours = 0; ours < LEVEL_COUNT; ours++)
            missing &= meanings[ours] != symbol;
        size_t count =
            xkb_keymap_key_get_mods_for_level(prober->keymap, code, 0, level, masks, COUNT(masks));
        for (size_t i = 0; missing && i < count; i++) {
            if ((masks[i] & (prober->ctrl | prober->alt | prober->gui)) && !(masks[i] & ~reachable))
                note("%s on %s, which needs Ctrl, Alt or Super", keysym_name(keysyms[0]),
                     key->name);
        }
    }
}

static bool is_known(struct xkb_keymap *keymap, xkb_keycode_t code)
{
    for (size_t i = 0; i < known_key_count; i++) {
        if (xkb_keymap_key_by_name(keymap, known_keys[i].name) == code)
            return true;
    }
    return false;
}

/* The media keys and other rare ones cannot be changed, so say if the layout does. */
static void note_other_keys(struct xkb_keymap *keymap, struct xkb_keymap *plain)
{
    /* These are on no keyboard. XKB uses them to bind its modifiers. */
    static const char virtual_keys[] = "LVL3 LVL5 MDSW ALT META SUPR HYPR";
    for (xkb_keycode_t code = xkb_keymap_min_keycode(keymap);
         code <= xkb_keymap_max_keycode(keymap); code++) {
        const char *name = xkb_keymap_key_get_name(keymap, code);
        const xkb_keysym_t *ours;
        const xkb_keysym_t *usual;
        if (!name || strstr(virtual_keys, name) || is_known(keymap, code) ||
            xkb_keymap_key_get_syms_by_level(keymap, code, 0, 0, &ours) == 0)
            continue;
        if (xkb_keymap_key_get_syms_by_level(plain, xkb_keymap_key_by_name(plain, name), 0, 0,
                                             &usual) == 0 ||
            usual[0] != ours[0])
            note("%s on %s, a key that no table has", keysym_name(ours[0]), name);
    }
}

void probe_keys(struct xkb_keymap *keymap, struct xkb_keymap *plain, struct model *model)
{
    struct prober prober = {
        .keymap = keymap,
        .model = model,
        .shift = mask_of(keymap, XKB_MOD_NAME_SHIFT),
        .caps = mask_of(keymap, XKB_MOD_NAME_CAPS),
        .num = mask_of(keymap, XKB_MOD_NAME_NUM),
        .ctrl = mask_of(keymap, XKB_MOD_NAME_CTRL),
        .alt = mask_of(keymap, XKB_MOD_NAME_ALT),
        .gui = mask_of(keymap, XKB_MOD_NAME_LOGO),
    };
    find_level_masks(&prober);
    model->levels = reachable_levels(&prober);
    struct effect right_alt = press(&prober, "RALT", 0);
    if (prober.altgr && right_alt.modifiers == prober.altgr && !right_alt.latches &&
        !right_alt.locks)
        model->flags |= CLACK_LAYOUT_ALTGR;
    model->description = xkb_keymap_layout_get_name(keymap, 0);
    if (xkb_keymap_num_layouts(keymap) > 1)
        note("every group but the first; clack_set_hotkey switches between two layouts");

    for (size_t i = 0; i < known_key_count; i++) {
        uint32_t *meanings = model->meanings[known_keys[i].key];
        probe_key(&prober, &known_keys[i], meanings);
        note_unreached_levels(&prober, &known_keys[i], meanings);
    }
    note_other_keys(keymap, plain);
}
