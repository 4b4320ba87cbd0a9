/* The simulated controller. The devices are in sim_devices.c. */
#include <limits.h>
#include <string.h>

#include "sim_devices.h"

enum {
    BYTE_WAITING = 0x01,
    BUSY = 0x02,
    ALWAYS_SET = 0x14,
    FROM_MOUSE = 0x20,
    TIMEOUT = 0x40,

    KEYBOARD_IRQ = 0x01,
    MOUSE_IRQ = 0x02,
    KEYBOARD_OFF = 0x10,
    MOUSE_OFF = 0x20,
    TRANSLATE = 0x40,

    BYTE_TIME_US = 1000,
    TICK_US = 10000
};

struct sim sim;

void sim_deliver(uint8_t byte, uint8_t flags)
{
    sim.output = byte;
    sim.flags = flags;
    sim.byte_waiting = true;
    /* An edge: turning the interrupt on later does not bring it back. */
    sim.interrupt_raised |= sim.config & (flags & FROM_MOUSE ? MOUSE_IRQ : KEYBOARD_IRQ);
}

static void receive_from(struct sim_device *device, uint8_t flags)
{
    bool is_reply = device->replies.count > 0;
    int byte = device_next_byte(device);
    if (byte < 0)
        return;
    if (device->damage_bytes > 0 && byte != 0xFE) {
        device->damage_bytes--;
        sim_deliver(0xFF, flags | device->damage_flag);
    } else if (device == &sim.mouse || !(sim.config & TRANSLATE) ||
               (sim.has_xt_mode && (sim.config & MOUSE_OFF)) ||
               (is_reply && sim.untranslated_replies)) {
        sim_deliver((uint8_t)byte, flags);
    } else if (byte == 0xF0) {
        sim.after_release_prefix = true;
        receive_from(device, flags);
    } else {
        sim_deliver(sim_translate((uint8_t)byte) | (sim.after_release_prefix ? 0x80 : 0), flags);
        sim.after_release_prefix = false;
    }
}

static void advance(unsigned microseconds)
{
    sim.now_us += microseconds;
    if (sim.byte_waiting || sim.now_us < sim.next_byte_us)
        return;
    if (!(sim.config & KEYBOARD_OFF))
        receive_from(&sim.keyboard, 0);
    if (!sim.byte_waiting && !(sim.config & MOUSE_OFF) && !sim.one_port)
        receive_from(&sim.mouse, FROM_MOUSE);
}

static uint8_t port_in(void *context, uint16_t port)
{
    (void)context;
    sim.port_accesses++;
    advance(sim.access_us);
    if (sim.floating >= 0)
        return (uint8_t)sim.floating;
    if (port == 0x64)
        return ALWAYS_SET | sim.extra_status | (sim.now_us < sim.busy_until_us ? BUSY : 0) |
               (sim.byte_waiting ? BYTE_WAITING | sim.flags : 0);
    uint8_t byte = sim.output;
    sim.byte_waiting = false;
    sim.next_byte_us = sim.now_us + BYTE_TIME_US;
    if (sim.command == 0x20) {
        sim.command = 0;
        sim_deliver(sim.config, 0);
    }
    return byte;
}

static void set_config(uint8_t config)
{
    sim.config = config;
    /* Only the keyboard's F4 starts it again. */
    if ((config & KEYBOARD_OFF) && sim.port_off_stops_scanning) {
        sim.is_stopped = true;
        sim.typematic = 0x2B;
    }
}

static void run_command(uint8_t command)
{
    sim.command = 0;
    if (sim.answers_left-- == 0) {
        sim.busy_until_us = UINT64_MAX;
    } else if (command == 0x20) {
        bool is_stale = sim.mouse_bit_changed_us != 0 &&
                        sim.now_us < sim.mouse_bit_changed_us + sim.mouse_bit_lag_us;
        if (!sim.byte_waiting)
            sim_deliver((sim.config ^ (is_stale ? MOUSE_OFF : 0)) &
                            ~(sim.mouse_bit_is_stuck ? MOUSE_OFF : 0),
                        0);
        else if (!sim.drops_commands_when_full)
            sim.command = command;
    } else if (command == 0xAD || command == 0xAE) {
        set_config(command == 0xAD ? sim.config | KEYBOARD_OFF : sim.config & ~KEYBOARD_OFF);
    } else if (command == 0xA9 && !sim.one_port) {
        sim_deliver(0, 0);
    } else if ((command == 0xA7 || command == 0xA8) && !sim.one_port) {
        if ((command == 0xA7) != ((sim.config & MOUSE_OFF) != 0))
            sim.mouse_bit_changed_us = sim.now_us;
        sim.config = command == 0xA7 ? sim.config | MOUSE_OFF : sim.config & ~MOUSE_OFF;
    } else if (command == 0x60 || command == 0xD2 || (command == 0xD4 && !sim.one_port)) {
        sim.command = command;
    }
}

