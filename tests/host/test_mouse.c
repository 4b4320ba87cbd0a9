/* The mouse stage, and its driver on the simulated 8042. */
#include "../support/records_rig.h"
#include "../support/sim8042.h"

static struct clack_mouse mouse;
static struct clack_ps2 ps2;
static struct clack_ps2_mouse port;

static int set_up(void **state)
{
    (void)state;
    records_rig_init(RIG_QUEUE);
    sim_power_on(&rig.host);
    assert_ok(clack_mouse_init(&mouse, &kbd, NULL));
    return 0;
}

static void move(int32_t x, int32_t y, unsigned buttons)
{
    clack_mouse_feed(&mouse, &(struct clack_motion){x, y, 0, 0, buttons});
}

static enum clack_status init(void)
{
    assert_ok(clack_ps2_init(&ps2, &kbd, NULL));
    return clack_ps2_mouse_init(&port, &ps2, &mouse);
}

static void run(unsigned milliseconds)
{
    sim_run(&ps2, &kbd, false, milliseconds);
}

/* Sends packets, and gives their sum as "x y wheel hwheel buttons". */
static const char *motion_of(const char *packets)
{
    static char text[64];
    struct clack_motion motion;
    sim_send(&sim.mouse, packets);
    run(50);
    clack_mouse_take_motion(&mouse, &motion);
    sprintf(text, "%d %d %d %d %X", motion.x, motion.y, motion.wheel, motion.hwheel,
            motion.buttons);
    return text;
}

TEST(positions_are_cells_of_the_window)
{
    move(7, 7, 0);
    assert_records("");
    keys("+shift");
    move(1, 1, CLACK_BUTTON_LEFT);
    move(INT32_MAX, INT32_MIN, 0);
    assert_records("+10 2A 0 10, m41,13 0 1 10, m41,13 1 0 10, m79,0 1 1 10, m79,0 0 0 10");
    assert_ok(clack_mouse_set_window(&mouse, (struct clack_rect){10, 100, 19, 104}));
    assert_int_equal(clack_mouse_set_window(&mouse, (struct clack_rect){1, 0, 0, 0}),
                     CLACK_INVALID);
    assert_int_equal(clack_mouse_set_window(&mouse, (struct clack_rect){0, 1, 0, 0}),
                     CLACK_INVALID);
    move(0, 1000, 0);
    assert_records("m19,104 0 1 10");
    assert_int_equal(clack_mouse_position(&mouse).y, 104);
}

TEST(a_double_click_is_the_same_button_and_cell_in_time)
{
    static const struct {
        unsigned wait_ms, button;
        int x, y;
        const char *flag;
    } clicks[] = {
        {0, 1, 0, 0, " 1 0 "}, {0, 1, 0, 0, " 1 0 "},   {300, 1, 0, 0, " 1 2 "},
        {1, 1, 0, 0, " 1 0 "}, {301, 1, 0, 0, " 1 0 "}, {1, 4, 0, 0, " 4 0 "},
        {1, 4, 1, 0, " 4 0 "}, {1, 4, 0, 1, " 4 0 "},   {1, 4, 0, 0, " 4 2 "},
    };
    assert_int_equal(clack_mouse_init(&mouse, &kbd, &(struct clack_mouse_config){1, 1, 5001}),
                     CLACK_INVALID);
    assert_ok(clack_mouse_init(&mouse, &kbd, &(struct clack_mouse_config){1, 1, 300}));
    for (size_t i = 0; i < COUNT(clicks); i++) {
        wait_ms(clicks[i].wait_ms);
        move(clicks[i].x, clicks[i].y, clicks[i].button);
        assert_non_null(strstr(read_records(), clicks[i].flag));
        move(0, 0, 0);
        assert_non_null(strstr(read_records(), " 0 0 0"));
    }
}

TEST(wheels_put_their_delta_in_the_high_word)
{
    clack_mouse_feed(&mouse, &(struct clack_motion){0, 0, -1, 2, 0});
    assert_records("m40,12 FF880000 4 0, m40,12 F00000 8 0");
}

TEST(nothing_is_queued_unless_a_reader_has_asked)
{
    clack_records_set_mode(&records, 0);
    move(100, 0, 1);
    clack_records_set_mode(&records, CLACK_MODE_MOUSE);
    clack_listen(&kbd, false);
    move(100, 0, 0);
    assert_records("");
}

