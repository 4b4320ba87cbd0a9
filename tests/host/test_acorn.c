/* RISC OS's key codes, OS_Byte calls and soft keys. */
#include "../support/stream_rig.h"

static int set_up(void **state)
{
    (void)state;
    stream_rig_init(1024);
    return 0;
}

/* R1 above R2, as they come back. */
static unsigned fx(uint8_t r0, uint8_t r1, uint8_t r2)
{
    assert_ok(clack_acorn_osbyte(&acorn, r0, &r1, &r2));
    return (unsigned)r1 << 8 | r2;
}

static void pass_every_code(void)
{
    for (unsigned block = 0; block < 8; block++)
        fx((uint8_t)(221 + block), (uint8_t)(0x80 + (block + 4) % 8 * 16), 0);
    fx(4, 2, 0);
}

TEST(the_defaults_and_the_and_eor_update)
{
    static const unsigned defaults[][2] = {
        {221, 0x01D0}, {222, 0xD0E0}, {223, 0xE0F0}, {224, 0xF001}, {225, 0x0180}, {226, 0x8090},
        {227, 0x9000}, {228, 0x0000}, {219, 0x091B}, {238, 0x3000}, {181, 0x0100},
    };
    for (size_t i = 0; i < COUNT(defaults); i++)
        assert_int_equal(fx((uint8_t)defaults[i][0], 0, 255), defaults[i][1]);
    fx(222, 0x11, 0x9F);
    assert_int_equal(fx(222, 0, 255) >> 8, (0xD0 & 0x9F) ^ 0x11);
    keys("shift-f1 ctrl-f1 ctrl-shift-f1 ctrl-f10 f1 f10");
    assert_acorn("81 91 EA");
    assert_int_equal(clack_acorn_osbyte(&acorn, 229, &(uint8_t){0}, &(uint8_t){0}),
                     CLACK_UNSUPPORTED);
}

TEST(every_function_key_has_its_code)
{
    pass_every_code();
    keys("print f1 f9 end left right down up pgdn pgup f10 f11 f12 insert kp_8 home delete kp_5 "
         "compose");
    assert_acorn("80 81 89 8B 8C 8D 8E 8F 9E 9F CA CB CC CD 8F 1E 7F");
    keys("shift-f1 ctrl-f1 ctrl-shift-f1 shift-pgup ctrl-shift-f12 shift-home alt-x");
    assert_acorn("91 A1 B1 8F FC 1E");
}

TEST(all_256_codes_under_each_kind_of_value)
{
    static const uint8_t values[] = {0, 1, 2, 3, 0x41, 0xF8, 0xFF};
    for (unsigned key = 0; key < 16; key++)
        assert_ok(clack_acorn_define(&acorn, key, (const char[]){(char)('a' + key), '\0'}));
    fx(4, 2, 0);
    for (size_t i = 0; i < COUNT(values); i++) {
        for (unsigned code = 0; code <= 0xFF; code++) {
            /* Only the code's own block has the value. */
            for (unsigned call = 221; call <= 228; call++)
                fx((uint8_t)call,
                   code >> 4 == (call <= 224 ? call - 209 : call - 217) ? values[i] : 0x30, 0);
            char expected[8] = "";
            if (code > 0 && code < 0x80)
                sprintf(expected, "%02X", code);
            else if (code > 0 && values[i] > 0)
                sprintf(expected, values[i] == 2 ? "00 %02X" : "%02X",
                        values[i] == 1   ? 'a' + code % 16
                        : values[i] == 2 ? code
                                         : (values[i] + code % 16) % 256);
            fx(138, 0, (uint8_t)code);
            assert_acorn(expected);
        }
    }
}

TEST(top_bit_characters_are_not_function_keys)
{
    clack_acorn_define(&acorn, 1, "x");
    clack_set_layout(&kbd, layout_named("de"));
    keys("bracket_left alt_r-e");
    fx(138, 0, 0);
    fx(138, 0, 0x81);
    fx(138, 0, 0x81);
    assert_acorn("81 3F 81 78");
}

TEST(nul_is_doubled_while_any_block_is_2)
{
    keys("ctrl-2");
    assert_acorn("00");
    fx(228, 2, 0);
    keys("ctrl-2");
    fx(138, 0, 0);
    fx(138, 0, 0);
    fx(138, 0, 0);
    assert_acorn("00 00 00 00");
    clack_acorn_define(&acorn, 1, "|@|!A");
    keys("f1");
    assert_acorn("00 C1");
}

