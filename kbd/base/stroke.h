/* A keystroke on its way through the stages, and facts about keys that all of them use. */
#ifndef CLACK_STROKE_H
#define CLACK_STROKE_H

#include "host.h"

/* Private flags, beside the public CLACK_EVENT_ ones. */
#define CLACK_EVENT_PUBLIC   0x0Fu
#define CLACK_EVENT_DETAILED 0x10u /* the slot has a whole input record beside it */
#define CLACK_EVENT_WORD     0x20u /* from INT 16h AH=05; `modifiers` holds the word */
#define CLACK_EVENT_RAW      0x40u /* from OS_Byte 138; `modifiers` holds the byte */
#define CLACK_EVENT_SIGNAL   0x80u /* Ctrl+C or Ctrl+Break went to the handlers: it is no record */

/* A legend is the key's ASCII character on the first level. Shortcuts and Win32's virtual keys
 * follow it when a layout moves the key. */
#define CLACK_LEGEND_OTHER     0x7Fu /* the character is not ASCII */
#define CLACK_LEGEND_NON_LATIN 0x80u /* added on a layout whose signs do not count */

struct clack_stroke {
    int32_t character;    /* what it types: Unicode, a dead key, or CLACK_NONE */
    int32_t symbol;       /* what it stands for in a shortcut, such as the x of Alt+X or Ctrl+X */
    int32_t without_ctrl; /* what the key would have typed; for Extkey, and not queued */
    uint16_t modifiers;
    uint8_t key, flags;
    uint16_t own_modifiers; /* those that this key itself holds down */
    uint8_t legend;
};

/* The bit of a key's number that stands for an E0 prefix. */
#define CLACK_KEY_IS_EXTENDED 0x80u

#define CLACK_ASCII_BACKSPACE 0x08
#define CLACK_ASCII_ESCAPE    0x1B
#define CLACK_ASCII_DELETE    0x7F
#define CLACK_CTRL(letter)    ((letter)&0x1F)

static inline void clack_stroke_init(struct clack_stroke *stroke, unsigned key, unsigned flags)
{
    stroke->character = CLACK_NONE;
    stroke->symbol = CLACK_NONE;
    stroke->without_ctrl = CLACK_NONE;
    stroke->modifiers = 0;
    stroke->key = (uint8_t)key;
    stroke->flags = (uint8_t)flags;
    stroke->legend = 0;
    stroke->own_modifiers = 0;
}

/* Makes a press type nothing. */
static inline void clack_stroke_silence(struct clack_stroke *stroke)
{
    stroke->character = CLACK_NONE;
    stroke->symbol = CLACK_NONE;
    stroke->flags |= CLACK_EVENT_SILENT;
}

/* The key that was pressed last stays down, but repeats no more. */
static inline void clack_repeat_stop(struct clack *kbd)
{
    kbd->repeat.press.stopped = true;
}

/* A stored word or byte has no modifiers. */
static inline unsigned clack_stroke_modifiers(const struct clack_stroke *stroke)
{
    return stroke->flags & (CLACK_EVENT_WORD | CLACK_EVENT_RAW) ? 0 : stroke->modifiers;
}

static inline bool clack_is_dead_or_compose(int32_t symbol)
{
    return symbol >= CLACK_DEAD(0) && symbol <= CLACK_SYMBOL_COMPOSE;
}

static inline bool clack_is_small_letter(int32_t symbol)
{
    return symbol >= 'a' && symbol <= 'z';
}

/* The ASCII character by which shortcuts know a key, in lower case; or 0 to go by its place. */
static inline unsigned clack_shortcut_of(unsigned legend)
{
    unsigned small = (legend & ~CLACK_LEGEND_NON_LATIN) | 0x20;
    if (clack_is_small_letter((int32_t)small))
        return small;
    return legend < CLACK_LEGEND_OTHER ? legend : 0;
}

static inline bool clack_is_keypad_block(unsigned key)
{
    return key >= CLACK_KEY_PAD_7 && key <= CLACK_KEY_PAD_DECIMAL;
}

/* What is printed on a key of that block. */
static inline char clack_keypad_legend(unsigned key)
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

/* On a layout with AltGr, these two together are AltGr. */
#define CLACK_LEFT_CTRL_ALT (CLACK_MOD_LEFT_CTRL | CLACK_MOD_LEFT_ALT)

static inline bool clack_left_ctrl_alt_are_down(unsigned modifiers)
{
    return (modifiers & CLACK_LEFT_CTRL_ALT) == CLACK_LEFT_CTRL_ALT;
}

/* The modifiers without those two, if they have been used up as AltGr. */
static inline unsigned clack_beside_altgr(unsigned modifiers)
{
    bool used_up = (modifiers & CLACK_MOD_ALTGR) && clack_left_ctrl_alt_are_down(modifiers);
    return used_up ? modifiers & ~CLACK_LEFT_CTRL_ALT : modifiers;
}

/* The CLACK_MOD_ bit that a key holds down or toggles, or 0. */
static inline unsigned clack_modifier_of(unsigned key)
{
    /* In the order of the bits. */
    static const uint8_t keys[] = {
        CLACK_KEY_RIGHT_ALT,   CLACK_KEY_LEFT_ALT, CLACK_KEY_RIGHT_CTRL,  CLACK_KEY_LEFT_CTRL,
        CLACK_KEY_LEFT_SHIFT,  CLACK_KEY_NUM_LOCK, CLACK_KEY_SCROLL_LOCK, CLACK_KEY_CAPS_LOCK,
        CLACK_KEY_RIGHT_SHIFT, CLACK_KEY_LEFT_GUI, CLACK_KEY_RIGHT_GUI,
    };
    for (unsigned bit = 0; bit < sizeof keys; bit++) {
        if (keys[bit] == key)
            return 1u << bit;
    }
    return 0;
}

#endif
