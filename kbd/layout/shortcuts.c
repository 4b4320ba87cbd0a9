/* What Ctrl and Alt make of a key's character.
 *
 * Ctrl has two sets of rules. The BIOS's give the stroke's character, here. A terminal applies
 * X11's later, to the stroke's symbol. */
#include "layout.h"

/* What Alt with a dead key stands for. A minimal build has no code to search the dead keys. */
#ifdef CLACK_MINIMAL
#define accent_of(layout, symbol) CLACK_NONE
#else
#define accent_of(layout, symbol) clack_layout_visible(layout, symbol)
#endif

static bool is_ascii(int32_t symbol)
{
    return symbol >= 0 && symbol <= CLACK_ASCII_DELETE;
}

#if CLACK_HAS_REMAPPING
/* As in X11, a symbol that is not ASCII gives way to the first ASCII character that any group has
 * on that key. So the shortcuts of a Latin layout also work in the group beside it. */
static int32_t ascii_in_place_of(int32_t symbol, const struct clack_groups *groups, unsigned key,
                                 unsigned modifiers)
{
    if (!groups || symbol == CLACK_NONE || is_ascii(symbol))
        return symbol;
    for (unsigned i = 0; i < CLACK_GROUPS_MAX && groups->tables[i]; i++) {
        int32_t other = clack_layout_symbol(groups->tables[i], key, modifiers);
        if (is_ascii(other))
            return other;
    }
    return symbol;
}

/* The table whose letters stand in on one that is not Latin. */
static const struct clack_layout *latin_table(const struct clack_groups *groups)
{
    for (unsigned i = 0; groups && i < CLACK_GROUPS_MAX && groups->tables[i]; i++) {
        if (!(groups->tables[i]->flags & CLACK_LAYOUT_NON_LATIN))
            return groups->tables[i];
    }
    return &clack_default_layout;
}
#else
#define ascii_in_place_of(symbol, groups, key, modifiers) ((void)(groups), (symbol))
#define latin_table(groups)                               ((void)(groups), &clack_default_layout)
#endif

static int32_t control_code_of(int32_t symbol)
{
    if (clack_is_small_letter(symbol) || (symbol >= '@' && symbol <= '_'))
        return CLACK_CTRL(symbol);
    switch (symbol) {
    case '2':
        return CLACK_CTRL('@');
    case '6':
        return CLACK_CTRL('^');
    case '-':
        return CLACK_CTRL('_');
    case '\r':
        return '\n';
    case CLACK_ASCII_BACKSPACE:
        return CLACK_ASCII_DELETE;
    case CLACK_ASCII_ESCAPE:
    case ' ':
        return symbol;
    default:
        return CLACK_NONE;
    }
}

/* A Latin table has its own letters, so there a place counts only if US has [, \ or ] in it. */
static int32_t control_code_of_place(const struct clack_layout *layout,
                                     const struct clack_groups *groups, unsigned key)
{
    int32_t us = clack_layout_symbol(&clack_default_layout, key, 0);
    int32_t code = layout->flags & CLACK_LAYOUT_NON_LATIN
                       ? control_code_of(clack_layout_symbol(latin_table(groups), key, 0))
                       : CLACK_NONE;
    return code == CLACK_NONE && us >= '[' && us <= ']' ? CLACK_CTRL(us) : code;
}

/* The key's own character counts first, then the one without Shift, and last its place. */
static void apply_ctrl(const struct clack_layout *layout, const struct clack_groups *groups,
                       struct clack_stroke *stroke)
{
    unsigned key = stroke->key;
    unsigned no_shift = stroke->modifiers & ~(CLACK_MOD_SHIFT | CLACK_MOD_CAPS_LOCK);
    stroke->without_ctrl = stroke->symbol;
    stroke->symbol = ascii_in_place_of(stroke->symbol, groups, key, stroke->modifiers);
    int32_t of_place = control_code_of_place(layout, groups, key);
    int32_t code = control_code_of(stroke->symbol);
    if (code == CLACK_NONE)
        code = control_code_of(
            ascii_in_place_of(clack_layout_symbol(layout, key, no_shift), groups, key, no_shift));
    if (code == CLACK_NONE)
        code = of_place;
    stroke->character = clack_is_keypad_block(key) ? CLACK_NONE : code;

    /* With no Latin group, X11 has no Ctrl+C at all. A terminal is better off with the place's. */
    if ((layout->flags & CLACK_LAYOUT_NON_LATIN) && !is_ascii(stroke->symbol) &&
        of_place != CLACK_NONE)
        stroke->symbol = of_place;
}

/* Ctrl and Alt leave the Compose key alone, and keys such as F1 that never have a character. */
static bool takes_ctrl_alt(const struct clack_stroke *stroke)
{
    return stroke->character == CLACK_NONE ? clack_is_character_key(stroke->key)
                                           : stroke->character != CLACK_SYMBOL_COMPOSE;
}

void clack_layout_apply_ctrl_alt(const struct clack_layout *layout,
                                 const struct clack_groups *groups, struct clack_stroke *stroke)
{
    unsigned modifiers = stroke->modifiers;
    if (!(modifiers & (CLACK_MOD_CTRL | CLACK_MOD_ALT)) || !takes_ctrl_alt(stroke))
        return;
    /* Ctrl+Alt+Enter is a shortcut even where Ctrl+Alt is AltGr. */
    if (stroke->character >= ' ')
        modifiers = clack_beside_altgr(modifiers);
    stroke->symbol = stroke->character;
    if (modifiers & CLACK_MOD_CTRL)
        apply_ctrl(layout, groups, stroke);
    if (clack_alt_is_down(modifiers)) {
        if (clack_is_dead_or_compose(stroke->symbol))
            stroke->symbol = accent_of(layout, stroke->symbol);
        stroke->character = stroke->key == CLACK_KEY_SPACE ? ' ' : CLACK_NONE;
    }
}
