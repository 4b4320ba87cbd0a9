/* Ctrl with every character key of every layout: the terminal reader against libxkbcommon, whose
 * control codes are those of Xlib, and so of xterm. */
#include <xkbcommon/xkbcommon.h>

#include "../support/rig.h"

enum {
    EVDEV_OFFSET = 8,
    LINUX_RIGHT_ALT = 100,
    LINUX_RO = 89,
    LINUX_YEN = 124
};

struct bytes {
    int length;
    char text[16];
};

static struct xkb_context *context;
static unsigned long compared, differed;

static xkb_keycode_t code_of(unsigned key)
{
    return EVDEV_OFFSET + (key == CLACK_KEY_RIGHT_ALT ? LINUX_RIGHT_ALT
                           : key == CLACK_KEY_RO      ? LINUX_RO
                           : key == CLACK_KEY_YEN     ? LINUX_YEN
                                                      : key);
}

static bool is_character_key(unsigned key)
{
    return (key >= CLACK_KEY_1 && key <= CLACK_KEY_SLASH &&
            !strchr("\x0E\x0F\x1C\x1D\x2A", (int)key)) ||
           (key != 0 && strchr("\x39\x56\x73\x7D", (int)key));
}

static struct xkb_keymap *keymap_of(const struct clack_layout *layout, bool with_us)
{
    char name[64] = "";
    char variant[64] = "";
    assert_true(sscanf(layout->name, "%59[^(](%62[^)]", name, variant) >= 1);
    strncat(name, with_us ? ",us" : "", sizeof name - strlen(name) - 1);
    strncat(variant, with_us ? "," : "", sizeof variant - strlen(variant) - 1);
    struct xkb_keymap *keymap = xkb_keymap_new_from_names(
        context, &(struct xkb_rule_names){"evdev", "pc105", name, variant, ""}, 0);
    assert_non_null(keymap);
    return keymap;
}

/* `held` ends with 0. False for a key that is no character there, such as a level key. */
static bool ask_xkb(struct xkb_keymap *keymap, const uint8_t *held, unsigned key,
                    struct bytes *bytes)
{
    struct xkb_state *state = xkb_state_new(keymap);
    for (; *held != 0; held++)
        xkb_state_update_key(state, code_of(*held), XKB_KEY_DOWN);
    xkb_keysym_t keysym = xkb_state_key_get_one_sym(state, code_of(key));
    uint32_t character = xkb_keysym_to_utf32(keysym);
    bytes->length = xkb_state_key_get_utf8(state, code_of(key), bytes->text, sizeof bytes->text);
    /* Some layouts spell ASCII with other keysyms, such as U0029. libxkbcommon then looks in the
     * other groups, but to Clack the key has an ASCII character of its own. */
    bool is_disguised =
        keysym > 0x7F && character != 0 && character <= 0x7F && xkb_keymap_num_layouts(keymap) > 1;
    /* XKB's us has no 102nd key of its own as a second layout, but the table that is joined has. */
    bool is_shared =
        xkb_keymap_num_layouts_for_key(keymap, code_of(key)) < xkb_keymap_num_layouts(keymap);
    /* xterm's one addition. */
    if (bytes->length == 1 && bytes->text[0] == '?')
        bytes->text[0] = 0x7F;
    bool has_ctrl =
        xkb_state_mod_name_is_active(state, XKB_MOD_NAME_CTRL, XKB_STATE_MODS_EFFECTIVE);
    xkb_state_unref(state);
    bool is_dead = keysym >= XKB_KEY_dead_grave && keysym <= XKB_KEY_dead_longsolidusoverlay;
    return has_ctrl && !is_disguised && !is_shared &&
           ((character >= ' ' && character != 0x7F) || is_dead);
}

static struct bytes ask_clack(const uint8_t *held, unsigned key)
{
    struct clack_terminal terminal = {0};
    struct bytes bytes = {0};
    for (; *held != 0; held++)
        clack_feed_key(&kbd, *held, true);
    clack_feed_key(&kbd, (uint8_t)key, true);
    clack_release_all(&kbd);
    for (int byte; (byte = clack_terminal_read(&terminal, &kbd)) != CLACK_NONE;)
        bytes.text[bytes.length++] = (char)byte;
    return bytes;
}

