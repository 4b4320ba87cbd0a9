/* Presses each key at each level in libxkbcommon, and notes whatever a table cannot hold. */
#include <string.h>

#include "generator.h"

enum {
    FIRST_DEAD_KEYSYM = XKB_KEY_dead_grave,
    LAST_DEAD_KEYSYM = XKB_KEY_dead_longsolidusoverlay,
    LATIN_LETTERS_MIN = 13
};

/* clang-format off */
static const struct {
    const char *name;
    uint8_t key;
} row_keys[ROW_COUNT] = {
    {"AE01", 0x02}, {"AE02", 0x03}, {"AE03", 0x04}, {"AE04", 0x05}, {"AE05", 0x06}, {"AE06", 0x07},
    {"AE07", 0x08}, {"AE08", 0x09}, {"AE09", 0x0A}, {"AE10", 0x0B}, {"AE11", 0x0C}, {"AE12", 0x0D},
    {"AD01", 0x10}, {"AD02", 0x11}, {"AD03", 0x12}, {"AD04", 0x13}, {"AD05", 0x14}, {"AD06", 0x15},
    {"AD07", 0x16}, {"AD08", 0x17}, {"AD09", 0x18}, {"AD10", 0x19}, {"AD11", 0x1A}, {"AD12", 0x1B},
    {"AC01", 0x1E}, {"AC02", 0x1F}, {"AC03", 0x20}, {"AC04", 0x21}, {"AC05", 0x22}, {"AC06", 0x23},
    {"AC07", 0x24}, {"AC08", 0x25}, {"AC09", 0x26}, {"AC10", 0x27}, {"AC11", 0x28}, {"TLDE", 0x29},
    {"BKSL", 0x2B}, {"AB01", 0x2C}, {"AB02", 0x2D}, {"AB03", 0x2E}, {"AB04", 0x2F}, {"AB05", 0x30},
    {"AB06", 0x31}, {"AB07", 0x32}, {"AB08", 0x33}, {"AB09", 0x34}, {"AB10", 0x35}, {"SPCE", 0x39},
    {"LSGT", 0x56},
};

/* Keys outside the rows, and what the library types for them if the layout says nothing. */
static const struct other_key {
    const char *name;
    uint8_t key;
    char standard;
    bool needs_num_lock;
} other_keys[] = {
    {"AB11", CLACK_KEY_RO, 0, false},           {"AE13", CLACK_KEY_YEN, 0, false},
    {"KPDV", CLACK_KEY_PAD_DIVIDE, '/', false}, {"KPMU", CLACK_KEY_PAD_MULTIPLY, '*', false},
    {"KPSU", CLACK_KEY_PAD_MINUS, '-', false},  {"KPAD", CLACK_KEY_PAD_PLUS, '+', false},
    {"KPEQ", CLACK_KEY_PAD_EQUALS, '=', false}, {"KPPT", CLACK_KEY_PAD_COMMA, '.', false},
    {"KPDL", CLACK_KEY_PAD_DECIMAL, '.', true}, {"KP0", CLACK_KEY_PAD_0, '0', true},
    {"KP1", CLACK_KEY_PAD_1, '1', true}, {"KP2", CLACK_KEY_PAD_2, '2', true},
    {"KP3", CLACK_KEY_PAD_3, '3', true}, {"KP4", CLACK_KEY_PAD_4, '4', true},
    {"KP5", CLACK_KEY_PAD_5, '5', true}, {"KP6", CLACK_KEY_PAD_6, '6', true},
    {"KP7", CLACK_KEY_PAD_7, '7', true}, {"KP8", CLACK_KEY_PAD_8, '8', true},
    {"KP9", CLACK_KEY_PAD_9, '9', true},
};