TEST(a_flood_of_movement_never_crowds_out_a_key)
{
    records_rig_init(16);
    for (int i = 0; i < 1000; i++) {
        move(i % 2 ? 8 : -8, 0, 0);
        if (i % 100 == 0 && i < 600)
            keys("a");
    }
    assert_int_equal(rig.counters.dropped_keys, 0);
    move(80, 0, 0);
    assert_string_equal(strrchr(read_records(), 'm'), "m50,12 0 1 0");

    for (int i = 0; i < 100; i++)
        move(i % 2 ? 8 : -8, 0, i % 2);
    keys("a b c d");
    assert_true(rig.counters.dropped_clicks > 0);
    assert_text("abcd");
    clack_flush(&kbd);
    assert_records("");
}

TEST(each_kind_of_mouse_is_woken_and_decoded)
{
    static const struct {
        uint8_t id, buttons;
        const char *packets, *motion;
    } rows[] = {
        {0, 3, "09 05 03", "5 -3 0 0 1"},
        {0, 3, "3E FB 01", "-5 255 0 0 6"},
        {0, 3, "38 00 00 08 C8 00", "200 0 0 0 0"},
        {3, 3, "08 00 00 FF 08 01 00 FE", "1 0 3 0 0"},
        {4, 5, "08 00 00 0F 08 00 00 32", "0 0 -1 0 18"},
        {4, 5, "08 00 00 10 08 00 00 41 08 00 00 7F 08 00 00 7F 08 00 00 BE", "0 0 2 1 8"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        set_up(NULL);
        sim.best_mouse_id = rows[i].id;
        sim.bare_mouse_id = i % 2;
        assert_ok(init());
        assert_true(sim.mouse.enabled && sim.rates[2] == 100 && (sim.config & 0x22) == 0x02);
        assert_int_equal(clack_mouse_buttons(&mouse), rows[i].buttons);
        assert_string_equal(motion_of(rows[i].packets), rows[i].motion);
    }
}

TEST(fault_a_dropped_byte_shifts_later_packets)
{
    sim.best_mouse_id = 0;
    assert_ok(init());
    assert_string_equal(motion_of("08 01"), "0 0 0 0 0");
    run(600);
    assert_string_equal(motion_of("08 02 00"), "2 0 0 0 0");

    /* With no gap, the stream finds its step again; and a damaged byte costs one packet. */
    assert_string_equal(motion_of("01 FF 08 03 00"), "3 0 0 0 0");
    for (unsigned flag = 0x40; flag <= 0x80; flag *= 2) {
        sim.mouse.damage_flag = (uint8_t)flag;
        sim.mouse.damage_bytes = 1;
        assert_string_equal(motion_of("09 09 09 08 04 00"), "4 0 0 0 0");
    }
    assert_int_equal(rig.counters.bad_mouse_packets, 5);
}

TEST(fault_touchpad_bytes_read_as_keys)
{
    sim.best_mouse_id = 0;
    assert_ok(init());
    sim_send(&sim.mouse, "08");
    run(5);
    sim_key(CLACK_KEY_A, true);
    sim_key(CLACK_KEY_A, false);
    assert_string_equal(motion_of("01 00"), "1 0 0 0 0");
    assert_text("a");
}

TEST(a_mouse_can_be_plugged_in_later_or_again)
{
    for (int reported = 0; reported < 2; reported++) {
        set_up(NULL);
        sim.reports_empty_port = reported;
        sim_unplug(&sim.mouse);
        assert_int_equal(init(), CLACK_NO_MOUSE);
        assert_true(sim.now_us < 1000000);
        assert_int_equal(clack_mouse_buttons(&mouse), 0);
        for (int round = 0; round < 2; round++) {
            sim.busy_us = 2000;
            sim_plug(&sim.mouse);
            run(20);
            sim_key(CLACK_KEY_CAPS_LOCK, true);
            sim_key(CLACK_KEY_CAPS_LOCK, false);
            run(600);
            assert_string_equal(motion_of(""), "0 0 0 0 0");
            assert_string_equal(motion_of("09 01 00 10"), "1 0 0 0 9");
            assert_int_equal(sim.leds, round == 0 ? 4 : 0);
        }
    }
}

TEST(a_mouse_that_stumbles_during_set_up_still_works)
{
    for (unsigned way = 0; way < 8; way++) {
        set_up(NULL);
        sim.best_mouse_id = 0;
        sim.mouse.refuse_bytes = way == 0 ? 2 : 0;
        sim.mouse.lose_acks = way == 1;
        sim.mouse.refused[0] = way == 2 ? 0xF3 : way == 3 ? 0xFF : 0;
        sim.mouse.ignored[0] = way == 4 ? 0xF2 : 0;
        sim.mouse.self_test_code = way == 5 ? 0 : 0xAA;
        sim.mouse.damage_bytes = way == 6;
        sim_push(&sim.mouse.before_ack, way == 7 ? "08 03 04" : "");
        assert_ok(init());
        assert_string_equal(motion_of("08 01 00"), "1 0 0 0 0");
    }
    sim.mouse.ignored[0] = 0xF4;
    assert_int_equal(init(), CLACK_NO_MOUSE);
}

TEST(a_stuck_controller_does_not_send_the_keyboards_byte_to_the_mouse)
{
    assert_ok(init());
    sim_plug(&sim.mouse);
    sim.busy_us = 5000000;
    run(4000);
    sim.busy_us = 0;
    sim.busy_until_us = 0;
    clack_set_locks(&kbd, CLACK_MOD_CAPS_LOCK);
    run(100);
    assert_int_equal(sim.leds, 4);
}

TEST(a_controller_with_one_port_has_no_mouse)
{
    sim.one_port = true;
    assert_int_equal(init(), CLACK_UNSUPPORTED);
    sim_key(CLACK_KEY_A, true);
    run(20);
    assert_text("a");
    for (unsigned answers = 0; answers < 8; answers++) {
        set_up(NULL);
        assert_ok(clack_ps2_init(&ps2, &kbd, NULL));
        sim.answers_left = answers;
        assert_int_not_equal(clack_ps2_mouse_init(&port, &ps2, &mouse), CLACK_OK);
    }
    sim.floating = 0xFF;
    clack_ps2_init(&ps2, &kbd, NULL);
    assert_int_equal(clack_ps2_mouse_init(&port, &ps2, &mouse), CLACK_NO_CONTROLLER);
}

TEST(the_mouse_survives_a_change_of_set_and_stops_at_shutdown)
{
    assert_ok(clack_ps2_init(&ps2, &kbd, &(struct clack_ps2_config){.polled = true}));
    assert_ok(clack_ps2_mouse_init(&port, &ps2, &mouse));
    assert_int_equal(sim.config & 0x03, 0);
    sim_deliver(0x08, 0x20);
    assert_ok(clack_ps2_set_scan_set(&ps2, 2));
    assert_string_equal(motion_of("05 00 00"), "5 0 0 0 0");
    clack_ps2_shutdown(&ps2);
    assert_false(sim.mouse.enabled);
    assert_int_equal(sim.config, 0x61);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(positions_are_cells_of_the_window, set_up),
        cmocka_unit_test_setup(a_double_click_is_the_same_button_and_cell_in_time, set_up),
        cmocka_unit_test_setup(wheels_put_their_delta_in_the_high_word, set_up),
        cmocka_unit_test_setup(nothing_is_queued_unless_a_reader_has_asked, set_up),
        cmocka_unit_test_setup(a_flood_of_movement_never_crowds_out_a_key, set_up),
        cmocka_unit_test_setup(each_kind_of_mouse_is_woken_and_decoded, set_up),
        cmocka_unit_test_setup(fault_a_dropped_byte_shifts_later_packets, set_up),
        cmocka_unit_test_setup(fault_touchpad_bytes_read_as_keys, set_up),
        cmocka_unit_test_setup(a_mouse_can_be_plugged_in_later_or_again, set_up),
        cmocka_unit_test_setup(a_mouse_that_stumbles_during_set_up_still_works, set_up),
        cmocka_unit_test_setup(a_stuck_controller_does_not_send_the_keyboards_byte_to_the_mouse,
                               set_up),
        cmocka_unit_test_setup(a_controller_with_one_port_has_no_mouse, set_up),
        cmocka_unit_test_setup(the_mouse_survives_a_change_of_set_and_stops_at_shutdown, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