static bool are_same(struct bytes a, struct bytes b)
{
    return a.length == b.length && memcmp(a.text, b.text, (size_t)a.length) == 0;
}

/* With no Latin layout at all, X11 gives no Ctrl+C. Clack then has the BIOS's code for the place,
 * unless the key's own character is ASCII. */
static void add_code_of_place(unsigned key, struct bytes *expected)
{
    int32_t us = clack_key_label(&clack_default_layout, (uint8_t)key, 0, NULL);
    bool is_letter = (us >= 'a' && us <= 'z') || (us >= '[' && us <= ']');
    if (expected->length != 1 && (is_letter || us == '2' || us == '6' || us == '-' || us == ' '))
        *expected = (struct bytes){1,
                                   {(char)(us == '2'   ? 0
                                           : us == '6' ? 0x1E
                                           : us == '-' ? 0x1F
                                                       : us & 0x1F)}};
}

static void compare_layout(const struct clack_layout *layout, const struct clack_layout *table,
                           struct xkb_keymap *keymap)
{
    static const uint8_t chords[][4] = {
        {CLACK_KEY_LEFT_CTRL},
        {CLACK_KEY_LEFT_SHIFT, CLACK_KEY_LEFT_CTRL},
        {CLACK_KEY_LEFT_CTRL, CLACK_KEY_RIGHT_ALT},
        {CLACK_KEY_LEFT_CTRL, CLACK_KEY_RIGHT_ALT, CLACK_KEY_LEFT_SHIFT}};
    size_t chord_count = table->flags & CLACK_LAYOUT_ALTGR ? COUNT(chords) : 2;
    for (unsigned trial = 0; trial < chord_count * 0x80; trial++) {
        const uint8_t *held = chords[trial / 0x80];
        unsigned key = trial % 0x80;
        struct bytes expected;
        if (!is_character_key(key) || !ask_xkb(keymap, held, key, &expected))
            continue;
        if (table->flags & CLACK_LAYOUT_NON_LATIN)
            add_code_of_place(key, &expected);
        assert_ok(clack_set_layout(&kbd, layout));
        struct bytes typed = ask_clack(held, key);
        compared++;
        if (!are_same(typed, expected) && differed++ < 40)
            printf("%s, key %02X, chord %u: %d bytes from %02X, not %d from %02X\n", table->name,
                   key, trial / 0x80, typed.length, (uint8_t)typed.text[0], expected.length,
                   (uint8_t)expected.text[0]);
    }
    xkb_keymap_unref(keymap);
}

static void compare_every_layout(bool with_us)
{
    context = xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
    compared = differed = 0;
    for (const struct clack_layout *const *table = generated_layouts; *table; table++) {
        struct clack_groups groups = {.tables = {*table, layout_named("us")}, .no_alt_shift = true};
        struct clack_layout both = {.format = 3, .groups = &groups};
        compare_layout(with_us ? &both : *table, *table, keymap_of(*table, with_us));
        assert_ok(clack_set_layout(&kbd, &clack_default_layout));
    }
    xkb_context_unref(context);
    printf("%lu of %lu keystrokes agree\n", compared - differed, compared);
    assert_true(compared > 90000);
    assert_int_equal(differed, 0);
}

TEST(every_layout_alone)
{
    compare_every_layout(false);
}

TEST(every_layout_with_us_beside_it)
{
    compare_every_layout(true);
}

TEST(ctrl_c_is_03_on_every_layout_that_is_not_latin)
{
    static const uint8_t ctrl[] = {CLACK_KEY_LEFT_CTRL, 0};
    unsigned tried = 0;
    for (const struct clack_layout *const *table = generated_layouts; *table; table++) {
        if (!((*table)->flags & CLACK_LAYOUT_NON_LATIN))
            continue;
        assert_ok(clack_set_layout(&kbd, *table));
        keys("ctrl-c");
        assert_text("\003");
        assert_true(are_same(ask_clack(ctrl, CLACK_KEY_C), (struct bytes){1, "\003"}));
        tried++;
    }
    assert_true(tried > 150);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(every_layout_alone),
        CASE(every_layout_with_us_beside_it),
        CASE(ctrl_c_is_03_on_every_layout_that_is_not_latin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