TEST(os_byte_4_decides_what_the_cursor_keys_are)
{
    clack_acorn_define(&acorn, 12, "L");
    keys("left end shift-up pgup");
    assert_acorn("");
    assert_int_equal(fx(4, 1, 0) >> 8, 0);
    keys("end left right down ctrl-up");
    assert_acorn("87 88 89 8A 8B");
    assert_int_equal(fx(4, 2, 255) >> 8, 1);
    keys("left shift-left");
    assert_acorn("4C 8C");
}

TEST(tab_and_the_keypad_can_be_moved)
{
    struct clack_compose compose;
    clack_compose_init(&compose, &kbd);
    keys("tab shift-tab num_lock kp_1 kp_enter");
    assert_acorn("09 09 31 0D");
    pass_every_code();
    fx(219, 0x8A, 0);
    fx(238, 0xC0, 0);
    fx(221, 2, 0);
    keys(
        "tab shift-tab ctrl-tab kp_1 kp_add kp_multiply kp_divide 1 +alt kp_0 kp_0 kp_6 kp_5 -alt");
    assert_acorn("8A 9A AA 00 C1 BB BA BF 31 41");
    clack_set_layout(&kbd, layout_named("ir(pes_keypad)"));
    keys("kp_1");
    assert_acorn("3F");
}

TEST(repeat_times_are_in_centiseconds)
{
    struct clack_typing typing;
    assert_int_equal(fx(196, 0, 255), 50 << 8 | 9);
    assert_int_equal(fx(11, 25, 0) >> 8, 50);
    assert_int_equal(fx(12, 4, 0) >> 8, 9);
    assert_int_equal(fx(197, 1, 255) >> 8, 4);
    clack_get_typing(&kbd, &typing);
    assert_true(typing.delay_ms == 250 && typing.period_ms == 50);
    assert_int_equal(fx(12, 0, 0) >> 8, 5);
    assert_int_equal(fx(196, 0, 255), 32 << 8 | 8);
    clack_set_typing(&kbd, &(struct clack_typing){9000, 80, CLACK_REPEAT_NORMAL, false});
    assert_int_equal(fx(196, 0, 255) >> 8, 255);
}

TEST(inserting_checks_escape_and_serial_input_as_asked)
{
    clack_acorn_define(&acorn, 1, "x");
    fx(153, 0, 27);
    fx(153, 0, 'a');
    fx(138, 0, 27);
    fx(153, 1, 27);
    fx(153, 1, 0x81);
    fx(181, 0, 0);
    fx(153, 1, 27);
    fx(153, 1, 0x81);
    assert_acorn("61 1B 1B 81 78");
    assert_int_equal(rig.notices[CLACK_NOTICE_ESCAPE], 2);
    assert_int_equal(clack_acorn_osbyte(&acorn, 138, &(uint8_t){2}, &(uint8_t){65}), CLACK_INVALID);
    for (int i = 0; i < RIG_QUEUE; i++)
        fx(138, 0, i % 2 ? 'a' : 0x81);
    assert_int_equal(clack_acorn_osbyte(&acorn, 138, &(uint8_t){0}, &(uint8_t){65}), CLACK_FULL);
    assert_int_equal(int16(0x1000, 0, 0).ax, 0x0061);
}

TEST(strings_are_read_as_gstrans_reads_them)
{
    static const char *const rows[][2] = {
        {"  a b ", "61 20 62 20"},
        {"|@|A|M|m|[|_|{|}|~|`", "00 01 0D 0D 1B 1F 1B 1D 1E 1F"},
        {"|?|||\"|<|1| |\177", "7F 7C 22 3C 31 20 7F"},
        {"|!|A|!a|!|!a|!<65>", "81 E1 E1 C1"},
        {"ê|ê", "88 A8"},
        {"<65><&41><&fF><0>", "41 41 FF 00"},
        {"<>< a<b", "3C 3E 3C 20 61 3C 62"},
        {"\" a\"\"b\" rest", "20 61 22 62"},
        {"a\"b\"", "61 22 62 22"},
        {"a\rb", "61"},
        {"a\nb", "61"},
        {"", ""},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_ok(clack_acorn_define(&acorn, 1, rows[i][0]));
        keys("f1");
        assert_acorn(rows[i][1]);
    }
}

