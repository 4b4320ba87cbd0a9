/* The built-in US layout. */
#include "../base/build.h"

#define LETTER(small)        CLACK_CAPS(1, 0, 1, 0), (small), (small) - 'a' + 'A'
#define SIGN(plain, shifted) CLACK_CAPS(0, 1, 0, 1), (plain), (shifted)

/* clang-format off */
static const uint16_t us_rows[] = {
    SIGN('1', '!'), SIGN('2', '@'), SIGN('3', '#'), SIGN('4', '$'), SIGN('5', '%'), SIGN('6', '^'),
    SIGN('7', '&'), SIGN('8', '*'), SIGN('9', '('), SIGN('0', ')'), SIGN('-', '_'), SIGN('=', '+'),
    LETTER('q'), LETTER('w'), LETTER('e'), LETTER('r'), LETTER('t'), LETTER('y'),
    LETTER('u'), LETTER('i'), LETTER('o'), LETTER('p'), SIGN('[', '{'), SIGN(']', '}'),
    LETTER('a'), LETTER('s'), LETTER('d'), LETTER('f'), LETTER('g'), LETTER('h'),
    LETTER('j'), LETTER('k'), LETTER('l'), SIGN(';', ':'), SIGN('\'', '"'), SIGN('`', '~'),
    SIGN('\\', '|'), LETTER('z'), LETTER('x'), LETTER('c'), LETTER('v'), LETTER('b'),
    LETTER('n'), LETTER('m'), SIGN(',', '<'), SIGN('.', '>'), SIGN('/', '?'),
    SIGN(' ', ' '), SIGN('\\', '|'),
};
/* clang-format on */

#undef LETTER
#undef SIGN

const struct clack_layout clack_default_layout = {
    .format = 2,
    .row_length = 3,
    .name = "us",
    .rows = us_rows,
};
