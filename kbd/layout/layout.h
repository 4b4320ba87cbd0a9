/* The layout stage: from a key and the modifiers to a character. */
#ifndef CLACK_LAYOUT_INTERNAL_H
#define CLACK_LAYOUT_INTERNAL_H

#include "../base/stroke.h"

#define CLACK_ROW_OF_TWO_LEVELS  3
#define CLACK_ROW_OF_FOUR_LEVELS 5

/* Each key's row in every layout, counted from 1; 0 for a key that has none. */
static inline unsigned clack_layout_row(unsigned key)
{
    /* clang-format off */
    static const uint8_t rows[CLACK_KEY_IS_EXTENDED] = {
        [CLACK_KEY_1]         =  1,  2,  3,  4,  5,  6,  7,  8,  9, 10, 11, 12,
        [CLACK_KEY_Q]         = 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24,
        [CLACK_KEY_A]         = 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36,
        [CLACK_KEY_BACKSLASH] = 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47,
        [CLACK_KEY_SPACE]     = 48,
        [CLACK_KEY_102ND]     = 49,
    };
    /* clang-format on */
    return key < sizeof rows ? rows[key] : 0;
}

/* A row's cells: the CLACK_CAPS word, then a symbol for each level. */
static inline const uint16_t *clack_layout_cells(const struct clack_layout *layout, unsigned row)
{
    return layout->rows + ((size_t)row - 1) * layout->row_length;
}

/* A layout's symbols that are not characters lie among the surrogates. */
static inline bool clack_is_plain_symbol(unsigned symbol)
{
    return symbol != 0 && symbol < CLACK_DEAD(0);
}

static inline bool clack_is_job(int32_t symbol)
{
    return symbol >= CLACK_ACTS_AS(0) && symbol <= 0xDFFF;
}

/* The CLACK_LEVEL_ bits that these modifiers select on this layout. It changes only when they do,
 * so the keys stage keeps it. */
static inline unsigned clack_layout_level(const struct clack_layout *layout, unsigned modifiers)
{
    unsigned level = modifiers & CLACK_MOD_SHIFT ? CLACK_LEVEL_SHIFT : 0;
    if (!(modifiers & (CLACK_MOD_ALTGR | CLACK_MOD_LEVEL_5 | CLACK_MOD_LOCKS)))
        return level;
    if ((modifiers & CLACK_MOD_ALTGR) && layout->row_length == CLACK_ROW_OF_FOUR_LEVELS)
        level |= CLACK_LEVEL_ALTGR;
    return level | (modifiers & CLACK_MOD_CAPS_LOCK ? CLACK_LEVEL_CAPS : 0) |
           (modifiers & CLACK_MOD_LEVEL_5 ? CLACK_LEVEL_5 : 0) |
           (modifiers & CLACK_MOD_NUM_LOCK ? CLACK_LEVEL_NUM : 0);
}

/* What a key gives at a level, leaving Ctrl and Alt aside: a character, a dead key, a job or
 * CLACK_NONE. */
CLACK_INTERNAL int32_t clack_layout_symbol(const struct clack_layout *layout, unsigned key,
                                           unsigned level);

/* What a key outside the rows types if the layout says nothing about it. */
CLACK_INTERNAL int32_t clack_standard_symbol(unsigned key, unsigned level);

/* The cell of a row that holds a level's symbol; 0 if it may be in one of the layout's lists. */
static inline unsigned clack_layout_cell(const uint16_t *cells, unsigned level)
{
    if (level < CLACK_LEVEL_CAPS)
        return level + 1;
    if (level >= CLACK_LEVEL_5)
        return 0;
    unsigned column = cells[0] >> 4 * (level - CLACK_LEVEL_CAPS) & 0xF;
    return column < 4 ? column + 1 : 0;
}

/* Without CLACK_LEGEND_NON_LATIN, which is the same for all keys. */
static inline unsigned clack_layout_legend(const uint16_t *cells)
{
    return cells[1] < CLACK_LEGEND_OTHER ? cells[1] : CLACK_LEGEND_OTHER;
}

/* Changes a press's character as Ctrl and Alt do in the BIOS. */
CLACK_INTERNAL void clack_layout_apply_ctrl_alt(const struct clack_layout *layout,
                                                struct clack_stroke *stroke);

/* A dead key's accent; any other symbol as it is. */
CLACK_INTERNAL int32_t clack_layout_visible(const struct clack_layout *layout, int32_t symbol);

CLACK_INTERNAL bool clack_layout_is_readable(const struct clack_layout *layout);

#endif
