/* Names of layouts and options, as users write them. */
#include <string.h>

#include "generator.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

static bool parse_name(const char *text, struct layout_name *name)
{
    size_t layout_length = strspn(text, NAME_CHARACTERS);
    const char *rest = text + layout_length;
    size_t variant_length = *rest ? strspn(rest + 1, NAME_CHARACTERS "-") : 0;
    bool well_formed =
        *rest == '\0' || (variant_length > 0 && (*rest == '(' || *rest == '-') &&
                          !strcmp(rest + 1 + variant_length, *rest == '(' ? ")" : ""));
    snprintf(name->layout, sizeof name->layout, "%.*s", (int)layout_length, text);
    snprintf(name->variant, sizeof name->variant, "%.*s", (int)variant_length,
             *rest ? rest + 1 : "");
    return layout_length > 0 && well_formed && strlen(text) <= NAME_LENGTH_MAX;
}

void parse_name_list(struct xkb_context *context, const char *text, struct name_list *list)
{
    const char *next = text;
    list->count = 0;
    do {
        char name[NAME_LIST_SIZE];
        next += strspn(next, " ");
        int length = (int)strcspn(next, ",");
        snprintf(name, sizeof name, "%.*s", length, next);
        next += length;
        if (list->count == CLACK_GROUPS_MAX)
            fail("\"%s\" names more than %d layouts", text, CLACK_GROUPS_MAX);
        if (strpbrk(name, "./"))
            fail("\"%s\" is not a layout name; for a file, use --file", text);
        if (!parse_name(name, &list->names[list->count++]))
            fail("\"%s\" is not a layout name such as de, us(dvorak) or us,ru; %s", text,
                 layout_advice(context, length > 0 ? text : ""));
    } while (*next++ == ',');
}

/* XKB wants commas between them, and ignores a list that has blanks. */
void add_options(struct source *source, char *list)
{
    for (const char *option = strtok(list, ", \t"); option; option = strtok(NULL, ", \t"))
        append(source->options, sizeof source->options, "%s%s", *source->options ? "," : "",
               option);
}

size_t place_in_list(const struct name_list *list, const char *layout)
{
    size_t place = 0;
    while (place < list->count && strcmp(list->names[place].layout, layout) != 0)
        place++;
    return place;
}

const char *spelling_of(const struct layout_name *name)
{
    static char text[sizeof *name + 2];
    snprintf(text, sizeof text, *name->variant ? "%s(%s)" : "%s%s", name->layout, name->variant);
    return text;
}

/* The name ends at the first character that it cannot have. */
const char *name_after_file(const char *path)
{
    static char name[NAME_LENGTH_MAX + 1];
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    snprintf(name, sizeof name, "%.*s", (int)strspn(base, NAME_CHARACTERS), base);
    return name[0] != '\0' ? name : "custom";
}
