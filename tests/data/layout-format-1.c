/* A layout in format 1, with one of each thing that the generator writes. Users keep such files, so
 * this one must compile and type the same in every release. Do not edit it. */
#include "clack.h"

static const uint16_t rows[49 * 5] = {
    [0 * 5] = CLACK_CAPS(0, 1, 2, 3),
    CLACK_SYMBOL_COMPOSE,
    0,
    0,
    0,
    [10 * 5] = CLACK_CAPS(4, 1, 2, 3),
    0x00DF,
    '?',
    0,
    0,
    [12 * 5] = CLACK_CAPS(1, 0, 2, 3),
    0x00E4,
    0x00C4,
    '@',
    0,
    [14 * 5] = CLACK_CAPS(1, 0, 2, 3),
    'e',
    'E',
    0,
    0,
    [30 * 5] = CLACK_CAPS(1, 0, 2, 3),
    'j',
    'J',
    0,
    0,
    [35 * 5] = CLACK_CAPS(0, 1, 2, 3),
    CLACK_DEAD(2),
    0,
    0,
    0,
};

static const struct clack_layout_extra extras[] = {{0x0C, 0x10, 0x1E9E}, {0x53, 0x55, ','}};

static const struct clack_pair pairs[] = {
    CLACK_PAIR(CLACK_DEAD(2), 0, '^'),
    CLACK_PAIR(CLACK_DEAD(2), 'e', 0x00EA),
    CLACK_PAIR(CLACK_DEAD(2), 'j', CLACK_TEXT(0)),
    CLACK_PAIR(CLACK_DEAD(2), CLACK_DEAD(2), CLACK_MORE(0)),
    CLACK_PAIR(CLACK_STEP(0), 'e', 0x1EBF),
};

static const uint32_t text[] = {0x0135, '!', 0};

static const struct clack_compose_table dead_keys = {
    .pairs = pairs,
    .text = text,
    .count = 5,
    .exact = true,
};

const struct clack_layout clack_layout_released = {
    .format = 1,
    .flags = 0 | CLACK_LAYOUT_ALTGR,
    .row_length = 5,
    .compose_key = 0xDC,
    .name = "released",
    .rows = rows,
    .extras = extras,
    .extra_count = 2,
    .dead_keys = &dead_keys,
};
