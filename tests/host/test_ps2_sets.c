/* The driver's choice of scan set, and the questions that it asks the keyboard. */
#include "../support/ps2_rig.h"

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
        config.probe = true;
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
        config.probe = true;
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

/* Replugs, and stops when the keyboard has sent all but the last byte of a command's replies. */
static void replug_until_the_answer_to(uint8_t command)
{
    sim_plug(&sim.keyboard);
    const struct sim_bytes *heard = &sim.keyboard.heard;
    for (unsigned accesses = 0;
         !memchr(heard->bytes, command, heard->count) || sim.keyboard.replies.count != 1;
         accesses++) {
        assert_in_range(accesses, 0, 1000000);
        clack_ps2_poll(&ps2);
    }
}

enum {
    QUERY_PARAMETER = 0x00
};

TEST(a_key_cannot_pose_as_a_lost_answer_to_the_set_query)
{
    for (int damaged = 0; damaged < 2; damaged++) {
        set_up(NULL);
        config.scan_set = 1;
        start();
        replug_until_the_answer_to(QUERY_PARAMETER);
        sim.keyboard.damage_bytes = damaged ? 4 : 0;
        sim.keyboard.replies.count = damaged;
        tap(CLACK_KEY_F7); /* 41, which also means set 2 */
        run(1000);
        check_set(1, false);
    }
}

TEST(a_keyboard_stuck_in_its_set_is_asked_again_if_the_answer_is_lost)
{
    config.scan_set = 1;
    start();
    sim.stays_in_set = true;
    sim.set = 3;
    replug_until_the_answer_to(QUERY_PARAMETER);
    sim.keyboard.damage_bytes = 4;
    run(1000);
    check_set(3, false);
}

TEST(a_probe_reads_the_id_and_a_replug_assumes_it)
{
    config.probe = true;
    sim.id[1] = 0x84;
    sim_push(&sim.keyboard.before_ack, "1C F0 1C");
    start();
    assert_int_equal(info().keyboard_id, 0x84AB);
    assert_false(info().id_is_assumed);
    sim_plug(&sim.keyboard);
    run(100);
    assert_string_equal(sim_heard(&sim.keyboard), "ED 00 F3 2B");
    assert_true(info().keyboard_id == 0x41AB && info().id_is_assumed);
    assert_events("");
}

TEST(shutdown_takes_the_keyboard_back_to_set_2)
{
    config.scan_set = 3;
    start();
    clack_ps2_shutdown(&ps2);
    assert_int_equal(sim.set, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(fault_set_3_selected_with_translation_on, set_up),
        cmocka_unit_test_setup(fault_only_one_form_of_the_set_query_understood, set_up),
        cmocka_unit_test_setup(each_set_can_be_chosen_and_comes_back_after_a_replug, set_up),
        cmocka_unit_test_setup(a_set_that_the_hardware_refuses_leaves_a_working_keyboard, set_up),
        cmocka_unit_test_setup(translation_is_left_off_where_it_cannot_work, set_up),
        cmocka_unit_test_setup(no_key_sticks_in_set_3_if_releases_cannot_be_turned_on, set_up),
        cmocka_unit_test_setup(a_key_cannot_pose_as_a_lost_answer_to_the_set_query, set_up),
        cmocka_unit_test_setup(a_keyboard_stuck_in_its_set_is_asked_again_if_the_answer_is_lost,
                               set_up),
        cmocka_unit_test_setup(a_probe_reads_the_id_and_a_replug_assumes_it, set_up),
        cmocka_unit_test_setup(shutdown_takes_the_keyboard_back_to_set_2, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
