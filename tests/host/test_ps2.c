/* The driver's start-up, replies, errors and hot-plug. */
#include "../support/ps2_rig.h"

TEST(init_works_from_any_config_and_shutdown_restores_it)
{
    for (unsigned found = 0; found <= 0xFF; found++) {
        set_up(NULL);
        sim.config = (uint8_t)found;
        config.polled = found & 0x08;
        start();
        assert_int_equal(sim.config & 0x73, config.polled ? 0x60 : 0x61);
        tap(CLACK_KEY_CAPS_LOCK);
        int16(0x0305, 0, 0);
        assert_types();
        clack_ps2_shutdown(&ps2);
        assert_int_equal(sim.config, found);
        assert_int_equal(sim.leds << 8 | sim.typematic, 0x002B);
        assert_false(sim.byte_waiting);
    }
}

TEST(a_key_cannot_pose_as_the_config_byte)
{
    for (unsigned way = 0; way < 40; way++) {
        set_up(NULL);
        sim.drops_commands_when_full = way & 1;
        sim.next_byte_us = 25 * way;
        sim_send(&sim.keyboard, "1C 1C 1C 1C 1C 1C");
        start();
        assert_types();
        clack_ps2_shutdown(&ps2);
        assert_int_equal(sim.config, 0x61);
    }
}

TEST(a_controller_that_hangs_at_any_step_ends_init)
{
    unsigned failures = 0;
    for (unsigned answers = 0; answers < 30; answers++) {
        set_up(NULL);
        sim.set = answers % 2 + 1;
        sim.stays_in_set = true;
        sim.answers_left = answers;
        config.probe = true;
        enum clack_status status = init();
        assert_true(status == CLACK_OK || status == CLACK_NO_CONTROLLER);
        assert_true(sim.now_us < 2000000);
        failures += status == CLACK_NO_CONTROLLER;
    }
    assert_in_range(failures, 10, 29);
}

TEST(odd_keyboards_still_come_up)
{
    for (unsigned round = 0; round < 22; round++) {
        unsigned way = round / 2;
        set_up(NULL);
        config.probe = round % 2;
        sim.keyboard.reply_delay_ms = way == 0 ? 150 : way == 1 ? 320 : 0;
        sim.keyboard.self_test_code = way == 2 ? 0xFC : way == 3 ? 0 : way == 4 ? 0xFD : 0xAA;
        sim.keyboard.lose_acks = way == 5;
        sim.keyboard.refuse_bytes = way == 6 ? 3 : 0;
        sim.id[0] = way == 7 ? 0 : way == 8 ? 0xAC : 0xAB;
        sim.busy_us = way == 9 ? 3000 : 0;
        sim.extra_status = way == 10 ? 0x40 : 0;
        start();
        run(6000);
        assert_types();
    }
}

TEST(a_keyboard_that_obeys_nothing_still_types)
{
    sim.keyboard.lose_commands = 1000;
    assert_int_equal(init(), CLACK_NO_KEYBOARD);
    assert_types();
    tap(CLACK_KEY_CAPS_LOCK);
    assert_types();
    assert_true(info().keyboard);
}

TEST(a_keyboard_that_keeps_resetting_cannot_hold_init_for_ever)
{
    sim.keyboard.lose_acks = 100000;
    sim_push(&sim.keyboard.before_ack, "AA");
    assert_ok(init());
    assert_true(sim.now_us < 11000000);
}

TEST(no_probe_sends_no_reset_and_no_id_request)
{
    config.no_probe = true;
    sim.config = 0x21;
    assert_ok(init());
    sim_plug(&sim.keyboard);
    run(100);
    const char *heard = sim_heard(&sim.keyboard);
    assert_true(!strstr(heard, "FF") && !strstr(heard, "F2"));
    assert_types();
}

TEST(a_reply_may_split_a_scan_code)
{
    start();
    sim_push(&sim.keyboard.before_ack, "E0");
    tap(CLACK_KEY_NUM_LOCK);
    sim_send(&sim.keyboard, "75 E0 F0 75");
    run(20);
    assert_words("48E0");
    assert_int_equal(sim.leds, 2);
}

