/* The default compose table: the pairs of DEC's VT terminals, and those of Pascal Fellerich's
 * CKBD that do not clash with them. Each is in its strict order, and the table is sorted. */
#include "table.h"

#if CLACK_HAS_COMPOSE

/* Every symbol is Latin-1 and every result is below 0x8000, so a pair fits in 32 bits. */
#define DEC_FIXED                    0x8000u
#define PAIR(first, second, result)  ((uint32_t)(first) << 24 | (uint32_t)(second) << 16 | (result))
#define FIXED(first, second, result) PAIR(first, second, DEC_FIXED | (result))

/* clang-format off */
static const uint32_t dec_pairs[] = {
    PAIR('!', '!', u'¡'),   PAIR('"', ' ', u'¨'),   PAIR('#', ' ', u'°'),   PAIR('%', '.', u'‰'),
    PAIR('%', 'o', u'‰'),   PAIR('\'', ' ', '\''),  PAIR('\'', '\'', u'´'), PAIR('(', '(', '['),
    PAIR('(', '-', '{'),    PAIR(')', ')', ']'),    PAIR(')', '-', '}'),    PAIR('*', ' ', u'∙'),
    PAIR('+', ' ', u'†'),   PAIR('+', '+', '#'),    PAIR('+', '-', u'±'),   PAIR(',', ' ', u'‚'),
    PAIR(',', ',', u'¸'),   PAIR('-', ' ', u'–'),   PAIR('-', ',', u'¬'),   PAIR('-', '-', 0xAD),
    PAIR('-', ':', u'÷'),   PAIR('-', '^', u'¯'),   PAIR('.', ' ', u'·'),   PAIR('.', '^', u'·'),
    PAIR('/', '/', '\\'),   PAIR('/', '<', '\\'),   PAIR('/', 'U', u'µ'),   PAIR('/', '^', '|'),
    PAIR('/', 'u', u'µ'),   PAIR('0', '^', u'°'),   FIXED('1', '2', u'½'),  FIXED('1', '4', u'¼'),
    PAIR('1', '^', u'¹'),   PAIR('2', ' ', u'²'),   PAIR('2', '^', u'²'),   PAIR('3', ' ', u'³'),
    PAIR('3', '^', u'³'),   PAIR(':', '-', u'÷'),   PAIR('<', ' ', u'‹'),   PAIR('<', '-', u'≤'),
    PAIR('<', '<', u'«'),   PAIR('<', '=', u'≤'),   PAIR('<', '_', u'≤'),   PAIR('=', '-', u'≡'),
    PAIR('=', '~', u'≈'),   PAIR('>', ' ', u'›'),   PAIR('>', '-', u'≥'),   PAIR('>', '=', u'≥'),
    PAIR('>', '>', u'»'),   PAIR('>', '_', u'≥'),   PAIR('?', '?', u'¿'),   PAIR('A', '"', u'Ä'),
    PAIR('A', '\'', u'Á'),  PAIR('A', '*', u'Å'),   PAIR('A', '.', u'Å'),   PAIR('A', 'A', '@'),
    FIXED('A', 'E', u'Æ'),  FIXED('A', 'L', u'α'),  PAIR('A', '^', u'Â'),   PAIR('A', '_', u'ª'),
    PAIR('A', '`', u'À'),   FIXED('A', 'e', u'Æ'),  PAIR('A', '~', u'Ã'),   PAIR('A', u'¨', u'Ä'),
    PAIR('A', u'°', u'Å'),  FIXED('B', 'E', u'β'),  PAIR('C', ',', u'Ç'),   PAIR('C', '/', u'¢'),
    PAIR('C', '0', u'©'),   PAIR('C', 'O', u'©'),   PAIR('C', '|', u'¢'),   PAIR('D', '-', u'Ð'),
    FIXED('D', 'E', u'Δ'),  FIXED('D', 'N', u'↓'),  FIXED('D', 'e', u'Δ'),  PAIR('E', '"', u'Ë'),
    PAIR('E', '\'', u'É'),  PAIR('E', '^', u'Ê'),   PAIR('E', '`', u'È'),   PAIR('E', u'¨', u'Ë'),
    FIXED('G', 'A', u'Γ'),  PAIR('I', '"', u'Ï'),   PAIR('I', '\'', u'Í'),  PAIR('I', '^', u'Î'),
    PAIR('I', '`', u'Ì'),   PAIR('I', u'¨', u'Ï'),  PAIR('L', '-', u'£'),   PAIR('L', '=', u'£'),
    FIXED('L', 'T', u'←'),  PAIR('L', '_', u'£'),   FIXED('M', 'Y', u'µ'),  PAIR('N', '~', u'Ñ'),
    PAIR('O', '"', u'Ö'),   PAIR('O', '\'', u'Ó'),  PAIR('O', '-', u'Θ'),   PAIR('O', '/', u'Ø'),
    FIXED('O', 'E', u'Œ'),  FIXED('O', 'M', u'Ω'),  FIXED('O', 'O', u'∞'),  PAIR('O', '^', u'Ô'),
    PAIR('O', '_', u'º'),   PAIR('O', '`', u'Ò'),   FIXED('O', 'e', u'Œ'),  PAIR('O', '|', u'Ø'),
    PAIR('O', '~', u'Õ'),   PAIR('O', u'¨', u'Ö'),  PAIR('P', '!', u'¶'),   PAIR('P', '/', u'¶'),
    FIXED('P', 'H', u'Φ'),  FIXED('P', 'I', u'π'),  PAIR('P', 'P', u'¶'),   FIXED('P', 'T', u'₧'),
    FIXED('P', 't', u'₧'),  PAIR('P', '|', u'¶'),   PAIR('R', 'O', u'®'),   FIXED('R', 'T', u'→'),
    PAIR('S', '!', u'§'),   PAIR('S', '0', u'§'),   FIXED('S', 'I', u'Σ'),  PAIR('S', 'O', u'§'),
    FIXED('S', 'S', u'Σ'),  FIXED('T', 'A', u'τ'),  PAIR('T', 'H', u'Þ'),   PAIR('T', 'M', u'™'),
    PAIR('U', '"', u'Ü'),   PAIR('U', '\'', u'Ú'),  PAIR('U', '/', u'µ'),   FIXED('U', 'P', u'↑'),
    PAIR('U', '^', u'Û'),   PAIR('U', '`', u'Ù'),   PAIR('U', u'¨', u'Ü'),  PAIR('X', '0', u'¤'),
    PAIR('X', 'O', u'¤'),   PAIR('X', 'X', u'×'),   PAIR('Y', '"', u'Ÿ'),   PAIR('Y', '\'', u'Ý'),
    PAIR('Y', '-', u'¥'),   PAIR('Y', '=', u'¥'),   PAIR('^', ' ', '^'),    PAIR('_', ' ', u'¯'),
    PAIR('`', ' ', '`'),    PAIR('`', '`', u'“'),   PAIR('a', '"', u'ä'),   PAIR('a', '\'', u'á'),
    PAIR('a', '*', u'å'),   PAIR('a', '-', u'ª'),   PAIR('a', '.', u'å'),   PAIR('a', '^', u'â'),
    PAIR('a', '_', u'ª'),   PAIR('a', '`', u'à'),   PAIR('a', 'a', '@'),    FIXED('a', 'e', u'æ'),
    FIXED('a', 'l', u'α'),  PAIR('a', '~', u'ã'),   PAIR('a', u'¨', u'ä'),  PAIR('a', u'°', u'å'),
    FIXED('b', 'e', u'β'),  PAIR('c', ',', u'ç'),   PAIR('c', '/', u'¢'),   PAIR('c', '0', u'©'),
    PAIR('c', 'o', u'©'),   PAIR('c', '|', u'¢'),   PAIR('d', '-', u'ð'),   FIXED('d', 'e', u'δ'),
    FIXED('d', 'n', u'↓'),  PAIR('e', '"', u'ë'),   PAIR('e', '\'', u'é'),  PAIR('e', '^', u'ê'),
    PAIR('e', '`', u'è'),   PAIR('e', u'¨', u'ë'),  PAIR('f', '-', u'ƒ'),   FIXED('g', 'a', u'Γ'),
    PAIR('i', '"', u'ï'),   PAIR('i', '\'', u'í'),  PAIR('i', '^', u'î'),   PAIR('i', '`', u'ì'),
    PAIR('i', u'¨', u'ï'),  PAIR('l', '-', u'£'),   PAIR('l', '=', u'£'),   PAIR('l', '_', u'£'),
    FIXED('l', 't', u'←'),  FIXED('m', 'y', u'µ'),  PAIR('n', ' ', u'ⁿ'),   PAIR('n', '~', u'ñ'),
    PAIR('o', ' ', u'°'),   PAIR('o', '"', u'ö'),   PAIR('o', '\'', u'ó'),  PAIR('o', '-', u'º'),
    PAIR('o', '/', u'ø'),   PAIR('o', '^', u'ô'),   PAIR('o', '_', u'º'),   PAIR('o', '`', u'ò'),
    FIXED('o', 'e', u'œ'),  FIXED('o', 'm', u'Ω'),  FIXED('o', 'o', u'∞'),  PAIR('o', '|', u'ø'),
    PAIR('o', '~', u'õ'),   PAIR('o', u'¨', u'ö'),  PAIR('p', '!', u'¶'),   PAIR('p', '/', u'¶'),
    FIXED('p', 'h', u'Φ'),  FIXED('p', 'i', u'π'),  PAIR('p', 'p', u'¶'),   FIXED('p', 't', u'₧'),
    PAIR('p', '|', u'¶'),   PAIR('r', 'o', u'®'),   FIXED('r', 't', u'→'),  PAIR('s', '!', u'§'),
    PAIR('s', '0', u'§'),   FIXED('s', 'i', u'σ'),  PAIR('s', 'o', u'§'),   PAIR('s', 's', u'ß'),
    FIXED('t', 'a', u'τ'),  PAIR('t', 'h', u'þ'),   PAIR('t', 'm', u'™'),   PAIR('u', '"', u'ü'),
    PAIR('u', '\'', u'ú'),  PAIR('u', '/', u'µ'),   PAIR('u', '^', u'û'),   PAIR('u', '`', u'ù'),
    FIXED('u', 'p', u'↑'),  PAIR('u', '|', u'µ'),   PAIR('u', u'¨', u'ü'),  PAIR('v', ' ', u'√'),
    PAIR('x', '0', u'¤'),   PAIR('x', 'o', u'¤'),   PAIR('x', 'x', u'×'),   PAIR('y', '"', u'ÿ'),
    PAIR('y', '\'', u'ý'),  PAIR('y', '-', u'¥'),   PAIR('y', '=', u'¥'),   PAIR('y', u'¨', u'ÿ'),
    PAIR('|', '|', u'¦'),   PAIR('~', ' ', '~'),    PAIR(u'°', ' ', u'°'),
};
/* clang-format on */

#undef PAIR
#undef FIXED

uint32_t clack_dec_find(int32_t first, int32_t second)
{
    if ((uint32_t)(first | second) > 0xFF)
        return 0;
    uint32_t wanted = (uint32_t)first << 24 | (uint32_t)second << 16 | 0xFFFF;
    size_t low = 0;
    for (size_t high = CLACK_COUNT(dec_pairs); high - low > 1;) {
        size_t middle = (low + high) / 2;
        if (dec_pairs[middle] <= wanted)
            low = middle;
        else
            high = middle;
    }
    uint32_t pair = dec_pairs[low];
    if ((pair | 0xFFFF) != wanted)
        return 0;
    return (pair & (DEC_FIXED - 1)) | (pair & DEC_FIXED ? CLACK_PAIR_FIXED : 0);
}

#endif
