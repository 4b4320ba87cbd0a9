/* Keys that do another's job, layout format 2, and the rulings on what layouts type. */
#include "../support/records_rig.h"

#define ALL_LEVELS 0xFFFFFFFFu

static struct clack_compose compose;

static void use(const char *name)
{
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_set_layout(&kbd, layout_named(name)));
}

static void use_overrides(const struct clack_layout_override *overrides, size_t count)
{
    static struct clack_layout layout;
    layout = *layout_named("de");
    layout.overrides = overrides;
    layout.override_count = (uint16_t)count;
    assert_ok(clack_set_layout(&kbd, &layout));
}

TEST(caps_as_ctrl_is_one_call_and_every_reader_agrees)
{
    records_rig_init(RIG_QUEUE);
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_CAPS_LOCK, CLACK_KEY_LEFT_CTRL));
    keys("+caps_lock a");
    assert_int_equal(int16(0x1200, 0, 0).ax, 0x0104);
    assert_records("+11 1D 0 8, +41 1E 1 8, -41 1E 1 8");
    keys("+ctrl -caps_lock a -ctrl a");
    assert_words("1E01 1E61");
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_CAPS_LOCK, CLACK_KEY_CAPS_LOCK));
    keys("caps_lock a");
    assert_text("A");
}

TEST(remaps_swap_disable_and_repeat)
{
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_A, CLACK_KEY_B));
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_B, CLACK_KEY_A));
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_C, CLACK_KEY_NONE));
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_LEFT_ALT, CLACK_KEY_BACKSPACE));
    keys("a shift-b c +alt");
    assert_text("bA\b");
    wait_ms(510);
    assert_text("\b");
}

TEST(remapping_has_limits_and_a_refusal_changes_nothing)
{
    assert_int_equal(clack_remap_key(&kbd, CLACK_KEY_NONE, CLACK_KEY_A), CLACK_INVALID);
    for (uint8_t key = 1; key <= 32; key++)
        assert_ok(clack_remap_key(&kbd, key, CLACK_KEY_Z));
    assert_int_equal(clack_remap_key(&kbd, CLACK_KEY_M, CLACK_KEY_Z), CLACK_FULL);
    keys("m +1 +2 +3 +4 +5 +6 +7 +8 +9 +0 +q -q -1 -2 -3 -4 -5 -6 -7 -8 -9 -0");
    assert_text("mzzzzzzzzzzz");
    assert_int_equal(held_keys(), 0);
}

TEST(a_held_key_keeps_its_job_through_a_change)
{
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_CAPS_LOCK, CLACK_KEY_LEFT_SHIFT));
    keys("+caps_lock");
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_CAPS_LOCK, CLACK_KEY_CAPS_LOCK));
    keys("a -caps_lock a");
    use("de(neo)");
    keys("+caps_lock d");
    use("us");
    keys("-caps_lock d");
    assert_text("Aa{d");
    assert_int_equal(clack_modifiers(&kbd), 0);
}

TEST(neo_has_its_brackets_and_its_cursor_keys)
{
    use("de(neo)");
    keys("caps_lock-d backslash-f");
    assert_text("{}");
    keys("less-e alt_r-s");
    assert_words("48E0 4BE0");
    assert_int_equal(clack_key_job(layout_named("de(neo)"), CLACK_KEY_102ND, 0),
                     CLACK_HOLDS(CLACK_LEVEL_5));
    assert_int_equal(clack_key_label(layout_named("de(neo)"), CLACK_KEY_D, CLACK_MOD_ALTGR, NULL),
                     '{');
}

TEST(a_latch_applies_once_and_locks_on_the_second_tap)
{
    static const struct clack_layout_override overrides[] = {
        {CLACK_KEY_F1 << 24 | CLACK_LATCHES(CLACK_LEVEL_ALTGR), ALL_LEVELS},
        {CLACK_KEY_F2 << 24 | CLACK_LOCKS(CLACK_LEVEL_SHIFT), ALL_LEVELS}};
    use_overrides(overrides, COUNT(overrides));
    keys("f1 q q f1-q q f1 f1 q q f1 q f2 1 1 f2 1");
    assert_text("@q@q@@q!!1");
    keys("f1");
    clack_release_all(&kbd);
    keys("q");
    assert_text("q");
}

TEST(a_character_beyond_16_bits_reaches_every_reader)
{
    static const struct clack_layout_override overrides[] = {
        {CLACK_KEY_F1 << 24 | 0x1F600, ALL_LEVELS}};
    records_rig_init(RIG_QUEUE);
    use_overrides(overrides, COUNT(overrides));
    keys("f1");
    assert_text("😀");
    keys("f1");
    assert_words("3B3F");
    keys("f1");
    const char *shown = read_records();
    assert_true(strstr(shown, " D83D ") && strstr(shown, " DE00 "));
}

TEST(a_dead_key_that_combines_with_nothing_types_what_it_types_before_space)
{
    use("us(intl)");
    type("don't");
    assert_text("don't");
    type("'t");
    assert_int_equal(int16(0x1000, 0, 0).ax & 0xFF, '\'');
}

TEST(caps_lock_never_makes_a_letter_vanish)
{
    use("de");
    keys("caps_lock alt_r-m");
    assert_text("Μ");
    keys("alt_r-s minus");
    assert_int_equal(strlen(read_text()) >= 4, true);
}

TEST(shortcuts_on_german)
{
    use("de");
    keys("ctrl-bracket_right alt-y alt-z");
    assert_words("1B1D 2C00 1500");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(shortcuts_on_german),
        CASE(caps_as_ctrl_is_one_call_and_every_reader_agrees),
        CASE(remaps_swap_disable_and_repeat),
        CASE(remapping_has_limits_and_a_refusal_changes_nothing),
        CASE(a_held_key_keeps_its_job_through_a_change),
        CASE(neo_has_its_brackets_and_its_cursor_keys),
        CASE(a_latch_applies_once_and_locks_on_the_second_tap),
        CASE(a_character_beyond_16_bits_reaches_every_reader),
        CASE(a_dead_key_that_combines_with_nothing_types_what_it_types_before_space),
        CASE(caps_lock_never_makes_a_letter_vanish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
