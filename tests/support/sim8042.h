/* A simulated 8042 with a keyboard and a mouse, on a simulated clock. It follows the hardware's
 * documented behaviour, shares nothing with the driver, and misbehaves when told to. */
#ifndef SIM8042_H
#define SIM8042_H

#include "clack.h"

struct sim_bytes {
    uint8_t bytes[64];
    unsigned count;
};

/* What both devices have. A fault's number is how many times it will happen. */
struct sim_device {
    bool plugged, enabled;
    struct sim_bytes replies; /* these overtake the data */
    struct sim_bytes data;
    struct sim_bytes heard; /* the last bytes that it was sent */
    uint8_t awaiting;       /* a command that has had no parameter yet */
    uint8_t last_sent;
    uint64_t self_test_ends_us, silent_until_us;
    unsigned self_test_ms, reply_delay_ms;

    unsigned lose_commands, refuse_bytes, lose_acks, damage_bytes;
    uint8_t damage_flag;         /* the status bit that comes with a damaged byte */
    uint8_t refused[4];          /* commands that always get RESEND */
    uint8_t ignored[4];          /* commands that always get silence */
    uint8_t self_test_code;      /* 0 for none at all */
    struct sim_bytes before_ack; /* sent ahead of the next ACK */
};

struct sim {
    uint64_t now_us, next_byte_us, busy_until_us, last_tick_us;
    unsigned access_us, busy_us, port_accesses;
    uint8_t config, output, flags, command;
    bool byte_waiting, interrupt_raised, after_release_prefix;

    /* The controller's quirks */
    int floating; /* with no controller, what the ports read; else -1 */
    uint8_t stuck_on, stuck_off, extra_status;
    bool one_port, reports_empty_port, drops_commands_when_full, untranslated_replies;
    bool has_xt_mode;      /* the mouse port's bit stops translation instead */
    unsigned answers_left; /* to commands, before it hangs */

    struct sim_device keyboard, mouse;
    uint8_t set, leds, typematic, id[2];
    bool set_3_releases, overrun, stays_in_set;
    uint8_t mouse_id, best_mouse_id, rates[3];
    bool bare_mouse_id;

    /* The quirks of laptops and hypervisors */
    unsigned id_silences_ms, mouse_reset_ack_ms, mouse_bit_lag_us;
    bool echoes_set_parameter, never_names_set, port_off_stops_scanning, is_stopped;
    bool resets_after_commands, mouse_bit_is_stuck, scrolls_sideways;
    uint64_t mouse_bit_changed_us;
};

extern struct sim sim;

/* As SeaBIOS leaves it. Fills in the host's ports and clock. */
void sim_power_on(struct clack_host *host);

/* Turns the simulated PC into this laptop or hypervisor. docs/hardware.md describes each. */
enum sim_laptop {
    SIM_HP_15S,
    SIM_THINKPAD_T14,
    SIM_CHROMIUM_EC,
    SIM_EARLY_CHROMIUM_EC,
    SIM_HYPER_V,
    SIM_SYNAPTICS_PAD,
    SIM_LATE_MOUSE_BIT,
    SIM_SIS_CHIPSET,
    SIM_MS_NATURAL_ELITE,
    SIM_LAPTOPS, /* counts those above, which all have a mouse */
    SIM_AT_CONTROLLER
};

void sim_become(enum sim_laptop laptop);

/* Lets time pass, with interrupts or with polls; and with a 100 Hz tick if `kbd` is not NULL. */
void sim_run(struct clack_ps2 *ps2, struct clack *kbd, bool polled, unsigned milliseconds);

/* Bytes in hex, as they are on the wire. */
void sim_send(struct sim_device *device, const char *hex);
void sim_push(struct sim_bytes *bytes, const char *hex);

/* Puts a byte straight into the output buffer. */
void sim_deliver(uint8_t byte, uint8_t flags);

/* Presses or releases one of sim_keys, in the keyboard's current set. */
void sim_key(uint8_t key, bool down);
extern const uint8_t sim_keys[16];

void sim_unplug(struct sim_device *device);
void sim_plug(struct sim_device *device);

/* What a device has been sent since the last call, in hex. */
const char *sim_heard(struct sim_device *device);

#endif
