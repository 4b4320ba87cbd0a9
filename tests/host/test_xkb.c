/* Types every layout through the library and through libxkbcommon, and compares. */
#include <xkbcommon/xkbcommon-compose.h>

#include "../../lib/utf8.h"
#include "../support/rig.h"

#define COMPOSE_FILE "/usr/share/X11/locale/en_US.UTF-8/Compose"

enum {
    EVDEV_OFFSET = 8,
    EVDEV_RIGHT_ALT = 100,
    STROKES_MAX = 1024,
    SEQUENCE_MAX = 8
};

struct stroke {
    uint8_t key, level;
    xkb_keysym_t keysym;
};

static struct clack_compose compose;
static struct xkb_context *context;
static struct xkb_compose_state *sequences;
static struct stroke strokes[STROKES_MAX];
static size_t stroke_count;
static unsigned long keys_compared, sequences_compared;

/* Linux numbers the old keys as set 1 does. */
static xkb_keycode_t evdev_code(uint8_t key)
{
    static const uint8_t others[][2] = {{0x73, 89}, {0x7D, 124}, {0x7E, 121},
                                        {0xB5, 98}, {0x59, 117}, {0xDC, 126}};
    for (size_t i = 0; i < COUNT(others); i++) {
        if (others[i][0] == key)
            return others[i][1] + EVDEV_OFFSET;
    }
    return key + EVDEV_OFFSET;
}

static bool is_keypad_cursor(unsigned key)
{
    return key >= 0x47 && key <= 0x53 && key != 0x4A && key != 0x4E;
}

static bool is_character_key(unsigned key)
{
    return (key >= 0x02 && key <= 0x39 && !strchr("\x0E\x0F\x1C\x1D\x2A\x36\x38", (int)key)) ||
           (key >= 0x47 && key <= 0x53) ||
           (key != 0 && strchr("\x56\x59\x73\x7D\x7E\xB5", (int)key));
}

static void type_stroke(const struct stroke *stroke)
{
    clack_set_locks(&kbd, CLACK_MOD_NUM_LOCK | (stroke->level & 4 ? CLACK_MOD_CAPS_LOCK : 0));
    feed(stroke->level & 2 ? "E0 38" : "");
    feed(stroke->level & 1 ? "2A" : "");
    for (int release = 0; release <= 0x80; release += 0x80) {
        feed(stroke->key & 0x80 ? "E0" : "");
        clack_feed_byte(&kbd, (uint8_t)((stroke->key & 0x7F) | release));
    }
    feed(stroke->level & 1 ? "AA" : "");
    feed(stroke->level & 2 ? "E0 B8" : "");
}

static xkb_keysym_t ask_xkb(struct xkb_keymap *keymap, uint8_t key, unsigned level)
{
    struct xkb_state *state = xkb_state_new(keymap);
    xkb_mod_mask_t locks = 1u << xkb_keymap_mod_get_index(keymap, XKB_MOD_NAME_NUM) |
                           (level >> 2) << xkb_keymap_mod_get_index(keymap, XKB_MOD_NAME_CAPS);
    xkb_state_update_mask(state, 0, 0, locks, 0, 0, 0);
    if (level & 2)
        xkb_state_update_key(state, EVDEV_RIGHT_ALT + EVDEV_OFFSET, XKB_KEY_DOWN);
    if (level & 1)
        xkb_state_update_key(state, evdev_code(CLACK_KEY_LEFT_SHIFT), XKB_KEY_DOWN);
    xkb_keysym_t keysym = xkb_state_key_get_one_sym(state, evdev_code(key));
    xkb_state_unref(state);
    return keysym;
}

static bool is_dead(xkb_keysym_t keysym)
{
    return keysym >= XKB_KEY_dead_grave && keysym <= XKB_KEY_dead_longsolidusoverlay;
}

static void remember(struct stroke stroke)
{
    for (size_t i = 0; i < stroke_count; i++) {
        if (strokes[i].keysym == stroke.keysym)
            return;
    }
    strokes[stroke_count++] = stroke;
}

