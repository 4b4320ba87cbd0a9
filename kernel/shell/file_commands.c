/* dir and type, and the reading of a file line by line. */
#include "drivers/pc/pc.h"
#include "kernel/files.h"
#include "kernel/input.h"
#include "kernel/text.h"
#include "lib/text_file.h"
#include "shell.h"

enum {
    NESTING_MAX = 4,
    /* A definition that fills the store, written as numbers. */
    FILE_LINE_SIZE = 4 * CLACK_STORE_MAX + 64
};

static char lines[NESTING_MAX][FILE_LINE_SIZE];
static unsigned depth;

bool run_dir(char *arguments)
{
    (void)arguments;
    size_t count = 0;
    for (const struct file *file; (file = files_at(count)) != NULL; count++)
        console_print("%-24s %8u\n", file->name, (unsigned)file->size);
    console_print("%u file%s\n", (unsigned)count, count == 1 ? "" : "s");
    return true;
}

static int32_t from_active_page(uint8_t byte)
{
    return clack_from_code_page(&keyboard, byte);
}

static bool error_at(const char *name, unsigned line, const char *problem, unsigned others)
{
    struct shell_place outer = shell_place;
    shell_place = (struct shell_place){name, line};
    if (others > 0)
        shell_error("%s (and %u more line%s with errors)", problem, others, others == 1 ? "" : "s");
    else
        shell_error("%s", problem);
    shell_place = outer;
    return false;
}

static const struct file *open_text(char *arguments, struct text_file *text, bool is_picture)
{
    const char *name = only_word(arguments);
    const struct file *file = name ? files_find(name) : NULL;
    if (!name || *name == '\0')
        shell_usage();
    else if (!file)
        shell_error("no file \"%s\"; dir lists them", name);
    else if (depth == NESTING_MAX)
        shell_error("files are nested more than %u deep", NESTING_MAX);
    else if (!(is_picture ? text_file_open_picture : text_file_open)(text, file->data, file->size,
                                                                     from_active_page))
        error_at(file->name, text->line, text->problem, 0);
    else
        return file;
    return NULL;
}

/* Pause holds a long file, and Ctrl+Break ends it. */
static bool next_line(struct text_file *text, char *line)
{
    while (notices.paused && !console_serial_waiting())
        input_wait();
    return !notices.broken && text_file_next_line(text, line, FILE_LINE_SIZE);
}

bool run_type(char *arguments)
{
    struct text_file text;
    const struct file *file = open_text(arguments, &text, true);
    if (!file)
        return false;
    char *line = lines[depth];
    const char *first_problem = NULL;
    unsigned first_bad_line = 0;
    unsigned bad_lines = 0;
    unsigned definitions = 0;
    bool cleared_all = false;
    while (next_line(&text, line)) {
        /* Each line is finished by itself, so that a missing quote spoils no other. */
        struct console_tally tally = {0};
        const char *blanks = trimmed_end(line);
        console_write(line, (size_t)(blanks - line), false, &tally);
        bool only_defines = (tally.definitions > 0 || tally.cleared_all) && tally.characters == 0;
        if (!only_defines)
            console_write(blanks, text_length(blanks), false, &tally);
        console_finish(&tally);
        if (text.line_was_ended && !only_defines)
            console_print("\n");
        definitions = tally.definitions + (tally.cleared_all ? 0 : definitions);
        cleared_all |= tally.cleared_all;
        if ((text.problem || tally.refusal != CLACK_OK) && bad_lines++ == 0) {
            first_problem = text.problem ? text.problem : refusal_text(tally.refusal);
            first_bad_line = text.line;
        }
    }
    console_end_line();
    /* In colours that the file cannot have hidden. */
    if (definitions > 0 || cleared_all || bad_lines > 0)
        console_plain_colours();
    if (cleared_all)
        console_print("%s cleared all key definitions\n", file->name);
    if (definitions > 0)
        console_print("%s redefined %u key%s; remap lists them\n", file->name, definitions,
                      definitions == 1 ? "" : "s");
    return bad_lines == 0 || error_at(file->name, first_bad_line, first_problem, bad_lines - 1);
}

bool for_each_line(char *arguments, bool (*action)(char *line))
{
    struct text_file text;
    const struct file *file = open_text(arguments, &text, false);
    if (!file)
        return false;
    struct shell_place outer = shell_place;
    char *line = lines[depth++];
    bool all_worked = true;
    while (next_line(&text, line)) {
        shell_place = (struct shell_place){file->name, text.line};
        all_worked &= text.problem ? shell_error("%s", text.problem) : action(line);
    }
    depth--;
    shell_place = outer;
    return all_worked;
}
