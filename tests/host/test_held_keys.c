/* A key's job is decided once, and every way of coming up is the same release. */
#include "../support/records_rig.h"

#define ALL_LEVELS 0xFFFFFFFFu

static struct clack_compose compose;

static void use(const char *name)
{
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_set_layout(&kbd, layout_named(name)));
}

static void give_f1(const char *name, uint32_t job)
{
    static struct clack_layout_override override;
    static struct clack_layout layout;
    override = (struct clack_layout_override){(uint32_t)CLACK_KEY_F1 << 24 | job, ALL_LEVELS};
    layout = *layout_named(name);
    layout.overrides = &override;
    layout.override_count = 1;
    assert_ok(clack_set_layout(&kbd, &layout));
}

static void on_second_keyboard(const char *name, bool down)
{
    clack_feed_key(&kbd, key_named(name), down);
}

TEST(a_modifier_that_two_keyboards_held_leaves_nothing_behind)
{
    static const char *const names[] = {"shift", "shift_r", "caps_lock", "alt_r", "less", "ctrl"};
    use("de(neo)");
    for (size_t i = 0; i < COUNT(names); i++) {
        char press[16];
        sprintf(press, "+%s", names[i]);
        keys(press);
        unsigned held = clack_modifiers(&kbd);
        on_second_keyboard(names[i], true);
        press[0] = '-';
        keys(press);
        assert_int_equal(clack_modifiers(&kbd), held);
        on_second_keyboard(names[i], false);
        assert_int_equal(clack_modifiers(&kbd), 0);
    }
}

TEST(losing_alt_in_the_middle_of_a_number_types_nothing_and_typing_goes_on)
{
    for (unsigned way = 0; way < 6; way++) {
        rig_init(RIG_QUEUE);
        use("us");
        clack_listen(&kbd, way % 2);
        keys("+alt");
        on_second_keyboard("kp_6", true);
        on_second_keyboard("kp_6", false);
        if (way / 2 == 0)
            feed("FF");
        else if (way / 2 == 1)
            assert_ok(clack_set_scan_set(&kbd, 1));
        else
            clack_release_all(&kbd);
        keys("a b");
        assert_text("ab");
    }
}

TEST(a_held_key_never_turns_into_another)
{
    use("de(neo)");
    keys("+alt_r +s -alt_r");
    assert_words("4BE0");
    wait_ms(500);
    assert_words("4BE0");
    keys("+shift +s");
    wait_ms(500);
    assert_words("4BE0");
    keys("-s -shift");

    use("us");
    keys("num_lock +shift +kp_4 -shift");
    assert_words("4B00");
    wait_ms(1000);
    assert_words("");
    keys("-kp_4");

    keys("+a");
    assert_text("a");
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_A, CLACK_KEY_B));
    wait_ms(500);
    assert_text("a");
}

TEST(altgr_stays_altgr_through_a_change_of_layout)
{
    use("de");
    keys("+alt_r");
    use("us");
    keys("q -alt_r q");
    assert_text("qq");
}

TEST(a_new_press_gets_a_new_job_and_the_old_one_ends)
{
    clack_listen(&kbd, true);
    keys("+volumeup a");
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_VOLUME_UP, CLACK_KEY_B));
    keys("volumeup");
    assert_events("+B0 +1E -1E -B0 +30 -30");

    /* So does a press that is a guess, since the key has no release. */
    keys("+pgdn");
    wait_ms(300);
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_PAGE_DOWN, CLACK_KEY_END));
    keys("+pgdn");
    assert_events("+D1 -D1 +CF");
}

TEST(break_and_sysrq_move_with_their_keys)
{
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_MENU, CLACK_KEY_PAUSE));
    keys("ctrl-compose");
    assert_words("0000");
    give_f1("us", CLACK_ACTS_AS(CLACK_KEY_PRINT_SCREEN));
    keys("+alt +f1 -alt -f1");
    assert_true(rig.notices[CLACK_NOTICE_BREAK] == 1 && rig.notices[CLACK_NOTICE_PAUSE] == 0);
    assert_true(rig.notices[CLACK_NOTICE_SYSRQ_DOWN] == 1 &&
                rig.notices[CLACK_NOTICE_SYSRQ_UP] == 1);

    assert_ok(clack_remap_key(&kbd, CLACK_KEY_PAUSE, CLACK_KEY_C));
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_PRINT_SCREEN, CLACK_KEY_X));
    feed("1D E0 46 E0 C6 9D 38 54 D4 B8");
    assert_words("2E03 2D00");
}

TEST(a_disabled_key_makes_no_event_and_no_record)
{
    records_rig_init(RIG_QUEUE);
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_Q, CLACK_KEY_NONE));
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_LEFT_SHIFT, CLACK_KEY_NONE));
    give_f1("us", CLACK_ACTS_AS(CLACK_KEY_NONE));
    keys("q shift f1 +q");
    wait_ms(1000);
    clack_release_all(&kbd);
    assert_records("");
}

