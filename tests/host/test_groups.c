/* Layouts with groups, beside the other features. test_xkb_groups.c checks generated ones. */
#include "../support/ps2_rig.h"

#define EVERY_GROUP 0xF
#define EVERY_CHORD 0xFFFFFFFFu
#define SCROLL_LED  4

static struct clack_compose compose;
static struct clack_groups groups;
static struct clack_layout joined;

static void join(const char *first, const char *second, const char *third)
{
    groups = (struct clack_groups){
        .tables = {layout_named(first), layout_named(second), third ? layout_named(third) : NULL}};
    joined = (struct clack_layout){.format = 3, .name = "joined", .groups = &groups};
    assert_ok(clack_set_layout(&kbd, &joined));
}

/* Caps Lock moves on unless Shift is held, Menu goes to the last of three, and right Ctrl holds. */
static void add_switches(void)
{
    static const struct clack_group_switch switches[] = {
        {CLACK_KEY_CAPS_LOCK, CLACK_GROUP_MOVE(1), EVERY_GROUP, 1u << 0 | 1u << CLACK_WITH_CTRL},
        {CLACK_KEY_MENU, CLACK_GROUP_GO_TO(2), EVERY_GROUP, EVERY_CHORD},
        {CLACK_KEY_RIGHT_CTRL, CLACK_GROUP_WHILE_HELD(1), EVERY_GROUP, EVERY_CHORD},
        {CLACK_KEY_SPACE, CLACK_GROUP_MOVE(1), 1u << 0, 1u << CLACK_WITH_ALT},
    };
    groups.switches = switches;
    groups.switch_count = COUNT(switches);
    groups.no_alt_shift = true;
}

static int next_terminal_byte(void *terminal)
{
    return clack_terminal_read(terminal, &kbd);
}

TEST(alt_shift_goes_round_and_leaves_shortcuts_alone)
{
    join("us", "ru", "gr");
    keys("f alt-shift f alt_r-shift f shift_r-alt f");
    assert_text("fаφf");
    assert_int_equal(rig.notices[CLACK_NOTICE_GROUP], 3);
    keys("alt-shift-tab ctrl-alt-shift +alt +shift");
    feed("FF"); /* an overrun releases both */
    keys("f");
    assert_text("f");
    keys("+alt shift shift -alt f");
    assert_text("φ");
    assert_int_equal(rig.notices[CLACK_NOTICE_LEDS], 0);
}

TEST(altgr_is_not_the_alt_of_alt_shift)
{
    join("de", "ru", NULL);
    keys("alt_r-shift shift-alt_r shift-ctrl-alt-1 ctrl-alt-q y");
    assert_text("¡@z");
}

TEST(switches_move_go_to_and_hold)
{
    join("us", "ru", "gr");
    add_switches();
    keys("caps_lock f ctrl_r-f f compose f ctrl_r-f caps_lock shift-caps_lock f alt-shift f");
    assert_text("аφаφfFF");
    keys("alt-spc f alt-spc f");
    assert_text("А А");
    assert_int_equal(clack_modifiers(&kbd), CLACK_MOD_CAPS_LOCK);
}

TEST(a_switch_that_repeats_acts_once)
{
    join("us", "ru", "gr");
    add_switches();
    keys("+caps_lock");
    wait_ms(500);
    for (unsigned repeat = 0; repeat < 31; repeat++) {
        keys("+caps_lock");
        wait_ms(33);
    }
    keys("-caps_lock +ctrl_r +ctrl_r +ctrl_r f -ctrl_r f");
    assert_text("φа");
    assert_int_equal(rig.notices[CLACK_NOTICE_GROUP], 3);
}

TEST(however_a_held_switch_comes_up_the_group_comes_back)
{
    join("us", "ru", NULL);
    add_switches();
    keys("+ctrl_r");
    assert_int_equal(clack_get_group(&kbd), 1);
    assert_int_equal(clack_modifiers(&kbd), 0);
    clack_release_all(&kbd);
    keys("f +ctrl_r");
    clack_feed_key(&kbd, CLACK_KEY_RIGHT_CTRL, true);
    feed("FF");
    keys("f");
    clack_feed_key(&kbd, CLACK_KEY_RIGHT_CTRL, false);
    keys("f +ctrl_r");
    assert_ok(clack_set_layout(&kbd, layout_named("de")));
    keys("y -ctrl_r y");
    assert_text("fаfzz");
}

TEST(a_switch_follows_a_remap)
{
    join("us", "ru", NULL);
    add_switches();
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_F1, CLACK_KEY_CAPS_LOCK));
    assert_ok(clack_remap_key(&kbd, CLACK_KEY_CAPS_LOCK, CLACK_KEY_NONE));
    keys("caps_lock f f1 f");
    assert_text("fа");
}

TEST(the_host_reads_and_sets_the_group)
{
    assert_ok(clack_set_group(&kbd, 0));
    assert_int_equal(clack_set_group(&kbd, 1), CLACK_INVALID);
    join("us", "ru", NULL);
    assert_ok(clack_set_group(&kbd, 1));
    assert_ok(clack_set_group(&kbd, 1));
    assert_int_equal(clack_set_group(&kbd, 2), CLACK_INVALID);
    assert_int_equal(clack_get_group(&kbd), 1);
    assert_int_equal(rig.notices[CLACK_NOTICE_GROUP], 1);
    assert_ptr_equal(clack_get_layout(&kbd), &joined);
    assert_int_equal(clack_key_label(&joined, CLACK_KEY_F, 0, NULL), 'f');
    assert_int_equal(clack_key_job(&joined, CLACK_KEY_F, 0), CLACK_ACTS_AS(CLACK_KEY_F));
    keys("f");
    assert_ok(clack_set_layout(&kbd, &joined));
    keys("f");
    assert_text("аf");
    assert_int_equal(rig.notices[CLACK_NOTICE_GROUP], 2);
}