/* Keys whose job is fixed in the library, and the keysyms that agree with that job. */
static const struct {
    const char *name;
    uint8_t key;
    xkb_keysym_t usual[3];
} fixed_keys[] = {
    {"ESC", CLACK_KEY_ESCAPE, {XKB_KEY_Escape}},
    {"BKSP", CLACK_KEY_BACKSPACE, {XKB_KEY_BackSpace}},
    {"TAB", CLACK_KEY_TAB, {XKB_KEY_Tab, XKB_KEY_ISO_Left_Tab}},
    {"RTRN", CLACK_KEY_ENTER, {XKB_KEY_Return}},
    {"KPEN", CLACK_KEY_PAD_ENTER, {XKB_KEY_KP_Enter}},
    {"LFSH", CLACK_KEY_LEFT_SHIFT, {XKB_KEY_Shift_L}},
    {"RTSH", CLACK_KEY_RIGHT_SHIFT, {XKB_KEY_Shift_R}},
    {"LCTL", CLACK_KEY_LEFT_CTRL, {XKB_KEY_Control_L}},
    {"RCTL", CLACK_KEY_RIGHT_CTRL, {XKB_KEY_Control_R}},
    {"LALT", CLACK_KEY_LEFT_ALT, {XKB_KEY_Alt_L, XKB_KEY_Meta_L}},
    {"RALT", CLACK_KEY_RIGHT_ALT, {XKB_KEY_Alt_R, XKB_KEY_Meta_R, XKB_KEY_ISO_Level3_Shift}},
    {"LWIN", CLACK_KEY_LEFT_GUI, {XKB_KEY_Super_L}},
    {"RWIN", CLACK_KEY_RIGHT_GUI, {XKB_KEY_Super_R}},
    {"COMP", CLACK_KEY_MENU, {XKB_KEY_Menu}},
    {"NMLK", CLACK_KEY_NUM_LOCK, {XKB_KEY_Num_Lock}},
    {"CAPS", CLACK_KEY_CAPS_LOCK, {XKB_KEY_Caps_Lock, XKB_KEY_BackSpace}},
};
/* clang-format on */

struct prober {
    struct xkb_keymap *keymap;
    struct xkb_state *state;
    struct model *model;
    xkb_mod_mask_t altgr;
};

uint16_t symbol_of(xkb_keysym_t keysym)
{
    if (keysym >= FIRST_DEAD_KEYSYM && keysym <= LAST_DEAD_KEYSYM &&
        strncmp(keysym_name(keysym), "dead_", 5) == 0)
        return (uint16_t)CLACK_DEAD(keysym - FIRST_DEAD_KEYSYM);
    if (keysym == XKB_KEY_Multi_key)
        return CLACK_SYMBOL_COMPOSE;
    uint32_t character = xkb_keysym_to_utf32(keysym);
    return character > 0xFFFF || (character & 0xF800) == 0xD800 ? 0 : (uint16_t)character;
}

const char *keysym_name(xkb_keysym_t keysym)
{
    static char name[64];
    xkb_keysym_get_name(keysym, name, sizeof name);
    return name;
}

void add_keysym(struct keysym_set *set, xkb_keysym_t keysym)
{
    size_t place = 0;
    while (place < set->count && set->keysyms[place] < keysym)
        place++;
    if (place < set->count && set->keysyms[place] == keysym)
        return;
    if (set->count == KEYSYMS_MAX)
        fail("more than %d different keysyms", KEYSYMS_MAX);
    memmove(&set->keysyms[place + 1], &set->keysyms[place], (set->count++ - place) * sizeof keysym);
    set->keysyms[place] = keysym;
}

static bool is_nothing(xkb_keysym_t keysym)
{
    return keysym == XKB_KEY_NoSymbol || keysym == XKB_KEY_VoidSymbol;
}

static xkb_mod_mask_t mask_of(const struct prober *prober, const char *modifier)
{
    return 1u << xkb_keymap_mod_get_index(prober->keymap, modifier);
}

