/* Seeded random use of the public API, with the stages combined at random.
 *
 * Two keyboards get the same keys. One is plain. The other has stages and settings that must make
 * no difference to what is typed, and gets its keys by another way. */
#include "../support/rig.h"

enum {
    RUNS = 3000,
    STEPS = 120
};

struct host {
    struct clack_host callbacks;
    struct clack kbd;
    struct clack_event queue[RIG_QUEUE];
    struct clack_record details[RIG_QUEUE];
    struct clack_compose compose;
    struct clack_records records;
    struct clack_stream stream;
    struct clack_acorn acorn;
    struct clack_terminal terminal;
    uint8_t store[64];
    bool locked;
};

static struct host hosts[2];
static unsigned seed;

static void toggle_lock(void *context)
{
    struct host *host = context;
    host->locked = !host->locked;
}

static int pass_byte(void *context, uint8_t byte)
{
    (void)context;
    return byte;
}

static void require(bool holds, const char *what)
{
    if (!holds)
        fail_msg("seed %u: %s", seed, what);
}

static void set_up_hosts(void)
{
    bool composes = random_below(3) != 0;
    struct clack_compose_config config = {.mode = (enum clack_compose_mode)random_below(3),
                                          .extkey = random_below(2),
                                          .no_alt_tap = random_below(2)};
    struct host *other = &hosts[1];
    memset(hosts, 0, sizeof hosts);
    other->callbacks.context = other;
    other->callbacks.lock = other->callbacks.unlock = random_below(2) ? toggle_lock : NULL;
    other->callbacks.filter = random_below(2) ? pass_byte : NULL;
    for (struct host *host = hosts; host <= other; host++) {
        assert_ok(clack_init(&host->kbd, &host->callbacks, host->queue, RIG_QUEUE));
        assert_ok(clack_stream_init(&host->stream, &host->kbd, host->store, sizeof host->store));
        if (composes) {
            clack_compose_init(&host->compose, &host->kbd);
            assert_ok(clack_compose_set(&host->compose, &config));
        }
    }
    if (random_below(2)) {
        assert_ok(clack_records_init(&other->records, &other->kbd, other->details, RIG_QUEUE));
        assert_ok(clack_records_set_mode(&other->records, 0));
    }
    if (random_below(2))
        clack_acorn_init(&other->acorn, &other->stream);
    if (random_below(2))
        assert_ok(clack_remap_key(&other->kbd, CLACK_KEY_F24, CLACK_KEY_A));
    clack_listen(&other->kbd, random_below(2));
}

static void change_key(void)
{
    static const uint8_t some_keys[] = {0x1E, 0x12, 0x10, 0x15, 0x0D, 0x29, 0x28, 0x07, 0x39,
                                        0x0E, 0x1C, 0x01, 0x3B, 0x4F, 0x52, 0xC8, 0x56, 0x2B,
                                        0x2A, 0x36, 0x1D, 0x38, 0xB8, 0x3A, 0x45};
    uint8_t key = some_keys[random_below(sizeof some_keys)];
    bool stays_down = random_below(5) == 0;
    do {
        bool down = !clack_key_is_down(&hosts[0].kbd, key);
        clack_feed_key(&hosts[0].kbd, key, down);
        if (key & 0x80)
            clack_feed_byte(&hosts[1].kbd, 0xE0);
        clack_feed_byte(&hosts[1].kbd, (uint8_t)((key & 0x7F) | (down ? 0 : 0x80)));
    } while (!stays_down && clack_key_is_down(&hosts[0].kbd, key));
}

static int32_t read_with(struct host *host, unsigned reader)
{
    struct clack_registers registers = {.ax = reader == 0 ? 0x1000 : 0x0000};
    if (reader <= 1)
        return clack_int16(&host->kbd, &registers) == CLACK_OK ? registers.ax : CLACK_NONE;
    if (reader == 2)
        return clack_read_char(&host->kbd);
    return reader == 3 ? clack_stream_read(&host->stream)
                       : clack_terminal_read(&host->terminal, &host->kbd);
}

static unsigned compare_input(void)
{
    unsigned reader = random_below(5);
    for (unsigned count = 0;; count++) {
        int32_t plain = read_with(&hosts[0], reader);
        require(plain == read_with(&hosts[1], reader), "a stage changed what was typed");
        if (plain == CLACK_NONE)
            return count;
    }
}

static void change_setting(void)
{
    static const char *const layouts[] = {"us",      "de",          "us(intl)", "ru",
                                          "de(neo)", "us(colemak)", "fr(bepo)"};
    const struct clack_layout *layout = layout_named(layouts[random_below(COUNT(layouts))]);
    unsigned choice = random_below(4);
    uint8_t job =
        (uint8_t[]){CLACK_KEY_LEFT_CTRL, CLACK_KEY_ESCAPE, CLACK_KEY_CAPS_LOCK}[random_below(3)];
    for (struct host *host = hosts; host < hosts + 2; host++) {
        if (choice == 0)
            assert_ok(clack_remap_key(&host->kbd, CLACK_KEY_CAPS_LOCK, job));
        else if (choice == 1)
            clack_release_all(&host->kbd);
        else
            assert_ok(clack_set_layout(&host->kbd, layout));
    }
}

TEST(stages_that_only_watch_change_nothing_and_nothing_sticks)
{
    unsigned compared = 0;
    for (seed = 1; seed <= RUNS; seed++) {
        random_seed(seed);
        set_up_hosts();
        for (unsigned step = 0; step < STEPS; step++) {
            random_below(12) == 0 ? change_setting() : change_key();
            require(clack_modifiers(&hosts[0].kbd) == clack_modifiers(&hosts[1].kbd),
                    "the modifiers differ");
            require(!hosts[1].locked, "the lock was kept");
            if (step % 4 == 3)
                compared += compare_input();
        }
        for (unsigned key = 1; key <= 0xFF; key++)
            clack_feed_key(&hosts[0].kbd, (uint8_t)key, false);
        require(!(clack_modifiers(&hosts[0].kbd) & (CLACK_MOD_CTRL | CLACK_MOD_ALT)),
                "a modifier is stuck");
    }
    assert_true(compared > 20 * RUNS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(stages_that_only_watch_change_nothing_and_nothing_sticks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
