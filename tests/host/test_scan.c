/* Bytes and USB reports in, key events out. */
#include "../support/rig.h"

static int set_up(void **state)
{
    rig_setup(state);
    clack_listen(&kbd, true);
    return 0;
}

TEST(the_three_sets_give_the_same_events)
{
    static const struct {
        const char *in_set[3], *events;
    } rows[] = {
        {{"1E 9E", "1C F0 1C", "1C F0 1C"}, "+1E -1E"},
        {{"01 81", "76 F0 76", "08 F0 08"}, "+01 -01"},
        {{"41 C1", "83 F0 83", "37 F0 37"}, "+41 -41"},
        {{"E0 1D E0 9D", "E0 14 E0 F0 14", "58 F0 58"}, "+9D -9D"},
        {{"E1 1D 45 E1 9D C5", "E1 14 77 E1 F0 14 F0 77", "62 F0 62"}, "+C5 -C5"},
        {{"E0 2A E0 37 E0 B7 E0 AA", "E0 12 E0 7C E0 F0 7C E0 F0 12", "57 F0 57"}, "+B7 -B7"},
        {{"38 54 D4 B8", "11 84 F0 84 F0 11", "19 57 F0 57 F0 19"}, "+38 +54 -54 -38"},
        {{"38 54 B8 E0 B7", "11 84 F0 11 E0 F0 7C", "19 57 F0 19 F0 57"}, "+38 +54 -38 -54"},
        {{"E0 37 38 D4 B8", "E0 7C 11 F0 84 F0 11", "57 19 F0 57 F0 19"}, "+B7 +38 -B7 -38"},
        {{"1D E0 46 E0 C6 9D", "14 E0 7E E0 F0 7E F0 14", "11 62 F0 62 F0 11"}, "+C6 -C6 -1D"},
        {{"E0 2A E0 52 E0 D2 E0 AA", "E0 12 E0 70 E0 F0 70 E0 F0 12", "67 F0 67"}, "+D2 -D2"},
        {{"36 E0 B6 E0 52 E0 D2 E0 36 B6", "59 E0 F0 59 E0 70 E0 F0 70 E0 59 F0 59",
          "59 67 F0 67 F0 59"},
         "+36 +D2 -D2 -36"},
        {{"F1 F2", "F1 F2", "F1 F2"}, "+71 -71 +72 -72"},
        {{"E0 30 E0 B0", "E0 32 E0 F0 32", "95 F0 95"}, "+B0 -B0"},
        {{"7D FD 7E FE", "6A F0 6A 6D F0 6D", "5D F0 5D 7B F0 7B"}, "+7D -7D +7E -7E"},
    };
    for (unsigned set = 1; set <= 3; set++) {
        assert_ok(clack_set_scan_set(&kbd, set));
        for (size_t i = 0; i < COUNT(rows); i++) {
            feed(rows[i].in_set[set - 1]);
            assert_events(rows[i].events);
        }
    }
    assert_int_equal(clack_set_scan_set(&kbd, 0), CLACK_INVALID);
    assert_int_equal(clack_set_scan_set(&kbd, 4), CLACK_INVALID);
}

/* The codes are those that Linux's atkbd knows. */
TEST(set_3_has_its_own_codes_outside_the_main_block)
{
    static const struct {
        const char *in_set_3, *keys;
    } rows[] = {
        {"07 0F 17 1F 27 2F 37 3F 47 4F 56 5E", "3B 3C 3D 3E 3F 40 41 42 43 44 57 58"}, /* F keys */
        {"67 6E 6F 64 65 6D 63 61 60 6A", "D2 C7 C9 D3 CF D1 C8 CB D0 CD"}, /* grey keys */
        {"77 7E 84 7C 79 76 5F 14", "B5 37 4A 4E 9C 45 46 3A"}, /* the keypad, and the locks */
        {"13 5C 53 39 8B 8C 8D", "56 2B 2B B8 DB DC DD"},       /* around the letters */
        {"85 86 87 93 94 98 9C 9D A3", "7B 79 70 99 90 A4 A0 AE A1"}, /* Japanese and media keys */
    };
    assert_ok(clack_set_scan_set(&kbd, 3));
    for (size_t i = 0; i < COUNT(rows); i++) {
        for (size_t at = 0; at < strlen(rows[i].keys); at += 3) {
            char text[16];
            snprintf(text, sizeof text, "%.2s F0 %.2s", rows[i].in_set_3 + at,
                     rows[i].in_set_3 + at);
            feed(text);
            snprintf(text, sizeof text, "+%.2s -%.2s", rows[i].keys + at, rows[i].keys + at);
            assert_events(text);
        }
    }
}

