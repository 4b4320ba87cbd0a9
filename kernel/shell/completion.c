/* Tab completion of commands, files and layouts. */
#include "kernel/files.h"
#include "kernel/text.h"
#include "shell.h"

typedef const char *name_list(size_t index);

struct word {
    char text[FILE_NAME_MAX + 1]; /* up to the cursor */
    name_list *names;             /* what may stand there; NULL if it is free text */
};

static bool has_choices;

static const char *file_name_at(size_t index)
{
    return files_at(index) ? files_at(index)->name : NULL;
}

static bool is_command(const char *line, const char *name)
{
    return starts_with(line, name) && is_blank(line[text_length(name)]);
}

static struct word word_before(const char *line, size_t cursor)
{
    struct word word = {.names = NULL};
    const char *end = line + cursor;
    while (line < end && (is_blank(*line) || *line == '@' || *line == '*'))
        line++;
    const char *start = end;
    bool has_commas = is_command(line, "layout");
    while (start > line && !is_blank(start[-1]) && !(has_commas && start[-1] == ','))
        start--;
    if (end - start > FILE_NAME_MAX)
        return word;
    for (size_t i = 0; start + i < end; i++)
        word.text[i] = start[i];
    if (start == line || is_command(line, "help"))
        word.names = command_name_at;
    else if (is_command(line, "type") || is_command(line, "run"))
        word.names = file_name_at;
    else if (is_command(line, "layout") || is_command(line, "keyboard"))
        word.names = layout_name_at;
    return word;
}

const char *complete_word(const char *line, size_t cursor, bool from_script)
{
    static char shared[FILE_NAME_MAX + 2]; /* the start that all matches have in common */
    struct word word = word_before(line, cursor);
    size_t typed = text_length(word.text);
    unsigned matches = 0;
    bool is_whole = typed == 0;
    const char *name;
    for (size_t i = 0; word.names && (name = word.names(i)) != NULL; i++) {
        if (!starts_with(name, word.text))
            continue;
        is_whole |= name[typed] == '\0';
        if (matches++ == 0)
            format_text(shared, sizeof shared, "%s ", name);
        size_t same = typed;
        while (name[same] != '\0' && to_lower(name[same]) == to_lower(shared[same]))
            same++;
        while (same > typed && (name[same] & 0xC0) == 0x80)
            same--; /* not half a UTF-8 character */
        if (matches > 1)
            shared[same] = '\0';
    }
    if (!word.names || (from_script && (is_whole || matches == 0)))
        return NULL;
    has_choices = matches > 1 && shared[typed] == '\0' && line[cursor] == '\0';
    return matches > 0 ? shared + typed : "";
}

bool completion_has_choices(void)
{
    bool had = has_choices;
    has_choices = false;
    return had;
}

void print_choices(const char *line)
{
    struct word word = word_before(line, text_length(line));
    const char *name;
    console_end_line();
    for (size_t i = 0; word.names && (name = word.names(i)) != NULL; i++) {
        if (!starts_with(name, word.text))
            continue;
        if (console_column() + text_length(name) + 2 >= VGA_COLUMNS)
            console_print("\n");
        console_print("%s  ", name);
    }
}