static void send_to(struct sim_device *device, uint8_t byte, uint8_t flags)
{
    if (device->plugged)
        device_receive(device, byte);
    else if (sim.reports_empty_port)
        sim_deliver(0xFE, flags | TIMEOUT);
}

static void port_out(void *context, uint16_t port, uint8_t byte)
{
    (void)context;
    sim.port_accesses++;
    sim.now_us += sim.access_us;
    /* A write while it is busy is lost. */
    if (sim.floating >= 0 || sim.now_us < sim.busy_until_us)
        return;
    sim.busy_until_us = sim.now_us + sim.busy_us;
    if (port == 0x64) {
        run_command(byte);
        return;
    }
    uint8_t command = sim.command;
    sim.command = 0;
    if (command == 0x60) {
        set_config((byte | sim.stuck_on) & ~sim.stuck_off);
    } else if (command == 0xD2) {
        sim_deliver(byte, 0);
    } else if (command == 0xD4) {
        send_to(&sim.mouse, byte, FROM_MOUSE);
    } else {
        sim.config &= ~KEYBOARD_OFF;
        send_to(&sim.keyboard, byte, 0);
    }
}

static uint32_t read_clock(void *context)
{
    (void)context;
    return (uint32_t)(sim.now_us / 1000);
}

void sim_power_on(struct clack_host *host)
{
    const struct sim_device healthy = {
        .plugged = true, .self_test_ms = 5, .self_test_code = 0xAA, .damage_flag = 0x80};
    sim = (struct sim){
        .access_us = 50,
        .config = 0x61,
        .floating = -1,
        .answers_left = UINT_MAX,
        .keyboard = healthy,
        .mouse = healthy,
        .set = 2,
        .typematic = 0x2B,
        .id = {0xAB, 0x83},
        .best_mouse_id = 4,
    };
    sim.keyboard.enabled = true;
    host->port_in = port_in;
    host->port_out = port_out;
    host->clock = read_clock;
}

void sim_become(enum sim_laptop laptop)
{
    sim.id_silences_ms = laptop == SIM_HP_15S ? 120000 : 0;
    sim.echoes_set_parameter = laptop == SIM_THINKPAD_T14;
    sim.keyboard.self_test_code = laptop == SIM_CHROMIUM_EC ? 0 : 0xAA;
    sim.port_off_stops_scanning = laptop == SIM_EARLY_CHROMIUM_EC;
    sim.never_names_set = sim.stays_in_set = laptop == SIM_HYPER_V;
    sim.mouse_reset_ack_ms = laptop == SIM_SYNAPTICS_PAD ? 950 : 0;
    sim.mouse_bit_lag_us = laptop == SIM_LATE_MOUSE_BIT ? 1000 : 0;
    sim.mouse_bit_is_stuck = laptop == SIM_SIS_CHIPSET;
    if (laptop == SIM_MS_NATURAL_ELITE)
        sim.id[1] = 0xAA;
    if (laptop == SIM_AT_CONTROLLER) {
        sim.one_port = sim.has_xt_mode = true;
        sim.config &= ~MOUSE_OFF;
    }
}

void sim_run(struct clack_ps2 *ps2, struct clack *kbd, bool polled, unsigned milliseconds)
{
    for (uint64_t end = sim.now_us + milliseconds * 1000ull; sim.now_us < end;) {
        advance(BYTE_TIME_US);
        if (polled) {
            clack_ps2_poll(ps2);
        } else if (sim.interrupt_raised) {
            sim.interrupt_raised = false;
            clack_ps2_interrupt(ps2);
        }
        if (kbd && sim.now_us - sim.last_tick_us >= TICK_US) {
            sim.last_tick_us = sim.now_us - sim.now_us % TICK_US;
            clack_tick(kbd, TICK_US / 1000);
        }
    }
}
