/* The escape parser, ESC[...p, the DOS stream and the store. */
#include "../support/stream_rig.h"

#define CSI "\033["

static int set_up(void **state)
{
    (void)state;
    stream_rig_init(1024);
    return 0;
}

TEST(the_stream_gives_what_dos_gives)
{
    keys("a f10 up kp_8 ctrl-2 kp_enter f12 shift ctrl-1 alt-q ctrl-pause b");
    assert_dos("62");
    keys("a f10 up kp_8 ctrl-2 kp_enter f12 shift ctrl-1 alt-q");
    assert_dos("61 00 44 00 48 00 48 00 03 0D 00 86 00 10");
}

TEST(definitions_in_every_spelling_and_split_at_every_byte)
{
    static const char *const rows[][3] = {
        {CSI "65;97p", "shift-a", "61"},
        {CSI "\"A\";\"a\"p", "shift-a", "61"},
        {CSI "'aq\"'p", "a", "71 22"},
        {CSI "0;68;0;83p", "f10", "00 53"},
        {CSI "0;68;\"dir\";13p", "f10", "64 69 72 0D"},
        {CSI "0;60;\"ls\"13p", "f2", "6C 73 0D"},
        {CSI "0;60\"ls\"p", "f2", "6C 73"},
        {CSI ";60;120p", "f2", "78"},
        {CSI "97;\"ab\"\"cd\"p", "a", "61 62 63 64"},
        {CSI "97;\"x\";p", "a", "78"},
        {CSI "97;;98p", "a", "00 62"},
        {CSI "97;0;0;98;0p", "a", "62 00"},
        {CSI "97;224;71p", "a", "E0 47"},
        {CSI "=97;?98p", "a", "62"},
        {CSI "97;\"\033;p\r\"p", "a", "1B 3B 70 0D"},
        {CSI "97;\"ê\"p", "a", "88"},
        {CSI "97;97;97p", "a", "61 61"},
        {CSI "0;60;0;61p" CSI "0;61;1;61p", "f2 f3", "00 3D 01 3D"},
        {CSI "49;120p", "1 num_lock kp_1", "78 78"},
        {CSI "97;113p" CSI "113;97p", "a q", "71 61"},
        {CSI "97;98p" CSI "97p", "a", "61"},
        {CSI "97;98p" CSI "97;\"\"p", "a", "61"},
        {CSI "0;60;98p" CSI "0;60p", "f2", "00 3C"},
        {CSI "97;98p" CSI "0;60;98p" CSI "p", "a f2", "61 00 3C"},
        {CSI "0;71;120p", "home kp_7", "78 78"},
        {CSI "1q" CSI "0;71;120p", "home kp_7", "00 47 78"},
        {CSI "1q" CSI "2q" CSI "224;71;121p", "home kp_7", "79 00 47"},
        {CSI "1q" CSI "224;71;121p" CSI "q", "home", "00 47"},
        {CSI "224;71;121p", "home", "00 47"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        const char *text = rows[i][0];
        for (size_t split = 0; split < strlen(text); split++) {
            stream_rig_init(1024);
            assert_ok(clack_ansi_write(&ansi, text, split));
            assert_ok(print(text + split));
            keys(rows[i][1]);
            assert_dos(rows[i][2]);
            assert_string_equal(console_output, "");
        }
    }
}

TEST(a_key_mapped_to_itself_takes_no_space)
{
    print(CSI "97;98p" CSI "0;60;98p" CSI "97;97p" CSI "0;60;0;60p");
    assert_int_equal(clack_stream_space(&stream), 1024);
    assert_int_equal(definitions_made, 4);
}

TEST(a_refused_sequence_names_its_cause_and_changes_nothing)
{
    static const struct {
        const char *text;
        enum clack_status status;
        const char *shown;
    } rows[] = {
        {CSI "97;300p", CLACK_BAD_NUMBER, ""},
        {CSI "97;4294967393;\"ж\"p", CLACK_BAD_NUMBER, ""},
        {CSI "353;98p", CLACK_BAD_NUMBER, ""},
        {CSI "97;\"ж\"p", CLACK_NOT_IN_CODE_PAGE, ""},
        {CSI "0p", CLACK_BAD_KEY, ""},
        {CSI "\"\"p", CLACK_BAD_KEY, ""},
        {CSI "97; 98p", CLACK_BAD_SEQUENCE, " 98p"},
        {CSI "97,98p", CLACK_BAD_SEQUENCE, ",98p"},
        {CSI "97;é", CLACK_BAD_SEQUENCE, "é"},
        {CSI "97" CSI "m", CLACK_BAD_SEQUENCE, "{m}"},
        {CSI "97;\"b\";13P", CLACK_BAD_SEQUENCE, ""},
        {CSI "97:\"b\"p", CLACK_BAD_SEQUENCE, ""},
        {CSI "!p", CLACK_OK, ""},
        {CSI "97;98P", CLACK_OK, "{P 97 98}"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        stream_rig_init(1024);
        print(CSI "97;120p");
        assert_int_equal(print(rows[i].text), rows[i].status);
        assert_string_equal(console_output, rows[i].shown);
        keys("a");
        assert_dos("78");
    }
}

TEST(text_and_screen_sequences_are_handed_on)
{
    assert_ok(print("a\033b\033" CSI "1;31mü" CSI ";5H" CSI "=7l" CSI "1;m" CSI "99999C" CSI
                    ">0c\xFF\xE2("));
    assert_string_equal(console_output, "ab{m 1 31}ü{H 0 5}{=l 7}{m 1 0}{C 65535}\uFFFD\uFFFD(");
    console_output[0] = '\0';
    print("😀\xED\xA0\x80\xE0\x80\x80\xF0\x80\x80\x80\xF4\x90\x80\x80\xC0");
    assert_int_equal(strlen(console_output), 4 + 15 * 3);
}

TEST(output_may_be_in_the_code_page_and_have_no_console)
{
    clack_ansi_init(&ansi, &stream, &(struct clack_ansi_config){.code_page_bytes = true});
    assert_ok(print("text" CSI "m" CSI "97;\"\x88\"p"));
    keys("a");
    assert_dos("88");
}

TEST(finish_drops_what_is_still_open)
{
    print(CSI "97;\"b");
    assert_int_equal(clack_ansi_finish(&ansi), CLACK_UNCLOSED_QUOTE);
    print("x" CSI "97");
    assert_int_equal(clack_ansi_finish(&ansi), CLACK_BAD_SEQUENCE);
    print("y\xC3");
    assert_ok(clack_ansi_finish(&ansi));
    assert_ok(clack_ansi_finish(&ansi));
    assert_string_equal(console_output, "xy\uFFFD");
}

TEST(a_soft_key_defined_in_mid_sequence_does_not_leak_into_it)
{
    print(CSI "97;98;");
    clack_acorn_define(&acorn, 1, "soft");
    assert_int_equal(print("99p"), CLACK_BAD_SEQUENCE);
    keys("a");
    assert_dos("61");
}

TEST(locked_output_touches_neither_keys_nor_input)
{
    print(CSI "97;98p");
    clack_ansi_lock(&ansi, true);
    assert_int_equal(print(CSI "97;99p"), CLACK_LOCKED);
    assert_int_equal(print(CSI "p" CSI "1qx" CSI "m"), CLACK_LOCKED);
    assert_int_equal(clack_ansi_report_cursor(&ansi, 1, 1), CLACK_LOCKED);
    keys("a");
    assert_dos("62");
    assert_string_equal(console_output, "x{m}");
}

TEST(the_cursor_report_comes_first_and_is_not_reassigned)
{
    print(CSI "97;\"xyz\"p" CSI "82;33p");
    keys("a b");
    assert_int_equal(clack_stream_read(&stream), 'x');
    assert_ok(clack_ansi_report_cursor(&ansi, 5, 80));
    assert_dos("1B 5B 30 35 3B 38 30 52 0D 62");
    static const unsigned bad[][2] = {{0, 1}, {1, 0}, {100, 1}, {1, 100}};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_int_equal(clack_ansi_report_cursor(&ansi, bad[i][0], bad[i][1]), CLACK_INVALID);
}

TEST(int_16h_never_sees_an_expansion)
{
    print(CSI "97;\"xy\"p");
    keys("a a");
    assert_int_equal(clack_stream_read(&stream), 'x');
    assert_words("1E61");
    int16(0x0500, 0, 0x1E61);
    assert_dos("79 78 79");
}

TEST(only_a_change_to_its_own_key_or_a_flush_ends_an_expansion)
{
    static const char *const rows[][2] = {
        {CSI "98;\"other\"p", "79 7A"},
        {CSI "97;\"xyz\"p", "79 7A"},
        {CSI "97;\"xyZ\"p", ""},
        {CSI "97;\"longer\"p", ""},
        {CSI "p", ""},
        {NULL, ""},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        print(CSI "97;\"xyz\"p");
        keys("a");
        assert_int_equal(clack_stream_read(&stream), 'x');
        rows[i][0] ? (void)print(rows[i][0]) : clack_flush(&kbd);
        assert_dos(rows[i][1]);
    }
}

TEST(a_definition_waits_for_its_code_page)
{
    print(CSI "97;49p" CSI "63;51p");
    clack_set_code_page(&kbd, 866);
    print(CSI "\"ф\";50p");
    keys("a");
    clack_set_layout(&kbd, layout_named("ru"));
    keys("a");
    assert_dos("61 32");
    clack_set_code_page(&kbd, 437);
    keys("a shift-7");
    assert_dos("3F 33");

    struct clack_definition definition;
    size_t position = 0;
    for (int i = 0; i < 3; i++)
        assert_true(clack_stream_next_definition(&stream, &position, &definition));
    assert_true(definition.code == 0xE4 && definition.code_page == 866 && definition.length == 1 &&
                definition.text[0] == '2' && definition.kind == CLACK_DEFINES_CHARACTER);
    assert_false(clack_stream_next_definition(&stream, &position, &definition));
}

static enum clack_status define(unsigned code, char fill, size_t length)
{
    static char text[CLACK_STORE_MAX + 32];
    size_t start = (size_t)sprintf(text, CSI "%u;'", code);
    memset(text + start, fill, length);
    memcpy(text + start + length, "'p", 3);
    return print(text);
}

static size_t expansion_length(uint8_t code, char fill)
{
    size_t length = 0;
    int16(0x0500, 0, code);
    for (int byte; (byte = clack_stream_read(&stream)) != CLACK_NONE; length++) {
        if (byte != fill)
            return byte == code ? 0 : SIZE_MAX;
    }
    return length;
}

TEST(the_store_fills_to_its_last_byte_and_not_one_past_it)
{
    static const size_t sizes[] = {7, 261, 262, 400, CLACK_STORE_MAX};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        size_t most = sizes[i] - CLACK_DEFINITION_OVERHEAD;
        stream_rig_init(sizes[i]);
        assert_int_equal(define('a', 'x', most + 1), CLACK_FULL);
        assert_ok(define('a', 'x', most));
        assert_int_equal(clack_stream_space(&stream), 0);
        assert_int_equal(define('b', 'y', 1), CLACK_FULL);
        assert_int_equal(define('a', 'y', most + 1), CLACK_FULL);
        assert_int_equal(clack_acorn_define(&acorn, 1, "z"), CLACK_FULL);
        assert_int_equal(expansion_length('a', 'x'), most);
        assert_ok(define('a', 'y', 1));
        assert_int_equal(expansion_length('a', 'y'), 1);
    }
    stream_rig_init(0);
    assert_int_equal(define('a', 'x', 1), CLACK_FULL);
    assert_int_equal(clack_stream_init(&stream, &kbd, NULL, 1), CLACK_INVALID);
    assert_int_equal(clack_stream_init(&stream, &kbd, rig.queue, CLACK_STORE_MAX + 1),
                     CLACK_INVALID);
}

TEST(the_store_agrees_with_a_plain_model_under_churn)
{
    static const unsigned pages[] = {437, 850, 866};
    static const size_t lengths[] = {0, 1, 2, 20, 254, 255, 256, 300, 700};
    struct {
        char fill;
        size_t length;
    } model[3][8] = {0};
    size_t used = 0;
    stream_rig_init(3000);
    random_seed(1);
    for (unsigned step = 0; step < 20000; step++) {
        unsigned page = random_below(3);
        unsigned key = random_below(8);
        size_t length = lengths[random_below(COUNT(lengths))];
        char fill = (char)('A' + step % 26);
        size_t old = model[page][key].length ? model[page][key].length + 6 : 0;
        size_t wanted = length ? length + 6 : 0;
        bool fits = used - (length <= 255 ? old : 0) + wanted <= 3000;
        clack_set_code_page(&kbd, pages[page]);
        assert_int_equal(expansion_length((uint8_t)('a' + key), model[page][key].fill),
                         model[page][key].length);
        assert_int_equal(define('a' + key, fill, length), fits ? CLACK_OK : CLACK_FULL);
        if (fits) {
            used += wanted - old;
            model[page][key].fill = fill;
            model[page][key].length = length;
        }
        assert_int_equal(clack_stream_space(&stream), 3000 - used);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_stream_gives_what_dos_gives, set_up),
        cmocka_unit_test_setup(definitions_in_every_spelling_and_split_at_every_byte, set_up),
        cmocka_unit_test_setup(a_key_mapped_to_itself_takes_no_space, set_up),
        cmocka_unit_test_setup(a_refused_sequence_names_its_cause_and_changes_nothing, set_up),
        cmocka_unit_test_setup(text_and_screen_sequences_are_handed_on, set_up),
        cmocka_unit_test_setup(output_may_be_in_the_code_page_and_have_no_console, set_up),
        cmocka_unit_test_setup(finish_drops_what_is_still_open, set_up),
        cmocka_unit_test_setup(a_soft_key_defined_in_mid_sequence_does_not_leak_into_it, set_up),
        cmocka_unit_test_setup(locked_output_touches_neither_keys_nor_input, set_up),
        cmocka_unit_test_setup(the_cursor_report_comes_first_and_is_not_reassigned, set_up),
        cmocka_unit_test_setup(int_16h_never_sees_an_expansion, set_up),
        cmocka_unit_test_setup(only_a_change_to_its_own_key_or_a_flush_ends_an_expansion, set_up),
        cmocka_unit_test_setup(a_definition_waits_for_its_code_page, set_up),
        cmocka_unit_test_setup(the_store_fills_to_its_last_byte_and_not_one_past_it, set_up),
        cmocka_unit_test_setup(the_store_agrees_with_a_plain_model_under_churn, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
