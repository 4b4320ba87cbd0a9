/* Seeded random use of the public API, with the stages combined at random.
 *
 * Two hosts get the same keys, from several keyboards. One is plain. The other listens, or has
 * other stages and settings that must make no difference to what is typed. */
#include "../support/rig.h"

enum {
    RUNS = 3000,
    STEPS = 120,
    KEYBOARDS = 3, /* scan codes, keys, and USB */
    USB_KEYBOARD = 2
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
    struct clack_hid hid;
    struct clack_hotkey hotkey;
    uint8_t store[64];
    bool locked;
};

/* Each key with its USB usage. */
static const uint8_t some_keys[][2] = {
    {0x1E, 0x04}, {0x12, 0x08}, {0x10, 0x14}, {0x15, 0x1C}, {0x1F, 0x16}, {0x0D, 0x2E},
    {0x29, 0x35}, {0x28, 0x34}, {0x07, 0x23}, {0x39, 0x2C}, {0x0E, 0x2A}, {0x1C, 0x28},
    {0x01, 0x29}, {0x0F, 0x2B}, {0x3B, 0x3A}, {0x4F, 0x59}, {0x52, 0x62}, {0xC8, 0x52},
    {0xB7, 0x46}, {0x56, 0x64}, {0x2B, 0x31}, {0x3A, 0x39}, {0x45, 0x53}, {0x2A, 0xE1},
    {0x36, 0xE5}, {0x1D, 0xE0}, {0x38, 0xE2}, {0x38, 0xE2}, {0xB8, 0xE6}};

static struct host hosts[2];
static bool held[KEYBOARDS][256]; /* by USB usage */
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
    memset(held, 0, sizeof held);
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

static void send_report(void)
{
    uint8_t report[8] = {0};
    size_t length = 2;
    for (unsigned usage = 0; usage <= 0xE7; usage++) {
        if (held[USB_KEYBOARD][usage] && usage >= 0xE0)
            report[0] |= 1 << (usage - 0xE0);
        else if (held[USB_KEYBOARD][usage] && length < sizeof report)
            report[length++] = (uint8_t)usage;
    }
    for (struct host *host = hosts; host < hosts + 2; host++)
        clack_feed_hid(&host->kbd, &host->hid, report);
}

static void send_key(unsigned keyboard, const uint8_t *key_and_usage, bool down)
{
    uint8_t key = key_and_usage[0];
    held[keyboard][key_and_usage[1]] = down;
    if (keyboard == USB_KEYBOARD)
        send_report();
    for (struct host *host = hosts; host < hosts + 2; host++) {
        if (keyboard == 1)
            clack_feed_key(&host->kbd, key, down);
        if (keyboard == 0 && (key & 0x80))
            clack_feed_byte(&host->kbd, 0xE0);
        if (keyboard == 0)
            clack_feed_byte(&host->kbd, (uint8_t)((key & 0x7F) | (down ? 0 : 0x80)));
    }
}

/* A tap, a press, a release, or the keyboard's own repeat. */
static void change_key(void)
{
    unsigned keyboard = random_below(2) ? 0 : random_below(KEYBOARDS);
    const uint8_t *key = some_keys[random_below(COUNT(some_keys))];
    if (!held[keyboard][key[1]] || random_below(4) == 0)
        send_key(keyboard, key, true);
    if (random_below(5) != 0)
        send_key(keyboard, key, false);
}