TEST(a_key_that_acts_as_a_character_key_types_what_that_key_types)
{
    give_f1("us", CLACK_ACTS_AS(CLACK_KEY_Q));
    keys("f1 shift-f1 ctrl-f1 alt-f1");
    assert_words("1071 1051 1011 1000");
    give_f1("fr", CLACK_ACTS_AS(CLACK_KEY_Q));
    keys("f1");
    give_f1("jp", CLACK_ACTS_AS(CLACK_KEY_RO));
    keys("shift-f1");
    assert_text("a_");
}

TEST(keys_that_never_come_up_cannot_crowd_out_a_modifier)
{
    keys("+shift");
    for (unsigned key = CLACK_KEY_F13; key <= 0xFF; key++) {
        if (key != CLACK_KEY_RIGHT_CTRL && key != CLACK_KEY_RIGHT_ALT && key != CLACK_KEY_PAUSE)
            clack_feed_key(&kbd, (uint8_t)key, true);
        clack_flush(&kbd);
    }
    keys("+a");
    assert_text("A");
    assert_int_equal(held_keys(), 128);
}

TEST(ctrl_with_the_japanese_backslash_keys_is_1c)
{
    use("jp");
    keys("ctrl-ro ctrl-yen");
    assert_text("\034\034");
}

TEST(a_key_with_no_release_can_do_any_job_again)
{
    static struct clack_hotkey hotkey;
    wait_ms(1);
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_VOLUME_UP, CLACK_KEY_CAPS_LOCK));
    keys("+volumeup a +volumeup a +volumeup");
    wait_ms(2000);
    keys("+volumeup a");
    assert_text("Aaa");

    assert_ok(clack_set_hotkey(&hotkey, &kbd, layout_named("us"), layout_named("de"),
                               CLACK_MOD_CTRL, CLACK_KEY_PAGE_DOWN));
    keys("+ctrl +pgdn -ctrl y +pgdn");
    assert_words("157A 51E0");
}

TEST(the_first_hold_of_a_lock_key_toggles_it_once)
{
    wait_ms(1);
    keys("+num_lock");
    wait_ms(1000);
    keys("+num_lock -num_lock");
    assert_int_equal(clack_modifiers(&kbd), CLACK_MOD_NUM_LOCK);
}

TEST(a_second_usb_keyboard_can_press_a_lock_that_the_first_holds)
{
    static const uint8_t caps_lock[8] = {0, 0, 0x39};
    struct clack_hid hids[2] = {0};
    clack_feed_hid(&kbd, &hids[0], caps_lock);
    clack_feed_hid(&kbd, &hids[1], caps_lock);
    assert_int_equal(clack_modifiers(&kbd), 0);
}

TEST(alt_with_a_disabled_key_is_no_tap)
{
    use("us");
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_Q, CLACK_KEY_NONE));
    keys("alt-q a b c");
    assert_text("abc");
}

TEST(a_digit_of_an_alt_number_never_repeats)
{
    use("us");
    keys("num_lock +alt kp_6 +kp_5 -alt");
    assert_text("A");
    wait_ms(1000);
    assert_text("");
}

TEST(a_hotkey_can_be_ctrl_with_pause_and_a_swallowed_sysrq_has_no_release)
{
    static struct clack_hotkey hotkey;
    assert_ok(clack_set_hotkey(&hotkey, &kbd, layout_named("us"), layout_named("de"),
                               CLACK_MOD_CTRL, CLACK_KEY_PAUSE));
    keys("ctrl-pause y pause alt-print");
    assert_text("z");
    assert_int_equal(rig.notices[CLACK_NOTICE_SYSRQ_UP], 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_modifier_that_two_keyboards_held_leaves_nothing_behind),
        CASE(losing_alt_in_the_middle_of_a_number_types_nothing_and_typing_goes_on),
        CASE(a_held_key_never_turns_into_another),
        CASE(altgr_stays_altgr_through_a_change_of_layout),
        CASE(a_new_press_gets_a_new_job_and_the_old_one_ends),
        CASE(break_and_sysrq_move_with_their_keys),
        CASE(a_disabled_key_makes_no_event_and_no_record),
        CASE(a_key_that_acts_as_a_character_key_types_what_that_key_types),
        CASE(keys_that_never_come_up_cannot_crowd_out_a_modifier),
        CASE(ctrl_with_the_japanese_backslash_keys_is_1c),
        CASE(a_key_with_no_release_can_do_any_job_again),
        CASE(the_first_hold_of_a_lock_key_toggles_it_once),
        CASE(a_second_usb_keyboard_can_press_a_lock_that_the_first_holds),
        CASE(alt_with_a_disabled_key_is_no_tap),
        CASE(a_digit_of_an_alt_number_never_repeats),
        CASE(a_hotkey_can_be_ctrl_with_pause_and_a_swallowed_sysrq_has_no_release),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
