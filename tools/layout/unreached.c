/* Notes what a keymap has where no table reaches: under Ctrl, Alt or Super, and on rare keys. */
#include <string.h>

#include "generator.h"

/* XKB_KEY_NoSymbol unless there is just one. */
static xkb_keysym_t keysym_at(struct xkb_keymap *xkb, xkb_keycode_t code, xkb_layout_index_t group,
                              xkb_level_index_t level)
{
    const xkb_keysym_t *keysyms;
    return xkb_keymap_key_get_syms_by_level(xkb, code, group, level, &keysyms) == 1
               ? keysyms[0]
               : XKB_KEY_NoSymbol;
}

/* Such as Break on Pause, or the switch to another console on F1. */
static bool is_usual_there(struct xkb_keymap *plain, const char *key_name, xkb_keysym_t keysym)
{
    xkb_keycode_t code = xkb_keymap_key_by_name(plain, key_name);
    for (xkb_level_index_t level = 0; level < xkb_keymap_num_levels_for_key(plain, code, 0);
         level++) {
        if (keysym_at(plain, code, 0, level) == keysym)
            return true;
    }
    return false;
}

/* Whether these modifiers are enough to select a level. */
static bool is_reached_with(const struct group *group, xkb_keycode_t code, xkb_level_index_t level,
                            xkb_mod_mask_t modifiers)
{
    xkb_mod_mask_t masks[16];
    size_t count = xkb_keymap_key_get_mods_for_level(group->keymap->xkb, code, group->index, level,
                                                     masks, COUNT(masks));
    for (size_t i = 0; i < count; i++) {
        if (!(masks[i] & ~modifiers))
            return true;
    }
    return false;
}

static void note_levels(const struct group *group, const struct known_key *key,
                        struct xkb_keymap *plain)
{
    const struct keymap *keymap = group->keymap;
    xkb_keycode_t code = keymap->codes[key->key];
    xkb_mod_mask_t of_levels =
        keymap->shift | keymap->caps | keymap->num | keymap->altgr | keymap->level_5;
    char in_brackets[16];
    snprintf(in_brackets, sizeof in_brackets, "<%s>", key->name);
    for (xkb_level_index_t level = 1;
         level < xkb_keymap_num_levels_for_key(keymap->xkb, code, group->index); level++) {
        xkb_keysym_t keysym = keysym_at(keymap->xkb, code, group->index, level);
        if (keysym == XKB_KEY_NoSymbol || keysym == XKB_KEY_VoidSymbol || is_group_keysym(keysym) ||
            keysym == keysym_at(keymap->xkb, code, group->index, 0) ||
            is_reached_with(group, code, level, of_levels))
            continue;
        bool is_usual = is_usual_there(plain, key->name, keysym);
        if (is_reached_with(group, code, level,
                            of_levels | keymap->ctrl | keymap->alt | keymap->gui)) {
            if (symbol_of(keysym) != 0 || !is_usual)
                note("%s on %s, which needs Ctrl, Alt or Super", keysym_name(keysym), key->name);
        } else if (!is_usual && !keymap->altgr && users_files_mention(in_brackets)) {
            note("%s on %s, since no key is AltGr; include \"level3(ralt_switch)\"",
                 keysym_name(keysym), key->name);
        }
    }
}

static bool is_known(const struct keymap *keymap, xkb_keycode_t code)
{
    for (size_t i = 0; i < known_key_count; i++) {
        if (keymap->codes[known_keys[i].key] == code)
            return true;
    }
    return false;
}

/* Each version of XKB has more of these, and gives them to keys that had none. */
static bool is_for_media_keys(xkb_keysym_t keysym)
{
    return keysym == XKB_KEY_NoSymbol || keysym >> 16 == XKB_KEY_XF86AudioMute >> 16 ||
           (keysym >= XKB_KEY_F13 && keysym <= XKB_KEY_F24);
}

/* The media keys and other rare ones cannot be changed, so say if the layout gives one
 * another kind of keysym. */
static void note_other_keys(const struct group *group, struct xkb_keymap *plain)
{
    /* These are on no keyboard. XKB uses them to bind its modifiers. */
    static const char virtual_keys[] = "LVL3 LVL5 MDSW ALT META SUPR HYPR";
    struct xkb_keymap *xkb = group->keymap->xkb;
    for (xkb_keycode_t code = xkb_keymap_min_keycode(xkb); code <= xkb_keymap_max_keycode(xkb);
         code++) {
        const char *name = xkb_keymap_key_get_name(xkb, code);
        xkb_keysym_t keysym = keysym_at(xkb, code, group->index, 0);
        if (name && !is_for_media_keys(keysym) && !strstr(virtual_keys, name) &&
            !is_known(group->keymap, code) && !is_usual_there(plain, name, keysym))
            note("%s on %s, a key that no table has", keysym_name(keysym), name);
    }
}

void note_unreached(const struct group *group, struct xkb_keymap *plain)
{
    for (size_t i = 0; i < known_key_count; i++)
        note_levels(group, &known_keys[i], plain);
    note_other_keys(group, plain);
}
