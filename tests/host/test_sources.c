/* Several keyboards at once. Nothing that happens to one may disturb another. */
#include "../support/ps2_rig.h"

enum {
    SOURCES = 6 /* the driver, bytes, keys, and three on USB */
};

static const struct {
    uint8_t key, modifier_bit, usage;
} some_keys[] = {{CLACK_KEY_LEFT_SHIFT, 0x02, 0},
                 {CLACK_KEY_LEFT_CTRL, 0x01, 0},
                 {CLACK_KEY_A, 0, 0x04},
                 {CLACK_KEY_B, 0, 0x05}};

static struct clack_hid hids[SOURCES];
static bool held[SOURCES][COUNT(some_keys)];

static void begin(void)
{
    set_up(NULL);
    start();
    memset(hids, 0, sizeof hids);
    memset(held, 0, sizeof held);
}

static void change(unsigned source, unsigned index, bool down)
{
    uint8_t code = some_keys[index].key | (down ? 0 : 0x80);
    uint8_t report[8] = {0};
    held[source][index] = down;
    for (size_t i = 0; i < COUNT(some_keys); i++) {
        report[0] |= held[source][i] ? some_keys[i].modifier_bit : 0;
        report[2 + i] = held[source][i] ? some_keys[i].usage : 0;
    }
    if (source == 0) {
        sim_deliver(code, 0);
        clack_ps2_interrupt(&ps2);
    } else if (source == 1) {
        clack_feed_byte(&kbd, code);
    } else if (source == 2) {
        clack_feed_key(&kbd, some_keys[index].key, down);
    } else {
        clack_feed_hid(&kbd, &hids[source], report);
    }
}

TEST(shift_is_down_until_the_last_keyboard_lets_go)
{
    for (unsigned pair = 0; pair < SOURCES * SOURCES; pair++) {
        if (pair / SOURCES == pair % SOURCES)
            continue;
        begin();
        change(pair / SOURCES, 0, true);
        change(pair % SOURCES, 0, true);
        change(pair / SOURCES, 0, false);
        keys("a");
        change(pair % SOURCES, 0, false);
        keys("a");
        assert_text("Aa");
    }
}

TEST(trouble_on_ps2_leaves_the_others_keys_and_repeat_alone)
{
    for (unsigned i = 0; i < 4 * (SOURCES - 1); i++) {
        begin();
        change(1 + i / 4, 0, true);
        change(1 + i / 4, 2, true);
        if (i % 4 == 0)
            arrive("FF", 0);
        else if (i % 4 == 1)
            sim_plug(&sim.keyboard);
        else if (i % 4 == 2)
            arrive("FF FF FF FF", 0x80);
        else
            assert_ok(clack_ps2_set_scan_set(&ps2, 3));
        assert_text("A");
        run(550);
        assert_text("A");
    }
}

TEST(each_source_has_its_own_prefix)
{
    begin();
    arrive("E0", 0);
    feed("48 C8");
    arrive("48 E0 C8", 0);
    assert_words("4800 48E0");
}

TEST(a_key_is_down_while_any_keyboard_holds_it)
{
    begin();
    random_seed(2);
    for (unsigned step = 0; step < 100000; step++) {
        unsigned source = random_below(SOURCES);
        unsigned index = random_below(COUNT(some_keys));
        if (held[source][index] || random_below(3) == 0)
            change(source, index, !held[source][index]);
        if (step % 7 == 0 && source < 2) {
            source == 0 ? arrive("FF", 0) : feed("FF");
            memset(held[source], 0, sizeof held[source]);
        }
        for (size_t i = 0; i < COUNT(some_keys); i++) {
            bool any = false;
            for (unsigned other = 0; other < SOURCES; other++)
                any |= held[other][i];
            if (clack_key_is_down(&kbd, some_keys[i].key) != any)
                fail_msg("step %u: source %u, key %u", step, source, index);
            assert_true(i != 0 || any == ((clack_modifiers(&kbd) & CLACK_MOD_SHIFT) != 0));
        }
        clack_flush(&kbd);
        run(step % 100 == 0 ? 20 : 0);
    }
}

static void press_usage(uint8_t usage)
{
    clack_feed_hid(&kbd, &hids[0], (const uint8_t[8]){0, 0, usage});
}

TEST(error_usages_are_no_keys_and_keep_those_held)
{
    begin();
    clack_listen(&kbd, true);
    press_usage(0x04);
    for (uint8_t usage = 1; usage <= 3; usage++)
        press_usage(usage);
    assert_events("+1E");
}

/* The codes are those of Microsoft's "USB HID to PS/2 Scan Code Translation Table". */
TEST(the_rarer_usages_have_their_keys)
{
    static const uint8_t pairs[][2] = {{0x66, 0xDE}, {0x67, 0x59}, {0x68, 0x64}, {0x6F, 0x6B},
                                       {0x72, 0x6E}, {0x73, 0x76}, {0x85, 0x7E}, {0x87, 0x73},
                                       {0x88, 0x70}, {0x89, 0x7D}, {0x8A, 0x79}, {0x8B, 0x7B},
                                       {0x8C, 0x5C}, {0x92, 0x78}, {0x93, 0x77}};
    begin();
    for (size_t i = 0; i < COUNT(pairs); i++) {
        press_usage(pairs[i][0]);
        assert_true(clack_key_is_down(&kbd, pairs[i][1]) && held_keys() == 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(each_source_has_its_own_prefix),
        CASE(shift_is_down_until_the_last_keyboard_lets_go),
        CASE(trouble_on_ps2_leaves_the_others_keys_and_repeat_alone),
        CASE(a_key_is_down_while_any_keyboard_holds_it),
        CASE(error_usages_are_no_keys_and_keep_those_held),
        CASE(the_rarer_usages_have_their_keys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