static bool stroke_agrees(struct stroke stroke)
{
    char expected[8] = "";
    xkb_keysym_to_utf8(stroke.keysym, expected, sizeof expected);
    /* With Caps Lock, libxkbcommon 1.5 turns µ, ÿ and ß into these, which are no keysyms. */
    if (stroke.keysym == 0x39C || stroke.keysym == 0x178 || stroke.keysym == 0x1E9E)
        clack_utf8_encode((int32_t)stroke.keysym, expected);
    if (stroke.keysym == XKB_KEY_Delete || stroke.keysym == XKB_KEY_KP_Delete ||
        (stroke.keysym == XKB_KEY_Tab && (stroke.level & 1)))
        expected[0] = '\0'; /* as in the BIOS */
    enum clack_compose_state state = is_dead(stroke.keysym)               ? CLACK_STATE_DEADKEYS
                                     : stroke.keysym == XKB_KEY_Multi_key ? CLACK_STATE_COMPOSE_1
                                                                          : CLACK_STATE_NORMAL;
    type_stroke(&stroke);
    const char *typed = read_text();
    bool agrees = clack_compose_current(&compose) == state && strcmp(typed, expected) == 0;
    clack_release_all(&kbd);
    clack_flush(&kbd);
    keys_compared++;
    if (!agrees && getenv("VERBOSE"))
        printf("key %02X, level %u: keysym %X, not %s\n", stroke.key, stroke.level, stroke.keysym,
               typed);
    if (expected[0] != '\0' || state != CLACK_STATE_NORMAL)
        remember(stroke);
    return agrees;
}

static bool keys_agree(struct xkb_keymap *keymap)
{
    /* Where right Alt is Alt, it makes shortcuts, as in the BIOS. */
    const xkb_keysym_t *right_alt;
    xkb_keymap_key_get_syms_by_level(keymap, EVDEV_RIGHT_ALT + EVDEV_OFFSET, 0, 0, &right_alt);
    bool has_altgr = right_alt[0] == XKB_KEY_ISO_Level3_Shift;
    bool agree = true;
    stroke_count = 0;
    for (unsigned key = 0; key <= 0xFF; key++) {
        for (unsigned level = 0; is_character_key(key) && level < 8; level++) {
            /* With Num Lock, Shift makes those cursor keys. */
            if (((level & 2) && !has_altgr) || ((level & 1) && is_keypad_cursor(key)))
                continue;
            xkb_keysym_t keysym = ask_xkb(keymap, (uint8_t)key, level);
            /* Caps Lock must not make µ vanish. */
            if (keysym == XKB_KEY_NoSymbol &&
                ask_xkb(keymap, (uint8_t)key, level % 4) == XKB_KEY_mu)
                keysym = XKB_KEY_mu;
            agree &= stroke_agrees((struct stroke){(uint8_t)key, (uint8_t)level, keysym});
        }
    }
    if (ask_xkb(keymap, CLACK_KEY_RIGHT_GUI, 0) == XKB_KEY_Multi_key)
        agree &= stroke_agrees((struct stroke){CLACK_KEY_RIGHT_GUI, 0, XKB_KEY_Multi_key});
    return agree;
}

static bool sequences_agree(const struct stroke **typed, size_t length)
{
    xkb_compose_state_reset(sequences);
    for (size_t i = 0; i < length; i++)
        xkb_compose_state_feed(sequences, typed[i]->keysym);
    bool agree = true;
    if (xkb_compose_state_get_status(sequences) == XKB_COMPOSE_COMPOSING) {
        for (size_t i = 0; i < stroke_count; i++) {
            typed[length] = &strokes[i];
            agree &= sequences_agree(typed, length + 1);
        }
    } else if (xkb_compose_state_get_status(sequences) == XKB_COMPOSE_COMPOSED) {
        char expected[32];
        xkb_compose_state_get_utf8(sequences, expected, sizeof expected);
        for (size_t i = 0; i < length; i++)
            type_stroke(typed[i]);
        agree = strcmp(read_text(), expected) == 0;
        clack_release_all(&kbd);
        sequences_compared++;
    }
    return agree;
}

