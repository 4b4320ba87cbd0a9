/* remap, and the RISC OS commands key, fx and softreset. */
#include "drivers/pc/pc.h"
#include "kernel/input.h"
#include "kernel/text.h"
#include "lib/bytes.h"
#include "lib/utf8.h"
#include "shell.h"

enum {
    NAME_SIZE = 32
};

/* DOS's extended codes, in runs that follow the keyboard. */
static const struct {
    uint8_t first;
    const char *modifier, *names;
} extended_runs[] = {
#define F1_TO_F10 "F1|F2|F3|F4|F5|F6|F7|F8|F9|F10"
    {3, "Ctrl+", "2"},
    {15, "Shift+", "Tab"},
    {16, "Alt+", "Q|W|E|R|T|Y|U|I|O|P|[|]|Enter"},
    {30, "Alt+", "A|S|D|F|G|H|J|K|L|;|'|`"},
    {43, "Alt+", "\\|Z|X|C|V|B|N|M|,|.|/"},
    {59, "", F1_TO_F10},
    {71, "", "Home|Up|PgUp"},
    {75, "", "Left|Keypad 5|Right"},
    {79, "", "End|Down|PgDn|Insert|Delete"},
    {84, "Shift+", F1_TO_F10},
    {94, "Ctrl+", F1_TO_F10},
    {104, "Alt+", F1_TO_F10},
    {114, "Ctrl+", "PrintScreen|Left|Right|End|PgDn|Home"},
    {120, "Alt+", "1|2|3|4|5|6|7|8|9|0|-|="},
    {132, "Ctrl+", "PgUp"},
    {133, "", "F11|F12"},
    {135, "Shift+", "F11|F12"},
    {137, "Ctrl+", "F11|F12"},
    {139, "Alt+", "F11|F12"},
};

static const char *control_name(uint8_t code)
{
    switch (code) {
    case '\b':
        return "Backspace";
    case '\t':
        return "Tab";
    case '\r':
        return "Enter";
    case 0x1B:
        return "Esc";
    case ' ':
        return "Space";
    default:
        return NULL;
    }
}

static void name_extended(char *name, const char *kind, unsigned prefix, unsigned code)
{
    format_text(name, NAME_SIZE, "%u;%u", prefix, code);
    for (size_t i = 0; i < CLACK_COUNT(extended_runs); i++) {
        unsigned place = code - extended_runs[i].first;
        if (code >= extended_runs[i].first && *choice_at(extended_runs[i].names, place) != '\0')
            format_text(name, NAME_SIZE, "%s%s%s (%u;%u)", kind, extended_runs[i].modifier,
                        choice_at(extended_runs[i].names, place), prefix, code);
    }
}

static void name_key(char *name, const struct clack_definition *definition,
                     const struct clack *page)
{
    unsigned code = definition->code;
    if (definition->kind == CLACK_DEFINES_SOFT_KEY)
        format_text(name, NAME_SIZE, "soft key %u", code);
    else if (definition->kind == CLACK_DEFINES_EXTENDED)
        name_extended(name, "", 0, code);
    else if (definition->kind == CLACK_DEFINES_GREY)
        name_extended(name, "grey ", 224, code);
    else if (control_name(definition->code))
        format_text(name, NAME_SIZE, "%s (%u)", control_name(definition->code), code);
    else
        format_text(name, NAME_SIZE, "%c (%u)", (int)clack_from_code_page(page, definition->code),
                    code);
}

/* As ESC[...p would spell it: quoted text, and numbers for the rest. */
static void print_text(const struct clack_definition *definition, const struct clack *page)
{
    bool in_quotes = false;
    bool is_scan_code = false;
    for (size_t i = 0; i < definition->length; i++) {
        uint8_t byte = definition->text[i];
        int32_t character = clack_from_code_page(page, byte);
        bool quoted = !is_scan_code && !clack_is_control(character) && character != '"';
        if (!quoted || !in_quotes)
            console_print("%s%s%s", in_quotes ? "\"" : "", i > 0 ? ";" : "", quoted ? "\"" : "");
        console_print(quoted ? "%c" : "%d", quoted ? (int)character : byte);
        in_quotes = quoted;
        is_scan_code = byte == 0 && !is_scan_code && definition->kind != CLACK_DEFINES_SOFT_KEY;
    }
    console_print(in_quotes ? "\"\n" : "\n");
}