static void let_go_of_everything(void)
{
    for (unsigned i = 0; i < KEYBOARDS * COUNT(some_keys); i++)
        send_key(i % KEYBOARDS, some_keys[i / KEYBOARDS], false);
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

/* Adds ru and de. Caps Lock moves on, and the 102nd key switches while it is held. */
static const struct clack_layout *with_groups(const struct clack_layout *first)
{
    static const struct clack_group_switch switches[] = {
        {CLACK_KEY_CAPS_LOCK, CLACK_GROUP_MOVE(1), 0xF, 1u << 0},
        {CLACK_KEY_102ND, CLACK_GROUP_WHILE_HELD(1), 0xF, 0xFFFFFFFF}};
    static struct clack_groups groups[STEPS];
    static struct clack_layout layouts[STEPS];
    static unsigned made;
    unsigned next = made++ % STEPS;
    groups[next] = (struct clack_groups){.tables = {first, layout_named("ru"), layout_named("de")},
                                         .switches = switches,
                                         .switch_count = COUNT(switches)};
    layouts[next] = (struct clack_layout){.format = 3, .groups = &groups[next]};
    return &layouts[next];
}

/* A setting changes, something goes wrong, or time passes. */
static void disturb(void)
{
    static const char *const layouts[] = {"us",
                                          "de",
                                          "us(intl)",
                                          "ru",
                                          "de(neo)",
                                          "us(colemak)",
                                          "de(e1)",
                                          "ca(multix)",
                                          "fr(bepo_afnor)",
                                          "lv(apostrophe)"};
    const struct clack_layout *layout = layout_named(layouts[random_below(COUNT(layouts))]);
    if (random_below(3) == 0)
        layout = with_groups(layout);
    unsigned choice = random_below(10);
    uint8_t from = some_keys[1 + random_below(COUNT(some_keys) - 1)][0];
    uint8_t to =
        random_below(8) == 0 ? CLACK_KEY_NONE : some_keys[random_below(COUNT(some_keys))][0];
    for (struct host *host = hosts; host < hosts + 2; host++) {
        if (choice <= 1)
            assert_ok(clack_remap_key(&host->kbd, from, to));
        else if (choice == 2)
            clack_release_all(&host->kbd);
        else if (choice == 3)
            clack_feed_byte(&host->kbd, 0xFF);
        else if (choice == 4)
            assert_ok(clack_set_layout(&host->kbd, layout));
        else if (choice == 5)
            assert_ok(
                clack_set_hotkey(&host->hotkey, &host->kbd, layout, layout_named("us"), 0, 0));
        else if (choice == 6)
            clack_flush(&host->kbd);
        for (unsigned tick = 0; choice > 6 && tick < 35; tick++)
            clack_tick(&host->kbd, 20);
    }
}

/* Only a layout's level keys may leave a modifier on, by a latch or a lock. */
static void require_no_modifier(void)
{
    struct clack *keyboard = &hosts[0].kbd;
    unsigned toggles = CLACK_MOD_LOCKS | CLACK_MOD_INSERT;
    const struct clack_layout *layout = clack_get_layout(keyboard);
    if ((layout->groups ? layout->groups->tables[0] : layout)->override_count > 0)
        toggles |= CLACK_MOD_ALTGR | CLACK_MOD_LEVEL_5;
    for (unsigned key = 0; key <= 0xFF; key++)
        require(!clack_key_is_down(keyboard, (uint8_t)key), "a key is stuck");
    require(!(clack_modifiers(keyboard) & ~toggles), "a modifier is stuck");
}

/* A sequence that was half typed may use up a few keys, but no more. A is never remapped. */
static void require_typing(void)
{
    for (unsigned press = 0; press < 5; press++) {
        compare_input();
        send_key(0, some_keys[0], true);
        send_key(0, some_keys[0], false);
    }
    struct clack_event event;
    bool is_level_locked = clack_modifiers(&hosts[0].kbd) & (CLACK_MOD_ALTGR | CLACK_MOD_LEVEL_5);
    require(clack_read_event(&hosts[0].kbd, &event) || is_level_locked, "typing did not recover");
    /* Read, not flushed: Extkey does not take back text that a flush has thrown away. */
    for (struct host *host = hosts; host < hosts + 2; host++) {
        while (clack_read_event(&host->kbd, &event)) {
        }
    }
}

TEST(stages_that_only_watch_change_nothing_and_nothing_sticks)
{
    unsigned compared = 0;
    for (seed = 1; seed <= RUNS; seed++) {
        random_seed(seed);
        set_up_hosts();
        for (unsigned step = 1; step <= STEPS; step++) {
            random_below(6) == 0 ? disturb() : change_key();
            require(clack_modifiers(&hosts[0].kbd) == clack_modifiers(&hosts[1].kbd),
                    "the modifiers differ");
            require(clack_get_group(&hosts[0].kbd) == clack_get_group(&hosts[1].kbd),
                    "the groups differ");
            require(!hosts[1].locked, "the lock was kept");
            if (step % 4 == 0)
                compared += compare_input();
            if (step % 40 == 0) {
                let_go_of_everything();
                require_no_modifier();
                require_typing();
            }
        }
    }
    assert_true(compared > 15 * RUNS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(stages_that_only_watch_change_nothing_and_nothing_sticks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
