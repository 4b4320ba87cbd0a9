/* Places where two features meet. */
#include "../support/records_rig.h"
#include "../support/stream_rig.h"

static struct clack_editor editor;
static struct clack_compose compose;
static char line[80];
static char history[64];
static size_t echoed;

static void count_echo(void *context, const char *text, size_t length)
{
    (void)context;
    (void)text;
    echoed += length;
}

static const char *complete_he(void *context, size_t cursor)
{
    (void)context;
    return cursor == 2 ? "lp" : NULL;
}

static int set_up(void **state)
{
    static struct clack_record details[RIG_QUEUE];
    static const struct clack_editor_config config = {.echo = count_echo,
                                                      .line = line,
                                                      .line_size = sizeof line,
                                                      .history = history,
                                                      .history_size = sizeof history,
                                                      .complete = complete_he};
    (void)state;
    stream_rig_init(256);
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_records_init(&records, &kbd, details, RIG_QUEUE));
    assert_ok(clack_editor_init(&editor, &stream, &config));
    echoed = 0;
    return 0;
}

static void assert_line(const char *expected)
{
    keys("ret");
    assert_ok(clack_editor_poll(&editor));
    assert_string_equal(line, expected);
}

static void edit(const char *text)
{
    for (; *text != '\0'; text++) {
        type((char[]){*text, '\0'});
        assert_int_equal(clack_editor_poll(&editor), CLACK_EMPTY);
    }
}

TEST(ctrl_c_cancels_the_keys_before_it_and_no_others)
{
    for (int listening = 0; listening < 2; listening++) {
        clack_listen(&kbd, listening);
        type("rm x");
        keys("ctrl-c ret");
        assert_int_equal(clack_editor_poll(&editor), CLACK_CANCELLED);
        assert_ok(clack_editor_poll(&editor));
        assert_string_equal(line, "");
    }
}

TEST(break_and_pause_work_while_listening)
{
    clack_listen(&kbd, true);
    feed("1E 9E 1D E0 46 E0 C6 9D");
    assert_words("0000");
    rig_setup(NULL);
    clack_listen(&kbd, true);
    feed("E1 1D 45 E1 9D C5");
    assert_int_equal(rig.notices[CLACK_NOTICE_PAUSE], 1);
    type("ab");
    assert_text("b");
}

TEST(a_password_is_not_echoed_completed_or_kept)
{
    assert_ok(clack_records_set_mode(&records, CLACK_MODE_PROCESSED | CLACK_MODE_LINE));
    edit("he\t");
    assert_line("he\t");
    assert_int_equal(echoed, 0);
    assert_ok(clack_records_set_mode(&records, 0x17));
    keys("up");
    assert_line("");
}

TEST(tab_completes_or_stays_a_tab)
{
    edit("he\t\t");
    assert_line("help\t");
}

TEST(a_record_keeps_the_layout_that_it_was_typed_on)
{
    keys("y");
    assert_ok(clack_set_layout(&kbd, layout_named("de")));
    keys("y");
    assert_records("+59 15 79 0, +5A 15 7A 0");
}

TEST(a_take_back_removes_just_what_its_key_put_there)
{
    static const char *const definitions[] = {"\033[\"A\";\"Apple\"p", "\033[\"A\";\"é\"p",
                                              "\033[8;\"x\"p"};
    for (size_t i = 0; i < COUNT(definitions); i++) {
        set_up(NULL);
        assert_ok(clack_compose_set(&compose,
                                    &(struct clack_compose_config){.mode = CLACK_COMPOSE_MULTI}));
        assert_ok(print(definitions[i]));
        edit("z");
        keys("alt");
        edit("A\"");
        assert_line("zÄ");
    }
}

TEST(a_click_is_not_a_tap)
{
    struct clack_mouse mouse;
    clack_mouse_init(&mouse, &kbd, NULL);
    keys("+alt");
    clack_mouse_feed(&mouse, &(struct clack_motion){.buttons = CLACK_BUTTON_LEFT});
    clack_mouse_feed(&mouse, &(struct clack_motion){0});
    keys("-alt");
    type("hi there");
    assert_text("hi there");
}

