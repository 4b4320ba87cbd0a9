/* The CKBD machine: every transition of its diagram, then the rules around it. */
#include "../../lib/utf8.h"
#include "../support/rig.h"

#define NORMAL  CLACK_STATE_NORMAL
#define PREPARE CLACK_STATE_PREPARE_CC
#define ONE     CLACK_STATE_COMPOSE_1
#define TWO     CLACK_STATE_COMPOSE_2
#define THREE   CLACK_STATE_COMPOSE_3
#define MULTI   CLACK_STATE_COMPOSE_MULTI
#define EXTKEY  CLACK_STATE_EXTKEY
#define DEAD    CLACK_STATE_DEADKEYS
#define NNN     CLACK_STATE_ALT_NNN

typedef struct clack_compose_config config;

static struct clack_compose compose;
static const config dec = {0};
static const config multi = {.mode = CLACK_COMPOSE_MULTI};
static const config extkey = {.extkey = true};
static const config dead = {.dead = {'^', '\'', 'a', '/'}};
static const config x11 = {.table = &clack_compose_x11};
static const config x11_multi = {.mode = CLACK_COMPOSE_MULTI, .table = &clack_compose_x11};

struct row {
    const config *config;
    const char *keys, *text;
    enum clack_compose_state state;
    unsigned bells;
};

static void start(const config *settings, size_t capacity)
{
    rig_init(capacity);
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_compose_set(&compose, settings));
}

static void check(const struct row *rows, size_t count, const char *layout, size_t capacity)
{
    for (const struct row *row = rows; row < rows + count; row++) {
        start(row->config, capacity);
        if (layout)
            clack_set_layout(&kbd, layout_named(layout));
        keys(row->keys);
        const char *text = read_text();
        if (strcmp(text, row->text) != 0 || clack_compose_current(&compose) != row->state ||
            rig.bells != row->bells)
            fail_msg("%s gave \"%s\", state %d and %u bells", row->keys, text,
                     clack_compose_current(&compose), rig.bells);
    }
}

TEST(every_transition_of_the_diagram)
{
    static const struct row rows[] = {
        /* Normal_operation */
        {&dec, "a", "a", NORMAL, 0},
        {&dec, "+alt", "", PREPARE, 0},
        {&dec, "-alt", "", NORMAL, 0},
        {&extkey, "+ctrl", "", EXTKEY, 0},
        {&dec, "+ctrl", "", NORMAL, 0},
        {&dead, "shift-6", "", DEAD, 0},
        /* Prepare_CC; its time-out has a test of its own */
        {&dec, "alt", "", ONE, 0},
        {&multi, "alt", "", THREE, 0},
        {&dec, "alt-x", "", NORMAL, 0},
        {&dec, "alt-shift", "", NORMAL, 0},
        {&dec, "+alt kp_6", "", NNN, 0},
        /* Compose_1 */
        {&dec, "alt e", "", TWO, 0},
        {&dec, "alt esc", "", NORMAL, 0},
        {&dec, "alt backspace", "", NORMAL, 0},
        /* Compose_2 */
        {&dec, "alt e shift-6", "ê", NORMAL, 0},
        {&dec, "alt e esc", "", NORMAL, 0},
        {&dec, "alt e backspace", "", NORMAL, 0},
        {&dec, "alt e q", "", NORMAL, 1},
        /* Compose_3 */
        {&multi, "alt e", "e", MULTI, 0},
        {&multi, "alt esc", "", NORMAL, 0},
        {&multi, "alt backspace", "\b", NORMAL, 0},
        {&multi, "alt ret", "\r", NORMAL, 0},
        /* Compose_multi */
        {&multi, "alt e shift-6", "e\bê", MULTI, 0},
        {&multi, "alt o spc a", "o\b°\bå", MULTI, 0},
        {&multi, "alt e esc", "e", NORMAL, 0},
        {&multi, "alt e backspace", "e\b", NORMAL, 0},
        {&multi, "alt e q", "eq", NORMAL, 0},
        /* Extkey */
        {&extkey, "e +ctrl shift-6", "e\bê", EXTKEY, 0},
        {&extkey, "e +ctrl q", "e\021", EXTKEY, 0},
        {&extkey, "e ctrl", "e", NORMAL, 0},
        /* Deadkeys */
        {&dead, "shift-6 e", "ê", NORMAL, 0},
        {&dead, "shift-6 spc", "^", NORMAL, 0},
        {&dead, "apostrophe apostrophe", "'", NORMAL, 0},
        {&dead, "shift-6 q", "^q", NORMAL, 0},
        {&dead, "shift-6 esc", "", NORMAL, 0},
        {&dead, "shift-6 backspace", "", NORMAL, 0},
        {&dead, "shift-6 left", "", DEAD, 0},
        /* Alt_nnn */
        {&dec, "+alt kp_1 kp_3 kp_6", "", NNN, 0},
        {&dec, "+alt kp_1 kp_3 kp_6 -alt", "ê", NORMAL, 0},
        {&dec, "+alt kp_3 kp_0 kp_0", ",", NNN, 0},
        {&dec, "+alt kp_0 kp_1 kp_2 kp_8", "€", NNN, 0},
    };
    check(rows, COUNT(rows), NULL, RIG_QUEUE);
}

