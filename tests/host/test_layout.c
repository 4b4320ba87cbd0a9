/* Typing on layouts: AltGr, Ctrl, switching, and code pages. test_xkb.c checks the tables. */
#include <iconv.h>

#include "../support/rig.h"

extern const struct clack_layout clack_layout_released, clack_layout_format_2;

static struct clack_compose compose;
static struct clack_hotkey hotkey;

static void use(const char *name)
{
    assert_ok(clack_set_layout(&kbd, layout_named(name)));
}

TEST(left_ctrl_and_alt_are_altgr_where_there_is_one)
{
    use("de");
    keys("alt_r-q ctrl-alt-q ctrl-alt_r-q ctrl_r-alt-q alt-q ctrl-alt-ret alt_r-ret alt_r-f1");
    assert_words("1040 1040 0300 1000 1000 1C00 1C0D 3B00");
    use("us");
    keys("alt_r-q ctrl-alt-q");
    assert_words("1000 1000");
}

TEST(ctrl_follows_latin_letters_and_falls_back_to_the_us_position)
{
    static const char *const rows[][3] = {
        {"de", "ctrl-y ctrl-z ctrl-bracket_left ctrl_r-alt_r-9 ctrl-slash", "\032\031\033\035\037"},
        {"fr", "ctrl-q ctrl-semicolon ctrl-m ctrl-6 ctrl-bracket_right", "\001\r\037\035"},
        {"us(dvorak)", "ctrl-i ctrl-q ctrl-z ctrl-minus", "\003\033"},
        {"de", "ctrl-alt_r-9 ctrl-alt_r-e ctrl-alt-9 ctrl-6 ctrl-shift-6", "\035]\036\036"},
        {"de", "ctrl-bracket_right ctrl-backslash ctrl-semicolon", "\035\034"},
        {"ru", "ctrl-c ctrl-z ctrl-shift-a", "\003\032\001"},
        {"gr", "ctrl-q ctrl-c", "\021\003"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        use(rows[i][0]);
        keys(rows[i][1]);
        assert_text(rows[i][2]);
    }
}

TEST(extra_keys_and_the_decimal_separator)
{
    keys("num_lock kp_decimal kp_equals ro");
    use("de");
    keys("kp_decimal less num_lock shift-kp_decimal num_lock");
    use("br");
    keys("ro shift-ro kp_comma");
    use("jp");
    keys("ro yen shift-yen");
    assert_text(".=,<,/?.\\\\|");
}

TEST(colemak_has_backspace_for_caps_lock)
{
    use("us(colemak)");
    keys("k caps_lock ctrl-caps_lock ctrl-alt-caps_lock +caps_lock");
    assert_text("e\b\177\b");
    wait_ms(500);
    assert_text("\b");
    assert_int_equal(rig.clicks, 2);
}

TEST(a_dead_key_types_nothing_without_the_compose_stage)
{
    use("de");
    keys("grave_accent e");
    assert_words("1265");
}

TEST(a_layout_may_name_a_compose_key)
{
    clack_compose_init(&compose, &kbd);
    use("ie");
    keys("meta_r s s");
    assert_text("ß");
}

TEST(switching_leaves_nothing_behind)
{
    clack_compose_init(&compose, &kbd);
    use("de");
    keys("grave_accent +alt_r");
    use("us");
    keys("-alt_r e alt s");
    use("fr");
    keys("s +q");
    use("us");
    assert_text("esa");
    wait_ms(1000);
    keys("-q");
    assert_text("");
    assert_int_equal(held_keys() | clack_modifiers(&kbd), 0);
}

TEST(the_default_hotkey_is_alt_shift_on_release)
{
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_set_hotkey(&hotkey, &kbd, layout_named("de"), layout_named("ru"), 0, 0));
    keys("f alt-shift f shift_r-alt f alt-shift-tab f alt_r-shift ctrl-alt-shift f");
    keys("+a +alt +shift -a -shift -alt f alt_r-shift f");
    assert_text("fаfffaаf");
    assert_ok(clack_set_hotkey(&hotkey, &kbd, layout_named("us"), NULL, 0, 0));
    keys("alt-shift f");
    assert_text("f");
}

TEST(a_hotkey_with_a_key_swallows_it)
{
    const struct clack_layout *ru = layout_named("ru");
    clack_set_hotkey(&hotkey, &kbd, &clack_default_layout, ru, CLACK_MOD_GUI, CLACK_KEY_SPACE);
    keys("spc +meta_l +spc +spc -spc -meta_l f");
    clack_set_hotkey(&hotkey, &kbd, layout_named("us(colemak)"), ru, 0, CLACK_KEY_CAPS_LOCK);
    keys("caps_lock f caps_lock f");
    assert_text(" ааt");
    assert_int_equal(clack_modifiers(&kbd), 0);
}

