/* Repeat, on a simulated clock. */
#include "../support/rig.h"

/* Holds a key while a reader keeps up, and notes when each repeat comes. */
static size_t hold(const char *key, unsigned milliseconds, unsigned tick_ms, unsigned *times)
{
    size_t count = 0;
    clack_tick(&kbd, tick_ms);
    clack_feed_key(&kbd, key_named(key), true);
    clack_flush(&kbd);
    for (unsigned now = tick_ms; now <= milliseconds; now += tick_ms) {
        clack_tick(&kbd, tick_ms);
        for (struct clack_event event; clack_read_event(&kbd, &event); count++) {
            assert_int_equal(event.flags, CLACK_EVENT_REPEAT);
            if (times)
                times[count] = now;
        }
    }
    clack_feed_key(&kbd, key_named(key), false);
    return count;
}

/* Which of the keyboard's own first repeats come through, as a string of . and x. */
static const char *keyboard_repeats(unsigned count)
{
    static char pattern[1024];
    keys("+a");
    assert_text("a");
    for (unsigned i = 0; i < count; i++) {
        keys("+a");
        pattern[i] = read_text()[0] ? 'x' : '.';
    }
    pattern[count] = '\0';
    keys("-a");
    return pattern;
}

TEST(the_default_is_500_ms_then_10_9_a_second)
{
    unsigned times[200];
    assert_int_equal(hold("a", 10500, 1, times), 1 + 109);
    assert_int_equal(times[0], 500);
    assert_int_equal(times[1], 592);
    wait_ms(2000);
    assert_text("");
}

TEST(every_at_rate_and_delay_is_kept_at_a_100_hz_tick)
{
    static const unsigned tenths[32] = {300, 267, 240, 218, 200, 185, 171, 160, 150, 133, 120,
                                        109, 100, 92,  86,  80,  75,  67,  60,  55,  50,  46,
                                        43,  40,  37,  33,  30,  27,  25,  23,  21,  20};
    unsigned times[400];
    for (unsigned rate = 0; rate < 32; rate++) {
        unsigned delay_ms = (rate % 4 + 1) * 250;
        int16(0x0305, (rate % 4) << 8 | rate, 0);
        assert_int_equal(int16(0x0306, 0, 0).bx, (rate % 4) << 8 | rate);
        assert_in_range(hold("a", delay_ms + 10000, 10, times), tenths[rate], tenths[rate] + 1);
        assert_int_equal(times[0], delay_ms);
    }
}

TEST(the_pcjr_modes_filter_the_keyboards_repeats)
{
    static const char *const patterns[] = {"xxxxxxxxxxxxxxxxxxxx", "...............xxxxx",
                                           "x.x.x.x.x.x.x.x.x.x.", "...............x.x.x",
                                           "...................."};
    for (unsigned mode = 0; mode <= 4; mode++) {
        int16(0x0300 | mode, 0, 0);
        assert_string_equal(keyboard_repeats(20), patterns[mode]);
    }
    int16(0x0302, 0, 0);
    assert_null(strstr(keyboard_repeats(600), "xx"));
    assert_null(strstr(keyboard_repeats(600), ".."));
}

TEST(the_pcjr_modes_filter_the_ticks_repeats)
{
    /* At 10 a second after 500 ms, repeat n is due at 400 + 100 n. */
    static const unsigned first[][2] = {{500, 600}, {2000, 2100}, {500, 700}, {2000, 2200}};
    unsigned times[40];
    int16(0x0305, 0x010C, 0);
    for (unsigned mode = 0; mode < 4; mode++) {
        int16(0x0300 | mode, 0, 0);
        hold("a", 3000, 10, times);
        assert_memory_equal(times, first[mode], sizeof first[mode]);
    }
    int16(0x0304, 0, 0);
    assert_int_equal(hold("a", 3000, 10, NULL), 0);
}

TEST(with_a_tick_the_keyboards_own_repeats_are_dropped)
{
    wait_ms(1);
    assert_string_equal(keyboard_repeats(3), "...");
}

