/* Looks keys up in a layout's rows and lists. */
#include "layout.h"
#include "../compose/dead_keys.h"

enum {
    ROW_OF_TWO_LEVELS = 3,
    ROW_OF_FOUR_LEVELS = 5,
    FORMAT_WITH_GROUPS = 3,
    LEVELS_OF_EXTRAS = CLACK_LEVEL_SHIFT | CLACK_LEVEL_ALTGR | CLACK_LEVEL_CAPS
};

/* Each key's row in every layout, counted from 1; 0 for a key that has none. */
static unsigned row_number(unsigned key)
{
    /* clang-format off */
    static const uint8_t rows[CLACK_KEY_102ND + 1] = {
         0,  0,                                                 /* no key, Esc */
         1,  2,  3,  4,  5,  6,  7,  8,  9, 10, 11, 12,  0,  0, /* 1 to =, Backspace, Tab */
        13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24,  0,  0, /* Q to ], Enter, Ctrl */
        25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36,  0,     /* A to `, Shift */
        37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47,  0,         /* \ and Z to /, Shift */
         0,  0, 48,  0,                                         /* *, Alt, Space, Caps Lock */
         0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,         /* F1 to F10, two locks */
         0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,     /* the keypad */
         0,  0, 49,                                             /* SysRq, no key, the 102nd */
    };
    /* clang-format on */
    return key < sizeof rows ? rows[key] : 0;
}

bool clack_is_character_key(unsigned key)
{
    return row_number(key) != 0 || key == CLACK_KEY_RO || key == CLACK_KEY_YEN;
}

/* Which of a row's four levels these modifiers select, leaving Caps Lock aside. */
static unsigned column_of(const struct clack_layout *layout, unsigned modifiers)
{
    unsigned column = modifiers & CLACK_MOD_SHIFT ? CLACK_LEVEL_SHIFT : 0;
    if ((modifiers & CLACK_MOD_ALTGR) && layout->row_length == ROW_OF_FOUR_LEVELS)
        column |= CLACK_LEVEL_ALTGR;
    return column;
}

/* The sum of CLACK_LEVEL_ bits that these modifiers select. */
static unsigned level_of(const struct clack_layout *layout, unsigned modifiers)
{
    return column_of(layout, modifiers) | (modifiers & CLACK_MOD_CAPS_LOCK ? CLACK_LEVEL_CAPS : 0) |
           (modifiers & CLACK_MOD_LEVEL_5 ? CLACK_LEVEL_5 : 0) |
           (modifiers & CLACK_MOD_NUM_LOCK ? CLACK_LEVEL_NUM : 0);
}

static bool moves_cursor(unsigned key, unsigned modifiers)
{
    return clack_is_keypad_block(key) && key != CLACK_KEY_PAD_MINUS && key != CLACK_KEY_PAD_PLUS &&
           !clack_keypad_is_numeric(modifiers);
}

int32_t clack_standard_symbol(unsigned key, unsigned modifiers)
{
    static const struct {
        uint8_t key, character;
    } others[] = {
        {CLACK_KEY_ENTER, '\r'},     {CLACK_KEY_BACKSPACE, CLACK_ASCII_BACKSPACE},
        {CLACK_KEY_TAB, '\t'},       {CLACK_KEY_ESCAPE, CLACK_ASCII_ESCAPE},
        {CLACK_KEY_PAD_ENTER, '\r'}, {CLACK_KEY_PAD_MULTIPLY, '*'},
        {CLACK_KEY_PAD_DIVIDE, '/'}, {CLACK_KEY_PAD_EQUALS, '='},
        {CLACK_KEY_PAD_COMMA, '.'},
    };
    if (clack_is_keypad_block(key))
        return moves_cursor(key, modifiers) ? CLACK_NONE : clack_keypad_legend(key);
    if (key == CLACK_KEY_TAB && (modifiers & CLACK_MOD_SHIFT))
        return CLACK_NONE;
    for (unsigned i = 0; i < CLACK_COUNT(others); i++) {
        if (others[i].key == key)
            return others[i].character;
    }
    return CLACK_NONE;
}

#if CLACK_HAS_REMAPPING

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
    return CLACK_NONE;
}

int32_t clack_layout_override(const struct clack_layout *layout, unsigned key, unsigned modifiers)
{
    return layout->override_count == 0 ? CLACK_NONE
                                       : find_override(layout, key, level_of(layout, modifiers));
}

#endif

/* For a key with no row, and for what Caps Lock gives where no cell has it. */
static int32_t find_outside_rows(const struct clack_layout *layout, unsigned key,
                                 unsigned modifiers)
{
    unsigned level = level_of(layout, modifiers) & LEVELS_OF_EXTRAS;
    if (moves_cursor(key, modifiers))
        return CLACK_NONE;
    for (unsigned i = 0; i < layout->extra_count; i++) {
        const struct clack_layout_extra *extra = &layout->extras[i];
        if (extra->key == key && (extra->levels >> level & 1))
            return extra->symbol;
    }
    return clack_standard_symbol(key, modifiers);
}