TEST(a_bad_layout_or_hotkey_is_refused)
{
    const struct clack_layout *us = &clack_default_layout;
    struct clack_layout bad[] = {*us, *us, *us};
    bad[0].format = CLACK_LAYOUT_FORMAT + 1;
    bad[1].rows = NULL;
    bad[2].flags = CLACK_LAYOUT_ALTGR;
    use("de");
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_int_equal(clack_set_layout(&kbd, &bad[i]), CLACK_BAD_TABLE);
    assert_int_equal(clack_set_hotkey(&hotkey, &kbd, NULL, us, 0, 0), CLACK_BAD_TABLE);
    assert_int_equal(clack_set_hotkey(&hotkey, &kbd, us, bad, 0, 0), CLACK_BAD_TABLE);
    assert_int_equal(clack_set_hotkey(&hotkey, &kbd, us, us, CLACK_MOD_LEFT_ALT, 0), CLACK_INVALID);
    assert_string_equal(clack_get_layout(&kbd)->name, "de");
}

TEST(a_table_in_format_1_still_types)
{
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_set_layout(&kbd, &clack_layout_released));
    keys("q shift-q alt_r-q caps_lock q minus caps_lock grave_accent e grave_accent grave_accent e "
         "grave_accent j num_lock kp_decimal");
    assert_text("äÄ@Äẞêếĵ!,");
}

TEST(a_table_in_format_2_still_types)
{
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_set_layout(&kbd, &clack_layout_format_2));
    keys("q shift-q alt_r-q semicolon q caps_lock-c shift-grave_accent grave_accent e grave_accent "
         "q "
         "grave_accent minus a meta_r e apostrophe num_lock kp_decimal");
    assert_text("äÄ@@\003😀êä̂ªé,");
}

TEST(labels_show_dead_keys_by_their_accent)
{
    bool is_dead;
    assert_int_equal(clack_key_label(layout_named("de"), CLACK_KEY_EQUALS, 0, &is_dead), u'´');
    assert_true(is_dead);
    assert_int_equal(clack_key_label(&clack_default_layout, CLACK_KEY_Q, CLACK_MOD_ALTGR, NULL),
                     'q');
    assert_int_equal(clack_key_label(&clack_layout_released, CLACK_KEY_1, 0, NULL), CLACK_NONE);
}

TEST(the_code_pages_agree_with_iconv)
{
    static const unsigned pages[] = {437, 850, 852, 866, 1252};
    for (size_t i = 0; i < COUNT(pages); i++) {
        char name[16];
        sprintf(name, "CP%u", pages[i]);
        iconv_t converter = iconv_open("UTF-32LE", name);
        assert_ok(clack_set_code_page(&kbd, pages[i]));
        assert_int_equal(clack_set_code_page(&kbd, 65001), CLACK_UNSUPPORTED);
        assert_int_equal(clack_code_page(&kbd), pages[i]);
        for (int byte = 0; byte <= 0xFF; byte++) {
            int32_t expected = byte; /* stays for the five that 1252 leaves open */
            char *in = (char *)&byte;
            char *out = (char *)&expected;
            iconv(converter, &in, &(size_t){1}, &out, &(size_t){4});
            assert_int_equal(clack_from_code_page(&kbd, (uint8_t)byte), expected);
            assert_int_equal(clack_to_code_page(&kbd, expected), byte);
        }
        assert_int_equal(iconv_close(converter), 0);
    }
    assert_int_equal(clack_to_code_page(&kbd, CLACK_NONE), CLACK_NONE);
}

TEST(the_byte_readers_use_the_active_page)
{
    clack_compose_init(&compose, &kbd);
    use("ru");
    keys("f");
    assert_words("213F");
    clack_set_code_page(&kbd, 866);
    keys("f h shift-grave_accent +alt kp_1 kp_2 kp_8 -alt +alt kp_0 kp_2 kp_3 kp_3 -alt");
    assert_string_equal(read_words(0), "21A0 00E0 00F0 0080 003F");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(left_ctrl_and_alt_are_altgr_where_there_is_one),
        CASE(ctrl_follows_latin_letters_and_falls_back_to_the_us_position),
        CASE(extra_keys_and_the_decimal_separator),
        CASE(colemak_has_backspace_for_caps_lock),
        CASE(a_dead_key_types_nothing_without_the_compose_stage),
        CASE(a_layout_may_name_a_compose_key),
        CASE(switching_leaves_nothing_behind),
        CASE(the_default_hotkey_is_alt_shift_on_release),
        CASE(a_hotkey_with_a_key_swallows_it),
        CASE(a_bad_layout_or_hotkey_is_refused),
        CASE(a_table_in_format_1_still_types),
        CASE(a_table_in_format_2_still_types),
        CASE(labels_show_dead_keys_by_their_accent),
        CASE(the_code_pages_agree_with_iconv),
        CASE(the_byte_readers_use_the_active_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
