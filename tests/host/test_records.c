/* Input records, by the rules of the Win32 console. */
#include "../support/records_rig.h"

static struct clack_compose compose;
static char calls[16];

static int set_up(void **state)
{
    (void)state;
    records_rig_init(RIG_QUEUE);
    clack_compose_init(&compose, &kbd);
    calls[0] = '\0';
    return 0;
}

static struct clack_record key_record(uint16_t scan, uint16_t character, uint16_t count)
{
    return (struct clack_record){CLACK_RECORD_KEY,
                                 {.key = {true, count, 0x41, scan, character, 0}}};
}

static struct clack_record mouse_record(int16_t x, uint32_t buttons, uint32_t flags)
{
    return (struct clack_record){CLACK_RECORD_MOUSE, {.mouse = {{x, 0}, buttons, 0, flags}}};
}

static void write_one(struct clack_record record)
{
    assert_ok(clack_records_write(&records, &record, 1));
}

TEST(records_have_win32s_layout)
{
    assert_int_equal(sizeof(struct clack_record), 20);
    assert_int_equal(offsetof(struct clack_record, event), 4);
    assert_int_equal(offsetof(struct clack_key_record, character), 10);
    assert_int_equal(offsetof(struct clack_mouse_record, flags), 12);
}

TEST(keys_have_their_virtual_key_scan_code_character_and_state)
{
    static const char *const rows[][3] = {
        {NULL, "shift_r-a", "+10 36 0 10, +41 1E 41 10, -41 1E 41 10, -10 36 0 0"},
        {NULL, "+ctrl +ctrl_r +alt +alt_r", "+11 1D 0 8, +11 1D 0 10C, +12 38 0 E, +12 38 0 10F"},
        {NULL, "+caps_lock +scroll_lock +num_lock", "+14 3A 0 80, +91 46 0 C0, +90 45 0 1E0"},
        {NULL, "+up +kp_8 +kp_enter +kp_divide",
         "+26 48 0 100, +26 48 0 0, +0D 1C D 100, +6F 35 2F 100"},
        {NULL, "+shift +kp_8 +kp_decimal +kp_add +tab",
         "+10 2A 0 10, +68 48 38 10, +6E 53 2E 10, +6B 4E 2B 10, +09 0F 9 10"},
        {NULL, "+alt +x", "+12 38 0 2, +58 2D 78 2"},
        {NULL, "+f12 +pause +1 +semicolon +less",
         "+7B 58 0 0, +13 45 0 0, +31 02 31 0, +BA 27 3B 0, +E2 56 5C 0"},
        {"de", "+y +bracket_right +slash +dot",
         "+5A 15 7A 0, +BB 1B 2B 0, +BD 35 2D 0, +BE 34 2E 0"},
        {"fr", "+1 +m", "+31 02 26 0, +BC 32 2C 0"},
        {"us(dvorak)", "+q", "+DF 10 27 0"},
        {"ru", "+f", "+46 21 430 0"},
        {"de", "alt_r-q",
         "+11 1D 0 8, +12 38 0 109, +51 10 40 9, -51 10 40 9, -11 1D 0 1, -12 38 0 100"},
        {"de", "grave_accent +e", "+C0 29 0 0, -C0 29 5E 0, +45 12 EA 0"},
        {NULL, "+alt kp_6 +kp_5 -alt",
         "+12 38 0 2, +27 4D 0 2, -27 4D 0 2, +0C 4C 0 2, -12 38 41 0"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        set_up(NULL);
        clack_records_set_mode(&records, 0);
        clack_set_layout(&kbd, rows[i][0] ? layout_named(rows[i][0]) : &clack_default_layout);
        keys(rows[i][1]);
        assert_records(rows[i][2]);
    }
    feed("E0 6A");
    assert_records("+FF 6A 0 100");
}

TEST(records_are_a_view_of_the_one_queue)
{
    clack_listen(&kbd, false);
    keys("shift-a b");
    assert_int_equal(clack_records_count(&records), 2);
    assert_int_equal(clack_read_char(&kbd), 'A');
    assert_records("+42 30 62 0");
    clack_listen(&kbd, true);
    keys("shift-a +alt kp_6 kp_6 -alt");
    write_one(mouse_record(1, 0, 0));
    write_one(key_record(0x3B, 0, 1));
    assert_words("1E41 0042 3B00");
}

static bool type_a_key(void *context)
{
    (void)context;
    keys("+a");
    return true;
}

TEST(read_waits_for_one_and_peek_never_does)
{
    struct clack_record out[4];
    rig.host.idle = type_a_key;
    assert_int_equal(clack_records_peek(&records, out, 4), 0);
    assert_int_equal(clack_records_read(&records, out, 0), 0);
    assert_int_equal(clack_records_read(&records, out, 4), 1);
    keys("-a b c");
    assert_int_equal(clack_records_read(&records, out, 4), 4);
    assert_int_equal(clack_records_count(&records), 1);
    clack_flush(&kbd);
    assert_int_equal(clack_records_count(&records), 0);
}

TEST(a_write_is_whole_or_refused)
{
    struct clack_record batch[] = {{CLACK_RECORD_FOCUS, {.focused = 1}},
                                   {CLACK_RECORD_MENU, {.menu_command = 0xDEADBEEF}},
                                   mouse_record(-5, 0x00780001, CLACK_MOUSE_WHEELED)};
    struct clack_record out[3];
    records_rig_init(4);
    clack_records_set_mode(&records, 0);
    assert_ok(clack_records_write(&records, batch, 0));
    assert_ok(clack_records_write(&records, batch, 3));
    assert_int_equal(clack_records_write(&records, batch, 2), CLACK_FULL);
    clack_records_peek(&records, out, 3);
    assert_int_equal(out[1].event.menu_command, 0xDEADBEEF);
    static const uint16_t bad_types[] = {0, 3, 0x20};
    for (size_t i = 0; i < COUNT(bad_types); i++) {
        batch[0].type = bad_types[i];
        assert_int_equal(clack_records_write(&records, batch, 1), CLACK_INVALID);
    }
    assert_records("t10, t8, m-5,0 780001 4 0");
    assert_int_equal(clack_records_init(&records, &kbd, out, 3), CLACK_INVALID);
    assert_int_equal(clack_records_init(&records, &kbd, NULL, 4), CLACK_INVALID);
}

TEST(only_single_writes_merge_and_counts_saturate)
{
    struct clack_record a = key_record(0x1E, 'a', 1);
    struct clack_record other = a;
    clack_records_write(&records, (struct clack_record[]){a, a}, 2);
    other.event.key.virtual_key = 0x42;
    write_one(other);
    assert_records("+41 1E 61 0, +41 1E 61 0 x2");

    write_one(key_record(0x1E, 'a', 65000));
    write_one(key_record(0x1E, 'a', 65000));
    write_one(key_record(0x1E, 'b', 1));
    write_one(key_record(0x1F, 'b', 1));
    other = key_record(0x1F, 'b', 1);
    other.event.key.control_state = CLACK_ENHANCED_KEY;
    write_one(other);
    other.event.key.down = false;
    write_one(other);
    write_one(other);
    assert_records("+41 1E 61 0 x65535, +41 1E 62 0, +41 1F 62 0, +41 1F 62 100, -41 1F 62 100, "
                   "-41 1F 62 100");
}

TEST(mouse_moves_merge_by_position_alone)
{
    keys("+a");
    write_one(mouse_record(1, 0, CLACK_MOUSE_MOVED));
    write_one(mouse_record(2, 1, CLACK_MOUSE_MOVED));
    write_one(mouse_record(3, 1, 0));
    write_one(mouse_record(4, 1, CLACK_MOUSE_MOVED));
    assert_records("+41 1E 61 0, m2,0 0 1 0, m3,0 1 0 0, m4,0 1 1 0");
}

TEST(repeats_merge_and_character_reads_split_them)
{
    keys("+a");
    wait_ms(700);
    assert_records("+41 1E 61 0 x4");
    wait_ms(270);
    assert_text("aaa");

    /* Where they cannot merge, they still leave half of the queue to real keys. */
    for (int i = 0; i < 100; i++) {
        wait_ms(92);
        if (i < 20)
            write_one(mouse_record(0, 0, 0));
    }
    assert_true(clack_records_count(&records) <= 20 + RIG_QUEUE / 4);
}

TEST(a_character_beyond_16_bits_is_two_records)
{
    static const struct clack_pair pair = CLACK_PAIR('x', 'x', 0x1F600);
    static const struct clack_compose_table table = {&pair, NULL, 1, false};
    struct clack_compose_config config = {.table = &table, .dead = {'y'}};
    clack_compose_set(&compose, &config);
    keys("alt x");
    clack_flush(&kbd);
    keys("+x");
    assert_records("+58 2D D83D 0, +58 2D DE00 0");
    keys("-x alt x x");
    write_one(key_record(0, 0xD83D, 1));
    write_one(key_record(0, 0xD83D, 1));
    write_one(key_record(0, 0xDE00, 1));
    write_one(key_record(0x100, 0xDE00, 1));
    assert_text("😀😀");
    clack_listen(&kbd, false);
    keys("alt x x");
    assert_records("+58 2D FFFD 0");

    records_rig_init(4);
    clack_compose_init(&compose, &kbd);
    clack_compose_set(&compose, &config);
    keys("alt");
    clack_flush(&kbd);
    keys("+shift -shift +x");
    clack_feed_key(&kbd, CLACK_KEY_X, true);
    assert_text("");
    assert_int_equal(rig.counters.dropped_keys, 1);
}

TEST(written_modifiers_and_releases_type_nothing)
{
    struct clack_record num_lock = key_record(0x45, 0, 1);
    num_lock.event.key.control_state = CLACK_ENHANCED_KEY;
    write_one(num_lock);
    write_one(key_record(0x1D, 'x', 1));
    write_one(mouse_record(0, 0, 0));
    assert_events("+45 +1D");
}

TEST(a_bad_mode_is_refused_and_extended_bits_change_together)
{
    assert_int_equal(clack_records_mode(&records), 0x17);
    assert_int_equal(clack_records_set_mode(&records, 0x400), CLACK_INVALID);
    assert_int_equal(clack_records_set_mode(&records, CLACK_MODE_ECHO), CLACK_INVALID);
    assert_int_equal(clack_records_mode(&records), 0x17);
    clack_records_set_mode(&records, 0x161);
    clack_records_set_mode(&records, 0x008);
    assert_int_equal(clack_records_mode(&records), 0x1E8);
    clack_records_set_mode(&records, 0x080);
    assert_int_equal(clack_records_mode(&records), 0x080);
}

TEST(size_records_need_window_mode)
{
    const struct clack_coord size = {80, 50};
    records_rig_init(1);
    assert_ok(clack_records_resized(&records, size));
    clack_records_set_mode(&records, CLACK_MODE_WINDOW);
    assert_ok(clack_records_resized(&records, size));
    assert_int_equal(clack_records_resized(&records, size), CLACK_FULL);
    assert_records("t4");
    clack_listen(&kbd, false);
    assert_ok(clack_records_resized(&records, size));
    assert_records("");
}

TEST(switching_buffers_keeps_only_the_keys)
{
    keys("+a");
    write_one(mouse_record(1, 0, 0));
    write_one(key_record(0x30, 'b', 3));
    write_one((struct clack_record){.type = CLACK_RECORD_FOCUS});
    clack_records_keep_keys(&records);
    assert_records("+41 1E 61 0, +41 30 62 0 x3");
}

TEST(in_line_mode_pause_and_ctrl_s_suspend_output)
{
    keys("pause shift a b ctrl-s c d");
    assert_int_equal(rig.notices[CLACK_NOTICE_PAUSE], 2);
    assert_text("bd");
    rig.host.notify = NULL;
    keys("ctrl-s");
    clack_records_set_mode(&records, 0);
    keys("ctrl-s");
    assert_text("\023\023");
}

static bool note_call(void *context, enum clack_signal signal)
{
    const char *name = context;
    assert_false(rig.locked);
    sprintf(strchr(calls, '\0'), "%c%d", name[0], signal);
    return name[1] == '!';
}

TEST(handlers_run_for_the_reader_newest_first)
{
    struct clack_handler handlers[] = {{note_call, "a!", NULL},
                                       {note_call, "b!", NULL},
                                       {note_call, "c", NULL},
                                       {NULL, NULL, NULL}};
    for (int i = 0; i < 3; i++)
        assert_ok(clack_records_set_handler(&records, &handlers[i], true));
    assert_int_equal(clack_records_set_handler(&records, &handlers[0], true), CLACK_INVALID);
    assert_int_equal(clack_records_set_handler(&records, &handlers[3], true), CLACK_INVALID);
    keys("+ctrl +c");
    assert_string_equal(calls, "");
    assert_records("+11 1D 0 8");
    assert_string_equal(calls, "c0b0");

    assert_ok(clack_records_set_handler(&records, &handlers[1], false));
    assert_int_equal(clack_records_set_handler(&records, &handlers[1], false), CLACK_INVALID);
    assert_ok(clack_records_signal(&records, CLACK_SIGNAL_BREAK));
    assert_int_equal(clack_records_signal(&records, (enum clack_signal)2), CLACK_INVALID);
    assert_string_equal(calls, "c0b0c1a1");
    assert_int_equal(rig.notices[CLACK_NOTICE_TERMINATE], 0);
}

TEST(ctrl_c_can_be_ignored_or_a_key_but_break_cannot)
{
    clack_records_set_handler(&records, NULL, true);
    keys("ctrl-c");
    assert_false(clack_records_dispatch(&records));
    keys("ctrl-alt-c ctrl-alt-pause");
    write_one(key_record(0x2E, 3, 1));
    clack_records_set_mode(&records, 0);
    keys("ctrl-c");
    assert_false(clack_records_dispatch(&records));
    assert_text("\003\003");
    keys("a +ctrl +pause");
    assert_true(clack_records_dispatch(&records));
    assert_records("");
    assert_int_equal(rig.notices[CLACK_NOTICE_TERMINATE], 1);
}

/* Stands in for an interrupt that comes while the reader has the queue open. */
TEST(the_feeder_does_not_wait_for_a_read_in_progress)
{
    keys("+a");
    kbd.queue.claimed = 1;
    wait_ms(500);
    kbd.queue.claimed = 0;
    assert_records("+41 1E 61 0, +41 1E 61 0");

    clack_listen(&kbd, false);
    keys("b");
    kbd.queue.claimed = 1;
    keys("ctrl-pause c");
    kbd.queue.claimed = 0;
    assert_text("c");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(records_have_win32s_layout, set_up),
        cmocka_unit_test_setup(keys_have_their_virtual_key_scan_code_character_and_state, set_up),
        cmocka_unit_test_setup(records_are_a_view_of_the_one_queue, set_up),
        cmocka_unit_test_setup(read_waits_for_one_and_peek_never_does, set_up),
        cmocka_unit_test_setup(a_write_is_whole_or_refused, set_up),
        cmocka_unit_test_setup(only_single_writes_merge_and_counts_saturate, set_up),
        cmocka_unit_test_setup(mouse_moves_merge_by_position_alone, set_up),
        cmocka_unit_test_setup(repeats_merge_and_character_reads_split_them, set_up),
        cmocka_unit_test_setup(a_character_beyond_16_bits_is_two_records, set_up),
        cmocka_unit_test_setup(written_modifiers_and_releases_type_nothing, set_up),
        cmocka_unit_test_setup(a_bad_mode_is_refused_and_extended_bits_change_together, set_up),
        cmocka_unit_test_setup(size_records_need_window_mode, set_up),
        cmocka_unit_test_setup(switching_buffers_keeps_only_the_keys, set_up),
        cmocka_unit_test_setup(in_line_mode_pause_and_ctrl_s_suspend_output, set_up),
        cmocka_unit_test_setup(handlers_run_for_the_reader_newest_first, set_up),
        cmocka_unit_test_setup(ctrl_c_can_be_ignored_or_a_key_but_break_cannot, set_up),
        cmocka_unit_test_setup(the_feeder_does_not_wait_for_a_read_in_progress, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