TEST(repeats_do_not_pile_up)
{
    keys("+a");
    wait_ms(5000);
    assert_text("a");
    clack_tick(&kbd, 4000000000u);
    clack_tick(&kbd, 3000);
    assert_text("a");
}

TEST(only_keys_that_type_repeat)
{
    static const char *const never[] = {"shift", "ctrl_r", "caps_lock",
                                        "pause", "print",  "volumeup"};
    static const char *const always[] = {"f1", "up",  "kp_enter", "kp_divide",
                                         "ro", "yen", "kp_comma"};
    for (size_t i = 0; i < COUNT(never); i++) {
        assert_int_equal(hold(never[i], 1000, 10, NULL), 0);
        clack_release_all(&kbd);
    }
    for (size_t i = 0; i < COUNT(always); i++)
        assert_int_equal(hold(always[i], 1000, 10, NULL), 6);
}

TEST(only_the_last_key_repeats)
{
    keys("+shift +a +b -a -shift");
    assert_text("AB");
    wait_ms(500);
    assert_text("b");
    keys("c");
    assert_text("c");
    wait_ms(1000);
    assert_text("");
}

TEST(a_key_that_sends_no_release_still_works)
{
    wait_ms(1);
    keys("+volumeup");
    assert_events("+B0");
    keys("+volumeup a +volumeup");
    assert_events("+B0 +1E +B0");
}

/* A keyboard's own repeats, for so long. Returns how many keystrokes a reader got meanwhile. */
static unsigned keyboard_holds(const char *make, unsigned milliseconds, unsigned delay_ms,
                               unsigned period_ms)
{
    unsigned count = 0;
    for (unsigned now = 0; now < milliseconds; now++) {
        if (now == 0 || (now >= delay_ms && (now - delay_ms) % period_ms == 0))
            keys(make);
        wait_ms(1);
        for (struct clack_event event; clack_read_event(&kbd, &event);)
            count++;
    }
    return count;
}

TEST(the_tick_keeps_its_own_rate_on_a_keyboard_that_repeats)
{
    clack_set_typing(&kbd, &(struct clack_typing){600, 100, CLACK_REPEAT_NORMAL, false});
    for (int round = 0; round < 3; round++) {
        assert_int_equal(keyboard_holds("+a", 2650, 500, 100), 1 + 21);
        keys("-a");
    }
}

TEST(silence_ends_the_repeat_but_releases_nothing)
{
    keys("+shift");
    keyboard_holds("+a", 2000, 500, 92);
    /* One more may come before the silence is sure. */
    assert_in_range(keyboard_holds("", 200, 500, 92), 0, 2);
    assert_int_equal(keyboard_holds("", 5000, 500, 92), 0);
    assert_int_equal(held_keys(), 2);
    keys("+a");
    assert_text("A");
}

TEST(a_key_with_no_release_types_once_for_each_press)
{
    static const unsigned gaps[] = {150, 300, 450, 600, 1000, 3000};
    keyboard_holds("+a", 1000, 500, 92);
    keys("-a");
    for (size_t i = 0; i < COUNT(gaps); i++) {
        assert_int_equal(keyboard_holds("+pgdn", 5 * gaps[i], gaps[i], gaps[i]), 5);
        assert_int_equal(keyboard_holds("", 3000, 500, 92), 0);
    }
}

struct repeats {
    unsigned count, first_ms;
};

/* Holds a key for 3 s on a keyboard that repeats at its own rate, whatever it was told. */
static struct repeats hold_on_a_stubborn_keyboard(const char *key, unsigned delay_ms,
                                                  unsigned period_ms, unsigned tick_ms)
{
    struct repeats seen = {0, 0};
    char press[32];
    sprintf(press, "+%s", key);
    keys(press);
    clack_flush(&kbd);
    for (unsigned now = 1; now <= 3000; now++) {
        if (now % tick_ms == 0)
            clack_tick(&kbd, tick_ms);
        if (now >= delay_ms && (now - delay_ms) % period_ms == 0)
            keys(press);
        for (struct clack_event event; clack_read_event(&kbd, &event); seen.count++)
            seen.first_ms = seen.count == 0 ? now : seen.first_ms;
    }
    press[0] = '-';
    keys(press);
    return seen;
}

