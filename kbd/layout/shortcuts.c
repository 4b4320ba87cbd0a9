/* What Ctrl and Alt make of a key's character. */
#include "layout.h"

/* What Alt with a dead key stands for. A minimal build has no code to search the dead keys. */
#ifdef CLACK_MINIMAL
#define accent_of(layout, symbol) CLACK_NONE
#else
#define accent_of(layout, symbol) clack_layout_visible(layout, symbol)
#endif

static int32_t control_code_of(int32_t symbol)
{
    if (clack_is_small_letter(symbol) || (symbol >= '@' && symbol <= '_'))
        return CLACK_CTRL(symbol);
    switch (symbol) {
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

static int32_t control_code(const struct clack_layout *layout, const struct clack_stroke *stroke)
{
    unsigned key = stroke->key;
    if (key == CLACK_KEY_2)
        return CLACK_CTRL('@');
    if (key == CLACK_KEY_6)
        return CLACK_CTRL('^');
    if (key == CLACK_KEY_PAD_MINUS || key > CLACK_KEY_PAD_ENTER)
        return CLACK_NONE;
    /* The layout's own character counts first, on the AltGr level if that is held. If it has no
     * control code, the US key in that place gives it. */
    int32_t own = (int32_t)clack_shortcut_of(stroke->legend);
    if ((stroke->modifiers & CLACK_MOD_ALTGR) || key == CLACK_KEY_RO || key == CLACK_KEY_YEN)
        own = clack_layout_symbol(layout, key, stroke->modifiers & CLACK_MOD_ALTGR);
    int32_t code = control_code_of(own);
    if (code != CLACK_NONE)
        return code;
    return control_code_of(clack_layout_symbol(&clack_default_layout, key, 0));
}

/* Ctrl and Alt leave the Compose key alone, and keys such as F1 that never have a character. */
static bool takes_ctrl_alt(const struct clack_stroke *stroke)
{
    return stroke->character == CLACK_NONE ? clack_is_character_key(stroke->key)
                                           : stroke->character != CLACK_SYMBOL_COMPOSE;
}

void clack_layout_apply_ctrl_alt(const struct clack_layout *layout, struct clack_stroke *stroke)
{
    unsigned modifiers = stroke->modifiers;
    if (!(modifiers & (CLACK_MOD_CTRL | CLACK_MOD_ALT)) || !takes_ctrl_alt(stroke))
        return;
    /* Left Ctrl and Alt have been used up as AltGr, but Ctrl+Alt+Enter is still a shortcut. */
    if ((modifiers & CLACK_MOD_ALTGR) && (modifiers & CLACK_MOD_LEFT_CTRL) &&
        (modifiers & CLACK_MOD_ALT) && stroke->character >= ' ')
        modifiers &= ~(CLACK_MOD_LEFT_CTRL | CLACK_MOD_LEFT_ALT);
    stroke->symbol = stroke->character;
    if (modifiers & CLACK_MOD_CTRL)
        stroke->character = control_code(layout, stroke);
    if (clack_alt_is_down(modifiers)) {
        if (stroke->character != CLACK_NONE)
            stroke->symbol = stroke->character;
        if (clack_is_dead_or_compose(stroke->symbol))
            stroke->symbol = accent_of(layout, stroke->symbol);
        stroke->character = stroke->key == CLACK_KEY_SPACE ? ' ' : CLACK_NONE;
    }
}
