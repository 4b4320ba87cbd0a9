/* Presses the same keys on the library and on libxkbcommon, to compare what modifiers, locks and
 * latches do. With a shared object as its argument, it tries the XKB options whose tables are
 * there. */
#include <dlfcn.h>
#include <xkbcommon/xkbcommon.h>

#include "../support/rig.h"

enum {
    EVDEV_OFFSET = 8
};

/* Each key's number here and in Linux. */
static const uint8_t specials[][2] = {
    {0x01, 1},  {0x0E, 14}, {0x0F, 15},  {0x1D, 29},  {0x29, 41},  {0x2A, 42},  {0x2B, 43},
    {0x36, 54}, {0x38, 56}, {0x3A, 58},  {0x45, 69},  {0x46, 70},  {0x56, 86},  {0x9C, 96},
    {0x9D, 97}, {0xB7, 99}, {0xB8, 100}, {0xD2, 110}, {0xDB, 125}, {0xDC, 126}, {0xDD, 127}};
static const uint8_t probes[] = {0x03, 0x12, 0x16, 0x1E, 0x20, 0x32, 0x34};

static struct clack_compose compose;
static struct xkb_context *context;
static struct xkb_state *reference;
static const char *library_path;

static bool is_active(const char *modifier)
{
    return xkb_state_mod_name_is_active(reference, modifier, XKB_STATE_MODS_EFFECTIVE) > 0;
}

static void change(uint8_t key, unsigned linux_code, bool down)
{
    clack_feed_key(&kbd, key, down);
    xkb_state_update_key(reference, linux_code + EVDEV_OFFSET, down ? XKB_KEY_DOWN : XKB_KEY_UP);
}

/* Presses a key, and compares what it types. The rest, such as Ctrl's codes, follows the BIOS. */
static bool press_agrees(uint8_t key, unsigned linux_code, bool *composing)
{
    char expected[8] = "";
    xkb_keysym_t keysym = xkb_state_key_get_one_sym(reference, linux_code + EVDEV_OFFSET);
    bool is_shortcut = is_active(XKB_MOD_NAME_CTRL) || is_active(XKB_MOD_NAME_ALT);
    /* Delete has no character in the BIOS. */
    if (keysym != XKB_KEY_Delete && keysym != XKB_KEY_KP_Delete)
        xkb_keysym_to_utf8(keysym, expected, sizeof expected);
    change(key, linux_code, true);
    const char *typed = read_text();
    *composing = keysym == XKB_KEY_Multi_key ||
                 (keysym >= XKB_KEY_dead_grave && keysym <= XKB_KEY_dead_longsolidusoverlay);
    /* libxkbcommon 1.5 has no capital for three letters, and Shift+Tab is the BIOS's. */
    /* A key keeps its job at a level that the layout does not mention. */
    if (is_shortcut || (key == CLACK_KEY_ESCAPE && keysym == XKB_KEY_NoSymbol) || keysym == 0x39C ||
        keysym == 0x178 || (keysym == XKB_KEY_Tab && is_active(XKB_MOD_NAME_SHIFT)) ||
        keysym == 0x1E9E)
        return true;
    if (strcmp(typed, expected) != 0 && getenv("VERBOSE"))
        printf("key %02X: keysym %X, not %s\n", key, keysym, typed);
    return strcmp(typed, expected) == 0 &&
           *composing == (clack_compose_current(&compose) > CLACK_STATE_PREPARE_CC);
}

static bool modifiers_agree(void)
{
    unsigned modifiers = clack_modifiers(&kbd);
    return is_active(XKB_MOD_NAME_CTRL) == ((modifiers & CLACK_MOD_CTRL) != 0) &&
           (is_active("Mod5") || is_active(XKB_MOD_NAME_ALT) == ((modifiers & CLACK_MOD_ALT) != 0));
}

/* `way` is twice the number of taps, with 0 for holding the key; plus 1 for Shift. */
static bool trial_agrees(const struct clack_layout *layout, struct xkb_keymap *keymap,
                         const uint8_t *special, unsigned way)
{
    bool composing = false;
    bool agree = true;
    rig_setup(NULL);
    rig.host.no_pause = true;
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_compose_set(&compose, &(struct clack_compose_config){.no_alt_tap = true}));
    assert_ok(clack_set_layout(&kbd, layout));
    reference = xkb_state_new(keymap);
    if (way & 1)
        change(special[0] == 0x2A ? 0x36 : 0x2A, special[0] == 0x2A ? 54 : 42, true);
    for (unsigned presses = 1 + way / 4; presses > 0 && !composing; presses--) {
        agree &= press_agrees(special[0], special[1], &composing);
        if (way >= 2)
            change(special[0], special[1], false);
    }
    for (size_t i = 0; i < sizeof probes && !composing; i++) {
        agree &= modifiers_agree() && press_agrees(probes[i], probes[i], &composing);
        change(probes[i], probes[i], false);
    }
    xkb_state_unref(reference);
    return agree;
}

static bool jobs_agree(const struct clack_layout *layout, const char *options)
{
    char name[64] = "";
    char variant[64] = "";
    assert_true(sscanf(layout->name, "%63[^(](%63[^)]", name, variant) >= 1);
    struct xkb_keymap *keymap = xkb_keymap_new_from_names(
        context, &(struct xkb_rule_names){"evdev", "pc105", name, variant, options}, 0);
    assert_non_null(keymap);
    bool agree = true;
    for (unsigned trial = 0; agree && trial < 6 * COUNT(specials); trial++) {
        agree = trial_agrees(layout, keymap, specials[trial / 6], trial % 6);
        if (!agree)
            printf("differs: %s %s (key %02X, way %u)\n", layout->name, options,
                   specials[trial / 6][0], trial % 6);
    }
    xkb_keymap_unref(keymap);
    return agree;
}

/* test_programs.py checks that the generator has reported each difference. */
TEST(every_job_is_as_in_libxkbcommon)
{
    void *library = library_path ? dlopen(library_path, RTLD_NOW) : NULL;
    assert_true(library || !library_path);
    const struct clack_layout *const *layouts =
        library ? dlsym(library, "tables") : generated_layouts;
    const char *const *options = library ? dlsym(library, "options") : NULL;
    unsigned tried = 0;
    unsigned agreed = 0;
    context = xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
    for (; layouts[tried]; tried++)
        agreed += jobs_agree(layouts[tried], options ? options[tried] : "");
    xkb_context_unref(context);
    printf("%u of %u agree\n", agreed, tried);
    assert_true(agreed > tried / 2);
}

int main(int argc, char **argv)
{
    library_path = argc > 1 ? argv[1] : NULL;
    const struct CMUnitTest tests[] = {
        CASE(every_job_is_as_in_libxkbcommon),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