/* A letter obeys from its first hold, and any other key once it has been seen to come up. */
TEST(with_a_tick_the_settings_rule_whatever_the_keyboards_own_rate)
{
    static const unsigned own_rates[][2] = {
        {250, 33}, {500, 33}, {500, 92}, {660, 40}, {1000, 500}};
    static const char *const held[] = {"a", "backspace", "kp_4", "left", "f5", "volumeup"};
    static const struct {
        struct clack_typing typing;
        struct repeats expected;
    } settings[] = {{{1000, 33, CLACK_REPEAT_NORMAL, false}, {61, 1000}},
                    {{250, 33, CLACK_REPEAT_NORMAL, false}, {84, 250}},
                    {{500, 500, CLACK_REPEAT_NORMAL, false}, {6, 500}},
                    {{1000, 33, CLACK_REPEAT_OFF, false}, {0, 0}},
                    {{0, 33, CLACK_REPEAT_NORMAL, false}, {0, 0}}};
    for (size_t i = 0; i < COUNT(own_rates) * COUNT(held) * COUNT(settings); i++) {
        const unsigned *own = own_rates[i % COUNT(own_rates)];
        size_t key = i / COUNT(own_rates) % COUNT(held);
        size_t setting = i / COUNT(own_rates) / COUNT(held);
        rig_init(RIG_QUEUE);
        wait_ms(1);
        assert_ok(clack_set_typing(&kbd, &settings[setting].typing));
        for (int round = 0; round < 3; round++) {
            struct repeats seen = hold_on_a_stubborn_keyboard(held[key], own[0], own[1], 1);
            if (round > 0 || key < 3)
                assert_memory_equal(&seen, &settings[setting].expected, sizeof seen);
        }
    }
}

/* Its first repeat cannot be told from a second press of a key with no release. */
TEST(the_first_hold_of_a_cursor_key_types_one_key_more_at_most)
{
    wait_ms(1);
    hold_on_a_stubborn_keyboard("a", 250, 33, 1);
    clack_set_typing(&kbd, &(struct clack_typing){1000, 500, CLACK_REPEAT_NORMAL, false});
    assert_int_equal(hold_on_a_stubborn_keyboard("delete", 250, 33, 1).count, 1 + 5);
    clack_set_typing(&kbd, &(struct clack_typing){500, 100, CLACK_REPEAT_NORMAL, false});
    assert_in_range(hold_on_a_stubborn_keyboard("left", 500, 100, 1).count, 25, 26);
    int16(0x0304, 0, 0);
    assert_int_equal(hold_on_a_stubborn_keyboard("f5", 250, 33, 1).count, 1);
}

TEST(a_desktop_that_goes_on_repeating_after_a_modifier_makes_no_new_press)
{
    int16(0x0304, 0, 0);
    assert_int_equal(keyboard_holds("+a", 1000, 250, 33), 1);
    keys("+shift");
    assert_int_equal(keyboard_holds("+a", 1000, 33, 33), 0);
    keys("-shift -a");

    int16(0x0305, 0x0300, 0);
    int16(0x0300, 0, 0);
    keys("+b +ctrl -ctrl");
    assert_text("b");
    assert_int_equal(keyboard_holds("+b", 990, 33, 33), 0);
    assert_int_equal(keyboard_holds("+b", 20, 33, 33), 1);
}

TEST(a_modifier_makes_no_new_press_in_the_first_hold_of_a_function_key)
{
    int16(0x0304, 0, 0);
    assert_int_equal(keyboard_holds("+f8", 1000, 660, 40), 2);
    for (int tap = 0; tap < 3; tap++) {
        keys("+shift");
        assert_int_equal(keyboard_holds("+f8", 200, 40, 40), 0);
        keys("-shift");
        assert_int_equal(keyboard_holds("+f8", 200, 40, 40), 0);
    }
    /* If it has no release, a quick chord after the hold is a press. */
    wait_ms(300);
    keys("+ctrl +f8");
    assert_words("6500");
}

