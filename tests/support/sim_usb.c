/* The devices, after chapters 9 and 11 of USB 2.0 and the HID boot protocol. */
#include "sim_usb.h"

enum {
    DEVICES_MAX = 48,
    KEYBOARD_KIND = 0x030101,
    HUB_KIND = 0x090000,
    DEBOUNCE_US = 100000,
    RESET_SHOWS_AFTER_US = 15000 /* on some controllers, the reset bit is this slow to read 1 */
};

uint64_t sim_usb_now;
static struct sim_usb devices[DEVICES_MAX];
static unsigned device_count;

void sim_usb_broken(const char *rule)
{
    fail_msg("broken rule at %u ms: %s", (unsigned)(sim_usb_now / 1000), rule);
    abort();
}

void sim_usb_forget_all(void)
{
    device_count = 0;
    sim_usb_now = 0;
}

static void describe(struct sim_usb *device, const uint8_t *descriptor)
{
    memcpy(device->configuration + device->configuration_size, descriptor, descriptor[0]);
    device->configuration_size += descriptor[0];
    device->configuration[2] = (uint8_t)device->configuration_size;
    device->configuration[3] = (uint8_t)(device->configuration_size >> 8);
    device->configuration[4] = (uint8_t)device->interfaces;
}

struct sim_usb *sim_usb_device(unsigned speed, unsigned control_packet)
{
    assert_true(device_count < DEVICES_MAX);
    struct sim_usb *device = &devices[device_count++];
    *device = (struct sim_usb){
        .speed = speed, .control_packet = control_packet, .reset_ms = 20, .report_size = 8};
    describe(device, (const uint8_t[]){9, 2, 0, 0, 0, 7, 0, 0xA0, 50});
    return device;
}

void sim_usb_add_interface(struct sim_usb *device, unsigned kind, unsigned endpoint,
                           unsigned packet, unsigned interval)
{
    uint8_t number = (uint8_t)device->interfaces++;
    describe(device,
             (const uint8_t[]){9, 4, number, 0, 1, kind >> 16, kind >> 8 & 0xFF, kind & 0xFF, 0});
    if (kind >> 16 == 3)
        describe(device, (const uint8_t[]){9, 0x21, 0x11, 1, 0, 1, 0x22, 63, 0});
    describe(device,
             (const uint8_t[]){7, 5, 0x80 | endpoint, 3, packet & 0xFF, packet >> 8, interval});
    if (kind == KEYBOARD_KIND) {
        device->keyboard_interface = number;
        device->keyboard_endpoint = endpoint;
    }
}

struct sim_usb *sim_usb_keyboard(unsigned speed)
{
    struct sim_usb *device = sim_usb_device(speed, speed == SIM_HIGH ? 64 : 8);
    sim_usb_add_interface(device, KEYBOARD_KIND, 1, 8, speed == SIM_HIGH ? 4 : 1);
    return device;
}

struct sim_usb *sim_usb_hub(unsigned speed, unsigned port_count)
{
    struct sim_usb *device = sim_usb_device(speed, speed == SIM_HIGH ? 64 : 8);
    device->port_count = port_count;
    sim_usb_add_interface(device, HUB_KIND, 1, port_count / 8 + 1, speed == SIM_HIGH ? 8 : 24);
    return device;
}

const uint8_t *sim_usb_endpoint(const struct sim_usb *device, unsigned number)
{
    const uint8_t *end = device->configuration + device->configuration_size;
    for (const uint8_t *item = device->configuration; item < end && item[0] > 0; item += item[0]) {
        if (item[1] == 5 && item[2] == (0x80 | number))
            return item;
    }
    return NULL;
}

void sim_usb_report(struct sim_usb *keyboard, uint8_t modifiers, uint8_t usage)
{
    assert_true(keyboard->reports_made - keyboard->reports_sent < SIM_REPORTS);
    memcpy(keyboard->reports[keyboard->reports_made++ % SIM_REPORTS],
           (uint8_t[8]){modifiers, 0, usage}, 8);
}

/* Ports */

static void forget_state(struct sim_usb *device)
{
    if (!device)
        return;
    device->resets++;
    device->has_address = device->was_asked = device->configured = false;
    device->boot_protocol = device->halted = false;
    device->leds = 0;
    device->reports_sent = device->reports_made;
    for (unsigned port = 1; port <= device->port_count; port++)
        sim_port_power(&device->ports[port], false);
}

bool sim_port_is_connected(const struct sim_port *port)
{
    return port->powered && port->device;
}

void sim_port_plug(struct sim_port *port, struct sim_usb *device)
{
    if (port->powered && (port->device || device))
        port->changes |= SIM_CONNECT_CHANGE;
    forget_state(port->device);
    port->device = device;
    port->enabled = port->resetting = false;
    port->connected_at = sim_usb_now;
}

void sim_port_power(struct sim_port *port, bool on)
{
    if (port->powered == on)
        return;
    port->powered = on;
    port->changes = 0;
    sim_port_plug(port, port->device);
}

void sim_port_reset(struct sim_port *port)
{
    /* Behind a hub, the device may have changed since the driver's last look. */
    if (!sim_port_is_connected(port))
        return;
    RULE(sim_usb_now - port->connected_at >= DEBOUNCE_US || (port->changes & SIM_CONNECT_CHANGE));
    forget_state(port->device);
    port->enabled = false;
    port->resetting = true;
    port->reset_at = sim_usb_now;
}