static xkb_keysym_t press(const struct prober *prober, const char *name, unsigned level,
                          bool num_lock)
{
    xkb_mod_mask_t held = (level & CLACK_LEVEL_SHIFT ? mask_of(prober, XKB_MOD_NAME_SHIFT) : 0) |
                          (level & CLACK_LEVEL_ALTGR ? prober->altgr : 0);
    xkb_mod_mask_t locked = (level & CLACK_LEVEL_CAPS ? mask_of(prober, XKB_MOD_NAME_CAPS) : 0) |
                            (num_lock ? mask_of(prober, XKB_MOD_NAME_NUM) : 0);
    xkb_state_update_mask(prober->state, held, 0, locked, 0, 0, 0);
    xkb_keycode_t code = xkb_keymap_key_by_name(prober->keymap, name);
    const xkb_keysym_t *keysyms;
    if (xkb_state_key_get_syms(prober->state, code, &keysyms) > 1)
        note("%s types several keysyms at once", name);
    return xkb_state_key_get_one_sym(prober->state, code);
}

static uint16_t take_symbol(const struct prober *prober, const char *name, xkb_keysym_t keysym)
{
    uint16_t symbol = symbol_of(keysym);
    if (symbol != 0)
        add_keysym(&prober->model->typeable, keysym);
    else if (xkb_keysym_to_utf32(keysym) > 0xFFFF)
        note("%s on %s is beyond U+FFFF", keysym_name(keysym), name);
    else if (strncmp(keysym_name(keysym), "0x", 2) == 0)
        note("Caps Lock on %s types nothing: libxkbcommon's capital there, %s, is no keysym", name,
             keysym_name(keysym));
    else if (!is_nothing(keysym))
        note("%s on %s is not a character", keysym_name(keysym), name);
    return symbol;
}

static void add_extra(struct model *model, uint8_t key, unsigned level, uint16_t symbol)
{
    struct clack_layout_extra *extra = model->extras;
    while (extra < model->extras + model->extra_count &&
           (extra->key != key || extra->symbol != symbol))
        extra++;
    if (extra == model->extras + model->extra_count) {
        *extra = (struct clack_layout_extra){key, 0, symbol};
        model->extra_count++;
    }
    extra->levels |= (uint8_t)(1u << level);
}

static bool level_exists(const struct prober *prober, unsigned level)
{
    return prober->altgr != 0 || !(level & CLACK_LEVEL_ALTGR);
}

static void note_fifth_level(const struct prober *prober, const char *name)
{
    xkb_keycode_t code = xkb_keymap_key_by_name(prober->keymap, name);
    for (xkb_level_index_t level = COLUMN_COUNT;
         level < xkb_keymap_num_levels_for_key(prober->keymap, code, 0); level++) {
        const xkb_keysym_t *keysyms;
        if (xkb_keymap_key_get_syms_by_level(prober->keymap, code, 0, level, &keysyms) == 0 ||
            symbol_of(keysyms[0]) == 0)
            continue;
        bool reached = false;
        for (unsigned ours = 0; ours < LEVEL_COUNT; ours++)
            reached |= press(prober, name, ours, false) == keysyms[0];
        if (!reached)
            note("characters on the fifth and higher levels");
    }
}

static void probe_row(const struct prober *prober, size_t index)
{
    struct row *row = &prober->model->rows[index];
    const char *name = row->key_name = row_keys[index].name;
    unsigned columns = prober->altgr ? COLUMN_COUNT : 2;
    for (unsigned level = 0; level < columns; level++)
        row->symbols[level] = take_symbol(prober, name, press(prober, name, level, false));

    for (unsigned level = 0; level < columns; level++) {
        unsigned with_caps = level | CLACK_LEVEL_CAPS;
        uint16_t symbol = take_symbol(prober, name, press(prober, name, with_caps, false));
        /* Its own column first, then the one that Shift would give. */
        unsigned flip = 0;
        while (flip < columns && row->symbols[level ^ flip] != symbol)
            flip++;
        row->caps_columns[level] = (uint8_t)(flip < columns ? level ^ flip : COLUMN_IS_EXTRA);
        if (flip == columns)
            add_extra(prober->model, row_keys[index].key, with_caps, symbol);
    }
    for (unsigned level = 0; level < columns; level++) {
        if (press(prober, name, level, true) != press(prober, name, level, false))
            note("what %s types with Num Lock on", name);
    }
    note_fifth_level(prober, name);
}