TEST(a_coarse_tick_does_not_mistake_the_keyboards_gaps_for_silence)
{
    wait_ms(1);
    clack_set_typing(&kbd, &(struct clack_typing){500, 100, CLACK_REPEAT_NORMAL, false});
    assert_int_equal(hold_on_a_stubborn_keyboard("a", 250, 33, 50).count, 26);
}

TEST(a_doubled_press_stops_no_repeats)
{
    wait_ms(1);
    keys("+shift +shift -shift +b +b");
    assert_int_equal(keyboard_holds("", 1000, 500, 92), 1 + 6);
    keys("-b");
    assert_int_equal(keyboard_holds("+a", 1000, 5000, 92), 1 + 6);
    keys("-a");
    assert_int_equal(keyboard_holds("+left", 1000, 5000, 92), 1 + 6);
}

TEST(keys_with_no_release_work_whatever_the_repeat_settings)
{
    keyboard_holds("+a", 1000, 500, 92);
    keys("-a");
    int16(0x0304, 0, 0);
    assert_int_equal(keyboard_holds("+pgdn", 2500, 500, 500), 5);
    assert_int_equal(keyboard_holds("+volumeup", 2500, 500, 500), 5);
}

TEST(a_second_press_of_a_key_with_no_release_ends_the_ticks_repeats)
{
    assert_int_equal(keyboard_holds("+pgdn", 2000, 5000, 92), 1 + 17);
    assert_int_equal(keyboard_holds("+pgdn", 3000, 5000, 92), 0);
    assert_int_equal(keyboard_holds("+pgdn", 3000, 5000, 92), 1);
}

TEST(a_key_with_no_release_types_again_after_a_hold)
{
    keyboard_holds("+a", 1000, 500, 92);
    keys("-a");
    keyboard_holds("+volumeup", 900, 500, 92);
    /* The tick needs two of the keyboard's gaps to be sure of the silence. */
    assert_in_range(keyboard_holds("", 500, 500, 92), 0, 3);
    assert_int_equal(keyboard_holds("+volumeup", 400, 500, 92), 1);
}

TEST(a_key_with_no_release_types_again_after_a_hold_on_another_keyboard)
{
    keyboard_holds("+a", 1000, 500, 92);
    keys("-a");
    keyboard_holds("+pgdn", 300, 500, 92);
    hold("a", 700, 1, NULL);
    assert_int_equal(keyboard_holds("+pgdn", 2400, 400, 400), 6);
}

TEST(a_key_with_no_release_repeats_again_after_a_change_of_layout)
{
    keyboard_holds("+a", 1000, 500, 92);
    keys("-a");
    keyboard_holds("+volumeup", 300, 500, 92);
    assert_ok(clack_set_layout(&kbd, layout_named("us")));
    assert_in_range(keyboard_holds("+volumeup", 1100, 500, 92), 1 + 6, 1 + 8);
}

TEST(with_repeat_off_the_first_key_with_no_release_loses_no_press)
{
    int16(0x0304, 0, 0);
    assert_int_equal(keyboard_holds("+pgdn", 2800, 700, 700), 4);
}

TEST(the_keypads_left_never_repeats_as_4_on_a_desktop)
{
    keyboard_holds("+kp_4", 600, 250, 33);
    keys("+shift");
    assert_int_equal(keyboard_holds("+kp_4", 1000, 33, 33), 0);
    keys("+shift_r");
    assert_int_equal(keyboard_holds("+kp_4", 1000, 33, 33), 0);
}

TEST(the_tick_and_the_keyboard_do_not_both_give_a_first_repeat)
{
    assert_int_equal(keyboard_holds("+delete", 560, 500, 92), 2);
}

TEST(the_first_hold_of_insert_toggles_it_once)
{
    keyboard_holds("+a", 1000, 500, 92);
    keyboard_holds("+insert", 1000, 500, 92);
    assert_true(clack_modifiers(&kbd) & CLACK_MOD_INSERT);
}