TEST(a_korean_key_from_an_emulator_is_pressed_once)
{
    feed("72 F2");
    assert_events("+72 -72");
}

TEST(stray_releases_and_unknown_codes_are_ignored)
{
    feed("9E E0 C8 AA");
    clack_feed_key(&kbd, CLACK_KEY_NONE, true);
    clack_set_scan_set(&kbd, 2);
    feed("E0 C0 80 1C F0 1C");
    clack_set_scan_set(&kbd, 3);
    feed("C0 F0 C0");
    assert_events("+1E -1E");
}

TEST(a_broken_pause_sequence_spoils_only_itself)
{
    feed("E1 1E 9E E1 1D 30 B0");
    assert_events("+1E -1E +30 -30");
    assert_int_equal(clack_modifiers(&kbd), 0);
}

TEST(an_overrun_releases_every_key)
{
    feed("2A 1E E0 48 E0 FF 30 B0");
    assert_events("+2A +1E +C8 -1E -2A -C8 +30 -30");
    clack_listen(&kbd, false);
    feed("3A BA 1D 38 54 00");
    assert_int_equal(held_keys(), 0);
    assert_int_equal(clack_modifiers(&kbd), CLACK_MOD_CAPS_LOCK);
    assert_int_equal(rig.notices[CLACK_NOTICE_SYSRQ_UP], 1);
    assert_int_equal(rig.counters.overruns, 2);
}

static int caps_as_ctrl_and_no_q(void *context, uint8_t byte)
{
    (void)context;
    return (byte & 0x7F) == 0x10 ? CLACK_NONE : (byte & 0x7F) == 0x3A ? byte - 0x3A + 0x1D : byte;
}

TEST(the_filter_changes_and_drops_bytes)
{
    rig.host.filter = caps_as_ctrl_and_no_q;
    keys("q caps_lock-c");
    assert_text("\003");
}

static void report(struct clack_hid *hid, const char *bytes)
{
    clack_feed_hid(&kbd, hid, (const uint8_t *)bytes);
}

TEST(a_usb_report_can_hold_a_whole_chord)
{
    struct clack_hid hid = {{0}};
    report(&hid, "\x02\0\x04\0\0\0\0\0");
    report(&hid, "\x10\0\x04\x52\0\0\0\0");
    report(&hid, "\x00\0\x52\xF0\0\0\0\0");
    report(&hid, "\0\0\0\0\0\0\0\0");
    assert_events("+2A +1E -2A +9D +C8 -1E -9D -C8");
}

TEST(a_usb_rollover_keeps_the_keys_as_they_were)
{
    struct clack_hid hid = {{0}};
    report(&hid, "\0\0\x04\0\0\0\0\0");
    report(&hid, "\x01\0\1\1\1\1\1\1");
    report(&hid, "\x01\0\x04\0\0\0\0\0");
    assert_events("+1E +1D");
}

TEST(usb_usages_type_what_the_usage_table_says)
{
    struct clack_hid hid = {{0}};
    keys("num_lock");
    clack_listen(&kbd, false);
    for (uint8_t usage = 0x04; usage <= 0x67; usage++) {
        clack_feed_hid(&kbd, &hid, (const uint8_t[8]){0, 0, usage});
        if (usage == 0x39)
            assert_text("abcdefghijklmnopqrstuvwxyz1234567890\r\033\b\t -=[]\\\\;'`,./");
        if (usage == 0x53) {
            assert_int_equal(clack_leds(&kbd), 2 | 4);
            clack_set_locks(&kbd, CLACK_MOD_NUM_LOCK);
        }
    }
    assert_text("/*-+\r1234567890.\\=");
    assert_int_equal(clack_leds(&kbd), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_three_sets_give_the_same_events, set_up),
        cmocka_unit_test_setup(set_3_has_its_own_codes_outside_the_main_block, set_up),
        cmocka_unit_test_setup(a_korean_key_from_an_emulator_is_pressed_once, set_up),
        cmocka_unit_test_setup(stray_releases_and_unknown_codes_are_ignored, set_up),
        cmocka_unit_test_setup(a_broken_pause_sequence_spoils_only_itself, set_up),
        cmocka_unit_test_setup(an_overrun_releases_every_key, set_up),
        cmocka_unit_test_setup(the_filter_changes_and_drops_bytes, set_up),
        cmocka_unit_test_setup(a_usb_report_can_hold_a_whole_chord, set_up),
        cmocka_unit_test_setup(a_usb_rollover_keeps_the_keys_as_they_were, set_up),
        cmocka_unit_test_setup(usb_usages_type_what_the_usage_table_says, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
