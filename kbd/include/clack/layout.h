/* Layouts: which character each key types. */
#ifndef CLACK_LAYOUT_H
#define CLACK_LAYOUT_H

/* The newest format of struct clack_layout. Each format only adds to the one before, and later
 * releases keep reading all of them. */
#define CLACK_LAYOUT_FORMAT 3

/* A symbol is a Unicode character up to U+FFFF, 0 for nothing, or one of these, which lie among
 * the surrogates. `n` is an X11 dead keysym minus 0xFE50. */
#define CLACK_DEAD(n)        (0xD800 + (n))
#define CLACK_SYMBOL_COMPOSE 0xD87F

/* Format 2: in place of a symbol, an override can give a key a job. `levels` is a sum of
 * CLACK_LEVEL_SHIFT, _ALTGR and _5. A latch that is tapped applies to the next key; a second tap
 * locks it, and a third frees it. */
#define CLACK_ACTS_AS(key)    (0xD900 + (key))
#define CLACK_HOLDS(levels)   (0xDA00 + (levels))
#define CLACK_LATCHES(levels) (0xDA10 + (levels))
#define CLACK_LOCKS(levels)   (0xDA20 + (levels))

/* A level is a sum of these. Only overrides tell the last two apart. */
#define CLACK_LEVEL_SHIFT 1u
#define CLACK_LEVEL_ALTGR 2u
#define CLACK_LEVEL_CAPS  4u
#define CLACK_LEVEL_5     8u
#define CLACK_LEVEL_NUM   16u

/* With Caps Lock on, the column (0 to 3) that each of the four levels uses. 4 means an extra. */
#define CLACK_CAPS(plain, shift, altgr, both) ((plain) | (shift) << 4 | (altgr) << 8 | (both) << 12)

#define CLACK_LAYOUT_ALTGR          0x01u /* right Alt is AltGr */
#define CLACK_LAYOUT_NON_LATIN      0x02u /* Ctrl shortcuts go by US position */
#define CLACK_LAYOUT_CAPS_BACKSPACE 0x04u /* the Caps Lock key is a second Backspace */
#define CLACK_LAYOUT_NUM_LOCK       0x08u /* Num Lock changes keys that have a row */

/* A symbol outside the rows: for the keypad, the Japanese and Brazilian keys, or Caps Lock. */
struct clack_layout_extra {
    uint8_t key;
    uint8_t levels; /* bit n is set if this holds at level n */
    uint16_t symbol;
};

/* Format 2: a job, or any Unicode character, at some of a key's 32 levels. It comes before the rows
 * and extras. If a row has a cell for such a level, that cell must be 0. */
struct clack_layout_override {
    uint32_t key_and_symbol; /* the key in the top byte */
    uint32_t levels;         /* bit n is set if this holds at level n */
};

/* Format 2: dead keys in three bytes a pair. A symbol's code is itself if it is ASCII, and
 * 0x80 + n for CLACK_DEAD(n); the codes after the dead keys' stand for `symbols`. The pairs are in
 * runs by their first key: one for each dead key, then one for each CLACK_STEP. */
#define CLACK_PACKED_TEXT(index) (0xDC00 + (index))

struct clack_packed_pairs {
    const uint16_t *symbols;
    const uint16_t *starts;           /* each run's first pair, and the end of the last run */
    const uint8_t *seconds;           /* codes, sorted within a run; 0 gives the accent alone */
    const uint16_t *results;          /* a character, a CLACK_STEP or a CLACK_PACKED_TEXT */
    const uint32_t *text;             /* as in struct clack_compose_table */
    uint8_t dead_count, symbol_count; /* 128 at most, together */
};

/* Format 3: a layout such as us,ru has several groups. Each is a table of its own, and one of them
 * is in use. They are numbered from 0. */
#define CLACK_GROUPS_MAX 4

/* What a switch does. `n` is 0 to 3, and the first group comes again after the last. */
#define CLACK_GROUP_WHILE_HELD(n) (0x00 + (n)) /* n groups further, until the key comes up */
#define CLACK_GROUP_MOVE(n)       (0x10 + (n)) /* n groups further */
#define CLACK_GROUP_GO_TO(n)      (0x20 + (n))

/* A switch's chord is a sum of these: what is held as its key goes down. */
#define CLACK_WITH_SHIFT 1u
#define CLACK_WITH_ALTGR 2u
#define CLACK_WITH_CTRL  4u
#define CLACK_WITH_ALT   8u
#define CLACK_WITH_GUI   16u

/* A key that changes the group, in place of its usual job. */
struct clack_group_switch {
    uint8_t key;
    uint8_t action;  /* CLACK_GROUP_... */
    uint8_t groups;  /* bit n is set if this holds in group n */
    uint32_t chords; /* bit n is set if this holds with chord n */
};

struct clack_groups {
    const struct clack_layout *tables[CLACK_GROUPS_MAX]; /* NULL after the last */
    const struct clack_group_switch *switches;
    uint16_t switch_count;
    /* Unless this is set, Alt+Shift also moves to the next group. It acts on release, if no other
     * key came between, so shortcuts such as Alt+Shift+Tab still work. */
    bool no_alt_shift;
    uint8_t leds; /* bits of clack_leds that show no lock, but are lit outside the first group */
    const char *switch_name; /* for the user, such as "Caps Lock"; NULL for Alt+Shift */
};

