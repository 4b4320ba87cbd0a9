/* From a key and the modifiers to a character. */
#ifndef CLACK_LAYOUT_INTERNAL_H
#define CLACK_LAYOUT_INTERNAL_H

#include "internal.h"

#define CLACK_NO_ROW 0u

/* A key's row in every layout, counted from 1; or CLACK_NO_ROW. */
static CLACK_HOT unsigned clack_layout_row(unsigned key)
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
    return key < sizeof rows ? rows[key] : CLACK_NO_ROW;
}

static inline const uint16_t *clack_layout_cells(const struct clack_layout *layout, unsigned row)
{
    return layout->rows + (size_t)(row - 1) * layout->row_length;
}

/* Which cell of a row applies without AltGr and Caps Lock. Cell 0 is the Caps Lock map. */
static CLACK_HOT unsigned clack_layout_plain_cell(unsigned modifiers)
{
    return modifiers & CLACK_MOD_SHIFT ? 2 : 1;
}

static inline unsigned clack_layout_level(unsigned modifiers)
{
    return (modifiers & CLACK_MOD_SHIFT ? CLACK_LEVEL_SHIFT : 0) |
           (modifiers & CLACK_MOD_ALTGR ? CLACK_LEVEL_ALTGR : 0) |
           (modifiers & CLACK_MOD_CAPS_LOCK ? CLACK_LEVEL_CAPS : 0);
}

/* The key that the layout takes this one for. Ctrl+Alt+CapsLock toggles the click on any layout. */
static inline uint8_t clack_layout_remap(const struct clack *kbd, uint8_t key)
{
    bool backspace = key == CLACK_KEY_CAPS_LOCK &&
                     (kbd->layout->flags & CLACK_LAYOUT_CAPS_BACKSPACE) &&
                     !((kbd->modifiers & CLACK_MOD_CTRL) && (kbd->modifiers & CLACK_MOD_ALT));
    return backspace ? CLACK_KEY_BACKSPACE : key;
}

static inline bool clack_is_keypad_block(uint8_t key)
{
    return key >= CLACK_KEY_PAD_7 && key <= CLACK_KEY_PAD_DECIMAL;
}

/* What is printed on a key of that block. */
static inline char clack_keypad_legend(uint8_t key)
{
    return "789-456+1230."[key - CLACK_KEY_PAD_7];
}

/* Shift undoes Num Lock. */
static inline bool clack_keypad_is_numeric(unsigned modifiers)
{
    return !(modifiers & CLACK_MOD_NUM_LOCK) != !(modifiers & CLACK_MOD_SHIFT);
}

/* Whether Alt is down as Alt. A right Alt that is AltGr does not count. */
static inline bool clack_alt_is_down(unsigned modifiers)
{
    return modifiers & (modifiers & CLACK_MOD_ALTGR ? CLACK_MOD_LEFT_ALT : CLACK_MOD_ALT);
}

static inline bool clack_is_dead_or_compose(int32_t symbol)
{
    return symbol >= CLACK_DEAD(0) && symbol <= CLACK_SYMBOL_COMPOSE;
}

static inline bool clack_is_small_letter(int32_t symbol)
{
    return symbol >= 'a' && symbol <= 'z';
}

/* What a key types, leaving Ctrl and Alt aside: a character, a dead key or CLACK_NONE. */
CLACK_INTERNAL int32_t clack_layout_symbol(const struct clack_layout *layout, uint8_t key,
                                           unsigned modifiers);

/* The same, with Ctrl and Alt applied. */
CLACK_INTERNAL int32_t clack_layout_translate(const struct clack_layout *layout, uint8_t key,
                                              unsigned modifiers);

/* The ASCII character by which shortcuts know a key: Z for the German key that types z. */
CLACK_INTERNAL int32_t clack_layout_shortcut(const struct clack_layout *layout, uint8_t key,
                                             unsigned modifiers);

CLACK_INTERNAL bool clack_layout_is_readable(const struct clack_layout *layout);

/* clack_set_layout, for callers that hold the lock and have checked the layout. */
CLACK_INTERNAL void clack_layout_switch(struct clack *kbd, const struct clack_layout *layout);

#endif
