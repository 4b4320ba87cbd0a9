/* Faults that other drivers shipped. The rest are in test_ps2_sets.c and test_mouse.c. */
#include "../support/ps2_rig.h"

TEST(fault_typing_during_reset)
{
    for (int probe = 0; probe < 2; probe++) {
        set_up(NULL);
        config.probe = probe;
        sim_push(&sim.keyboard.before_ack, "1C 12 AA");
        start();
        assert_text("");
        assert_types();
    }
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
        config.probe = true;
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
        config.probe = true;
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
    assert_string_equal(sim_heard(&sim.keyboard), "ED 04 F3 00");
    assert_events("");
    assert_int_equal(held_keys(), 0);
    assert_int_equal(rig.counters.replugs, 1);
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
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