TEST(resend_and_a_lost_ack_are_retried_and_counted)
{
    start();
    sim.keyboard.refuse_bytes = 1;
    tap(CLACK_KEY_CAPS_LOCK);
    assert_string_equal(sim_heard(&sim.keyboard), "ED ED 04");
    sim.keyboard.lose_acks = 1;
    tap(CLACK_KEY_NUM_LOCK);
    tap(CLACK_KEY_B);
    run(300);
    assert_string_equal(sim_heard(&sim.keyboard), "ED ED 06");
    assert_text("B");
    assert_true(rig.counters.resends == 1 && rig.counters.missing_replies == 1);
}

TEST(a_command_that_is_given_up_leaves_the_keyboard_scanning)
{
    with_tick = false;
    start();
    sim.keyboard.refuse_bytes = 4;
    arrive("3A BA", 0);
    while (sim.keyboard.awaiting == 0)
        run(1);
    sim.keyboard.refuse_bytes = 1;
    run(100);
    assert_int_equal(rig.counters.failed_commands, 1);
    assert_types();
}

TEST(a_lost_ack_is_retried_with_no_tick_and_no_clock)
{
    with_tick = false;
    config.polled = true;
    rig.host.clock = NULL;
    start();
    sim.keyboard.lose_acks = 1;
    tap(CLACK_KEY_CAPS_LOCK);
    for (unsigned polls = 0; polls < 210 * 1024; polls++)
        clack_ps2_poll(&ps2);
    assert_int_equal(sim.leds, 4);

    /* With interrupts alone, typing is what moves it on. */
    set_up(NULL);
    with_tick = false;
    start();
    sim.keyboard.lose_commands = 1;
    tap(CLACK_KEY_CAPS_LOCK);
    for (int i = 0; i < 12; i++)
        tap(CLACK_KEY_A);
    assert_int_equal(sim.leds, 4);
}

TEST(a_damaged_byte_is_asked_for_again)
{
    for (unsigned flag = 0x40; flag <= 0x80; flag *= 2) {
        set_up(NULL);
        start();
        sim.keyboard.damage_flag = (uint8_t)flag;
        sim.keyboard.damage_bytes = 2;
        tap(CLACK_KEY_UP);
        assert_words("48E0");
        assert_int_equal(flag == 0x80 ? rig.counters.parity_errors : rig.counters.timeout_errors,
                         2);
        assert_int_equal(rig.counters.lost_bytes, 0);
    }
}

TEST(a_byte_that_is_lost_for_good_invents_no_key)
{
    for (unsigned way = 0; way < 5; way++) {
        set_up(NULL);
        start();
        sim_key(CLACK_KEY_LEFT_SHIFT, true);
        run(20);
        sim.keyboard.refused[0] = way == 0 ? 0xFE : 0;
        sim.keyboard.ignored[0] = way == 1 || way == 4 ? 0xFE : 0;
        sim.keyboard.damage_bytes = way == 2 ? 4 : 1;
        sim.busy_until_us = way == 3 ? sim.now_us + 5000 : 0;
        sim_send(&sim.keyboard, way == 0       ? "E1 14 77 E1 F0 14 F0 77"
                                : way % 3 == 1 ? "1C"
                                               : "E0 75");
        run(20);
        arrive(way == 4 ? "FE" : "", 0x40);
        run(400);
        assert_int_equal(rig.counters.lost_bytes, 1);
        assert_events("");
        assert_int_equal(clack_modifiers(&kbd), 0);
        assert_types();
    }
}

TEST(releases_that_look_like_replies_are_releases)
{
    start();
    arrive("7E FE 7D FD 2A AA E0 2A E0 AA", 0);
    assert_int_equal(held_keys() + rig.counters.stray_bytes + rig.counters.replugs, 0);
    arrive("FE FD FC FA", 0);
    arrive("FE", 0x40);
    assert_int_equal(rig.counters.stray_bytes, 4);
}