static void list_definitions(void)
{
    /* A keyboard that is never fed, to read each definition in its own code page. */
    static const struct clack_host no_host;
    struct clack_event no_queue[1];
    struct clack page;
    clack_init(&page, &no_host, no_queue, 1);

    struct clack_definition definition;
    unsigned count = 0;
    for (size_t position = 0; clack_stream_next_definition(&stream, &position, &definition);
         count++) {
        char name[NAME_SIZE];
        clack_set_code_page(&page, definition.code_page);
        name_key(name, &definition, &page);
        console_print("%-22s code page %-4u  ", name, definition.code_page);
        print_text(&definition, &page);
    }
    console_print("%u definition%s, %u of %u bytes free%s\n", count, count == 1 ? "" : "s",
                  (unsigned)clack_stream_space(&stream), CLACK_STORE_MAX,
                  console_keys_are_locked() ? ", locked" : "");
}

static void clear_definitions(void)
{
    static const char clear_all[] = "\033[p";
    struct console_tally tally = {0};
    bool locked = console_keys_are_locked();
    console_lock_keys(false);
    console_write(clear_all, sizeof clear_all - 1, true, &tally);
    console_lock_keys(locked);
    for (unsigned key = 0; clack_acorn_define(&acorn, key, "") == CLACK_OK; key++) {
    }
}

bool run_remap(char *arguments)
{
    const char *word = only_word(arguments);
    int choice = choose(word, "unlock|lock|reset");
    if (word && *word == '\0')
        list_definitions();
    else if (choice == CLACK_NONE)
        return shell_usage();
    else if (choice == 2)
        clear_definitions();
    else
        console_lock_keys(choice == 1);
    return true;
}

bool run_key(char *arguments)
{
    /* The text may follow the number directly, or after a comma. */
    char *number = skip_blanks(arguments);
    char *text = number;
    while (*text >= '0' && *text <= '9')
        text++;
    while (*number == '&' && *text != '\0' && !is_blank(*text) && *text != ',')
        text++;
    if (*number == '\0')
        return shell_usage();
    char first = *text;
    unsigned key = 0;
    *text = '\0';
    bool is_number = parse_number(number, 10, 0xFFFF, &key);
    *text = first;
    while (is_blank(*text))
        text++;

    /* A blank at the end may be meant, as in "key 1 print ", but hardly one after the
     * last Enter. */
    char *end = trimmed_end(text);
    if (end - text >= 2 && starts_with(end - 2, "|m"))
        *end = '\0';

    enum clack_status status =
        is_number ? clack_acorn_define(&acorn, key, text + (first == ',')) : CLACK_BAD_KEY;
    if (status == CLACK_BAD_KEY)
        return shell_error("bad key: the soft keys are 0 to 15");
    return status == CLACK_OK ||
           shell_error("%s%s", status == CLACK_UNCLOSED_QUOTE ? "bad string: " : "",
                       refusal_text(status));
}

bool run_fx(char *arguments)
{
    for (char *next = arguments; *next != '\0'; next++)
        *next = *next == ',' ? ' ' : *next;
    unsigned values[3] = {0, 0, 0};
    int count = parse_numbers(arguments, 10, 0xFF, values, CLACK_COUNT(values));
    if (count <= 0)
        return count == 0 && shell_usage();

    uint8_t r1 = (uint8_t)values[1];
    uint8_t r2 = (uint8_t)values[2];
    bool were_on = interrupts_off();
    enum clack_status status = clack_acorn_osbyte(&acorn, (uint8_t)values[0], &r1, &r2);
    interrupts_restore(were_on);
    if (status == CLACK_UNSUPPORTED)
        return shell_error("OS_Byte %u is not supported; help fx lists the calls", values[0]);
    if (status == CLACK_INVALID)
        return shell_error("the buffer must be 0 (keyboard) or 1 (serial input)");
    if (status == CLACK_FULL)
        return shell_error("the keyboard's queue is full");
    console_print("R1=%u R2=%u\n", r1, r2);
    return true;
}

bool run_softreset(char *arguments)
{
    (void)arguments;
    bool were_on = interrupts_off();
    clack_acorn_reset(&acorn);
    interrupts_restore(were_on);
    return true;
}
