/* The line editor, checked against two model terminals that wrap in different ways. */
#include "../../lib/utf8.h"
#include "../support/stream_rig.h"

enum {
    COLUMNS = 10,
    ROWS = 64,
    PROMPT_WIDTH = 3
};

/* ANSI.SYS wraps as the last column is written, and a VT100 only at the next character. */
static struct terminal {
    int32_t cells[ROWS * COLUMNS];
    int x, y;
} terminals[2];

static struct clack_editor editor;
static struct clack_compose compose;
static char line[64];
static char history[24];
static char echoed[1 << 12];
static int32_t other_key;

static void show(struct terminal *terminal, const char *text, bool wraps_late)
{
    if (text[0] == '\033' || text[0] == '\b') {
        char *final = NULL;
        int count = text[0] == '\b' ? 1 : (int)strtol(text + 2, &final, 10);
        terminal->x -= terminal->x == COLUMNS;
        *(final && *final == 'A' ? &terminal->y : &terminal->x) +=
            final && *final == 'C' ? count : -count;
        assert_in_range(terminal->x, 0, COLUMNS - 1);
    } else if (text[0] >= ' ' || text[0] < 0) {
        while (*text != '\0') {
            int cell = terminal->y * COLUMNS + terminal->x;
            terminal->cells[cell] = clack_utf8_next(&text);
            terminal->y = (cell + !wraps_late) / COLUMNS;
            terminal->x = cell + 1 - terminal->y * COLUMNS;
        }
    }
}

static void echo(void *context, const char *text, size_t length)
{
    char copy[32] = "";
    memcpy(copy, text, length);
    if (strlen(echoed) + length < sizeof echoed)
        memcpy(strchr(echoed, '\0'), copy, length + 1);
    for (int i = 0; context && i < 2; i++)
        show(&terminals[i], copy, i == 1);
}

static void note_other_key(void *context, int32_t key, unsigned modifiers)
{
    (void)context;
    other_key = key | (int32_t)modifiers << 8;
}

static void begin(void)
{
    terminals[0] = terminals[1] = (struct terminal){.x = PROMPT_WIDTH};
    echoed[0] = '\0';
    clack_editor_begin(&editor, PROMPT_WIDTH);
}

static void use_config(size_t line_size, unsigned columns)
{
    struct clack_editor_config config = {columns ? terminals : NULL,
                                         echo,
                                         note_other_key,
                                         line,
                                         line_size,
                                         history,
                                         sizeof history,
                                         columns,
                                         NULL};
    assert_ok(clack_editor_init(&editor, &stream, &config));
    begin();
}

static int set_up(void **state)
{
    (void)state;
    stream_rig_init(256);
    clack_compose_init(&compose, &kbd);
    use_config(sizeof line, COLUMNS);
    return 0;
}

static const char *edit(const char *script)
{
    keys(script);
    assert_int_equal(clack_editor_poll(&editor), CLACK_EMPTY);
    return line;
}

static void enter(const char *text)
{
    type(text);
    keys("ret");
    assert_ok(clack_editor_poll(&editor));
    begin();
}

