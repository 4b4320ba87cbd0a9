/* Looks keys up in a layout, and applies Ctrl and Alt as the BIOS does. */
#include "compose_table.h"
#include "state.h"

enum {
    COLUMN_IS_EXTRA = 4,
    ROW_LENGTH_PLAIN = 3,
    ROW_LENGTH_ALTGR = 5
};

/* What the keys outside the rows type unless the layout says otherwise; 0 for nothing. */
static unsigned standard_symbol(uint8_t key, unsigned modifiers)
{
    if (clack_is_keypad_block(key))
        return (unsigned)clack_keypad_legend(key);
    switch (key) {
    case CLACK_KEY_ESCAPE:
        return CLACK_ASCII_ESCAPE;
    case CLACK_KEY_BACKSPACE:
        return CLACK_ASCII_BACKSPACE;
    case CLACK_KEY_TAB:
        return modifiers & CLACK_MOD_SHIFT ? 0 : '\t';
    case CLACK_KEY_ENTER:
    case CLACK_KEY_PAD_ENTER:
        return '\r';
    case CLACK_KEY_PAD_MULTIPLY:
        return '*';
    case CLACK_KEY_PAD_DIVIDE:
        return '/';
    case CLACK_KEY_PAD_EQUALS:
        return '=';
    case CLACK_KEY_PAD_COMMA:
        return '.';
    default:
        return 0;
    }
}

static CLACK_RARE unsigned find_symbol(const struct clack_layout *layout, uint8_t key,
                                       unsigned modifiers)
{
    if (!(layout->flags & CLACK_LAYOUT_ALTGR))
        modifiers &= ~CLACK_MOD_ALTGR;
    unsigned level = clack_layout_level(modifiers);
    unsigned row = clack_layout_row(key);
    if (row != CLACK_NO_ROW) {
        const uint16_t *cells = clack_layout_cells(layout, row);
        unsigned column = level & ~CLACK_LEVEL_CAPS;
        if (level & CLACK_LEVEL_CAPS)
            column = cells[0] >> 4 * column & 0xF;
        if (column < COLUMN_IS_EXTRA)
            return cells[1 + column];
    } else if (clack_is_keypad_block(key) && key != CLACK_KEY_PAD_MINUS &&
               key != CLACK_KEY_PAD_PLUS && !clack_keypad_is_numeric(modifiers)) {
        return 0;
    }
    const struct clack_layout_extra *extra = layout->extras;
    for (unsigned left = layout->extra_count; left > 0; left--, extra++) {
        if (extra->key == key && (extra->levels >> level & 1))
            return extra->symbol;
    }
    return standard_symbol(key, modifiers);
}

int32_t clack_layout_symbol(const struct clack_layout *layout, uint8_t key, unsigned modifiers)
{
    unsigned row = clack_layout_row(key);
    bool is_plain = row != CLACK_NO_ROW && !(modifiers & (CLACK_MOD_ALTGR | CLACK_MOD_CAPS_LOCK));
    unsigned cell = clack_layout_plain_cell(modifiers);
    unsigned symbol = CLACK_SHORT_CUTS && is_plain ? clack_layout_cells(layout, row)[cell]
                                                   : find_symbol(layout, key, modifiers);
    return symbol == 0 ? CLACK_NONE : (int32_t)symbol;
}

int32_t clack_layout_shortcut(const struct clack_layout *layout, uint8_t key, unsigned modifiers)
{
    int32_t symbol = clack_layout_symbol(layout, key, modifiers & CLACK_MOD_ALTGR);
    if (symbol >= 'A' && symbol <= 'Z')
        return symbol - 'A' + 'a';
    if (clack_is_small_letter(symbol) ||
        ((uint32_t)symbol < 0x80 && !(layout->flags & CLACK_LAYOUT_NON_LATIN)))
        return symbol;
    return clack_layout_symbol(&clack_default_layout, key, 0);
}

static int32_t control_code(const struct clack_layout *layout, uint8_t key, unsigned modifiers)
{
    if (key == CLACK_KEY_2)
        return CLACK_CTRL('@');
    if (key == CLACK_KEY_6)
        return CLACK_CTRL('^');
    if (key == CLACK_KEY_PAD_MINUS || key > CLACK_KEY_PAD_ENTER)
        return CLACK_NONE;
    int32_t symbol = clack_layout_shortcut(layout, key, modifiers);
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

int32_t clack_layout_translate(const struct clack_layout *layout, uint8_t key, unsigned modifiers)
{
    /* Left Ctrl and Alt have been used up as AltGr, but Ctrl+Alt+Enter is still a shortcut. */
    if ((modifiers & CLACK_MOD_ALTGR) && (modifiers & CLACK_MOD_LEFT_CTRL) &&
        clack_layout_symbol(layout, key, modifiers) >= ' ')
        modifiers &= ~(CLACK_MOD_LEFT_CTRL | CLACK_MOD_LEFT_ALT);
    if (clack_alt_is_down(modifiers))
        return key == CLACK_KEY_SPACE ? ' ' : CLACK_NONE;
    return modifiers & CLACK_MOD_CTRL ? control_code(layout, key, modifiers)
                                      : clack_layout_symbol(layout, key, modifiers);
}

int32_t clack_key_label(const struct clack_layout *layout, uint8_t key, unsigned modifiers,
                        bool *dead)
{
    int32_t symbol = clack_layout_symbol(layout, key, modifiers);
    bool is_dead = clack_is_dead_or_compose(symbol);
    if (dead)
        *dead = is_dead;
    return is_dead ? clack_table_accent(layout->dead_keys, symbol) : symbol;
}

bool clack_layout_is_readable(const struct clack_layout *layout)
{
    return layout && layout->format == CLACK_LAYOUT_FORMAT && layout->rows &&
           layout->row_length ==
               (layout->flags & CLACK_LAYOUT_ALTGR ? ROW_LENGTH_ALTGR : ROW_LENGTH_PLAIN);
}

void clack_layout_switch(struct clack *kbd, const struct clack_layout *layout)
{
    /* Held keys are kept by their place, so their releases still match. */
    clack_interrupt_compose(kbd);
    clack_repeat_stop(kbd);
    CLACK_STORE(kbd->layout, layout);
    clack_state_set_modifiers(kbd, kbd->modifiers);
}

enum clack_status clack_set_layout(struct clack *kbd, const struct clack_layout *layout)
{
    if (!clack_layout_is_readable(layout))
        return CLACK_BAD_TABLE;
    clack_lock(kbd);
    clack_layout_switch(kbd, layout);
    clack_unlock(kbd);
    return CLACK_OK;
}

const struct clack_layout *clack_get_layout(const struct clack *kbd)
{
    return CLACK_LOAD(kbd->layout);
}