bool sim_port_shows_reset(const struct sim_port *port)
{
    return port->resetting && sim_usb_now - port->reset_at > RESET_SHOWS_AFTER_US;
}

void sim_port_step(struct sim_port *port)
{
    struct sim_usb *device = port->device;
    if (device && port->resetting && !device->never_ends_reset &&
        sim_usb_now - port->reset_at >= 1000ull * device->reset_ms) {
        port->resetting = false;
        port->enabled = true;
        port->changes |= SIM_RESET_CHANGE;
        port->reset_at = sim_usb_now;
        if (device->leaves_in_reset)
            sim_port_plug(port, NULL);
    }
    for (unsigned i = 1; device && i <= device->port_count; i++)
        sim_port_step(&device->ports[i]);
}

/* Requests */

static int answer(uint8_t *data, const uint8_t *bytes, unsigned size)
{
    memcpy(data, bytes, size);
    return (int)size;
}

static int hub_request(struct sim_usb *hub, unsigned request, unsigned value, unsigned index,
                       uint8_t *data)
{
    if (request == 0x06A0)
        return answer(data, (const uint8_t[]){9, 0x29, hub->port_count, 0x49, 0, 25, 100, 0, 0xFF},
                      9);
    RULE(hub->configured && index >= 1 && index <= hub->port_count);
    struct sim_port *port = &hub->ports[index];
    unsigned speed = port->enabled ? port->device->speed : SIM_FULL;
    uint8_t status[4] = {
        sim_port_is_connected(port) | port->enabled << 1 | sim_port_shows_reset(port) << 4,
        port->powered | (speed == SIM_LOW) << 1 | (speed == SIM_HIGH) << 2, port->changes};
    if (request == 0x00A3)
        return answer(data, status, sizeof status);
    if (request == 0x0323 && value == 8) {
        sim_port_power(port, true);
    } else if (request == 0x0323 && value == 4) {
        sim_port_reset(port);
    } else {
        RULE(request == 0x0123 && value >= 16); /* so no port is ever disabled */
        port->changes &= ~(1u << (value - 16));
    }
    return 0;
}

static int keyboard_request(struct sim_usb *device, unsigned request, unsigned value,
                            unsigned index, const uint8_t *data)
{
    RULE(device->configured && device->keyboard_endpoint != 0);
    const uint8_t *interface = device->configuration;
    while (interface[1] != 4 || interface[2] != index)
        interface += interface[0];
    RULE(interface[5] == 3 && interface[7] == 1);
    if (device->stalls_hid_requests)
        return SIM_STALL;
    if (request == 0x0921) {
        RULE(value == 0x0200);
        device->leds = data[0];
        return 1;
    }
    RULE((request == 0x0B21 || request == 0x0A21) && value == 0);
    device->boot_protocol |= request == 0x0B21 && index == device->keyboard_interface;
    return 0;
}

int sim_usb_request(struct sim_usb *device, const uint8_t *setup, uint8_t *data)
{
    unsigned request = setup[0] | setup[1] << 8;
    unsigned value = setup[2] | setup[3] << 8;
    unsigned index = setup[4] | setup[5] << 8;
    RULE(!device->has_address || sim_usb_now - device->addressed_at >= 2000);
    device->was_asked = true;
    if (device->is_mute)
        return SIM_NAK;
    if (request == 0x0680 && value == 0x0100)
        return answer(data,
                      (const uint8_t[18]){18, 1, 0, 2, 0, 0, 0, device->control_packet, 0x6D, 0x04,
                                          0x2B, 0xC5},
                      18);
    if (request == 0x0680)
        return value == 0x0200 ? answer(data, device->configuration, device->configuration_size)
                               : SIM_STALL;
    RULE(device->has_address);
    device->class_requests++;
    if (request == 0x0900) {
        RULE(value == device->configuration[5]);
        device->configured = true;
        return 0;
    }
    if (request == 0x0102) {
        RULE(value == 0 && (index & 0x80) && sim_usb_endpoint(device, index & 0x0F));
        device->halted = false;
        return 0;
    }
    return device->port_count > 0 ? hub_request(device, request, value, index, data)
                                  : keyboard_request(device, request, value, index, data);
}

int sim_usb_poll(struct sim_usb *device, unsigned endpoint, uint8_t *data)
{
    RULE(device->configured);
    bool changed = false;
    memset(data, 0, 64);
    for (unsigned port = 1; port <= device->port_count; port++) {
        data[port / 8] |= (uint8_t)((device->ports[port].changes != 0) << port % 8);
        changed |= device->ports[port].changes != 0;
    }
    if (changed)
        return (int)device->port_count / 8 + 1;
    if (endpoint != device->keyboard_endpoint)
        return SIM_NAK;
    RULE(device->boot_protocol || device->stalls_hid_requests);
    if (!device->halted && device->stalls > 0) {
        device->stalls--;
        device->halted = true;
    }
    if (device->halted)
        return SIM_STALL;
    if (device->errors > 0) {
        device->errors--;
        return SIM_ERROR;
    }
    if (device->reports_sent == device->reports_made)
        return SIM_NAK;
    memcpy(data, device->reports[device->reports_sent++ % SIM_REPORTS], 8);
    return (int)device->report_size;
}
