/* Just enough of XKB's syntax to find a file's sections and includes. libxkbcommon does the rest.
 */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "generator.h"

size_t next_token(const char **text)
{
    const char *at = *text + strspn(*text, " \t\n\f\v");
    while (*at == '#' || (at[0] == '/' && at[1] == '/')) {
        at += strcspn(at, "\n");
        at += strspn(at, " \t\n\f\v");
    }
    *text = at;
    size_t length = 0;
    if (*at == '"') {
        for (length = 1; !strchr("\"\n", at[length]); length++)
            length += at[length] == '\\' && (at[length + 1] == '"' || at[length + 1] == '\\');
        return length + (at[length] == '"');
    }
    while (isalnum((uint8_t)at[length]) || at[length] == '_')
        length++;
    return length > 0 ? length : *at != '\0';
}

static bool is_word(const char *token, size_t length, const char *word)
{
    return length == strlen(word) && strncasecmp(token, word, length) == 0;
}

size_t find_sections(const char *text, struct section *sections)
{
    size_t count = 0;
    int depth = 0;
    struct section *current = NULL;
    for (size_t length; (length = next_token(&text)) > 0; text += length) {
        bool keymap = is_word(text, length, "xkb_keymap");
        if (depth == 0 && (keymap || is_word(text, length, "xkb_symbols"))) {
            if (count == SECTIONS_MAX)
                fail("the file has more than %d sections", SECTIONS_MAX);
            current = &sections[count++];
            *current =
                (struct section){.start = text, .end = text + strlen(text), .is_keymap = keymap};
        } else if (depth == 0 && current && *text == '"') {
            snprintf(current->name, sizeof current->name, "%.*s", (int)length - 2, text + 1);
        } else if (depth == 0 && current && *text == ';') {
            current->end = text + 1;
            current = NULL;
        }
        depth += (*text == '{') - (*text == '}');
    }
    return count;
}

void for_each_include(const char *text,
                      void (*visit)(const char *file, const char *section, const char *at))
{
    bool after_keyword = false;
    for (size_t length; (length = next_token(&text)) > 0; text += length) {
        char list[512];
        if (after_keyword && *text == '"') {
            snprintf(list, sizeof list, "%.*s", (int)length - 2, text + 1);
            char *rest = list;
            for (char *part; (part = strsep(&rest, "+|")) != NULL;) {
                char *section = part + strcspn(part, "(:");
                bool named = *section == '(';
                *section = '\0';
                section += named;
                section[strcspn(section, ")")] = '\0';
                if (*part != '\0')
                    visit(part, section, text);
            }
        }
        after_keyword = is_word(text, length, "include") || is_word(text, length, "augment") ||
                        is_word(text, length, "override") || is_word(text, length, "replace");
    }
}
