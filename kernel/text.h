/* Small string helpers. Case is ASCII's. */
#ifndef TEXT_H
#define TEXT_H

#include <stdbool.h>
#include <stddef.h>

static inline char to_lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? (char)(letter - 'A' + 'a') : letter;
}

static inline bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

static inline size_t text_length(const char *text)
{
    size_t length = 0;
    while (text[length] != '\0')
        length++;
    return length;
}

static inline bool has_character(const char *text, char character)
{
    while (*text != '\0' && *text != character)
        text++;
    return *text != '\0';
}

/* In either case. */
static inline bool starts_with(const char *text, const char *start)
{
    for (; *start != '\0'; text++, start++) {
        if (to_lower(*text) != to_lower(*start))
            return false;
    }
    return true;
}

/* The first word of a command line, at `from` or later, that starts with `option`; or NULL. */
static inline const char *find_option(const char *line, const char *from, const char *option)
{
    for (; *from != '\0'; from++) {
        if ((from == line || from[-1] == ' ') && starts_with(from, option))
            return from;
    }
    return NULL;
}

/* In either case. */
static inline bool same_word(const char *a, const char *b)
{
    return starts_with(a, b) && a[text_length(b)] == '\0';
}

#endif
