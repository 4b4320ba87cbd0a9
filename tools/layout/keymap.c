/* Presses keys in libxkbcommon, and finds how a keymap numbers its keys and its modifiers. */
#include "generator.h"

enum {
    LAST_COMMON_CODE = 96 /* F12; up to here, X11's older PC key codes are the same as Linux's */
};

/* libxkbcommon 1.5 makes capitals of µ, ß and ÿ that are code points, not keysyms. */
xkb_keysym_t keysym_in_state(struct xkb_state *state, xkb_keycode_t code)
{
    const xkb_keysym_t *keysyms;
    int count = xkb_state_key_get_syms(state, code, &keysyms);
    xkb_keysym_t keysym = xkb_state_key_get_one_sym(state, code);
    if (count != 1 || keysym == keysyms[0] || xkb_keysym_to_utf32(keysym) != 0)
        return keysym;
    bool known = keysyms[0] == XKB_KEY_mu || keysyms[0] == XKB_KEY_ssharp ||
                 keysyms[0] == XKB_KEY_ydiaeresis;
    return known ? xkb_utf32_to_keysym(keysym) : keysyms[0];
}

struct effect press(const struct keymap *keymap, xkb_layout_index_t group, uint8_t key,
                    unsigned level)
{
    xkb_keycode_t code = keymap->codes[key];
    xkb_mod_mask_t held = (level & CLACK_LEVEL_SHIFT ? keymap->shift : 0) |
                          (level & CLACK_LEVEL_ALTGR ? keymap->altgr : 0) |
                          (level & CLACK_LEVEL_5 ? keymap->level_5 : 0);
    xkb_mod_mask_t locked =
        (level & CLACK_LEVEL_CAPS ? keymap->caps : 0) | (level & CLACK_LEVEL_NUM ? keymap->num : 0);
    struct effect effect = {0};
    const xkb_keysym_t *keysyms;
    if (code == XKB_KEYCODE_INVALID)
        return effect;

    /* With the level locked, whatever is held down is this key's own doing. */
    struct xkb_state *state = xkb_state_new(keymap->xkb);
    xkb_state_update_mask(state, 0, 0, held | locked, 0, 0, group);
    effect.keysym = keysym_in_state(state, code);
    effect.has_several_keysyms = xkb_state_key_get_syms(state, code, &keysyms) > 1;
    xkb_state_update_key(state, code, XKB_KEY_DOWN);
    effect.modifiers = xkb_state_serialize_mods(state, XKB_STATE_MODS_DEPRESSED);
    effect.switches_group = xkb_state_serialize_layout(state, XKB_STATE_LAYOUT_EFFECTIVE) != group;
    xkb_state_unref(state);
    if (effect.modifiers == 0)
        return effect;

    state = xkb_state_new(keymap->xkb);
    xkb_state_update_mask(state, held, 0, locked, 0, 0, group);
    xkb_state_update_key(state, code, XKB_KEY_DOWN);
    xkb_state_update_key(state, code, XKB_KEY_UP);
    effect.latches = xkb_state_serialize_mods(state, XKB_STATE_MODS_LATCHED) != 0;
    effect.locks = xkb_state_serialize_mods(state, XKB_STATE_MODS_LOCKED) != locked;
    xkb_state_unref(state);
    return effect;
}

unsigned reachable_levels(const struct keymap *keymap)
{
    return CLACK_LEVEL_SHIFT | CLACK_LEVEL_CAPS | CLACK_LEVEL_NUM |
           (keymap->altgr ? CLACK_LEVEL_ALTGR : 0) | (keymap->level_5 ? CLACK_LEVEL_5 : 0);
}

/* False for a keymap that was made for another system's codes, such as an old X server's. */
static bool has_linux_codes(struct xkb_keymap *xkb, struct xkb_keymap *plain)
{
    int agreement = 0;
    for (size_t i = 0; i < known_key_count; i++) {
        xkb_keycode_t own = xkb_keymap_key_by_name(xkb, known_keys[i].name);
        xkb_keycode_t usual = xkb_keymap_key_by_name(plain, known_keys[i].name);
        if (own != XKB_KEYCODE_INVALID && usual > LAST_COMMON_CODE)
            agreement += own == usual ? 1 : -1;
    }
    return agreement >= 0;
}