TEST(a_replug_is_seen_behind_shift_or_half_a_scan_code)
{
    static const char *const last_bytes[] = {"E0", "2A", "2A 1E 1E"};
    for (size_t i = 0; i < COUNT(last_bytes); i++) {
        set_up(NULL);
        start();
        tap(CLACK_KEY_NUM_LOCK);
        arrive(last_bytes[i], 0);
        sim_unplug(&sim.keyboard);
        run(1500);
        sim_plug(&sim.keyboard);
        run(100);
        assert_int_equal(sim.leds, 2);
        assert_types();
    }
}

TEST(the_interrupt_never_waits)
{
    with_tick = false;
    start();
    sim.busy_until_us = UINT64_MAX;
    sim.port_accesses = 0;
    arrive("3A BA", 0);
    clack_ps2_interrupt(&ps2);
    assert_in_range(sim.port_accesses, 5, 10);
    sim.floating = 0x01;
    clack_ps2_poll(&ps2);
    assert_in_range(sim.port_accesses, 64, 120);
}

static char trace[256];

static void note_access(void *context, enum clack_trace what, uint8_t byte, uint8_t status)
{
    (void)context;
    assert_int_equal(status & 1, what == CLACK_TRACE_READ);
    sprintf(trace + strlen(trace), "%c%02X", "<>!"[what], byte);
}

static int drop_everything(void *context, uint8_t byte)
{
    (void)context;
    assert_int_not_equal(byte, 0xFA);
    return CLACK_NONE;
}

TEST(the_trace_sees_every_byte_and_the_filter_only_scan_codes)
{
    start();
    rig.host.trace = note_access;
    tap(CLACK_KEY_CAPS_LOCK);
    assert_string_equal(trace, "<3A<BA>ED<FA>04<FA");
    rig.host.filter = drop_everything;
    tap(CLACK_KEY_A);
    assert_text("");
    clack_ps2_shutdown(&ps2);
    assert_non_null(strstr(trace, "!60>61"));
}

TEST(init_refuses_bad_arguments_without_touching_the_ports)
{
    config.scan_set = 4;
    assert_int_equal(init(), CLACK_INVALID);
    config.scan_set = 0;
    rig.host.port_out = NULL;
    assert_int_equal(init(), CLACK_INVALID);
    rig.host.port_in = NULL;
    assert_int_equal(init(), CLACK_INVALID);
    assert_int_equal(sim.port_accesses, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(init_works_from_any_config_and_shutdown_restores_it, set_up),
        cmocka_unit_test_setup(a_key_cannot_pose_as_the_config_byte, set_up),
        cmocka_unit_test_setup(a_controller_that_hangs_at_any_step_ends_init, set_up),
        cmocka_unit_test_setup(odd_keyboards_still_come_up, set_up),
        cmocka_unit_test_setup(a_keyboard_that_obeys_nothing_still_types, set_up),
        cmocka_unit_test_setup(a_keyboard_that_keeps_resetting_cannot_hold_init_for_ever, set_up),
        cmocka_unit_test_setup(no_probe_sends_no_reset_and_no_id_request, set_up),
        cmocka_unit_test_setup(a_reply_may_split_a_scan_code, set_up),
        cmocka_unit_test_setup(resend_and_a_lost_ack_are_retried_and_counted, set_up),
        cmocka_unit_test_setup(a_command_that_is_given_up_leaves_the_keyboard_scanning, set_up),
        cmocka_unit_test_setup(a_lost_ack_is_retried_with_no_tick_and_no_clock, set_up),
        cmocka_unit_test_setup(a_damaged_byte_is_asked_for_again, set_up),
        cmocka_unit_test_setup(a_byte_that_is_lost_for_good_invents_no_key, set_up),
        cmocka_unit_test_setup(releases_that_look_like_replies_are_releases, set_up),
        cmocka_unit_test_setup(a_replug_is_seen_behind_shift_or_half_a_scan_code, set_up),
        cmocka_unit_test_setup(the_interrupt_never_waits, set_up),
        cmocka_unit_test_setup(the_trace_sees_every_byte_and_the_filter_only_scan_codes, set_up),
        cmocka_unit_test_setup(init_refuses_bad_arguments_without_touching_the_ports, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