TEST(times_in_milliseconds_find_the_nearest_at_rate)
{
    struct clack_typing typing = {100, 20, CLACK_REPEAT_NORMAL, false};
    assert_ok(clack_set_typing(&kbd, &typing));
    assert_int_equal(hold("a", 1100, 10, NULL), 51);
    assert_int_equal(int16(0x0306, 0, 0).bx, 0x0000);
    assert_ok(clack_set_typing(&kbd, &(struct clack_typing){700, 101, CLACK_REPEAT_HALF, true}));
    assert_int_equal(int16(0x0306, 0, 0).bx, 0x020C);
    assert_ok(clack_set_typing(&kbd, &(struct clack_typing){9000, 9000, CLACK_REPEAT_HALF, true}));
    assert_int_equal(int16(0x0306, 0, 0).bx, 0x031F);

    static const struct clack_typing bad[] = {{10001, 1, 0, 0}, {1, 10001, 0, 0}, {1, 1, 5, 0}};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_int_equal(clack_set_typing(&kbd, &bad[i]), CLACK_INVALID);
    clack_get_typing(&kbd, &typing);
    assert_true(typing.delay_ms == 9000 && typing.period_ms == 9000 &&
                typing.mode == CLACK_REPEAT_HALF && typing.click);
}

TEST(zero_times_give_no_repeat_or_a_single_one)
{
    clack_set_typing(&kbd, &(struct clack_typing){0, 80, CLACK_REPEAT_NORMAL, false});
    assert_int_equal(hold("a", 3000, 10, NULL), 0);
    clack_set_typing(&kbd, &(struct clack_typing){320, 0, CLACK_REPEAT_NORMAL, false});
    assert_int_equal(hold("a", 3000, 10, NULL), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_default_is_500_ms_then_10_9_a_second),
        CASE(every_at_rate_and_delay_is_kept_at_a_100_hz_tick),
        CASE(the_pcjr_modes_filter_the_keyboards_repeats),
        CASE(the_pcjr_modes_filter_the_ticks_repeats),
        CASE(with_a_tick_the_keyboards_own_repeats_are_dropped),
        CASE(repeats_do_not_pile_up),
        CASE(only_keys_that_type_repeat),
        CASE(only_the_last_key_repeats),
        CASE(a_key_that_sends_no_release_still_works),
        CASE(the_tick_keeps_its_own_rate_on_a_keyboard_that_repeats),
        CASE(silence_ends_the_repeat_but_releases_nothing),
        CASE(a_key_with_no_release_types_once_for_each_press),
        CASE(with_a_tick_the_settings_rule_whatever_the_keyboards_own_rate),
        CASE(the_first_hold_of_a_cursor_key_types_one_key_more_at_most),
        CASE(a_desktop_that_goes_on_repeating_after_a_modifier_makes_no_new_press),
        CASE(a_modifier_makes_no_new_press_in_the_first_hold_of_a_function_key),
        CASE(a_coarse_tick_does_not_mistake_the_keyboards_gaps_for_silence),
        CASE(a_doubled_press_stops_no_repeats),
        CASE(keys_with_no_release_work_whatever_the_repeat_settings),
        CASE(a_second_press_of_a_key_with_no_release_ends_the_ticks_repeats),
        CASE(a_key_with_no_release_types_again_after_a_hold),
        CASE(a_key_with_no_release_types_again_after_a_hold_on_another_keyboard),
        CASE(a_key_with_no_release_repeats_again_after_a_change_of_layout),
        CASE(with_repeat_off_the_first_key_with_no_release_loses_no_press),
        CASE(the_keypads_left_never_repeats_as_4_on_a_desktop),
        CASE(the_tick_and_the_keyboard_do_not_both_give_a_first_repeat),
        CASE(the_first_hold_of_insert_toggles_it_once),
        CASE(times_in_milliseconds_find_the_nearest_at_rate),
        CASE(zero_times_give_no_repeat_or_a_single_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
