/* Opens a Compose file, and finds the keysyms in it. libxkbcommon 1.5 cannot list its sequences. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "generator.h"

enum {
    INCLUDE_DEPTH_MAX = 5 /* as in libxkbcommon */
};

static const char *setting(const char *variable)
{
    return getenv(variable) ? getenv(variable) : "";
}

const char *system_compose_file(void)
{
    static char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/en_US.UTF-8/Compose", setting("XLOCALEDIR"));
    return path;
}

/* An include's %L is the locale's Compose file, %S the folder of the locales, and %H the home. */
static void expand_path(const char *text, size_t length, char *path, size_t size)
{
    path[0] = '\0';
    for (const char *at = text; at < text + length; at++) {
        char letter = *at == '%' ? *++at : '\0';
        if (letter == 'L' || letter == 'S')
            append(path, size, "%s", letter == 'L' ? system_compose_file() : setting("XLOCALEDIR"));
        else if (letter == 'H')
            append(path, size, "%s", setting("HOME"));
        else
            append(path, size, "%c", *at);
    }
}

static void for_each_keysym(const char *path, unsigned depth,
                            void (*visit)(xkb_keysym_t keysym, void *context), void *context)
{
    char *text = read_compose_text(path);
    const char *before = "";
    const char *at = text;
    for (size_t length; (length = next_token(&at)) > 0; before = at, at += length) {
        char word[PATH_MAX];
        if (*before == '<') {
            snprintf(word, sizeof word, "%.*s", (int)length, at);
            visit(xkb_keysym_from_name(word, XKB_KEYSYM_NO_FLAGS), context);
        } else if (strncmp(before, "include", 7) == 0 && *at == '"' && length > 2 &&
                   depth < INCLUDE_DEPTH_MAX) {
            expand_path(at + 1, length - 2, word, sizeof word);
            for_each_keysym(word, depth + 1, visit, context);
        }
    }
    free(text);
}

/* CKBD's sequences are made of characters and dead keys. */
static bool can_be_in_sequence(xkb_keysym_t keysym)
{
    return key_for_keysym(keysym) == CLACK_KEY_NONE &&
           (symbol_of(keysym) != 0 || xkb_keysym_to_utf32(keysym) != 0);
}

static void note_if_no_character(xkb_keysym_t keysym, void *unused)
{
    (void)unused;
    if (!can_be_in_sequence(keysym))
        note("sequences with %s, which types no character", keysym_name(keysym));
}

static void collect_keysym(xkb_keysym_t keysym, void *set)
{
    if (can_be_in_sequence(keysym))
        add_keysym(set, keysym);
}

void find_compose_keysyms(const char *path, struct keysym_set *set)
{
    for_each_keysym(path, 0, collect_keysym, set);
}

struct xkb_compose_table *open_compose_file(struct xkb_context *context, const char *path)
{
    char *text = read_compose_text(path);
    take_logged_error();
    struct xkb_compose_table *table = xkb_compose_table_new_from_buffer(
        context, text, strlen(text), "en_US.UTF-8", XKB_COMPOSE_FORMAT_TEXT_V1, 0);
    const char *error = take_logged_error();
    const char *first = text;
    if (next_token(&first) == 0)
        fail("%s has no sequences", path);
    free(text);
    /* The user cannot mend the system's file, so only their own is held to account. */
    bool is_users = strcmp(path, system_compose_file()) != 0;
    if (!table || (error && is_users))
        fail("%s: %s%s", path, error ? error : "libxkbcommon cannot read it",
             error && strstr(error, "prefix") ? "; end it with one more key, such as <space>" : "");
    if (is_users)
        for_each_keysym(path, 0, note_if_no_character, NULL);
    return table;
}
