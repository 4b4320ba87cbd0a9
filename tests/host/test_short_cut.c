/* Two keyboards get the same random input. A filter and a lock keep one off the short cut. */
#include "../support/rig.h"

struct twin {
    struct clack_host host;
    struct clack kbd;
    struct clack_event queue[6];
    struct clack_compose compose;
    struct clack_hotkey hotkey;
    unsigned tones;
};

static struct twin twins[2];

static int pass_byte(void *context, uint8_t byte)
{
    (void)context;
    return byte;
}

static void count_tone(void *context, unsigned hertz, unsigned milliseconds)
{
    ((struct twin *)context)->tones += hertz + milliseconds;
}

static void no_lock(void *context)
{
    (void)context;
}

static void change_settings(struct twin *twin, unsigned bits)
{
    static const char *const names[] = {"us", "de", "fr", "us(colemak)", "ie", "gr", "ch", "brai"};
    static const uint8_t special_keys[] = {0, 0, CLACK_KEY_LEFT_SHIFT, CLACK_KEY_E};
    struct clack_compose_config config = {.mode = bits & 1,
                                          .extkey = bits & 2,
                                          .compose_key = special_keys[bits >> 2 & 3],
                                          .dead = {bits & 16 ? '^' : 0}};
    assert_ok(clack_compose_set(&twin->compose, &config));
    assert_ok(clack_set_hotkey(&twin->hotkey, &twin->kbd, layout_named(names[bits >> 5 & 7]),
                               bits & 0x100 ? layout_named("ru") : NULL,
                               bits & 0x200 ? CLACK_MOD_SHIFT : 0, special_keys[bits >> 10 & 3]));
    clack_int16(&twin->kbd, &(struct clack_registers){.ax = 0x0400 | (bits >> 12 & 1)});
    clack_release_all(&twin->kbd);
}

/* Returns what the step read, if it was a read. */
static int32_t take_step(struct twin *twin, unsigned kind, unsigned value)
{
    static const uint8_t common[] = {0x12, 0x1E, 0x07, 0x29, 0x0D, 0x1A,
                                     0x39, 0x56, 0x2A, 0x3A, 0x38};
    uint8_t key = common[value % sizeof common];
    struct clack_registers registers = {.ax = value & 0x1000};
    if (kind < 60) {
        clack_feed_byte(&twin->kbd, kind < 25 ? key : key | 0x80);
        clack_feed_byte(&twin->kbd, kind < 15 ? key | 0x80 : 0x80);
    } else if (kind < 64) {
        clack_feed_byte(&twin->kbd, (uint8_t)value);
    } else if (kind < 68) {
        clack_tick(&twin->kbd, value % 700);
    } else if (kind == 68) {
        change_settings(twin, value);
    } else if (kind < 85) {
        return clack_read_char(&twin->kbd);
    } else {
        clack_int16(&twin->kbd, &registers);
    }
    return registers.ax;
}

TEST(the_short_cut_gives_what_the_full_way_gives)
{
    twins[1].host = (struct clack_host){.filter = pass_byte, .lock = no_lock, .unlock = no_lock};
    for (struct twin *twin = twins; twin < twins + 2; twin++) {
        twin->host.context = twin;
        twin->host.tone = count_tone;
        clack_init(&twin->kbd, &twin->host, twin->queue, COUNT(twin->queue));
        clack_compose_init(&twin->compose, &twin->kbd);
    }
    random_seed(4);
    for (unsigned step = 0; step < 1000000; step++) {
        unsigned kind = random_below(100);
        unsigned value = random_below(0x2000);
        assert_int_equal(take_step(&twins[0], kind, value), take_step(&twins[1], kind, value));
        assert_int_equal(clack_modifiers(&twins[0].kbd), clack_modifiers(&twins[1].kbd));
        assert_int_equal(twins[0].tones, twins[1].tones);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_short_cut_gives_what_the_full_way_gives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
