/* The real driver on the simulated 8042. The first tests are faults that other drivers shipped. */
#include "../support/rig.h"
#include "../support/sim8042.h"

static struct clack_ps2 ps2;
static struct clack_ps2_config config;
static bool with_tick;

static int set_up(void **state)
{
    rig_setup(state);
    sim_power_on(&rig.host);
    config = (struct clack_ps2_config){0};
    with_tick = true;
    return 0;
}

static enum clack_status init(void)
{
    return clack_ps2_init(&ps2, &kbd, &config);
}

static void run(unsigned milliseconds)
{
    sim_run(&ps2, with_tick ? &kbd : NULL, config.polled, milliseconds);
}

static void start(void)
{
    assert_ok(init());
    run(20);
    sim_heard(&sim.keyboard);
}

static void tap(uint8_t key)
{
    sim_key(key, true);
    sim_key(key, false);
    run(40);
}

/* Bytes as they come out of the controller, after any translation. */
static void arrive(const char *hex, uint8_t flags)
{
    for (char *end; *hex != '\0'; hex = end) {
        sim_deliver((uint8_t)strtoul(hex, &end, 16), flags);
        sim.interrupt_raised = false;
        clack_ps2_interrupt(&ps2);
    }
}

static void assert_types(void)
{
    clack_flush(&kbd);
    tap(CLACK_KEY_A);
    assert_words(clack_modifiers(&kbd) & CLACK_MOD_CAPS_LOCK ? "1E41" : "1E61");
    assert_int_equal(held_keys(), 0);
}

static struct clack_ps2_info info(void)
{
    struct clack_ps2_info found;
    clack_ps2_get_info(&ps2, &found);
    return found;
}

TEST(fault_typing_during_reset)
{
    sim_push(&sim.keyboard.before_ack, "1C 12 AA");
    start();
    assert_text("");
    assert_types();
}

TEST(fault_a_byte_left_from_before_irq_routing)
{
    with_tick = false;
    sim_deliver(0x1E, 0);
    sim.interrupt_raised = false;
    start();
    assert_text("");
    assert_types();

    /* The same if the host routes the interrupt late: then the tick finds the byte. */
    sim_deliver(0x30, 0);
    sim.interrupt_raised = false;
    clack_tick(&kbd, 10);
    assert_text("b");
}

TEST(fault_no_controller)
{
    static const int floating[] = {0xFF, 0x00, 0x02, 0x01};
    for (size_t i = 0; i < 3 * COUNT(floating); i++) {
        set_up(NULL);
        sim.floating = floating[i / 3];
        sim.access_us = 1;
        rig.host.clock = i % 3 == 0 ? NULL : rig.host.clock;
        assert_int_equal(init(), CLACK_NO_CONTROLLER);
        assert_true(sim.now_us < 1000000);
        sim.port_accesses = 0;
        clack_ps2_interrupt(&ps2);
        clack_ps2_poll(&ps2);
        clack_tick(&kbd, 10);
        clack_ps2_shutdown(&ps2);
        assert_int_equal(clack_ps2_set_scan_set(&ps2, 0), CLACK_NO_CONTROLLER);
        assert_int_equal(sim.port_accesses, 0);
        assert_false(info().controller);
    }
}

static uint32_t stopped_clock(void *context)
{
    (void)context;
    return 12345;
}

TEST(fault_nothing_plugged_in)
{
    for (unsigned way = 0; way < 6; way++) {
        set_up(NULL);
        sim.access_us = 1;
        sim.reports_empty_port = way & 1;
        rig.host.clock = way < 2 ? rig.host.clock : way < 4 ? stopped_clock : NULL;
        sim_unplug(&sim.keyboard);
        assert_int_equal(init(), CLACK_NO_KEYBOARD);
        assert_true(sim.now_us < 1000000);
        assert_false(info().keyboard);
        arrive("FF", 0x40);
        sim_plug(&sim.keyboard);
        run(200);
        assert_types();
        assert_int_equal(int16(0x0A00, 0, 0).bx, 0x41AB);
    }
}

TEST(fault_a_slow_self_test)
{
    for (unsigned milliseconds = 700; milliseconds < 4000; milliseconds += 3200) {
        set_up(NULL);
        sim.access_us = 1;
        rig.host.clock = milliseconds == 700 ? NULL : rig.host.clock;
        sim.keyboard.self_test_ms = milliseconds;
        start();
        assert_int_equal(rig.counters.missing_replies, 0);
        assert_types();
    }
}

TEST(fault_acpi_denies_the_controller)
{
    /* The driver is given nothing but the two ports, so probing is all that can decide. */
    assert_ok(clack_ps2_init(&ps2, &kbd, NULL));
    assert_true(info().controller && info().keyboard && info().translated);
}

TEST(fault_firmware_left_translation_off)
{
    sim.config = 0x03;
    start();
    sim_send(&sim.keyboard, "1C F0 1C");
    run(20);
    assert_text("a");
}

