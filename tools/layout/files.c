/* Reads a user's file, however it was saved. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../../lib/text_file.h"
#include "generator.h"

enum {
    FILE_SIZE_MAX = 4 << 20,
    UTF8_GROWTH_MAX = 3
};

/* Only comments and names may hold such bytes, so which code page they are in hardly matters. */
static int32_t from_latin_1(uint8_t byte)
{
    return byte;
}

static char *read_file(const char *path)
{
    static char data[FILE_SIZE_MAX];
    FILE *in = fopen(path, "rb");
    size_t size = in ? fread(data, 1, sizeof data, in) : 0;
    if (!in || ferror(in))
        fail("%s: %s", path, strerror(errno));
    fclose(in);
    if (size == sizeof data)
        fail("%s: the file is over 4 MiB", path);

    struct text_file file;
    if (!text_file_open(&file, data, size, from_latin_1))
        fail("%s line %u: %s", path, file.line, file.problem);
    size_t capacity = UTF8_GROWTH_MAX * size + 16;
    char *text = calloc(capacity, 1);
    if (!text)
        fail("out of memory");
    for (size_t length = 0; text_file_next_line(&file, text + length, capacity - length);) {
        length += strlen(text + length);
        text[length++] = '\n';
    }
    return text;
}

/* A file may be looked at several times, but a pipe can be read only once. */
char *read_text(const char *path)
{
    static struct text_read {
        char *path, *text;
        struct text_read *earlier;
    } * latest;
    struct text_read *known = latest;
    while (known && strcmp(known->path, path) != 0)
        known = known->earlier;
    if (!known) {
        known = malloc(sizeof *known);
        if (!known)
            fail("out of memory");
        *known = (struct text_read){strdup(path), read_file(path), latest};
        latest = known;
    }
    return strdup(known->text);
}

/* A keymap that a newer system has saved has keysym names that this one may lack. */
static char *with_known_keysyms(char *text)
{
    const char *token = text;
    for (size_t length; (length = next_token(&token)) > 0; token += length) {
        const char *older = older_spelling(token, length);
        if (older) {
            char *at = text + (token - text);
            memmove(at + strlen(older), at + length, strlen(at + length) + 1);
            length = strlen(older);
            memcpy(at, older, length);
        }
    }
    return text;
}

char *read_compose_text(const char *path)
{
    return with_known_keysyms(read_text(path));
}

/* A layout that was copied from a web page has no-break spaces for its blanks. */
char *read_xkb_text(const char *path)
{
    char *text = read_text(path);
    char *to = text;
    for (const char *from = text; *from != '\0'; from++, to++) {
        bool no_break = from[0] == '\xC2' && from[1] == '\xA0';
        from += no_break;
        *to = no_break ? ' ' : *from;
    }
    *to = '\0';
    return with_known_keysyms(text);
}