TEST(a_bad_string_names_its_cause_and_the_old_one_stays)
{
    char longest[257] = "";
    memset(longest, 'y', 256);
    const struct {
        const char *text;
        enum clack_status status;
    } rows[] = {
        {"\"open", CLACK_UNCLOSED_QUOTE},   {"\"open|", CLACK_UNCLOSED_QUOTE},
        {"a\tb", CLACK_RAW_CONTROL},        {"a|", CLACK_FINAL_BAR},
        {"a|!", CLACK_FINAL_BAR},           {"<Sys$Time>", CLACK_NO_VARIABLES},
        {"<&>", CLACK_NO_VARIABLES},        {"<1a>", CLACK_NO_VARIABLES},
        {"<$>", CLACK_NO_VARIABLES},        {"<256>", CLACK_BAD_NUMBER},
        {"<4294967361>", CLACK_BAD_NUMBER}, {"ж", CLACK_NOT_IN_CODE_PAGE},
        {"\xFF", CLACK_NOT_IN_CODE_PAGE},   {longest, CLACK_TOO_LONG},
    };
    clack_acorn_define(&acorn, 1, "x");
    assert_int_equal(clack_acorn_define(&acorn, 16, "x"), CLACK_BAD_KEY);
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_int_equal(clack_acorn_define(&acorn, 1, rows[i].text), rows[i].status);
        keys("f1");
        assert_acorn("78");
    }
    assert_ok(clack_acorn_define(&acorn, 1, longest + 1));
}

TEST(soft_keys_expand_in_the_dos_stream_unless_ansi_has_the_key)
{
    clack_acorn_define(&acorn, 1, "a|@");
    clack_acorn_define(&acorn, 0, "p");
    print("\033[97;98p");
    keys("f1 f2 print shift-f1");
    fx(138, 0, 0);
    fx(138, 0, 0x88);
    fx(138, 0, 0x81);
    assert_dos("61 00 00 3C 70 00 54 88 61 00");
    print("\033[0;59;122p");
    keys("f1");
    assert_dos("7A");
    print("\033[p");
    keys("f1");
    assert_dos("61 00");
}

TEST(a_soft_key_keeps_its_characters_in_another_code_page)
{
    clack_acorn_define(&acorn, 1, "ê");
    clack_set_code_page(&kbd, 1252);
    keys("f1");
    assert_dos("EA");
    clack_acorn_define(&acorn, 1, "€");
    keys("f1");
    assert_dos("80");
    assert_int_equal(clack_stream_space(&stream), 1024 - 7);
}

TEST(os_byte_18_deletes_only_the_soft_keys)
{
    clack_acorn_define(&acorn, 1, "xyz");
    print("\033[97;98p");
    keys("f1 f1");
    assert_int_equal(clack_acorn_read(&acorn), 'x');
    fx(18, 0, 0);
    assert_acorn("");
    keys("a");
    assert_dos("62");
}

TEST(a_soft_reset_keeps_the_soft_keys_and_presses_f10)
{
    clack_acorn_define(&acorn, 10, "hi");
    fx(221, 0, 0);
    fx(219, 65, 0);
    keys("a");
    clack_acorn_reset(&acorn);
    keys("tab");
    assert_acorn("68 69 09");
    assert_int_equal(fx(196, 0, 255), 32 << 8 | 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_defaults_and_the_and_eor_update, set_up),
        cmocka_unit_test_setup(every_function_key_has_its_code, set_up),
        cmocka_unit_test_setup(all_256_codes_under_each_kind_of_value, set_up),
        cmocka_unit_test_setup(top_bit_characters_are_not_function_keys, set_up),
        cmocka_unit_test_setup(nul_is_doubled_while_any_block_is_2, set_up),
        cmocka_unit_test_setup(os_byte_4_decides_what_the_cursor_keys_are, set_up),
        cmocka_unit_test_setup(tab_and_the_keypad_can_be_moved, set_up),
        cmocka_unit_test_setup(repeat_times_are_in_centiseconds, set_up),
        cmocka_unit_test_setup(inserting_checks_escape_and_serial_input_as_asked, set_up),
        cmocka_unit_test_setup(strings_are_read_as_gstrans_reads_them, set_up),
        cmocka_unit_test_setup(a_bad_string_names_its_cause_and_the_old_one_stays, set_up),
        cmocka_unit_test_setup(soft_keys_expand_in_the_dos_stream_unless_ansi_has_the_key, set_up),
        cmocka_unit_test_setup(a_soft_key_keeps_its_characters_in_another_code_page, set_up),
        cmocka_unit_test_setup(os_byte_18_deletes_only_the_soft_keys, set_up),
        cmocka_unit_test_setup(a_soft_reset_keeps_the_soft_keys_and_presses_f10, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
