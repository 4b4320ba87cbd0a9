/* The 8042 controller, with its keyboard and mouse. */
#ifndef CLACK_PS2_H
#define CLACK_PS2_H

struct clack_ps2_config {
    uint8_t scan_set; /* 0 picks one, normally translated set 2; 1, 2 and 3 are untranslated */
    bool polled;      /* leave the controller's interrupts off */
    bool no_probe;    /* send no reset and no ID request, even where init would probe */
    bool probe;       /* probe even a keyboard that the firmware left working */
    bool leave_mouse; /* the mouse port and its bytes belong to the host's own driver */
};

/* Private: one command on its way to a device. */
struct clack_ps2_command {
    uint16_t waited_ms;
    uint8_t code, parameter, step, tries;
};

/* All members are private. */
struct clack_ps2 {
    struct clack_device device;
    struct clack *kbd;
    struct clack_ps2_command command;
    uint16_t polls, clock_ms, quiet_ms;
    uint8_t pending, current; /* the keyboard's commands: those that wait, and the one under way */
    uint8_t asked_again, announcements, presence;
    uint8_t config, found_config;
    uint8_t foreign_bytes; /* the status bit of the bytes that are not the driver's */
    bool running, id_was_read;
    uint8_t unsafe_bits; /* of the configuration: never written as 1 */
#ifndef CLACK_MINIMAL
    uint8_t wanted_set, device_set, claimed_set;
    bool releases_are_on, mouse_busy, mouse_addressed;
    struct clack_ps2_mouse *mouse;
#endif
};

/* Setup. Takes over the controller from whatever state the firmware left it in, with the mouse
 * port off. It needs no interrupts and no clock. Route IRQ 1 first, then call this with interrupts
 * off. `config` may be NULL.
 *
 * If the firmware left translation on and `scan_set` is 0, it trusts the keyboard: it only enables
 * it and sets its LEDs and rate, in under 50 ms. Otherwise it probes, with a reset, an ID request
 * and the set commands. A build with CLACK_NO_RAW_SETS never probes.
 *
 * It waits less than a second for hardware that is missing. A probe waits up to four more for a
 * keyboard that has acknowledged its reset.
 *
 * CLACK_NO_CONTROLLER: the other clack_ps2 calls are then harmless.
 * CLACK_NO_KEYBOARD: the driver runs, and takes a keyboard that is plugged in later.
 * CLACK_UNSUPPORTED: the driver runs, as with a `scan_set` of 0: the keyboard did not confirm the
 * set. CLACK_INVALID: no port callbacks, or a scan set above 3. */
enum clack_status clack_ps2_init(struct clack_ps2 *ps2, struct clack *kbd,
                                 const struct clack_ps2_config *config);

/* Feed. The handler for IRQ 1, and for IRQ 12 with a mouse. It takes one byte, if there is one.
 * The host sends the EOI. */
void clack_ps2_interrupt(struct clack_ps2 *ps2);

/* Feed. Takes the bytes that are waiting, up to 32. With no tick and no clock, 1,024 calls count
 * as a millisecond towards retrying a command, so call it in a tight loop. */
void clack_ps2_poll(struct clack_ps2 *ps2);

/* Control; waits like init. Releases every key and changes the scan set, numbered as in the config.
 * CLACK_UNSUPPORTED: the hardware refused or did not confirm it, and the set is as before.
 * CLACK_INVALID, CLACK_NO_CONTROLLER, CLACK_NO_KEYBOARD. */
enum clack_status clack_ps2_set_scan_set(struct clack_ps2 *ps2, unsigned set);

struct clack_ps2_info {
    bool controller, keyboard;
    bool translated;      /* the controller turns the keyboard's set 2 into set 1 */
    uint8_t scan_set;     /* the keyboard's own */
    uint16_t keyboard_id; /* as INT 16h gives it, such as 0x41AB; 0 if unknown */
    bool id_is_assumed; /* only a probe asks; otherwise, and after a replug, it is the usual one */
};

/* Control. */
void clack_ps2_get_info(struct clack_ps2 *ps2, struct clack_ps2_info *info);

/* Control; waits like init. Leaves the keyboard in set 2 with its LEDs off and its default rate,
 * stops the mouse, and gives the controller the configuration that init found. */
void clack_ps2_shutdown(struct clack_ps2 *ps2);

/* All members are private. */
struct clack_ps2_mouse {
    void (*handle)(struct clack_ps2 *ps2, unsigned what, unsigned value);
    struct clack_mouse *mouse;
    struct clack_ps2_command command;
    uint16_t quiet_ms;
    uint8_t script_step, id, packet[4], length, announcements;
    bool damaged, found;
};

/* Control; waits like init. Turns on the mouse port and feeds `mouse` from it. Route IRQ 12 to
 * clack_ps2_interrupt first, unless you poll: a mouse byte that nobody reads blocks the keyboard.
 * It releases the PS/2 keyboard's keys.
 * CLACK_NO_MOUSE: the port stays on for a mouse that is plugged in later.
 * CLACK_UNSUPPORTED: the controller has no mouse port. CLACK_NO_CONTROLLER. */
enum clack_status clack_ps2_mouse_init(struct clack_ps2_mouse *port, struct clack_ps2 *ps2,
                                       struct clack_mouse *mouse);

#endif