static bool layout_agrees(const struct clack_layout *layout)
{
    char name[64] = "";
    char variant[64] = "";
    assert_true(sscanf(layout->name, "%63[^(](%63[^)]", name, variant) >= 1);
    struct xkb_rule_names names = {"evdev", "pc105", name, variant, ""};
    struct xkb_keymap *keymap = xkb_keymap_new_from_names(context, &names, 0);
    assert_non_null(keymap);
    assert_ok(clack_set_layout(&kbd, layout));
    bool agree = keys_agree(keymap);
    for (size_t i = 0; i < stroke_count; i++) {
        const struct stroke *typed[SEQUENCE_MAX] = {&strokes[i]};
        agree &= !is_dead(strokes[i].keysym) || sequences_agree(typed, 1);
    }
    xkb_keymap_unref(keymap);
    return agree;
}

TEST(every_layout_types_what_libxkbcommon_types)
{
    FILE *file = fopen(COMPOSE_FILE, "r");
    assert_non_null(file);
    context = xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
    struct xkb_compose_table *table =
        xkb_compose_table_new_from_file(context, file, "C", XKB_COMPOSE_FORMAT_TEXT_V1, 0);
    sequences = xkb_compose_state_new(table, 0);
    clack_compose_init(&compose, &kbd);

    unsigned tried[2] = {0, 0};
    unsigned agreed[2] = {0, 0};
    for (const struct clack_layout *const *layout = generated_layouts; *layout; layout++) {
        bool is_variant = strchr((*layout)->name, '(');
        tried[is_variant]++;
        if (layout_agrees(*layout))
            agreed[is_variant]++;
        else
            printf("differs: %s\n", (*layout)->name);
    }
    printf("%u of %u layouts and %u of %u variants agree, in %lu keystrokes and %lu sequences\n",
           agreed[0], tried[0], agreed[1], tried[1], keys_compared, sequences_compared);
    xkb_compose_state_unref(sequences);
    xkb_compose_table_unref(table);
    xkb_context_unref(context);
    fclose(file);
    assert_true(tried[0] > 90 && tried[1] > 400 && sequences_compared > 100000);
    assert_int_equal(agreed[0], tried[0]);
    assert_true(tried[1] - agreed[1] <= 4);
}

/* Puts a Multi_key line's keysyms on the digit keys of a layout. 0 if one cannot be on a key. */
static size_t lay_out_sequence(char *line, uint16_t *rows)
{
    size_t length = 0;
    strtok(line, "<> \t");
    for (const char *name; (name = strtok(NULL, "<> \t")) != NULL; length++) {
        xkb_keysym_t keysym = xkb_keysym_from_name(name, XKB_KEYSYM_NO_FLAGS);
        uint32_t symbol =
            is_dead(keysym) ? CLACK_DEAD(keysym - XKB_KEY_dead_grave) : xkb_keysym_to_utf32(keysym);
        if (symbol == 0 || symbol > 0xFFFF)
            return 0;
        rows[3 * length + 1] = (uint16_t)symbol;
    }
    return length;
}

TEST(every_multi_key_sequence_gives_what_the_compose_file_says)
{
    static uint16_t rows[49 * 3];
    static const struct clack_layout layout = {.format = 1, .row_length = 3, .rows = rows};
    clack_compose_init(&compose, &kbd);
    assert_ok(
        clack_compose_set(&compose, &(struct clack_compose_config){.table = &clack_compose_x11}));
    assert_ok(clack_set_layout(&kbd, &layout));
    FILE *file = fopen(COMPOSE_FILE, "r");
    assert_non_null(file);
    unsigned typed = 0;
    unsigned different = 0;
    for (char line[512]; fgets(line, sizeof line, file);) {
        if (strncmp(line, "<Multi_key>", 11) != 0)
            continue;
        char *expected = strchr(line, '"') + 1;
        expected += *expected == '\\';
        *strchr(expected + 1, '"') = '\0';
        *strchr(line, ':') = '\0';
        size_t length = lay_out_sequence(line, rows);
        if (length == 0)
            continue;
        keys("alt");
        type((const char *[]){"", "1", "12", "123", "1234", "12345"}[length]);
        typed++;
        if (strcmp(read_text(), expected) != 0) {
            printf("no sequence for %s\n", expected);
            different++;
        }
        clack_release_all(&kbd);
    }
    fclose(file);
    printf("%u of %u Multi_key sequences agree\n", typed - different, typed);
    assert_true(typed > 3400);
    /* The table cannot tell two keysyms for one character apart, and the file does so once. */
    assert_true(different <= 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(every_layout_types_what_libxkbcommon_types),
        CASE(every_multi_key_sequence_gives_what_the_compose_file_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