TEST(fault_left_ctrl_decoded_as_w)
{
    start();
    arrive("1D", 0);
    assert_int_equal(clack_modifiers(&kbd), CLACK_MOD_LEFT_CTRL);
    assert_text("");
}

TEST(fault_reset_and_id_fail_but_keys_work)
{
    for (int silent = 0; silent < 2; silent++) {
        set_up(NULL);
        memcpy(silent ? sim.keyboard.ignored : sim.keyboard.refused, "\xFF\xF2", 2);
        sim.keyboard.enabled = false;
        start();
        assert_types();
    }
}

TEST(fault_touchpad_bytes_read_as_keys)
{
    start();
    arrive("08 01 00", 0x20);
    assert_events("");
    assert_int_equal(rig.counters.stray_bytes, 3);
}

TEST(fault_an_unread_mouse_byte_blocks_the_keyboard)
{
    with_tick = false;
    sim.config = 0x41;
    sim.mouse.enabled = true;
    sim_deliver(0x08, 0x20);
    sim_send(&sim.mouse, "01 00 08 01 00");
    start();
    sim_send(&sim.mouse, "08");
    assert_types();
}

TEST(fault_pause_decoded_as_ctrl_num_lock)
{
    start();
    tap(CLACK_KEY_PAUSE);
    assert_int_equal(rig.notices[CLACK_NOTICE_PAUSE], 1);
    assert_int_equal(clack_modifiers(&kbd) | sim.leds, 0);
}

TEST(fault_alt_q_has_the_word_of_alt_a)
{
    start();
    arrive("38 10", 0);
    assert_words("1000");
}

TEST(fault_leds_wrong_after_a_replug)
{
    start();
    tap(CLACK_KEY_CAPS_LOCK);
    int16(0x0305, 0x0000, 0);
    arrive("1D 1E", 0);
    run(20);
    clack_flush(&kbd);
    sim_heard(&sim.keyboard);
    sim_plug(&sim.keyboard);
    run(100);
    assert_string_equal(sim_heard(&sim.keyboard), "F2 ED 04 F3 00");
    assert_events("");
    assert_int_equal(held_keys(), 0);
    assert_int_equal(rig.counters.replugs, 1);
}

#ifndef CLACK_MINIMAL

static void check_set(unsigned set, bool translated)
{
    assert_int_equal(sim.set, set);
    assert_int_equal(info().scan_set, set);
    assert_int_equal(info().translated, translated);
    assert_types();
}

TEST(fault_set_3_selected_with_translation_on)
{
    start();
    assert_ok(clack_ps2_set_scan_set(&ps2, 3));
    check_set(3, false);
    sim_send(&sim.keyboard, "08 F0 08");
    run(20);
    assert_text("\033");
}

TEST(fault_only_one_form_of_the_set_query_understood)
{
    for (int untranslated = 0; untranslated < 2; untranslated++) {
        set_up(NULL);
        sim.untranslated_replies = untranslated;
        start();
        assert_int_equal(rig.counters.missing_replies, 0);
        check_set(2, true);
    }
}

TEST(each_set_can_be_chosen_and_comes_back_after_a_replug)
{
    for (unsigned set = 1; set <= 3; set++) {
        set_up(NULL);
        config.scan_set = (uint8_t)set;
        start();
        check_set(set, false);
        assert_int_equal(info().keyboard_id, 0x83AB);
        sim_key(CLACK_KEY_B, true);
        run(20);
        sim_plug(&sim.keyboard);
        run(200);
        check_set(set, false);
        assert_ok(clack_ps2_set_scan_set(&ps2, 0));
        check_set(2, true);
    }
}

TEST(a_set_that_the_hardware_refuses_leaves_a_working_keyboard)
{
    sim.stuck_on = 0x40;
    config.scan_set = 3;
    assert_int_equal(init(), CLACK_UNSUPPORTED);
    check_set(2, true);

    set_up(NULL);
    sim.stays_in_set = true;
    start();
    assert_int_equal(clack_ps2_set_scan_set(&ps2, 1), CLACK_UNSUPPORTED);
    assert_int_equal(clack_ps2_set_scan_set(&ps2, 4), CLACK_INVALID);
    check_set(2, true);
}

TEST(translation_is_left_off_where_it_cannot_work)
{
    sim.stuck_off = 0x40;
    start();
    check_set(2, false);

    for (uint8_t set = 1; set <= 3; set += 2) {
        set_up(NULL);
        sim.set = set;
        sim.stays_in_set = true;
        start();
        check_set(set, false);
        sim_plug(&sim.keyboard);
        run(200);
        check_set(set, false);
    }
}

