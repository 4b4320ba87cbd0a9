/* INT 16h, the special keys and the queue. This also runs in the minimal configuration. */
#include "../support/rig.h"

TEST(every_us_key_gives_the_word_that_seabios_gives)
{
    static const char *const before[] = {"",         "+shift",         "+ctrl",
                                         "+alt",     "caps_lock",      "caps_lock +shift",
                                         "num_lock", "num_lock +shift"};
    FILE *table = fopen("tests/data/int16-words.tsv", "r");
    assert_non_null(table);
    unsigned cells = 0;
    for (char line[200]; fgets(line, sizeof line, table);) {
        const char *key = strtok(line, "\t");
        for (size_t column = 0; key[0] != '#' && strcmp(key, "key") != 0 && column < 8; column++) {
            const char *word = strtok(NULL, "\t\n");
            for (unsigned peek_first = 0; peek_first < 2; peek_first++) {
                rig_init(RIG_QUEUE);
                keys(before[column]);
                keys(key);
                if (peek_first)
                    assert_words(word[0] == '-' ? "" : word);
                else
                    assert_int_equal(int16(0x1000, 0, 0).ax,
                                     word[0] == '-' ? 0x1000 : strtoul(word, NULL, 16));
            }
            cells++;
        }
    }
    fclose(table);
    assert_int_equal(cells, 91 * 8);
}

TEST(the_84_key_functions_filter_as_ibm_does)
{
    keys("kp_enter ctrl-kp_enter kp_divide up ctrl-left kp_8 f10 ctrl-pgup alt-q");
    assert_string_equal(read_words(0), "1C0D 1C0A 352F 4800 7300 4800 4400 8400 1000");
    keys("f11 ctrl-up alt-up kp_5 alt-esc alt-backspace alt-ret alt-comma alt-kp_multiply "
         "alt-kp_add ctrl-tab meta_l compose shift-compose");
    assert_string_equal(read_words(0), "");
    assert_words("");
}

TEST(stored_words_come_back_through_the_filter)
{
    static const uint16_t words[] = {0x1E61, 0x00E0, 0x00F0, 0x48E0,
                                     0x1AF0, 0x8500, 0xE0F0, 0x0000};
    for (unsigned function = 0; function <= 0x10; function += 0x10) {
        for (size_t i = 0; i < COUNT(words); i++)
            assert_int_equal(int16(0x05FF, 0, words[i]).ax, 0x0500);
        assert_string_equal(read_words(function), function
                                                      ? "1E61 00E0 00F0 48E0 1A00 8500 E0F0 0000"
                                                      : "1E61 00E0 00F0 4800 35F0 0000");
    }
    int16(0x0500, 0, 0x3B00);
    int16(0x0500, 0, 0x8500);
    int16(0x0500, 0, 0xE00D);
    assert_events("+3B +00");
}

TEST(the_shift_flags_tell_left_from_right)
{
    static const struct {
        const char *keys;
        uint16_t ax;
    } rows[] = {
        {"+shift_r", 0x0001},
        {"+shift", 0x0002},
        {"+ctrl", 0x0104},
        {"+alt", 0x0208},
        {"+ctrl_r", 0x0404},
        {"+alt_r", 0x0808},
        {"+scroll_lock", 0x1010},
        {"+num_lock", 0x2020},
        {"+caps_lock", 0x4040},
        {"+alt +print", 0x8208},
        {"insert", 0x0080},
        {"kp_0 kp_0 kp_0", 0x0080},
        {"num_lock kp_0", 0x20},
        {"ctrl-insert alt-insert", 0},
        {"+ctrl +ctrl_r -ctrl", 0x0404},
        {"ctrl-caps_lock", 0},
        {"+caps_lock +caps_lock a +caps_lock -caps_lock", 0x40},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        rig_init(RIG_QUEUE);
        keys(rows[i].keys);
        assert_int_equal(int16(0x1200, 0, 0).ax, rows[i].ax);
        assert_int_equal(int16(0x0200, 0, 0).ax, 0x0200 | (rows[i].ax & 0xFF));
    }
}

TEST(shift_holds_until_both_are_up)
{
    keys("+shift +shift_r -shift a +shift +shift -shift_r a -shift a");
    assert_text("AAa");
}

TEST(the_other_functions_answer_and_refuse)
{
    assert_int_equal(int16(0x0900, 0, 0).ax, 0x093F);
    assert_int_equal(int16(0x0A00, 0x1234, 0).bx, 0);
    assert_int_equal(int16(0x0306, 0, 0).bx, 0x010B);
    static const uint16_t refused[][3] = {
        {0x0305, 0x0400, CLACK_INVALID}, {0x0305, 0x0020, CLACK_INVALID},
        {0x0307, 0, CLACK_INVALID},      {0x0380, 0, CLACK_INVALID},
        {0x0402, 0, CLACK_INVALID},      {0x2000, 0, CLACK_UNSUPPORTED},
        {0x0000, 0, CLACK_EMPTY},
    };
    for (size_t i = 0; i < COUNT(refused); i++) {
        struct clack_registers registers = {refused[i][0], refused[i][1], 0, false};
        assert_int_equal(clack_int16(&kbd, &registers), refused[i][2]);
        assert_int_equal(registers.ax, refused[i][0]);
    }
    assert_int_equal(int16(0x0306, 0, 0).bx, 0x010B);
}

static bool type_on_the_third_call(void *context)
{
    static unsigned calls;
    (void)context;
    assert_false(rig.locked);
    keys(++calls == 3 ? "a" : "");
    return calls < 5;
}