TEST(the_keyboards_led_shows_the_group_and_no_longer_its_lock)
{
    set_up(NULL);
    start();
    join("us", "ru", NULL);
    groups.leds = SCROLL_LED;
    assert_ok(clack_set_locks(&kbd, CLACK_MOD_SCROLL_LOCK | CLACK_MOD_CAPS_LOCK));
    run(50);
    assert_int_equal(sim.leds, 4); /* PS/2 has Scroll, Num and Caps from bit 0 */
    unsigned notices = rig.notices[CLACK_NOTICE_LEDS];
    keys("alt-shift");
    run(50);
    assert_int_equal(sim.leds, 5);
    assert_int_equal(clack_leds(&kbd), 2 | SCROLL_LED);
    assert_int_equal(rig.notices[CLACK_NOTICE_LEDS], notices + 1);
    assert_ok(clack_set_locks(&kbd, 0));
    assert_ok(clack_set_layout(&kbd, layout_named("de")));
    run(50);
    assert_int_equal(sim.leds, 0);
}

TEST(every_reader_follows_and_ctrl_c_is_03)
{
    struct clack_terminal terminal = {0};
    join("us", "ru", NULL);
    assert_ok(clack_set_code_page(&kbd, 866));
    keys("f alt-shift f ctrl-c alt-c");
    assert_words("2166 21A0 2E03 2E00");
    keys("f ctrl-c ctrl-comma alt-shift ctrl-c f");
    assert_string_equal(read_bytes(next_terminal_byte, &terminal), "D0 B0 03 2C 03 66");
    clack_listen(&kbd, true);
    add_switches();
    keys("caps_lock ctrl_r-f f");
    assert_events("+3A -3A +9D +21 -21 -9D +21 -21");
}

TEST(shortcuts_stay_where_the_latin_group_has_them)
{
    join("ru", "fr", NULL);
    keys("ctrl-q ctrl-c ctrl-m ctrl-w"); /* French has its comma in M's place */
    assert_text("\001\003\032");
}

TEST(a_switch_is_no_tap_on_alt_and_ends_another_tables_sequence)
{
    clack_compose_init(&compose, &kbd);
    join("de", "gr", NULL);
    keys("equal alt-shift a semicolon a");
    assert_text("αά");
    add_switches();
    keys("alt-shift-tab caps_lock alt-spc a");
    assert_text("α");
    join("de", "de", NULL);
    keys("equal alt-shift e");
    assert_text("é");
}

TEST(the_hotkey_switches_to_and_from_a_layout_with_groups)
{
    struct clack_hotkey hotkey;
    join("us", "ru", NULL);
    assert_ok(clack_set_hotkey(&hotkey, &kbd, &joined, layout_named("de"), 0, CLACK_KEY_F12));
    keys("alt-shift y f12 y alt-shift y f12 y");
    assert_text("нzzy");
}

TEST(bad_groups_are_refused_and_change_nothing)
{
    join("us", "ru", NULL);
    keys("alt-shift");
    struct clack_groups bad[] = {{.tables = {NULL}},
                                 {.tables = {layout_named("us"), &joined}},
                                 {.tables = {layout_named("us")}, .switch_count = 1}};
    for (size_t i = 0; i < COUNT(bad); i++) {
        assert_int_equal(
            clack_set_layout(&kbd, &(struct clack_layout){.format = 3, .groups = &bad[i]}),
            CLACK_BAD_TABLE);
    }
    for (uint8_t format = 2; format <= 4; format += 2) {
        assert_int_equal(
            clack_set_layout(&kbd, &(struct clack_layout){.format = format, .groups = &groups}),
            CLACK_BAD_TABLE);
    }
    keys("f");
    assert_text("а");
}

TEST(a_layouts_compose_table_comes_after_the_hosts_and_before_decs)
{
    static const struct clack_pair pairs[] = {CLACK_PAIR('o', 'k', 0x2713)};
    static const struct clack_compose_table own = {pairs, NULL, COUNT(pairs), true};
    struct clack_layout layout = *layout_named("us");
    layout.format = 3;
    layout.compose_table = &own;
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_set_layout(&kbd, &layout));
    keys("alt o k alt e apostrophe");
    assert_text("✓");
    assert_ok(
        clack_compose_set(&compose, &(struct clack_compose_config){.table = &clack_compose_x11}));
    keys("alt o k alt e equal");
    assert_text("€");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(alt_shift_goes_round_and_leaves_shortcuts_alone),
        CASE(altgr_is_not_the_alt_of_alt_shift),
        CASE(switches_move_go_to_and_hold),
        CASE(a_switch_that_repeats_acts_once),
        CASE(however_a_held_switch_comes_up_the_group_comes_back),
        CASE(a_switch_follows_a_remap),
        CASE(the_host_reads_and_sets_the_group),
        CASE(the_keyboards_led_shows_the_group_and_no_longer_its_lock),
        CASE(every_reader_follows_and_ctrl_c_is_03),
        CASE(shortcuts_stay_where_the_latin_group_has_them),
        CASE(a_switch_is_no_tap_on_alt_and_ends_another_tables_sequence),
        CASE(the_hotkey_switches_to_and_from_a_layout_with_groups),
        CASE(bad_groups_are_refused_and_change_nothing),
        CASE(a_layouts_compose_table_comes_after_the_hosts_and_before_decs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