TEST(no_key_sticks_in_set_3_if_releases_cannot_be_turned_on)
{
    for (int sends_them_anyway = 0; sends_them_anyway < 2; sends_them_anyway++) {
        set_up(NULL);
        config.scan_set = 3;
        sim.keyboard.refused[0] = 0xFA;
        start();
        sim.set_3_releases = sends_them_anyway;
        tap(CLACK_KEY_A);
        sim_send(&sim.keyboard, "12 59 11 19 14 1C");
        run(40);
        assert_int_equal(held_keys(), 5 + sends_them_anyway);
    }
}

TEST(shutdown_takes_the_keyboard_back_to_set_2)
{
    config.scan_set = 3;
    start();
    clack_ps2_shutdown(&ps2);
    assert_int_equal(sim.set, 2);
}

#endif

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
        enum clack_status status = init();
        assert_true(status == CLACK_OK || status == CLACK_NO_CONTROLLER);
        assert_true(sim.now_us < 2000000);
        failures += status == CLACK_NO_CONTROLLER;
    }
    assert_in_range(failures, 10, 29);
}

TEST(odd_keyboards_still_come_up)
{
    for (unsigned way = 0; way < 11; way++) {
        set_up(NULL);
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

TEST(scan_codes_may_come_before_the_id)
{
    sim.id[0] = 0;
    start();
    sim_plug(&sim.keyboard);
    run(50);
    arrive("2B AB 1E 9E AB 54", 0);
    assert_text("\\a");
    assert_int_equal(info().keyboard_id, 0x54AB);
    sim_plug(&sim.keyboard);
    run(50);
    arrive("AB E0 48 E0 C8", 0);
    assert_words("48E0");
}

TEST(an_id_whose_ack_was_lost_is_not_a_key)
{
    start();
    sim.keyboard.lose_acks = 1;
    sim_plug(&sim.keyboard);
    run(1000);
    assert_events("");
    assert_int_equal(info().keyboard_id, 0x41AB);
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
        cmocka_unit_test_setup(fault_typing_during_reset, set_up),
        cmocka_unit_test_setup(fault_a_byte_left_from_before_irq_routing, set_up),
        cmocka_unit_test_setup(fault_no_controller, set_up),
        cmocka_unit_test_setup(fault_nothing_plugged_in, set_up),
        cmocka_unit_test_setup(fault_a_slow_self_test, set_up),
        cmocka_unit_test_setup(fault_acpi_denies_the_controller, set_up),
        cmocka_unit_test_setup(fault_firmware_left_translation_off, set_up),
        cmocka_unit_test_setup(fault_left_ctrl_decoded_as_w, set_up),
        cmocka_unit_test_setup(fault_reset_and_id_fail_but_keys_work, set_up),
        cmocka_unit_test_setup(fault_touchpad_bytes_read_as_keys, set_up),
        cmocka_unit_test_setup(fault_an_unread_mouse_byte_blocks_the_keyboard, set_up),
        cmocka_unit_test_setup(fault_pause_decoded_as_ctrl_num_lock, set_up),
        cmocka_unit_test_setup(fault_alt_q_has_the_word_of_alt_a, set_up),
        cmocka_unit_test_setup(fault_leds_wrong_after_a_replug, set_up),
#ifndef CLACK_MINIMAL
        cmocka_unit_test_setup(fault_set_3_selected_with_translation_on, set_up),
        cmocka_unit_test_setup(fault_only_one_form_of_the_set_query_understood, set_up),
        cmocka_unit_test_setup(each_set_can_be_chosen_and_comes_back_after_a_replug, set_up),
        cmocka_unit_test_setup(a_set_that_the_hardware_refuses_leaves_a_working_keyboard, set_up),
        cmocka_unit_test_setup(translation_is_left_off_where_it_cannot_work, set_up),
        cmocka_unit_test_setup(no_key_sticks_in_set_3_if_releases_cannot_be_turned_on, set_up),
        cmocka_unit_test_setup(shutdown_takes_the_keyboard_back_to_set_2, set_up),
#endif
        cmocka_unit_test_setup(init_works_from_any_config_and_shutdown_restores_it, set_up),
        cmocka_unit_test_setup(a_key_cannot_pose_as_the_config_byte, set_up),
        cmocka_unit_test_setup(a_controller_that_hangs_at_any_step_ends_init, set_up),
        cmocka_unit_test_setup(odd_keyboards_still_come_up, set_up),
        cmocka_unit_test_setup(a_keyboard_that_obeys_nothing_still_types, set_up),
        cmocka_unit_test_setup(a_keyboard_that_keeps_resetting_cannot_hold_init_for_ever, set_up),
        cmocka_unit_test_setup(no_probe_sends_no_reset_and_no_id_request, set_up),
        cmocka_unit_test_setup(a_reply_may_split_a_scan_code, set_up),
        cmocka_unit_test_setup(scan_codes_may_come_before_the_id, set_up),
        cmocka_unit_test_setup(an_id_whose_ack_was_lost_is_not_a_key, set_up),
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