TEST(each_editing_key_does_what_the_header_says)
{
    static const char *const rows[][2] = {
        {"left x", "ab cd exf"},
        {"home right x", "axb cd ef"},
        {"ctrl-a ctrl-f ctrl-f ctrl-b x", "axb cd ef"},
        {"home end x right y", "ab cd efxy"},
        {"home ctrl-e x", "ab cd efx"},
        {"ctrl-left ctrl-left x", "ab xcd ef"},
        {"home ctrl-right x", "ab xcd ef"},
        {"left ctrl-right x", "ab cd efx"},
        {"backspace", "ab cd e"},
        {"home backspace delete ctrl-d", " cd ef"},
        {"delete", "ab cd ef"},
        {"ctrl-w ctrl-backspace", "ab "},
        {"ctrl-w ctrl-w ctrl-w ctrl-w", ""},
        {"left ctrl-u", "f"},
        {"left ctrl-home", "f"},
        {"ctrl-left ctrl-k", "ab cd "},
        {"home ctrl-end", ""},
        {"left esc", ""},
        {"left insert x y insert left z", "ab cd exzy"},
        {"tab ctrl-2 f5", "ab cd ef\t"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        begin();
        type("ab cd ef");
        assert_string_equal(edit(rows[i][0]), rows[i][1]);
    }
    edit("shift-pgup");
    assert_int_equal(other_key, CLACK_EXTENDED(0x49) | CLACK_MOD_LEFT_SHIFT << 8);
}

static void assert_screens_show_the_line(void)
{
    int32_t expected[ROWS * COLUMNS] = {0};
    int cell = PROMPT_WIDTH;
    int cursor = cell;
    for (const char *next = line; *next != '\0';) {
        int32_t character = clack_utf8_next(&next);
        if (character < ' ')
            expected[cell++] = '^';
        expected[cell++] = character < ' ' ? character + '@' : character == 0x9B ? '?' : character;
        cursor = next <= line + editor.cursor ? cell : cursor;
    }
    for (const struct terminal *terminal = terminals; terminal < terminals + 2; terminal++) {
        assert_int_equal(terminal->y * COLUMNS + terminal->x, cursor);
        for (int i = 0; i < 16 * COLUMNS; i++)
            assert_int_equal(terminal->cells[i] | (i >= cell ? ' ' : 0),
                             i >= cell ? ' ' : expected[i]);
    }
}

TEST(the_screen_follows_random_edits_across_wrapped_rows)
{
    static const int32_t choices[] = {'a',  'b',  ' ', u'ê', u'€', 0x1F600,
                                      '\t', 0x9B, 'c', 'd',  'e',  'f'};
    static const uint8_t editing_keys[] = {0x4B, 0x4B, 0x4D, 0x47, 0x4F, 0x52,
                                           0x53, 0x73, 0x74, 0x48, 0x50};
    enter("old line wraps");
    random_seed(2);
    for (unsigned step = 0; step < 50000; step++) {
        unsigned kind = random_below(40);
        clack_editor_type(&editor, kind < 22   ? choices[random_below(COUNT(choices))]
                                   : kind < 36 ? CLACK_EXTENDED(editing_keys[random_below(11)])
                                               : "\b\b\027\013"[kind - 36]);
        assert_screens_show_the_line();
    }
}

TEST(typed_text_never_echoes_an_escape)
{
    use_config(sizeof line, 0);
    clack_editor_type(&editor, 0x9B);
    clack_editor_type(&editor, 0xD800);
    clack_editor_type(&editor, CLACK_NONE);
    type("[2J");
    edit("ctrl-g left backspace");
    assert_string_equal(echoed, "?[2J^G\b\b\b^G \b\b\b");
}

TEST(a_full_line_refuses_whole_characters)
{
    use_config(4, 0);
    assert_string_equal(edit("a a alt s s b c"), "aab");
    assert_string_equal(echoed, "aa\ab\a");
    assert_int_equal(clack_editor_type(&editor, 'x'), CLACK_FULL);
}

TEST(ckbds_backspace_takes_back_only_its_own_character)
{
    clack_compose_set(&compose, &(struct clack_compose_config){.mode = CLACK_COMPOSE_MULTI});
    print("\033[8;33p");
    assert_string_equal(edit("x y z home insert alt e shift-6 q"), "êqz");
    use_config(3, 0);
    assert_string_equal(edit("x y alt shift-equal shift-equal"), "xy");
    keys("esc alt e shift-6");
    assert_dos("65 08 88");
}

TEST(an_expansion_may_hold_several_lines)
{
    print("\033[0;68;\"one\";13;10;\"two\";10;\"thre\";0;75;\"e\"p");
    keys("f10");
    assert_ok(clack_editor_poll(&editor));
    assert_string_equal(line, "one");
    assert_ok(clack_editor_poll(&editor));
    assert_string_equal(line, "two");
    assert_string_equal(edit(""), "three");
    assert_ok(clack_editor_type(&editor, '\r'));
    assert_int_equal(clack_editor_type(&editor, 'x'), CLACK_EMPTY);
    assert_string_equal(line, "x");
}

TEST(ctrl_c_and_ctrl_break_cancel)
{
    static const char *const ways[] = {"ctrl-c", "ctrl-pause"};
    for (size_t i = 0; i < COUNT(ways); i++) {
        begin();
        edit("a left");
        keys(ways[i]);
        assert_int_equal(clack_editor_poll(&editor), CLACK_CANCELLED);
        assert_string_equal(line, "");
        assert_string_equal(echoed, "a\ba^C\r\n");
    }
}

TEST(history_keeps_the_newest_lines_and_the_one_being_typed)
{
    assert_string_equal(edit("x up down"), "x");
    edit("esc");
    static const char *const lines[] = {"first", "second", "second",
                                        "",      "third",  "this line is longer than the history"};
    for (size_t i = 0; i < COUNT(lines); i++)
        enter(lines[i]);
    assert_string_equal(edit("n e w up"), "third");
    assert_string_equal(edit("ctrl-p"), "second");
    assert_string_equal(edit("up up up"), "first");
    assert_string_equal(edit("down ctrl-n down down"), "new");
    enter("er one");
    assert_string_equal(edit("up up up up"), "second");
}

TEST(history_echo_and_other_keys_are_optional)
{
    struct clack_editor_config config = {.line = line, .line_size = 2};
    assert_ok(clack_editor_init(&editor, &stream, &config));
    enter("a");
    assert_string_equal(edit("up f1"), "");
    static const struct clack_editor_config bad[] = {{.line_size = 2},
                                                     {.line = line, .line_size = 1},
                                                     {.line = line, .line_size = 2, .columns = 3}};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_int_equal(clack_editor_init(&editor, &stream, &bad[i]), CLACK_INVALID);
}

TEST(the_editor_obeys_the_input_modes)
{
    static struct clack_records records;
    static struct clack_record details[RIG_QUEUE];
    clack_records_init(&records, &kbd, details, RIG_QUEUE);
    clack_listen(&kbd, true);
    use_config(3, 0);
    keys("ctrl-c");
    assert_int_equal(clack_editor_poll(&editor), CLACK_CANCELLED);
    assert_int_equal(rig.notices[CLACK_NOTICE_TERMINATE], 1);

    clack_records_set_mode(&records, CLACK_MODE_LINE | CLACK_MODE_EXTENDED);
    begin();
    assert_string_equal(edit("a b home ctrl-c"), "\003b");
    assert_string_equal(echoed, "");
    enter("");
    assert_string_equal(edit("up"), "");

    clack_records_set_mode(&records, 0);
    clack_compose_set(&compose, &(struct clack_compose_config){.mode = CLACK_COMPOSE_MULTI});
    keys("left alt e shift-6");
    static const char *const reads[] = {"e", "\b", "ê"};
    for (size_t i = 0; i < COUNT(reads); i++) {
        assert_ok(clack_editor_poll(&editor));
        assert_string_equal(line, reads[i]);
    }
    assert_int_equal(clack_editor_type(&editor, u'€'), CLACK_FULL);
    assert_int_equal(clack_editor_type(&editor, 0), CLACK_EMPTY);
}

static const char *completion;

static const char *complete_with(void *context, size_t cursor)
{
    (void)context;
    (void)cursor;
    return completion;
}

TEST(a_completion_that_is_not_utf_8_is_kept_and_shown_as_question_marks)
{
    static const char *const rows[][2] = {
        {"caf\xE9", "caf?"}, {"\xE2\x82", "?"}, {"a\xFF\x9B[2J", "a?[2J"}, {"\xF0\x9Fz", "?z"}};
    struct clack_editor_config config = {
        .echo = echo, .line = line, .line_size = sizeof line, .complete = complete_with};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_ok(clack_editor_init(&editor, &stream, &config));
        begin();
        completion = rows[i][0];
        assert_int_equal(clack_editor_type(&editor, '\t'), CLACK_EMPTY);
        assert_string_equal(echoed, rows[i][1]);
        keys("home right right left end ret");
        assert_ok(clack_editor_poll(&editor));
        assert_string_equal(line, completion);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(each_editing_key_does_what_the_header_says, set_up),
        cmocka_unit_test_setup(the_screen_follows_random_edits_across_wrapped_rows, set_up),
        cmocka_unit_test_setup(typed_text_never_echoes_an_escape, set_up),
        cmocka_unit_test_setup(a_full_line_refuses_whole_characters, set_up),
        cmocka_unit_test_setup(ckbds_backspace_takes_back_only_its_own_character, set_up),
        cmocka_unit_test_setup(an_expansion_may_hold_several_lines, set_up),
        cmocka_unit_test_setup(ctrl_c_and_ctrl_break_cancel, set_up),
        cmocka_unit_test_setup(history_keeps_the_newest_lines_and_the_one_being_typed, set_up),
        cmocka_unit_test_setup(history_echo_and_other_keys_are_optional, set_up),
        cmocka_unit_test_setup(the_editor_obeys_the_input_modes, set_up),
        cmocka_unit_test_setup(a_completion_that_is_not_utf_8_is_kept_and_shown_as_question_marks,
                               set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
