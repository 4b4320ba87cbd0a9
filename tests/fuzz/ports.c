/* The fuzzers' controller. */
#include "ports.h"
#include "../support/sim8042.h"

static struct clack_ps2 ps2;
static struct clack_ps2_mouse mouse_port;
static uint8_t next_status, next_byte;
static unsigned accesses;

static uint8_t port_in(void *context, uint16_t port)
{
    (void)context;
    accesses++;
    if (port == 0x64)
        return next_status;
    next_status &= (uint8_t)~1;
    return next_byte;
}

static void port_out(void *context, uint16_t port, uint8_t byte)
{
    (void)context;
    accesses++;
    CHECK(!(next_status & 2));
    CHECK(port == 0x60 || byte == 0xD4 || byte == 0xA8);
}

void ports_start(unsigned scan_set, unsigned mouse_id)
{
    fuzz_rig_init();
    sim_power_on(&rig.host);
    sim.access_us = 500;
    sim.best_mouse_id = (uint8_t)mouse_id;
    CHECK(clack_ps2_init(&ps2, &rig.kbd,
                         &(struct clack_ps2_config){.scan_set = (uint8_t)scan_set}) == CLACK_OK);
    CHECK(clack_ps2_mouse_init(&mouse_port, &ps2, &rig.mouse) == CLACK_OK);
    rig.host.port_in = port_in;
    rig.host.port_out = port_out;
    next_status = 0;
}

void ports_interrupt(uint8_t status, uint8_t byte)
{
    next_status = status | 1;
    next_byte = byte;
    accesses = 0;
    clack_ps2_interrupt(&ps2);
    CHECK(accesses <= 12);
    fuzz_check_state();
}