static void probe_other_key(const struct prober *prober, const struct other_key *key)
{
    if (xkb_keymap_key_by_name(prober->keymap, key->name) == XKB_KEYCODE_INVALID)
        return;
    for (unsigned level = 0; level < LEVEL_COUNT; level++) {
        if (!level_exists(prober, level))
            continue;
        /* As in the BIOS, these keys type with either Num Lock or Shift, and move with both. */
        bool shifted = level & CLACK_LEVEL_SHIFT;
        xkb_keysym_t keysym = press(prober, key->name, level, key->needs_num_lock && !shifted);
        if (key->needs_num_lock && symbol_of(press(prober, key->name, level, shifted)) != 0)
            note("characters on the keypad's cursor levels");
        if (key->needs_num_lock && shifted && symbol_of(keysym) == 0)
            keysym = press(prober, key->name, level ^ CLACK_LEVEL_SHIFT, true);
        uint16_t symbol = take_symbol(prober, key->name, keysym);
        if (symbol != key->standard)
            add_extra(prober->model, key->key, level, symbol);
    }
}

static void probe_fixed_key(const struct prober *prober, size_t index)
{
    struct model *model = prober->model;
    const char *name = fixed_keys[index].name;
    const xkb_keysym_t *usual = fixed_keys[index].usual;
    xkb_keysym_t plain = press(prober, name, 0, false);
    if (plain == XKB_KEY_Multi_key && model->compose_key == 0) {
        model->compose_key = fixed_keys[index].key;
        add_keysym(&model->typeable, plain);
        return;
    }
    if (fixed_keys[index].key == CLACK_KEY_CAPS_LOCK && plain == XKB_KEY_BackSpace)
        model->flags |= CLACK_LAYOUT_CAPS_BACKSPACE;
    for (unsigned level = 0; level < COLUMN_COUNT; level++) {
        xkb_keysym_t keysym = press(prober, name, level, false);
        if (!is_nothing(keysym) && keysym != usual[0] && keysym != usual[1] && keysym != usual[2])
            note("%s on %s, which keeps its usual job", keysym_name(keysym), name);
    }
}

static xkb_mod_mask_t find_altgr(const struct prober *prober)
{
    if (press(prober, "RALT", 0, false) != XKB_KEY_ISO_Level3_Shift)
        return 0;
    xkb_keycode_t code = xkb_keymap_key_by_name(prober->keymap, "RALT");
    xkb_state_update_key(prober->state, code, XKB_KEY_DOWN);
    xkb_mod_mask_t mask = xkb_state_serialize_mods(prober->state, XKB_STATE_MODS_DEPRESSED);
    xkb_state_update_key(prober->state, code, XKB_KEY_UP);
    return mask;
}

void probe_keys(struct xkb_keymap *keymap, struct model *model)
{
    struct prober prober = {keymap, xkb_state_new(keymap), model, 0};
    prober.altgr = find_altgr(&prober);
    if (prober.altgr)
        model->flags |= CLACK_LAYOUT_ALTGR;
    model->description = xkb_keymap_layout_get_name(keymap, 0);
    if (xkb_keymap_num_layouts(keymap) > 1)
        note("every group but the first");

    unsigned latin_letters = 0;
    unsigned symbols = 0;
    for (size_t i = 0; i < ROW_COUNT; i++) {
        probe_row(&prober, i);
        unsigned symbol = model->rows[i].symbols[0];
        latin_letters += (symbol | 0x20) >= 'a' && (symbol | 0x20) <= 'z';
        symbols += symbol != 0;
    }
    if (symbols == 0)
        fail("%s has no characters on any key of a PC keyboard", model->name);
    if (latin_letters < LATIN_LETTERS_MIN)
        model->flags |= CLACK_LAYOUT_NON_LATIN;
    for (size_t i = 0; i < COUNT(other_keys); i++)
        probe_other_key(&prober, &other_keys[i]);
    for (size_t i = 0; i < COUNT(fixed_keys); i++)
        probe_fixed_key(&prober, i);
    xkb_state_unref(prober.state);
}
