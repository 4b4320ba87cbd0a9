/* The CKBD machine: compose sequences, dead keys, Extkey and Alt-nnn. */
#ifndef CLACK_COMPOSE_H
#define CLACK_COMPOSE_H

/* Two symbols and what they make. `result` is a Unicode character, or is built with the macros
 * below; add CLACK_PAIR_FIXED if the two may not be typed the other way round. */
struct clack_pair {
    uint32_t symbols;
    uint32_t result;
};

/* clang-format off */
#define CLACK_PAIR(first, second, result) {(clack_uint32)(first) << 16 | (second), (result)}
/* clang-format on */
#define CLACK_PAIR_FIXED 0x80000000u

/* A longer sequence: CLACK_PAIR('-', '-', CLACK_MORE(0)) goes on in the pairs whose first symbol
 * is CLACK_STEP(0). n runs from 0 to 1919. */
#define CLACK_STEP(n) (0xD880 + (n))
#define CLACK_MORE(n) (0x40000000u | CLACK_STEP(n))

/* Several characters: up to four, from this index of the table's `text` to the next 0. */
#define CLACK_TEXT(index) (0x20000000u | (index))

struct clack_compose_table {
    const struct clack_pair *pairs; /* sorted by first symbol, then by second */
    const uint32_t *text;           /* may be NULL if no pair uses CLACK_TEXT */
    uint16_t count;
    bool exact; /* as in X11: no pair reverses, and a dead key does not stand for its accent */
};

enum clack_compose_mode {
    CLACK_COMPOSE_DEC,   /* the sequence is hidden until it is complete */
    CLACK_COMPOSE_MULTI, /* characters appear, and Backspace takes them back */
    CLACK_COMPOSE_OFF    /* no Alt tap and no Compose key; the rest still works */
};

#define CLACK_DEAD_CHARACTERS_MAX 15

/* New members go last, padding or not. NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding) */
struct clack_compose_config {
    enum clack_compose_mode mode;
    bool strict_order; /* e^ but not ^e */
    bool extkey;       /* Ctrl+character combines with the character before it */
    bool no_alt_nnn;
    uint8_t compose_key;                      /* starts a sequence, like a tap on left Alt */
    uint16_t dead[CLACK_DEAD_CHARACTERS_MAX]; /* characters to treat as dead keys; 0 ends them */
    const struct clack_compose_table *table;  /* NULL for the layout's, or else DEC's pairs */
    bool no_alt_tap;                          /* only a Compose key starts a sequence */
};

/* The states of CKBD's diagram, under its names. */
enum clack_compose_state {
    CLACK_STATE_NORMAL,
    CLACK_STATE_PREPARE_CC,
    CLACK_STATE_COMPOSE_1,
    CLACK_STATE_COMPOSE_2,
    CLACK_STATE_COMPOSE_3,
    CLACK_STATE_COMPOSE_MULTI,
    CLACK_STATE_EXTKEY,
    CLACK_STATE_DEADKEYS,
    CLACK_STATE_ALT_NNN
};

/* All members are private. */
struct clack_compose {
    void (*step)(struct clack_compose *compose, struct clack_stroke *stroke);
    struct clack *kbd;
    struct clack_compose_config config;
    int32_t stored;  /* the sequence so far: a character, a dead key or a step */
    uint32_t accent; /* what a waiting dead key types alone */
    uint32_t alt_changed_ms;
    uint16_t number;
    uint8_t state, state_before_alt, shown, digits;
    bool leading_zero, tap_possible, after_sysrq;
};

/* Control. Adds the stage, with a config of all zeros. Without it, dead keys type nothing. */
void clack_compose_init(struct clack_compose *compose, struct clack *kbd);

/* Control. Get the settings, change some, and set them. Setting drops any half-typed sequence.
 * CLACK_INVALID: an unknown mode, or a dead character that is not printable.
 * CLACK_BAD_TABLE: the pairs are not sorted, or a result is malformed. */
void clack_compose_get(struct clack_compose *compose, struct clack_compose_config *config);
enum clack_status clack_compose_set(struct clack_compose *compose,
                                    const struct clack_compose_config *config);

/* Any. */
enum clack_compose_state clack_compose_current(const struct clack_compose *compose);

#endif