/* The generator writes these; hosts rarely need to look inside. A host can also join layouts that
 * have no groups. It fills `tables` in a struct clack_groups, and `format`, `name` and `groups`
 * here. Each format's members go last, padding or not.
 * NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding) */
struct clack_layout {
    uint8_t format;
    uint8_t flags; /* CLACK_LAYOUT_... */
    uint8_t
        row_length; /* 3, or 5 with four levels: a CLACK_CAPS word, then a symbol for each level */
    uint8_t compose_key; /* a key that is Compose at every level, or 0 */
    uint16_t extra_count;
    const char *name;
    const uint16_t *rows; /* 49: the character keys up to Space by key number, then the 102nd */
    const struct clack_layout_extra *extras;
    const struct clack_compose_table *dead_keys; /* may be NULL */

    /* Format 2 */
    const struct clack_packed_pairs *packed_dead_keys; /* if not NULL, in place of `dead_keys` */
    const struct clack_layout_override *overrides;     /* sorted by key */
    uint16_t override_count;

    /* Format 3 */
    const struct clack_groups *groups; /* if not NULL, only `format` and `name` count beside it */
    const struct clack_compose_table *compose_table; /* if not NULL, in place of DEC's pairs */
};

/* The built-in US layout. As in the BIOS, its 102nd key types \ and |. */
extern const struct clack_layout clack_default_layout;

/* Control. Stops any repeat, drops any half-typed sequence, and starts in the first group. Dead
 * keys and a Compose key also need clack_compose_init. CLACK_BAD_TABLE: not a layout that this
 * release can read, or one with groups under CLACK_MINIMAL. */
enum clack_status clack_set_layout(struct clack *kbd, const struct clack_layout *layout);

/* Any. The layout that was set, with all of its groups. */
const struct clack_layout *clack_get_layout(const struct clack *kbd);

/* Any. The group that is in use; 0 if the layout has none. Each change sends CLACK_NOTICE_GROUP.
 * CLACK_MINIMAL has neither this call nor the next. */
unsigned clack_get_group(const struct clack *kbd);

/* Control. Chooses a group, as a switch does. A key that switches while it is held counts on from
 * there. CLACK_INVALID: the layout has no such group. */
enum clack_status clack_set_group(struct clack *kbd, unsigned group);

/* Any. What to print on a key cap under these CLACK_MOD_ modifiers: its character, a dead key's
 * accent, or CLACK_NONE. Only the bits that select a level count. `dead` may be NULL. This and
 * clack_key_job answer for the first group; for another, pass layout->groups->tables[n]. */
int32_t clack_key_label(const struct clack_layout *layout, uint8_t key, unsigned modifiers,
                        bool *dead);

/* Any. The job that a layout gives a key under these modifiers: CLACK_SYMBOL_COMPOSE, or one of the
 * four above. A key that does its own gives CLACK_ACTS_AS(key). */
unsigned clack_key_job(const struct clack_layout *layout, uint8_t key, unsigned modifiers);

/* Control. Makes the key `from` do what the key `to` does, on every layout:
 *
 *     clack_remap_key(&kbd, CLACK_KEY_CAPS_LOCK, CLACK_KEY_LEFT_CTRL);
 *
 * A `to` of CLACK_KEY_NONE disables the key, and `to` equal to `from` restores it. Remaps do not
 * chain, so two calls swap two keys. Events name `to`, but clack_key_is_down goes by place. A key
 * that is held keeps its job until it is released. Break and SysRq move with Pause and PrintScreen.
 * CLACK_INVALID: `from` is CLACK_KEY_NONE. CLACK_FULL: 32 keys are remapped. */
enum clack_status clack_remap_key(struct clack *kbd, uint8_t from, uint8_t to);

/* All members are private. */
struct clack_hotkey {
    void (*press)(struct clack_hotkey *hotkey, struct clack_held_key *held);
    void (*release)(struct clack_hotkey *hotkey, const struct clack_job *job);
    struct clack *kbd;
    const struct clack_layout *layouts[2];
    uint16_t modifiers;
    uint8_t key;
    bool armed;
};

/* Control. Makes `first` the layout, and lets a chord switch between it and `second`. `modifiers`
 * is a sum of CLACK_MOD_SHIFT, _CTRL, _ALT and _GUI. With a `key`, the chord acts as that key goes
 * down, and swallows it. With key 0 it acts on release, if no other key came between. With neither
 * it is Alt+Shift. A NULL `second` removes the hotkey. It comes before the switch of a layout
 * with groups, so give the two different keys.
 * CLACK_INVALID: other modifier bits. CLACK_BAD_TABLE: as clack_set_layout. */
enum clack_status clack_set_hotkey(struct clack_hotkey *hotkey, struct clack *kbd,
                                   const struct clack_layout *first,
                                   const struct clack_layout *second, unsigned modifiers,
                                   uint8_t key);

#endif