TEST(the_rules_around_the_diagram)
{
    static const config strict = {.strict_order = true, .dead = {'`'}};
    static const config off = {.mode = CLACK_COMPOSE_OFF, .compose_key = CLACK_KEY_MENU};
    static const config no_numbers = {.no_alt_nnn = true};
    static const config right_alt = {.compose_key = CLACK_KEY_RIGHT_ALT};
    static const config grave = {.compose_key = CLACK_KEY_GRAVE};
    static const config fifteen = {
        .dead = {'1', '2', '3', '4', '5', '6', '7', '8', '9', '0', 'b', 'c', 'd', 'f', '`'}};
    static const struct row rows[] = {
        {&dec, "alt shift-6 e", "ê", NORMAL, 0},
        {&strict, "alt e shift-6 alt shift-6 e", "ê", NORMAL, 1},
        {&strict, "grave_accent e", "è", NORMAL, 0},
        {&dec, "alt a e alt e a", "æ", NORMAL, 1},
        {&dec, "alt f1 alt e f1 e", "e", NORMAL, 0},
        {&dec, "alt q alt s s", "ß", NORMAL, 0},
        {&dec, "alt_r shift-alt alt-alt_r e", "e", NORMAL, 0},
        {&off, "alt compose e alt-kp_9", "e\t", NORMAL, 0},
        {&right_alt, "alt_r s s", "ß", NORMAL, 0},
        {&grave, "grave_accent s s", "ß", NORMAL, 0},
        {&extkey, "shift-6 ctrl-e", "^\005", NORMAL, 0},
        {&extkey, "e left ctrl-apostrophe e ctrl-alt-apostrophe", "ee", NORMAL, 0},
        {&extkey, "a +ctrl e e -ctrl", "a\bæ\005", NORMAL, 0},
        {&extkey, "e ctrl-f1", "e", NORMAL, 0},
        {&dead, "a e slash shift-6", "æ|", NORMAL, 0},
        {&dead, "shift-6 left e shift-6 alt s s", "ê^ß", NORMAL, 0},
        {&dead, "shift-6 ctrl-2", "^", NORMAL, 0},
        {&dead, "+alt kp_9 kp_4 -alt e", "^e", NORMAL, 0},
        {&fifteen, "grave_accent e z", "èz", NORMAL, 0},
        {&dec, "alt-kp_0 num_lock +alt kp_6 kp_5 -alt", "A", NORMAL, 0},
        {&dec, "+alt kp_1 kp_0 kp_8 kp_9 kp_9 kp_9 -alt", "A", NORMAL, 0},
        {&dec, "+alt kp_2 kp_5 kp_6 kp_7 spc -alt", " ", NORMAL, 0},
        {&dec, "+alt kp_6 spc kp_6 kp_add +kp_6 +kp_6 -kp_6 kp_5 -alt", "A", NORMAL, 0},
        {&dec, "+alt_r kp_6 alt kp_5 -alt_r ctrl-alt-kp_9 alt-up", "A", NORMAL, 0},
        {&dec, "alt a +alt kp_2 kp_4 kp_8 -alt", "å", NORMAL, 0},
        {&no_numbers, "+alt kp_6 kp_5 -alt", "", NORMAL, 0},
        {&x11, "alt minus minus minus alt o o", "—°", NORMAL, 0},
        {&x11, "alt apostrophe shift-j alt q q", "J́", NORMAL, 1},
        {&x11_multi, "alt minus minus minus", "--\b\b—", MULTI, 0},
        {&x11_multi, "alt minus minus q", "--q", NORMAL, 0},
    };
    check(rows, COUNT(rows), NULL, RIG_QUEUE);
}

