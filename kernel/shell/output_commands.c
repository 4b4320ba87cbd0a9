/* print, prompt and the other commands that write to the screen. */
#include "kernel/text.h"
#include "lib/bytes.h"
#include "shell.h"

static const char default_prompt[] = "clack> ";
static char prompt[PROMPT_SIZE];
static bool prompt_is_silenced;

/* What a letter after $ stands for, or NULL. */
static const char *dollar_code(char letter, bool in_prompt)
{
    static const struct {
        char letter;
        const char *text;
    } codes[] = {
        {'e', "\033"},
        {'$', "$"},
        {'g', ">"},
        {'l', "<"},
        {'b', "|"},
        {'q', "="},
        {'s', " "},
        {'_', "\n"},
        {'h', "\b \b"},
        {'p', "clack"},
        {'n', "clack"},
        {'a', "&"},
        {'c', "("},
        {'f', ")"},
        {'v', "Clack " CLACK_VERSION},
        /* The demo has no date, time, remote drive or stack of folders. */
        {'d', ""},
        {'t', ""},
        {'m', ""},
        {'+', ""},
    };
    for (size_t i = 0; i < (in_prompt ? CLACK_COUNT(codes) : 2); i++) {
        if (codes[i].letter == to_lower(letter))
            return codes[i].text;
    }
    return NULL;
}

static struct console_tally write_with_codes(const char *text, bool in_prompt, bool keys_only)
{
    struct console_tally tally = {0};
    while (*text != '\0') {
        const char *code = *text == '$' ? dollar_code(text[1], in_prompt) : NULL;
        size_t length = 1;
        while (!code && text[length] != '\0' && text[length] != '$')
            length++;
        console_write(code ? code : text, code ? text_length(code) : length, keys_only, &tally);
        text += code ? 2 : length;
    }
    console_finish(&tally);
    return tally;
}

static bool report(struct console_tally tally)
{
    console_end_line();
    return tally.refusal == CLACK_OK || shell_error("%s", refusal_text(tally.refusal));
}

const char *refusal_text(enum clack_status refusal)
{
    if (refusal == CLACK_LOCKED)
        return "key definitions and input are locked; remap unlock frees them";
    return refusal == CLACK_FULL ? "the store of key definitions is full"
                                 : clack_status_text(refusal);
}

bool run_print(char *arguments)
{
    return report(write_with_codes(*arguments != '\0' ? arguments : "\n", false, false));
}

bool run_echo(char *arguments)
{
    /* Commands from a file are never echoed, so there is nothing to turn off or on. */
    if (starts_with(arguments, "off")
            ? *skip_blanks(arguments + 3) == '\0'
            : starts_with(arguments, "on") && *skip_blanks(arguments + 2) == '\0')
        return true;
    const char *text = *arguments != '\0' ? arguments : "\n";
    struct console_tally tally = {0};
    console_write(text, text_length(text), false, &tally);
    console_finish(&tally);
    return report(tally);
}

bool run_cls(char *arguments)
{
    (void)arguments;
    return report(write_with_codes("$e[2J", false, false));
}

bool run_prompt(char *arguments)
{
    size_t length = text_length(arguments);
    if (*skip_blanks(arguments) == '\0') {
        prompt[0] = '\0';
        return true;
    }
    /* Its definitions are made now: a batch file sets prompt after prompt, and shows none. */
    struct console_tally tally = write_with_codes(arguments, true, true);
    if (tally.refusal != CLACK_OK)
        return report(tally);
    char *end = trimmed_end(arguments);
    if (tally.characters <= text_length(end)) {
        *end = '\0';
        return report(write_with_codes(arguments, true, false));
    }
    if (length >= sizeof prompt)
        return shell_error("a prompt may have %u bytes at most", PROMPT_SIZE - 1);
    clack_move(prompt, arguments, length + 1);
    prompt_is_silenced = false;
    return true;
}

void show_prompt(void)
{
    console_answer_requests(!prompt_is_silenced);
    write_with_codes(prompt[0] != '\0' ? prompt : default_prompt, true, false);
    console_answer_requests(true);
}

void silence_prompt(void)
{
    prompt_is_silenced = true;
}

static void print_screen_info(clack_screen_handle screen)
{
    struct clack_screen_info info = {0};
    struct clack_screen_cursor cursor = {0};
    clack_screen_get_info(&screens, screen, &info);
    clack_screen_get_cursor(&screens, screen, &cursor);
    console_print("title      %s\nbuffer     %d by %d\nwindow     %d,%d to %d,%d\n",
                  clack_screen_title(&screens), info.size.x, info.size.y, info.window.left,
                  info.window.top, info.window.right, info.window.bottom);
    console_print("cursor     %d,%d, %u%%\n", info.cursor.x, info.cursor.y,
                  cursor.visible ? (unsigned)cursor.size : 0);
}

bool run_screen(char *arguments)
{
    clack_screen_handle screen = clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT);
    const char *word = take_word(&arguments);
    char *end = trimmed_end(arguments);
    unsigned percent;
    if (same_word(word, "cursor") && end > arguments && end[-1] == '%')
        end[-1] = '\0'; /* as it is shown */
    if (*word == '\0')
        print_screen_info(screen);
    else if (same_word(word, "cursor") && parse_number(only_word(arguments), 10, 100, &percent))
        clack_screen_set_cursor(&screens, screen,
                                (struct clack_screen_cursor){percent ? percent : 1, percent > 0});
    else if (!same_word(word, "title"))
        return shell_usage();
    else if (clack_screen_set_title(&screens, arguments) != CLACK_SCREEN_OK)
        return shell_error("a title may have %u bytes at most", CLACK_SCREEN_TITLE_MAX);
    return true;
}

/* COM1 stands in for the printer. */
void print_screen_to_serial(void)
{
    clack_screen_handle screen = clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT);
    struct clack_screen_info info = {0};
    clack_screen_get_info(&screens, screen, &info);
    console_mirror("\r\n--- PrintScreen ---\r\n");
    for (int16_t y = info.window.top; y <= info.window.bottom; y++) {
        uint16_t row[VGA_COLUMNS];
        size_t length = CLACK_COUNT(row);
        clack_screen_read_run(&screens, screen, CLACK_SCREEN_CHARACTERS, row,
                              (struct clack_coord){0, y}, &length);
        while (length > 0 && row[length - 1] == ' ')
            length--;
        for (size_t x = 0; x < length; x++)
            console_mirror("%c", row[x]);
        console_mirror("\r\n");
    }
    console_mirror("--- end ---\r\n");
}
