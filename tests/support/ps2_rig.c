/* The driver on the test bench. */
#include "ps2_rig.h"

struct clack_ps2 ps2;
struct clack_ps2_config config;
bool with_tick;

int set_up(void **state)
{
    rig_setup(state);
    sim_power_on(&rig.host);
    config = (struct clack_ps2_config){0};
    with_tick = true;
    return 0;
}

enum clack_status init(void)
{
    return clack_ps2_init(&ps2, &kbd, &config);
}

void run(unsigned milliseconds)
{
    sim_run(&ps2, with_tick ? &kbd : NULL, config.polled, milliseconds);
}

void start(void)
{
    assert_ok(init());
    run(20);
    sim_heard(&sim.keyboard);
}

void tap(uint8_t key)
{
    sim_key(key, true);
    sim_key(key, false);
    run(40);
}

void arrive(const char *hex, uint8_t flags)
{
    for (char *end; *hex != '\0'; hex = end) {
        sim_deliver((uint8_t)strtoul(hex, &end, 16), flags);
        sim.interrupt_raised = false;
        clack_ps2_interrupt(&ps2);
    }
}

void assert_types(void)
{
    clack_flush(&kbd);
    tap(CLACK_KEY_A);
    assert_words(clack_modifiers(&kbd) & CLACK_MOD_CAPS_LOCK ? "1E41" : "1E61");
    assert_int_equal(held_keys(), 0);
}

struct clack_ps2_info info(void)
{
    struct clack_ps2_info found;
    clack_ps2_get_info(&ps2, &found);
    return found;
}
