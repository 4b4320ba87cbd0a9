/* Looks keys up in a layout's rows and lists. */
#include "layout.h"
#include "../compose/dead_keys.h"

enum {
    LEVELS_OF_EXTRAS = CLACK_LEVEL_SHIFT | CLACK_LEVEL_ALTGR | CLACK_LEVEL_CAPS,
    NOT_LISTED = -2
};

static bool moves_cursor(unsigned key, unsigned level)
{
    return clack_is_keypad_block(key) && key != CLACK_KEY_PAD_MINUS && key != CLACK_KEY_PAD_PLUS &&
           !(level & CLACK_LEVEL_NUM) == !(level & CLACK_LEVEL_SHIFT);
}

int32_t clack_standard_symbol(unsigned key, unsigned level)
{
    if (clack_is_keypad_block(key))
        return moves_cursor(key, level) ? CLACK_NONE : clack_keypad_legend(key);
    switch (key) {
    case CLACK_KEY_ESCAPE:
        return CLACK_ASCII_ESCAPE;
    case CLACK_KEY_BACKSPACE:
        return CLACK_ASCII_BACKSPACE;
    case CLACK_KEY_TAB:
        return level & CLACK_LEVEL_SHIFT ? CLACK_NONE : '\t';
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
        return CLACK_NONE;
    }
}

/* The overrides are sorted by key, so a binary search finds the key's first. */
static int32_t find_override(const struct clack_layout *layout, unsigned key, unsigned level)
{
    const struct clack_layout_override *overrides = layout->overrides;
    unsigned low = 0;
    for (unsigned high = layout->override_count; low < high;) {
        unsigned middle = (low + high) / 2;
        if (overrides[middle].key_and_symbol >> 24 < key)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < layout->override_count && overrides[low].key_and_symbol >> 24 == key; low++) {
        if (overrides[low].levels >> level & 1)
            return (int32_t)(overrides[low].key_and_symbol & 0xFFFFFF);
    }
    return NOT_LISTED;
}

static int32_t find_in_rows_and_extras(const struct clack_layout *layout, unsigned key,
                                       unsigned level)
{
    unsigned row = clack_layout_row(key);
    if (moves_cursor(key, level))
        return 0;
    level &= LEVELS_OF_EXTRAS;
    if (row != 0) {
        const uint16_t *cells = clack_layout_cells(layout, row);
        unsigned cell = clack_layout_cell(cells, level);
        if (cell != 0)
            return cells[cell];
    }
    const struct clack_layout_extra *extra = layout->extras;
    for (unsigned left = layout->extra_count; left > 0; left--, extra++) {
        if (extra->key == key && (extra->levels >> level & 1))
            return extra->symbol;
    }
    return NOT_LISTED;
}

int32_t clack_layout_symbol(const struct clack_layout *layout, unsigned key, unsigned level)
{
    int32_t symbol = CLACK_HAS_REMAPPING && layout->override_count > 0
                         ? find_override(layout, key, level)
                         : NOT_LISTED;
    if (symbol == NOT_LISTED)
        symbol = find_in_rows_and_extras(layout, key, level);
    if (symbol == NOT_LISTED)
        return clack_standard_symbol(key, level);
    if (symbol == 0 && (level & (CLACK_LEVEL_CAPS | CLACK_LEVEL_5)) == CLACK_LEVEL_CAPS) {
        /* Tables of format 1 have no capital for these three, so the letter itself must do. */
        symbol = find_in_rows_and_extras(layout, key, level & ~CLACK_LEVEL_CAPS);
        if (symbol != u'µ' && symbol != u'ß' && symbol != u'ÿ')
            symbol = 0;
    }
    return symbol == 0 ? CLACK_NONE : symbol;
}

int32_t clack_layout_visible(const struct clack_layout *layout, int32_t symbol)
{
    if (clack_is_job(symbol))
        return CLACK_NONE;
    return clack_is_dead_or_compose(symbol) ? clack_dead_accent(layout, symbol) : symbol;
}

int32_t clack_key_label(const struct clack_layout *layout, uint8_t key, unsigned modifiers,
                        bool *dead)
{
    int32_t symbol = clack_layout_symbol(layout, key, clack_layout_level(layout, modifiers));
    if (dead)
        *dead = clack_is_dead_or_compose(symbol);
    return clack_layout_visible(layout, symbol);
}

unsigned clack_key_job(const struct clack_layout *layout, uint8_t key, unsigned modifiers)
{
    int32_t symbol = clack_layout_symbol(layout, key, clack_layout_level(layout, modifiers));
    if (clack_is_job(symbol))
        return (unsigned)symbol;
    if (symbol == CLACK_SYMBOL_COMPOSE || (key == layout->compose_key && key != CLACK_KEY_NONE))
        return CLACK_SYMBOL_COMPOSE;
    if (key == CLACK_KEY_RIGHT_ALT && symbol == CLACK_NONE && (layout->flags & CLACK_LAYOUT_ALTGR))
        return CLACK_HOLDS(CLACK_LEVEL_ALTGR);
    bool backspace = key == CLACK_KEY_CAPS_LOCK && (layout->flags & CLACK_LAYOUT_CAPS_BACKSPACE);
    return CLACK_ACTS_AS(backspace ? CLACK_KEY_BACKSPACE : key);
}

bool clack_layout_is_readable(const struct clack_layout *layout)
{
    if (!layout || layout->format < 1 || layout->format > CLACK_LAYOUT_FORMAT || !layout->rows)
        return false;
    /* From format 2 on, another key than right Alt may reach the third level. */
    bool altgr = layout->flags & CLACK_LAYOUT_ALTGR;
    return layout->row_length == CLACK_ROW_OF_FOUR_LEVELS
               ? altgr || layout->format > 1
               : layout->row_length == CLACK_ROW_OF_TWO_LEVELS && !altgr;
}
