/* The terminal reader, against xterm's terminfo entry and its manual. */
#include "../support/rig.h"

static struct clack_terminal terminal;

static int next_byte(void *of)
{
    return clack_terminal_read(of, &kbd);
}

static void assert_bytes(const char *chords, const char *expected)
{
    keys(chords);
    assert_string_equal(read_bytes(next_byte, &terminal), expected);
}

static void assert_as_in_terminfo(const char *modifiers, const char *key, const char *capability)
{
    char text[64];
    snprintf(text, sizeof text, "tput -T xterm %s", capability);
    FILE *output = popen(text, "r"); /* NOLINT(cert-env33-c) */
    assert_non_null(output);
    snprintf(text, sizeof text, "%s%s", modifiers, key);
    keys(text);
    for (int byte; (byte = fgetc(output)) != EOF;) {
        if (next_byte(&terminal) != byte)
            fail_msg("%s is not %s", text, capability);
    }
    assert_int_equal(pclose(output), 0);
    assert_int_equal(next_byte(&terminal), CLACK_NONE);
}

TEST(every_key_of_terminfo)
{
    static const char *const cursor_keys[][3] = {
        {"up", "kcuu1", "kUP"},     {"down", "kcud1", "kDN"},   {"left", "kcub1", "kLFT"},
        {"right", "kcuf1", "kRIT"}, {"home", "khome", "kHOM"},  {"end", "kend", "kEND"},
        {"insert", "kich1", "kIC"}, {"delete", "kdch1", "kDC"}, {"pgup", "kpp", "kPRV"},
        {"pgdn", "knp", "kNXT"}};
    static const char *const modifiers[] = {"shift-", "alt-", "shift-alt-", "ctrl-", "ctrl-shift-"};
    static const char *const function_modifiers[] = {"",     "shift-",    "ctrl-", "ctrl-shift-",
                                                     "alt-", "shift-alt-"};
    char name[16];
    char key[8];
    terminal = (struct clack_terminal){.application_cursor = true}; /* as after smkx */
    for (size_t i = 0; i < COUNT(cursor_keys); i++) {
        assert_as_in_terminfo("", cursor_keys[i][0], cursor_keys[i][1]);
        for (unsigned held = 0; held < COUNT(modifiers); held++) {
            snprintf(name, sizeof name, held == 0 ? "%s" : "%s%u", cursor_keys[i][2], held + 2);
            assert_as_in_terminfo(modifiers[held], cursor_keys[i][0], name);
        }
    }
    for (unsigned number = 0; number < 63; number++) {
        snprintf(name, sizeof name, "kf%u", number + 1);
        snprintf(key, sizeof key, "f%u", number % 12 + 1);
        assert_as_in_terminfo(function_modifiers[number / 12], key, name);
    }
    assert_as_in_terminfo("shift-", "tab", "kcbt");
    assert_as_in_terminfo("", "kp_5", "kbeg");
}

TEST(the_defaults)
{
    struct clack_compose compose;
    terminal = (struct clack_terminal){0};
    assert_bytes("up kp_1 f1", "1B 5B 41 1B 5B 46 1B 4F 50");
    assert_bytes("backspace ctrl-backspace ret kp_enter ctrl-ret esc", "7F 08 0D 0D 0D 1B");
    assert_bytes("ctrl-spc ctrl-2 ctrl-3 ctrl-8 ctrl-slash ctrl-c ctrl-1", "00 00 1B 7F 1F 03 31");
    assert_bytes("alt-x alt-shift-x ctrl-alt-x shift meta_l volumeup", "1B 78 1B 58 1B 18");
    assert_bytes("num_lock kp_1 shift-kp_1", "31 1B 5B 46");
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_set_layout(&kbd, layout_named("de")));
    assert_bytes("alt-y alt-semicolon alt_r-q alt_r-e equal e", "1B 7A 1B C3 B6 40 E2 82 AC C3 A9");
    feed("1D E0 46 E0 C6 9D");
    assert_bytes("", "03");
}

TEST(a_character_on_the_backspace_key_is_that_character)
{
    static const struct clack_layout_override semicolon = {CLACK_KEY_BACKSPACE << 24 | ';', ~0u};
    struct clack_layout layout = clack_default_layout;
    layout.overrides = &semicolon;
    layout.override_count = 1;
    terminal = (struct clack_terminal){0};
    assert_ok(clack_set_layout(&kbd, &layout));
    assert_bytes("backspace alt-backspace", "3B 1B 3B");
}

TEST(the_settings)
{
    terminal = (struct clack_terminal){.alt_sets_top_bit = true, .backspace_is_08 = true};
    assert_ok(clack_set_layout(&kbd, layout_named("de")));
    assert_bytes("alt-x backspace ctrl-backspace", "C3 B8 08 7F");
    terminal.code_page = true;
    assert_bytes("alt-x semicolon alt-semicolon", "F8 94 1B 94");
}

TEST(characters_only_sends_no_sequence)
{
    terminal = (struct clack_terminal){.characters_only = true};
    assert_bytes("up backspace l home f1 ctrl-left delete kp_5 s", "7F 6C 73");
    assert_bytes("alt-x shift-tab esc ctrl-c alt-up", "78 09 1B 03");
    terminal.alt_sets_top_bit = terminal.code_page = true;
    assert_ok(clack_set_layout(&kbd, layout_named("de")));
    assert_bytes("alt-x alt-semicolon", "F8 94");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_defaults),
        CASE(every_key_of_terminfo),
        CASE(a_character_on_the_backspace_key_is_that_character),
        CASE(the_settings),
        CASE(characters_only_sends_no_sequence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
