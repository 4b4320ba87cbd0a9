/* Random typing on generated layouts with groups, beside libxkbcommon. Its argument is a shared
 * object with the tables, and the XKB options of each: see test_programs.py. */
#include <dlfcn.h>
#include <xkbcommon/xkbcommon.h>

#include "../support/rig.h"

enum {
    EVDEV_OFFSET = 8,
    CHORDS = 1500
};

/* Each key's number here and in Linux. */
static const uint8_t switch_keys[][2] = {{0x2A, 42},  {0x36, 54},  {0x1D, 29},  {0x9D, 97},
                                         {0x38, 56},  {0xB8, 100}, {0xDB, 125}, {0xDC, 126},
                                         {0xDD, 127}, {0x3A, 58},  {0x46, 70},  {0x39, 57}};

static struct xkb_state *reference;
static void *library;

static void change(const uint8_t *key, bool down)
{
    clack_feed_key(&kbd, key[0], down);
    xkb_state_update_key(reference, key[1] + EVDEV_OFFSET, down ? XKB_KEY_DOWN : XKB_KEY_UP);
}

static bool is_active(const char *modifier)
{
    return xkb_state_mod_name_is_active(reference, modifier, XKB_STATE_MODS_EFFECTIVE) > 0;
}

/* Taps a letter key. */
static void compare(const char *options)
{
    static const uint8_t letter[] = {CLACK_KEY_Y, CLACK_KEY_Y};
    char expected[8];
    xkb_state_key_get_utf8(reference, letter[1] + EVDEV_OFFSET, expected, sizeof expected);
    clack_flush(&kbd);
    change(letter, true);
    change(letter, false);
    const char *typed = read_text();
    if (clack_get_group(&kbd) != xkb_state_serialize_layout(reference, XKB_STATE_LAYOUT_EFFECTIVE))
        fail_msg("%s: the group is %u", options, clack_get_group(&kbd));
    if (!is_active(XKB_MOD_NAME_ALT) && strcmp(typed, expected) != 0)
        fail_msg("%s: \"%s\" is typed, not \"%s\"", options, typed, expected);
    if (strstr(options, "grp_led:scroll"))
        assert_int_equal(clack_leds(&kbd) >> 2,
                         xkb_state_led_name_is_active(reference, XKB_LED_NAME_SCROLL));
}

/* A key is held, and a second is tapped. */
static void play_chord(const char *options)
{
    const uint8_t *held = switch_keys[random_below(COUNT(switch_keys))];
    const uint8_t *tapped = switch_keys[random_below(COUNT(switch_keys))];
    change(held, true);
    if (tapped != held && random_below(4) != 0) {
        change(tapped, true);
        change(tapped, false);
    }
    /* The BIOS and XKB have their own rules for Caps Lock while it or Ctrl is held. */
    if (held[0] != CLACK_KEY_CAPS_LOCK && tapped[0] != CLACK_KEY_CAPS_LOCK)
        compare(options);
    change(held, false);
    assert_ok(clack_set_locks(&kbd, is_active(XKB_MOD_NAME_CAPS) ? CLACK_MOD_CAPS_LOCK : 0));
    compare(options);
}

TEST(every_switch_is_as_in_libxkbcommon)
{
    const struct clack_layout *const *tables = dlsym(library, "tables");
    const char *const *options = dlsym(library, "options");
    struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
    for (; *tables; tables++, options++) {
        struct xkb_keymap *keymap = xkb_keymap_new_from_names(
            context, &(struct xkb_rule_names){"evdev", "pc105", (*tables)->name, "", *options}, 0);
        assert_non_null(keymap);
        reference = xkb_state_new(keymap);
        rig_setup(NULL);
        /* Where the generator has added Alt+Shift, XKB has nothing to compare it with. */
        struct clack_groups groups = *(*tables)->groups;
        struct clack_layout layout = {.format = 3, .groups = &groups};
        groups.no_alt_shift = true;
        assert_ok(clack_set_layout(&kbd, &layout));
        random_seed(1);
        for (unsigned chord = 0; chord < CHORDS; chord++)
            play_chord(*options);
        assert_true(rig.notices[CLACK_NOTICE_GROUP] > 0);
        xkb_state_unref(reference);
        xkb_keymap_unref(keymap);
    }
    xkb_context_unref(context);
}

int main(int argc, char **argv)
{
    library = argc > 1 ? dlopen(argv[1], RTLD_NOW) : NULL;
    if (!library)
        return fputs("usage: test_xkb_groups TABLES.so\n", stderr), EXIT_FAILURE;
    const struct CMUnitTest tests[] = {
        CASE(every_switch_is_as_in_libxkbcommon),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
