/* Simulated USB devices and ports. They are strict: a broken rule fails the test. */
#ifndef SIM_USB_H
#define SIM_USB_H

#include "rig.h"

#define RULE(holds) ((holds) ? (void)0 : sim_usb_broken(#holds))
_Noreturn void sim_usb_broken(const char *rule);

enum {
    SIM_FULL = 1,
    SIM_LOW,
    SIM_HIGH,
    SIM_HUB_PORTS = 20,
    SIM_REPORTS = 64,

    /* What a device can answer in place of a length. */
    SIM_STALL = -1,
    SIM_NAK = -2,
    SIM_ERROR = -3,

    /* A port's changes, as a hub reports them. */
    SIM_CONNECT_CHANGE = 0x01,
    SIM_RESET_CHANGE = 0x10
};

struct sim_port {
    struct sim_usb *device;
    bool powered, enabled, resetting;
    unsigned changes;
    uint64_t connected_at, reset_at; /* in microseconds */
};

struct sim_usb {
    /* What it is */
    unsigned speed, control_packet, port_count, reset_ms;
    uint8_t configuration[2400];
    unsigned configuration_size, interfaces;
    unsigned keyboard_interface, keyboard_endpoint, report_size;

    /* Its faults */
    bool stalls_hid_requests, needs_request_before_address, never_takes_address, is_mute;
    bool never_ends_reset, leaves_in_reset;
    unsigned stalls, errors; /* so many of the next polls of its reports */

    /* Its state */
    unsigned resets; /* and replugs: either makes it forget its address */
    bool has_address, was_asked, configured, boot_protocol, halted;
    uint64_t addressed_at;
    unsigned leds, class_requests;
    uint8_t reports[SIM_REPORTS][8];
    unsigned reports_sent, reports_made;
    struct sim_port ports[SIM_HUB_PORTS + 1];
};

extern uint64_t sim_usb_now; /* in microseconds */

/* They last until sim_usb_forget_all. */
struct sim_usb *sim_usb_device(unsigned speed, unsigned control_packet);
struct sim_usb *sim_usb_keyboard(unsigned speed);
struct sim_usb *sim_usb_hub(unsigned speed, unsigned port_count);
void sim_usb_forget_all(void);

/* Adds an interface with one interrupt endpoint. `kind` is class, subclass and protocol: 0x030101.
 */
void sim_usb_add_interface(struct sim_usb *device, unsigned kind, unsigned endpoint,
                           unsigned packet, unsigned interval);

/* An endpoint's descriptor, or NULL. */
const uint8_t *sim_usb_endpoint(const struct sim_usb *device, unsigned number);

void sim_usb_report(struct sim_usb *keyboard, uint8_t modifiers, uint8_t usage);

/* A NULL device unplugs. */
void sim_port_plug(struct sim_port *port, struct sim_usb *device);
void sim_port_power(struct sim_port *port, bool on);
void sim_port_reset(struct sim_port *port);
void sim_port_step(struct sim_port *port);
bool sim_port_is_connected(const struct sim_port *port);
bool sim_port_shows_reset(const struct sim_port *port);

/* Both return the length of the answer, which they put in `data`. */
int sim_usb_request(struct sim_usb *device, const uint8_t *setup, uint8_t *data);
int sim_usb_poll(struct sim_usb *device, unsigned endpoint, uint8_t *data);

#endif