TEST(an_inserted_nul_is_data)
{
    for (uint8_t buffer = 0; buffer < 2; buffer++) {
        type("ab");
        assert_ok(clack_acorn_osbyte(&acorn, 138, &(uint8_t){buffer}, &(uint8_t){0}));
        assert_line("ab");
    }
}

TEST(fx_21_and_15_flush)
{
    type("ab");
    assert_int_equal(clack_acorn_osbyte(&acorn, 21, &(uint8_t){2}, &(uint8_t){0}), CLACK_INVALID);
    assert_int_equal(clack_acorn_read(&acorn), 'a');
    assert_ok(clack_acorn_osbyte(&acorn, 21, &(uint8_t){0}, &(uint8_t){0}));
    assert_acorn("");
    type("c");
    assert_ok(clack_acorn_osbyte(&acorn, 15, &(uint8_t){1}, &(uint8_t){0}));
    assert_acorn("");
}

TEST(a_draft_never_destroys_an_entry)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyzabcdefghijk";
    for (size_t length = 1; length < sizeof history; length++) {
        const char *entry = letters + sizeof letters - 1 - length;
        set_up(NULL);
        edit(entry);
        assert_line(entry);
        edit("12345678901234567890123456789012");
        keys("up");
        assert_line(entry);
    }
}

TEST(no_number_of_flushes_lets_an_expansion_play_on)
{
    assert_ok(print("\033[\"a\";\"long\"p"));
    for (unsigned flushes = 256; flushes <= 65536; flushes *= 16) {
        keys("a");
        assert_int_equal(clack_stream_read(&stream), 'l');
        for (unsigned i = 0; i < flushes; i++)
            clack_flush(&kbd);
        assert_dos("");
    }
}

TEST(the_lock_also_guards_the_switch_for_grey_keys)
{
    assert_ok(print("\033[224;72;\"g\"p\033[0q"));
    keys("up");
    char before[16];
    snprintf(before, sizeof before, "%s", read_dos());
    clack_ansi_lock(&ansi, true);
    assert_int_equal(print("\033[1q"), CLACK_LOCKED);
    keys("up");
    assert_dos(before);
}

TEST(a_flush_drops_a_cursor_report)
{
    assert_ok(clack_ansi_report_cursor(&ansi, 1, 2));
    clack_flush(&kbd);
    assert_dos("");
}

TEST(setting_a_hotkey_again_disarms_it)
{
    struct clack_hotkey hotkey;
    assert_ok(clack_set_hotkey(&hotkey, &kbd, &clack_default_layout, layout_named("de"), 0, 0));
    keys("+alt +shift");
    assert_ok(clack_set_hotkey(&hotkey, &kbd, &clack_default_layout, layout_named("de"), 0, 0));
    keys("-shift -alt");
    assert_ptr_equal(clack_get_layout(&kbd), &clack_default_layout);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_click_is_not_a_tap, set_up),
        cmocka_unit_test_setup(ctrl_c_cancels_the_keys_before_it_and_no_others, set_up),
        cmocka_unit_test_setup(break_and_pause_work_while_listening, set_up),
        cmocka_unit_test_setup(a_password_is_not_echoed_completed_or_kept, set_up),
        cmocka_unit_test_setup(tab_completes_or_stays_a_tab, set_up),
        cmocka_unit_test_setup(a_record_keeps_the_layout_that_it_was_typed_on, set_up),
        cmocka_unit_test_setup(a_take_back_removes_just_what_its_key_put_there, set_up),
        cmocka_unit_test_setup(an_inserted_nul_is_data, set_up),
        cmocka_unit_test_setup(fx_21_and_15_flush, set_up),
        cmocka_unit_test_setup(a_draft_never_destroys_an_entry, set_up),
        cmocka_unit_test_setup(no_number_of_flushes_lets_an_expansion_play_on, set_up),
        cmocka_unit_test_setup(the_lock_also_guards_the_switch_for_grey_keys, set_up),
        cmocka_unit_test_setup(a_flush_drops_a_cursor_report, set_up),
        cmocka_unit_test_setup(setting_a_hotkey_again_disarms_it, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
