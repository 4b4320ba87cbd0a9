/* UTF-8, one character at a time. */
#ifndef CLACK_LIB_UTF8_H
#define CLACK_LIB_UTF8_H

#ifndef CLACK_H /* which has found these types already */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#endif

#define CLACK_UTF8_MAX     4
#define CLACK_UTF8_INVALID (-1)
#define CLACK_REPLACEMENT  0xFFFD

static inline bool clack_utf8_continues(char byte)
{
    return ((uint8_t)byte & 0xC0) == 0x80;
}

static inline bool clack_is_surrogate(int32_t value)
{
    return value >= 0xD800 && value <= 0xDFFF;
}

static inline bool clack_is_unicode(int32_t value)
{
    return value >= 0 && value <= 0x10FFFF && !clack_is_surrogate(value);
}

/* C0, DEL and C1: what a terminal would act on instead of showing. */
static inline bool clack_is_control(int32_t character)
{
    return character < 0x20 || (character >= 0x7F && character < 0xA0);
}

/* Writes up to CLACK_UTF8_MAX bytes and returns how many. */
static inline size_t clack_utf8_encode(int32_t character, char *text)
{
    if (character < 0x80) {
        text[0] = (char)character;
        return 1;
    }
    size_t length = character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--) {
        text[i] = (char)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    text[0] = (char)(0xF00 >> length | character);
    return length;
}

/* Decodes the first of `size` bytes (at least one) and returns how many it used, or 0 if they
 * stop in the middle of a character. A bad byte is used up and gives CLACK_UTF8_INVALID. */
static inline size_t clack_utf8_decode(const char *text, size_t size, int32_t *character)
{
    uint8_t lead = (uint8_t)text[0];
    *character = lead < 0x80 ? lead : CLACK_UTF8_INVALID;
    if (lead < 0xC2 || lead > 0xF4)
        return 1;
    size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    int32_t value = lead & (0x7F >> length);
    for (size_t i = 1; i < length; i++) {
        if (i == size)
            return 0;
        if (!clack_utf8_continues(text[i]))
            return 1;
        value = value << 6 | (text[i] & 0x3F);
    }
    bool overlong = (length == 3 && value < 0x800) || (length == 4 && value < 0x10000);
    if (overlong || !clack_is_unicode(value))
        return 1;
    *character = value;
    return length;
}

/* Takes one character off a NUL-terminated string. Bad bytes give CLACK_REPLACEMENT. */
static inline int32_t clack_utf8_next(const char **text)
{
    int32_t character;
    *text += clack_utf8_decode(*text, CLACK_UTF8_MAX, &character);
    return character == CLACK_UTF8_INVALID ? CLACK_REPLACEMENT : character;
}

#endif