/* A keyboard sends codes, not names, so a keymap that gives a name another code moves that key. */
static void find_codes(struct keymap *keymap, struct xkb_keymap *plain)
{
    struct xkb_keymap *numbering = has_linux_codes(keymap->xkb, plain) ? plain : keymap->xkb;
    for (size_t i = 0; i < known_key_count; i++) {
        xkb_keycode_t code = xkb_keymap_key_by_name(numbering, known_keys[i].name);
        keymap->codes[known_keys[i].key] =
            xkb_keymap_key_get_name(keymap->xkb, code) ? code : XKB_KEYCODE_INVALID;
    }
}

/* The modifiers that XKB's own key for the third level sets. */
static xkb_mod_mask_t usual_altgr(struct xkb_keymap *xkb)
{
    struct xkb_state *state = xkb_state_new(xkb);
    xkb_state_update_key(state, xkb_keymap_key_by_name(xkb, "LVL3"), XKB_KEY_DOWN);
    xkb_mod_mask_t mask = xkb_state_serialize_mods(state, XKB_STATE_MODS_DEPRESSED);
    xkb_state_unref(state);
    return mask;
}

/* Takes a key's modifiers as a level's mask, if they have one that nothing else has. */
static void find_level_mask(struct keymap *keymap, const struct effect *effect)
{
    xkb_mod_mask_t own =
        effect->modifiers & ~(keymap->shift | keymap->caps | keymap->num | keymap->ctrl |
                              keymap->alt | keymap->gui | keymap->altgr | keymap->level_5);
    if (own == 0)
        return;
    bool third =
        effect->keysym >= XKB_KEY_ISO_Level3_Shift && effect->keysym <= XKB_KEY_ISO_Level3_Lock;
    bool fifth =
        effect->keysym >= XKB_KEY_ISO_Level5_Shift && effect->keysym <= XKB_KEY_ISO_Level5_Lock;
    xkb_mod_mask_t *found =
        third || own == usual_altgr(keymap->xkb) ? &keymap->altgr : &keymap->level_5;
    /* A level key that was Alt before may still be in Alt's modifier_map. The level is then both.
     */
    if (*found == 0)
        *found = third || fifth ? effect->modifiers : own;
}

/* A level key may itself be on a higher level, so this goes round until it finds no more. */
static void find_level_masks(struct keymap *keymap)
{
    xkb_layout_index_t groups = xkb_keymap_num_layouts(keymap->xkb);
    for (unsigned before = 0; before != reachable_levels(keymap);) {
        before = reachable_levels(keymap);
        for (size_t i = 0; i < known_key_count * groups; i++) {
            for (unsigned level = 0; level < CLACK_LEVEL_NUM; level++) {
                if (level & ~before)
                    continue;
                struct effect effect =
                    press(keymap, i / known_key_count, known_keys[i % known_key_count].key, level);
                find_level_mask(keymap, &effect);
            }
        }
    }
}

static xkb_mod_mask_t mask_of(struct xkb_keymap *xkb, const char *modifier)
{
    return 1u << xkb_keymap_mod_get_index(xkb, modifier);
}

void describe_keymap(struct keymap *keymap, struct xkb_keymap *xkb, struct xkb_keymap *plain)
{
    *keymap = (struct keymap){
        .xkb = xkb,
        .shift = mask_of(xkb, "Shift"),
        .caps = mask_of(xkb, "Lock"),
        .ctrl = mask_of(xkb, "Control"),
        .alt = mask_of(xkb, "Mod1"),
        .num = mask_of(xkb, "Mod2"),
        .gui = mask_of(xkb, "Mod4"),
    };
    find_codes(keymap, plain);
    find_level_masks(keymap);
}