/* A row is a CLACK_CAPS word, and then a symbol for each of its levels. */
static int32_t find_in_row(const struct clack_layout *layout, const uint16_t *row, unsigned key,
                           unsigned modifiers)
{
    unsigned column = column_of(layout, modifiers);
    int32_t small = row[1 + column];
    if (!(modifiers & CLACK_MOD_CAPS_LOCK))
        return small;
    column = row[0] >> 4 * column & 0xF;
    int32_t capital = column < 4 ? row[1 + column] : find_outside_rows(layout, key, modifiers);
    /* Tables of format 1 have no capital for these three, so the letter itself must do. */
    bool lacks_capital = capital == 0 && (small == u'µ' || small == u'ß' || small == u'ÿ');
    return lacks_capital && !(modifiers & CLACK_MOD_LEVEL_5) ? small : capital;
}

void clack_layout_look_up(const struct clack_layout *layout, struct clack_stroke *stroke)
{
    unsigned key = stroke->key;
    int32_t symbol;
    if (row_number(key) != 0) {
        const uint16_t *row = layout->rows + ((size_t)row_number(key) - 1) * layout->row_length;
        stroke->legend = (uint8_t)(row[1] < CLACK_LEGEND_OTHER ? row[1] : CLACK_LEGEND_OTHER);
        if (layout->flags & CLACK_LAYOUT_NON_LATIN)
            stroke->legend |= CLACK_LEGEND_NON_LATIN;
        symbol = find_in_row(layout, row, key, stroke->modifiers);
    } else {
        symbol = find_outside_rows(layout, key, stroke->modifiers);
    }
    int32_t override = clack_layout_override(layout, key, stroke->modifiers);
    if (override != CLACK_NONE && !clack_is_job(override))
        symbol = override;
    stroke->character = symbol != 0 ? symbol : CLACK_NONE;
}

int32_t clack_layout_symbol(const struct clack_layout *layout, unsigned key, unsigned modifiers)
{
    struct clack_stroke stroke;
    clack_stroke_init(&stroke, key, 0);
    stroke.modifiers = (uint16_t)modifiers;
    clack_layout_look_up(layout, &stroke);
    return stroke.character;
}

int32_t clack_layout_visible(const struct clack_layout *layout, int32_t symbol)
{
    return clack_is_dead_or_compose(symbol) ? clack_dead_accent(layout, symbol) : symbol;
}

int32_t clack_key_label(const struct clack_layout *layout, uint8_t key, unsigned modifiers,
                        bool *dead)
{
    layout = clack_group_table(layout, 0);
    int32_t symbol = clack_is_job(clack_layout_override(layout, key, modifiers))
                         ? CLACK_NONE
                         : clack_layout_symbol(layout, key, modifiers);
    if (dead)
        *dead = clack_is_dead_or_compose(symbol);
    return clack_layout_visible(layout, symbol);
}

unsigned clack_key_job(const struct clack_layout *layout, uint8_t key, unsigned modifiers)
{
    layout = clack_group_table(layout, 0);
    int32_t job = clack_layout_override(layout, key, modifiers);
    if (clack_is_job(job))
        return (unsigned)job;
    int32_t symbol = clack_layout_symbol(layout, key, modifiers);
    if (symbol == CLACK_SYMBOL_COMPOSE || (key == layout->compose_key && key != CLACK_KEY_NONE))
        return CLACK_SYMBOL_COMPOSE;
    if (key == CLACK_KEY_RIGHT_ALT && symbol == CLACK_NONE && (layout->flags & CLACK_LAYOUT_ALTGR))
        return CLACK_HOLDS(CLACK_LEVEL_ALTGR);
    bool backspace = key == CLACK_KEY_CAPS_LOCK && (layout->flags & CLACK_LAYOUT_CAPS_BACKSPACE);
    return CLACK_ACTS_AS(backspace ? CLACK_KEY_BACKSPACE : key);
}

static bool table_is_readable(const struct clack_layout *layout)
{
    if (!layout || layout->format < 1 || layout->format > CLACK_LAYOUT_FORMAT || !layout->rows)
        return false;
    /* From format 2 on, another key than right Alt may reach the third level. */
    bool altgr = layout->flags & CLACK_LAYOUT_ALTGR;
    return layout->row_length == ROW_OF_FOUR_LEVELS
               ? altgr || layout->format > 1
               : layout->row_length == ROW_OF_TWO_LEVELS && !altgr;
}

#if CLACK_HAS_REMAPPING

static bool groups_are_readable(const struct clack_layout *layout)
{
    const struct clack_groups *groups = layout->groups;
    for (unsigned group = 0; group < clack_group_count(layout); group++) {
        if (!table_is_readable(groups->tables[group]) || groups->tables[group]->groups)
            return false;
    }
    return layout->format >= FORMAT_WITH_GROUPS && layout->format <= CLACK_LAYOUT_FORMAT &&
           (groups->switches || groups->switch_count == 0);
}

#else
#define groups_are_readable(layout) false
#endif

bool clack_layout_is_readable(const struct clack_layout *layout)
{
    return layout && layout->groups ? groups_are_readable(layout) : table_is_readable(layout);
}
