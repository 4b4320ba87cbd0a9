/* Reads /etc/default/keyboard, where Debian keeps the system's layouts as shell variables. */
#include <stdlib.h>
#include <string.h>

#include "generator.h"

enum variable {
    MODEL,
    LAYOUTS,
    VARIANTS,
    OPTIONS,
    VARIABLE_COUNT
};

enum {
    VALUE_SIZE = 512
};

static const char *const variable_names[] = {"XKBMODEL", "XKBLAYOUT", "XKBVARIANT", "XKBOPTIONS"};

/* The variable that a line sets, or VARIABLE_COUNT. It moves `*line` on to the value. */
static enum variable variable_of(const char **line)
{
    const char *at = *line + strspn(*line, " \t");
    if (strncmp(at, "export", 6) == 0)
        at += 6 + strspn(at + 6, " \t");
    size_t length = strcspn(at, " \t=");
    const char *sign = at + length + strspn(at + length, " \t");
    enum variable variable = MODEL;
    while (variable < VARIABLE_COUNT && (strlen(variable_names[variable]) != length ||
                                         strncmp(at, variable_names[variable], length) != 0))
        variable++;
    *line = sign + (*sign == '=');
    return *sign == '=' ? variable : VARIABLE_COUNT;
}

/* Takes the quotes off, and puts `for_blank`, unless it is 0, in the place of each blank. Returns
 * NULL, or what is wrong. */
static const char *parse_value(const char *text, char for_blank, char *value)
{
    char quote = '\0';
    size_t length = 0;
    if (memchr(text, '=', strcspn(text, "#")))
        return "write one setting on each line";
    for (; *text != '\0' && (quote || (*text != '#' && *text != ';')); text++) {
        if (strchr("$`\\", *text))
            return "only a shell can work this value out; write the names themselves";
        if (length == VALUE_SIZE - 1)
            return "the value is too long";
        if (quote ? *text == quote : *text == '"' || *text == '\'')
            quote = quote ? '\0' : *text;
        else if (*text != ' ' && *text != '\t')
            value[length++] = *text;
        else if (for_blank)
            value[length++] = for_blank;
    }
    value[length] = '\0';
    const char *command = text + strspn(text, "; \t");
    if (*command != '\0' && *command != '#' && strncmp(command, "export", 6) != 0)
        return "a semicolon ends the value; put commas between names";
    return quote ? "the quote is not closed" : NULL;
}

/* "us,ru" and ",phonetic" make "us,ru(phonetic)". */
static void join_names(const char *path, char *layouts, char *variants, char *names, size_t size)
{
    for (const char *layout; (layout = strsep(&layouts, ",")) != NULL;) {
        const char *variant = variants ? strsep(&variants, ",") : "";
        if (*layout != '\0' || *variant != '\0')
            append(names, size, *variant ? "%s%s(%s)" : "%s%s%s", *names ? "," : "", layout,
                   variant);
    }
    if (*names == '\0')
        fail("%s: XKBLAYOUT names no layout", path);
    if (variants && variants[strspn(variants, ",")] != '\0')
        fail("%s: XKBVARIANT has more names than XKBLAYOUT", path);
}

/* False if the file sets none of the variables. */
static bool read_values(const char *path, char values[VARIABLE_COUNT][VALUE_SIZE])
{
    char *text = read_xkb_text(path);
    char *rest = text;
    bool found = false;
    unsigned number = 1;
    for (const char *line; (line = strsep(&rest, "\n")) != NULL; number++) {
        enum variable variable = variable_of(&line);
        if (variable == VARIABLE_COUNT)
            continue;
        const char *problem = parse_value(line, variable == OPTIONS ? ',' : '\0', values[variable]);
        if (problem)
            fail("%s line %u: %s", path, number, problem);
        found = true;
    }
    free(text);
    return found;
}

bool is_settings_file(const char *path)
{
    char values[VARIABLE_COUNT][VALUE_SIZE];
    return read_values(path, values);
}

void read_settings_file(struct xkb_context *context, struct source *source)
{
    char values[VARIABLE_COUNT][VALUE_SIZE] = {""};
    read_values(source->file, values);
    char names[4 * VALUE_SIZE] = "";
    join_names(source->file, values[LAYOUTS], values[VARIANTS], names, sizeof names);
    parse_name_list(context, names, &source->list);
    append(source->model, sizeof source->model, "%s", values[MODEL]);
    /* Those of the command line come last, so that they win. */
    char *given = strdup(source->options);
    source->options[0] = '\0';
    add_options(source, values[OPTIONS]);
    add_options(source, given);
    free(given);
    source->file = NULL;
}