TEST(a_layouts_dead_keys_go_through_the_machine)
{
    /* On a German keyboard, grave_accent is the dead ^ and equal the dead ´. */
    static const config menu = {.compose_key = CLACK_KEY_MENU};
    static const struct row rows[] = {
        {&dec, "grave_accent e equal spc equal equal", "ê'´", NORMAL, 0},
        {&dec, "equal grave_accent e", "ế", NORMAL, 0},
        {&dec, "equal q equal shift-equal", "'q'`", NORMAL, 0},
        {&dec, "equal grave_accent q equal grave_accent spc", "´^q´^", NORMAL, 0},
        {&dec, "equal ret grave_accent alt_r-q", "'\r^@", NORMAL, 0},
        {&dec, "equal ctrl-alt-o", "ǿ", NORMAL, 0},
        {&dec, "alt e equal alt grave_accent a", "éâ", NORMAL, 0},
        {&menu, "equal compose s s", "'ß", NORMAL, 0},
        {&multi, "alt equal e", "'\bé", MULTI, 0},
        {&multi, "alt q equal e", "qé", NORMAL, 0},
        {&extkey, "e ctrl-equal", "e\bé", NORMAL, 0},
        {&x11, "alt equal shift-6 e", "e", NORMAL, 1},
        {&x11_multi, "alt equal", "", MULTI, 0},
    };
    check(rows, COUNT(rows), "de", RIG_QUEUE);
}

TEST(backspace_and_its_result_enter_together_or_not_at_all)
{
    static const struct row rows[] = {
        {&multi, "alt e shift-6", "e", MULTI, 1},
        {&multi, "x x alt e", "xx", THREE, 1},
        {&extkey, "e ctrl-apostrophe", "e", NORMAL, 1},
        {&dead, "x shift-6 q", "x", NORMAL, 1},
        {&dec, "x x alt s s", "xx", NORMAL, 1},
        {&x11, "x alt apostrophe j", "x", NORMAL, 1},
    };
    check(rows, COUNT(rows), NULL, 2);

    /* A letter that was dropped must not be taken back later. */
    start(&extkey, 2);
    keys("x x e");
    clack_flush(&kbd);
    keys("ctrl-apostrophe");
    assert_text("");
}

TEST(a_tap_is_under_400_ms)
{
    start(&dec, RIG_QUEUE);
    for (unsigned held_ms = 399; held_ms <= 400; held_ms++) {
        keys("+alt");
        wait_ms(held_ms);
        keys("-alt");
        wait_ms(60000);
        keys("s s");
        assert_text(held_ms < 400 ? "ß" : "ss");
    }
}

TEST(qemus_sysrq_is_not_a_tap)
{
    start(&dec, RIG_QUEUE);
    feed("38 B8 38 54 D4 B8 38 B8");
    keys("s s alt-print");
    wait_ms(100);
    keys("alt s s");
    assert_text("ssß");
}

TEST(a_composed_character_has_scan_code_0)
{
    start(&multi, RIG_QUEUE);
    keys("alt e shift-6 esc +alt kp_2 kp_2 kp_4 -alt");
    assert_words("1265 0E08 0088 00E0");
}

TEST(break_and_an_overrun_end_a_sequence)
{
    start(&dec, RIG_QUEUE);
    keys("alt s ctrl-pause s +alt kp_6 kp_5");
    feed("FF B8 38 FF B8");
    keys("s");
    assert_words("0000 1F73 1F73");
}

TEST(every_pair_that_dec_and_ckbd_list)
{
    FILE *list = fopen("tests/data/compose-pairs.txt", "r");
    assert_non_null(list);
    unsigned checked = 0;
    for (char line[200]; fgets(line, sizeof line, list);) {
        const char *result = strtok(line, " \n");
        const char *order = strcmp(result, "//") == 0 ? NULL : strtok(NULL, " ");
        for (char *pair; order && (pair = strtok(NULL, " \n")) != NULL; checked++) {
            bool fixed = strcmp(order, "fixed") == 0;
            const char *next = pair;
            int32_t symbols[2];
            for (int i = 0; i < 2; i++)
                symbols[i] = (symbols[i] = clack_utf8_next(&next)) == u'␣' ? ' ' : symbols[i];
            for (int reversed = 0; reversed < 2; reversed++) {
                start(&(config){.strict_order = !reversed}, RIG_QUEUE);
                keys("alt");
                for (int i = 0; i < 2; i++) {
                    int32_t symbol = symbols[i ^ reversed];
                    keys(symbol == u'°'   ? "+alt kp_2 kp_4 kp_8 -alt"
                         : symbol == u'¨' ? "+alt kp_0 kp_1 kp_6 kp_8 -alt"
                                          : "");
                    type((const char[]){symbol < 0x80 ? (char)symbol : '\0', '\0'});
                }
                if (reversed && fixed && symbols[0] != symbols[1])
                    assert_string_not_equal(read_text(), result);
                else
                    assert_text(result);
            }
        }
    }
    fclose(list);
    assert_true(checked > 200);
}