TEST(a_read_waits_through_idle_until_it_gives_up)
{
    rig.host.idle = type_on_the_third_call;
    assert_int_equal(int16(0x0000, 0, 0).ax, 0x1E61);
    assert_int_equal(clack_int16(&kbd, &(struct clack_registers){.ax = 0x1000}), CLACK_EMPTY);
}

TEST(the_click_sounds_for_keystrokes_only)
{
    keys("a");
    assert_int_equal(rig.clicks, 0);
    int16(0x0401, 0, 0);
    keys("shift-a f1 ctrl num_lock");
    assert_int_equal(rig.clicks, 2);
    keys("+ctrl +alt +caps_lock +caps_lock -caps_lock -alt -ctrl a");
    assert_int_equal(rig.clicks, 2);
    keys("ctrl-alt-caps_lock ctrl-alt-num_lock a");
    int16(0x0400, 0, 0);
    keys("a");
    assert_int_equal(rig.clicks, 3);
    assert_int_equal(clack_modifiers(&kbd), CLACK_MOD_NUM_LOCK);
}

TEST(a_full_queue_drops_counts_and_sounds_the_new_key)
{
    rig_init(3);
    for (int round = 1; round <= 30000; round++) {
        keys("a b c d shift f1");
        assert_int_equal(int16(0x0500, 0, 0x1E61).ax, 0x0501);
        assert_int_equal(rig.counters.dropped_keys, 2 * round);
        assert_int_equal(rig.bells, 2 * round);
        assert_text("abc");
    }
}

TEST(ctrl_break_empties_even_a_full_queue)
{
    rig_init(3);
    keys("a b c");
    feed("1D E0 46 E0 C6 9D");
    keys("d");
    assert_int_equal(rig.notices[CLACK_NOTICE_BREAK], 1);
    assert_words("0000 2064");
    keys("a ctrl-alt-pause");
    assert_words("1E61");
}

TEST(pause_swallows_the_next_ordinary_key)
{
    keys("pause shift num_lock pause");
    assert_int_equal(rig.notices[CLACK_NOTICE_RESUME], 0);
    keys("+a +a -a b");
    assert_int_equal(rig.notices[CLACK_NOTICE_RESUME], 1);
    assert_text("b");
    keys("pause ctrl-pause");
    assert_words("0000");
    keys("pause");
    clack_release_all(&kbd);
    assert_int_equal(rig.notices[CLACK_NOTICE_RESUME], 3);
}

TEST(a_host_with_no_callbacks_loses_no_key)
{
    static const struct clack_host bare;
    assert_ok(clack_init(&kbd, &bare, rig.queue, 1));
    keys("pause a b caps_lock");
    assert_text("a");
}

TEST(sysrq_print_screen_and_reboot_reach_the_host)
{
    keys("+alt +print +print -print -alt print ctrl-print ctrl-alt-delete ctrl_r-alt_r-kp_decimal");
    assert_int_equal(rig.notices[CLACK_NOTICE_SYSRQ_DOWN], 1);
    assert_int_equal(rig.notices[CLACK_NOTICE_SYSRQ_UP], 1);
    assert_int_equal(rig.notices[CLACK_NOTICE_PRINT_SCREEN], 1);
    assert_int_equal(rig.notices[CLACK_NOTICE_REBOOT], 2);
    assert_words("7200");
}

TEST(bad_arguments_are_refused)
{
    struct clack_host half = {.unlock = free};
    keys("a");
    assert_int_equal(clack_init(&kbd, &rig.host, rig.queue, 0), CLACK_INVALID);
    assert_int_equal(clack_init(&kbd, &rig.host, NULL, 1), CLACK_INVALID);
    assert_int_equal(clack_init(&kbd, &rig.host, rig.queue, CLACK_QUEUE_MAX + 1), CLACK_INVALID);
    assert_int_equal(clack_init(&kbd, &half, rig.queue, 1), CLACK_INVALID);
    assert_int_equal(clack_set_locks(&kbd, CLACK_MOD_LEFT_ALT), CLACK_INVALID);
    assert_text("a");
    keys("a b");
    clack_flush(&kbd);
    assert_text("");
}

TEST(every_status_has_its_own_words)
{
    assert_string_equal(clack_status_text(CLACK_NO_CONTROLLER), "no 8042 controller");
    assert_string_equal(clack_status_text(CLACK_UNCLOSED_QUOTE), "unclosed quote");
    assert_non_null(strstr(clack_status_text(CLACK_TOO_LONG), "255 bytes"));
    assert_string_equal(clack_status_text((enum clack_status)99), "unknown status");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(every_us_key_gives_the_word_that_seabios_gives),
        CASE(the_84_key_functions_filter_as_ibm_does),
        CASE(stored_words_come_back_through_the_filter),
        CASE(the_shift_flags_tell_left_from_right),
        CASE(shift_holds_until_both_are_up),
        CASE(the_other_functions_answer_and_refuse),
        CASE(a_read_waits_through_idle_until_it_gives_up),
        CASE(the_click_sounds_for_keystrokes_only),
        CASE(a_full_queue_drops_counts_and_sounds_the_new_key),
        CASE(ctrl_break_empties_even_a_full_queue),
        CASE(pause_swallows_the_next_ordinary_key),
        CASE(a_host_with_no_callbacks_loses_no_key),
        CASE(sysrq_print_screen_and_reboot_reach_the_host),
        CASE(bad_arguments_are_refused),
        CASE(every_status_has_its_own_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
