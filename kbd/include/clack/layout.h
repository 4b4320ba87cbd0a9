/* Layouts: which character each key types. */
#ifndef CLACK_LAYOUT_H
#define CLACK_LAYOUT_H

/* The format of struct clack_layout that this release writes. Later releases keep reading it. */
#define CLACK_LAYOUT_FORMAT 1

/* A symbol is a Unicode character up to U+FFFF, 0 for nothing, or one of these, which lie among
 * the surrogates. `n` is an X11 dead keysym minus 0xFE50. */
#define CLACK_DEAD(n)        (0xD800 + (n))
#define CLACK_SYMBOL_COMPOSE 0xD87F

/* A level is a sum of these. */
#define CLACK_LEVEL_SHIFT 1u
#define CLACK_LEVEL_ALTGR 2u
#define CLACK_LEVEL_CAPS  4u

/* With Caps Lock on, the column (0 to 3) that each of the four levels uses. 4 means an extra. */
#define CLACK_CAPS(plain, shift, altgr, both) ((plain) | (shift) << 4 | (altgr) << 8 | (both) << 12)

#define CLACK_LAYOUT_ALTGR          0x01u /* right Alt is AltGr */
#define CLACK_LAYOUT_NON_LATIN      0x02u /* Ctrl shortcuts go by US position */
#define CLACK_LAYOUT_CAPS_BACKSPACE 0x04u /* the Caps Lock key is a second Backspace */

/* A symbol outside the rows: for the keypad, the Japanese and Brazilian keys, or Caps Lock. */
struct clack_layout_extra {
    uint8_t key;
    uint8_t levels; /* bit n is set if this holds at level n */
    uint16_t symbol;
};

/* The generator writes these; hosts rarely need to look inside. */
struct clack_layout {
    uint8_t format;
    uint8_t flags;       /* CLACK_LAYOUT_... */
    uint8_t row_length;  /* 3, or 5 with AltGr: a CLACK_CAPS word, then a symbol for each level */
    uint8_t compose_key; /* a key that is Compose at every level, or 0 */
    uint16_t extra_count;
    const char *name;
    const uint16_t *rows; /* 49: the character keys up to Space by key number, then the 102nd */
    const struct clack_layout_extra *extras;
    const struct clack_compose_table *dead_keys; /* may be NULL */
};

/* The built-in US layout. As in the BIOS, its 102nd key types \ and |. */
extern const struct clack_layout clack_default_layout;

/* Control. Stops any repeat and drops any half-typed sequence. Dead keys also need
 * clack_compose_init. CLACK_BAD_TABLE: not a layout that this release can read. */
enum clack_status clack_set_layout(struct clack *kbd, const struct clack_layout *layout);

/* Any. */
const struct clack_layout *clack_get_layout(const struct clack *kbd);

/* Any. What to print on a key cap under these CLACK_MOD_ modifiers: its character, a dead key's
 * accent, or CLACK_NONE. Only Shift, AltGr, Caps Lock and Num Lock count. `dead` may be NULL. */
int32_t clack_key_label(const struct clack_layout *layout, uint8_t key, unsigned modifiers,
                        bool *dead);

/* All members are private. */
struct clack_hotkey {
    struct clack_stage stage;
    struct clack *kbd;
    const struct clack_layout *layouts[2];
    uint16_t modifiers;
    uint8_t key;
};

/* Control. Makes `first` the layout, and lets a chord switch between it and `second`. `modifiers`
 * is a sum of CLACK_MOD_SHIFT, _CTRL, _ALT and _GUI. With a `key`, the chord acts as that key goes
 * down, and swallows it. With key 0 it acts on release, if no other key came between. With neither
 * it is Alt+Shift. A NULL `second` removes the hotkey.
 * CLACK_INVALID: other modifier bits. CLACK_BAD_TABLE: as clack_set_layout. */
enum clack_status clack_set_hotkey(struct clack_hotkey *hotkey, struct clack *kbd,
                                   const struct clack_layout *first,
                                   const struct clack_layout *second, unsigned modifiers,
                                   uint8_t key);

#endif