TEST(a_host_can_supply_a_table_with_chains)
{
    static const uint32_t text[] = {'o', 'k', 0};
    static const struct clack_pair pairs[] = {
        CLACK_PAIR('a', '^', u'â'),
        CLACK_PAIR('k', 'k', CLACK_TEXT(0)),
        CLACK_PAIR('x', 'y', CLACK_MORE(0)),
        CLACK_PAIR(u'â', '\'', u'ấ' | CLACK_PAIR_FIXED),
        CLACK_PAIR(CLACK_STEP(0), 'z', 0x1F600),
    };
    static const struct clack_compose_table table = {pairs, text, COUNT(pairs), false};
    static const struct clack_compose_table empty = {NULL, NULL, 0, false};
    static const config chains = {.mode = CLACK_COMPOSE_MULTI, .extkey = true, .table = &table};
    static const config dead_x = {.dead = {'x'}, .table = &table};
    static const config nothing = {.table = &empty};
    static const struct row rows[] = {
        {&chains, "alt a shift-6 apostrophe", "a\bâ\bấ", MULTI, 0},
        {&chains, "alt k k esc alt x y z z", "k\bokxy\b\b😀z", NORMAL, 0},
        {&chains, "x ctrl-y", "x\031", NORMAL, 0},
        {&dead_x, "x y", "xy", NORMAL, 0},
        {&nothing, "alt s s", "", NORMAL, 1},
    };
    check(rows, COUNT(rows), NULL, RIG_QUEUE);
}

TEST(bad_settings_are_refused_and_the_old_ones_stay)
{
    static const uint32_t text[] = {0, 'a', 'b', 'c', 'd', 'e', 0, 0xD800, 0};
    static const uint32_t bad_results[] = {
        0,
        0xD800,
        0x110000,
        0x10000041,
        CLACK_MORE(0) - 1,
        CLACK_MORE(1920),
        CLACK_TEXT(0),
        CLACK_TEXT(1),
        CLACK_TEXT(7),
    };
    struct clack_pair pairs[] = {CLACK_PAIR('b', 'a', CLACK_TEXT(2)), CLACK_PAIR('a', 'a', 'x')};
    struct clack_compose_table table = {pairs, text, 2, false};
    config settings = {.table = &table};
    start(&multi, RIG_QUEUE);
    assert_int_equal(clack_compose_set(&compose, &settings), CLACK_BAD_TABLE);
    table = (struct clack_compose_table){pairs, NULL, 1, false};
    assert_int_equal(clack_compose_set(&compose, &settings), CLACK_BAD_TABLE);
    table = (struct clack_compose_table){NULL, text, 1, false};
    assert_int_equal(clack_compose_set(&compose, &settings), CLACK_BAD_TABLE);
    table.pairs = pairs;
    for (size_t i = 0; i < COUNT(bad_results); i++) {
        pairs[0].result = bad_results[i];
        assert_int_equal(clack_compose_set(&compose, &settings), CLACK_BAD_TABLE);
    }
    static const config bad[] = {
        {.mode = 3}, {.dead = {' '}}, {.dead = {'\r'}}, {.dead = {0xD800}}};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_int_equal(clack_compose_set(&compose, &bad[i]), CLACK_INVALID);
    clack_compose_get(&compose, &settings);
    assert_int_equal(settings.mode, CLACK_COMPOSE_MULTI);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(every_transition_of_the_diagram),
        CASE(the_rules_around_the_diagram),
        CASE(a_layouts_dead_keys_go_through_the_machine),
        CASE(backspace_and_its_result_enter_together_or_not_at_all),
        CASE(a_tap_is_under_400_ms),
        CASE(qemus_sysrq_is_not_a_tap),
        CASE(a_composed_character_has_scan_code_0),
        CASE(break_and_an_overrun_end_a_sequence),
        CASE(every_pair_that_dec_and_ckbd_list),
        CASE(a_host_can_supply_a_table_with_chains),
        CASE(bad_settings_are_refused_and_the_old_ones_stay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
