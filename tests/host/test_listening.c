/* Listening adds events for those who asked, and changes nothing for the other readers. */
#include "../support/records_rig.h"

static struct clack_compose compose;
static struct clack_terminal terminal;

static int next_terminal_byte(void *context)
{
    return clack_terminal_read(context, &kbd);
}

#define assert_terminal(expected)                                                                  \
    assert_string_equal(read_bytes(next_terminal_byte, &terminal), expected)

/* Way 0 does not listen, way 1 does, and way 2 has records as well. */
static void begin(unsigned way, const char *layout)
{
    if (way == 2)
        records_rig_init(RIG_QUEUE);
    else
        rig_init(RIG_QUEUE);
    clack_listen(&kbd, way > 0);
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_set_layout(&kbd, layout_named(layout)));
}

TEST(a_character_beyond_16_bits_keeps_its_modifiers_and_its_click)
{
    for (unsigned way = 0; way < 3; way++) {
        begin(way, "fr(bepo_afnor)");
        int16(0x0401, 0, 0);
        keys("shift-alt_r-backslash");
        assert_terminal("F0 9F 84 AF");
        assert_int_equal(rig.clicks, 1);
    }
}

TEST(repeats_are_not_lost_behind_events_that_type_nothing)
{
    for (unsigned way = 0; way < 3; way++) {
        begin(way, "us");
        keys("alt +left");
        wait_ms(1000);
        assert_words("4BE0");
    }
}

TEST(repeats_do_not_pile_up)
{
    for (unsigned way = 0; way < 3; way++) {
        begin(way, "us");
        keys("+shift +a");
        wait_ms(1000);
        keys("-shift");
        wait_ms(10000);
        assert_text("A");
        keys("-a +alt +kp_6");
        wait_ms(10000);
        keys("-kp_6 kp_5 -alt");
        assert_text("A");
        assert_int_equal(rig.counters.dropped_keys, 0);
    }
}

TEST(a_repeat_that_only_records_see_leaves_compose_alone)
{
    for (unsigned way = 0; way < 3; way++) {
        begin(way, "de");
        keys("x +grave_accent");
        wait_ms(520);
        keys("-grave_accent e");
        assert_text("xê");
    }
}

TEST(a_character_of_a_level_key_is_no_shortcut_in_a_record)
{
    begin(2, "de(neo)");
    keys("+caps_lock");
    clack_flush(&kbd);
    keys("+d");
    assert_records("+41 20 7B 0");
}

TEST(a_written_record_with_altgr_is_a_typed_character)
{
    const uint32_t altgr = CLACK_LEFT_CTRL_PRESSED | CLACK_RIGHT_ALT_PRESSED;
    struct clack_record at = {CLACK_RECORD_KEY, {.key = {true, 1, 'Q', 0x10, '@', altgr}}};
    begin(2, "de");
    assert_ok(clack_records_write(&records, &at, 1));
    assert_terminal("40");
}

TEST(a_composed_character_that_finds_no_room_is_counted_once)
{
    begin(1, "de");
    keys("grave_accent");
    while (int16(0x0500, 0, 0x1E61).ax % 256 == 0) {
    }
    keys("+e");
    assert_int_equal(rig.counters.dropped_keys, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_character_beyond_16_bits_keeps_its_modifiers_and_its_click),
        CASE(repeats_are_not_lost_behind_events_that_type_nothing),
        CASE(repeats_do_not_pile_up),
        CASE(a_repeat_that_only_records_see_leaves_compose_alone),
        CASE(a_character_of_a_level_key_is_no_shortcut_in_a_record),
        CASE(a_written_record_with_altgr_is_a_typed_character),
        CASE(a_composed_character_that_finds_no_room_is_counted_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
