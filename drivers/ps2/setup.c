/* Takes the controller over, chooses the scan set, and hands the controller back.
 *
 * There is no controller self-test, which resets the configuration on some machines and hangs
 * others, and no look at ACPI, whose flag denies QEMU's controller. Probing is the only test. */
#include "setup.h"

#if CLACK_HAS_PS2

enum {
    /* More than both devices can hold. A missing controller reads as FF: a byte, for ever. */
    FLUSH_BYTES_MAX = 64,
    FIRST_LOOK_PATIENCE_MS = 100,
    PORTS_OFF = I8042_KEYBOARD_OFF | I8042_MOUSE_OFF,
    MOUSE_BITS = I8042_MOUSE_OFF | I8042_MOUSE_IRQ,
    BOTH_IRQS = I8042_KEYBOARD_IRQ | I8042_MOUSE_IRQ
};

/* Before the driver runs, what is waiting was meant for the firmware and is thrown away. */
static bool flush_controller(struct clack_ps2 *ps2)
{
    for (unsigned count = 0; count < FLUSH_BYTES_MAX; count++) {
        uint8_t status = clack_8042_status(clack_ps2_host(ps2));
        if (!(status & I8042_BYTE_WAITING))
            return true;
        if (ps2->running)
            clack_ps2_receive(ps2);
        else
            clack_8042_read(clack_ps2_host(ps2), status);
    }
    return false;
}

bool clack_ps2_quiesce(struct clack_ps2 *ps2)
{
    /* Nothing may be sent meanwhile: any byte for the keyboard turns its port back on. */
    clack_port_attach(ps2->kbd, NULL);
    return clack_8042_command(ps2, I8042_DISABLE_KEYBOARD) &&
           clack_8042_command(ps2, I8042_DISABLE_MOUSE) && flush_controller(ps2);
}

/* An AT controller has no mouse port. There the port's bit is the XT mode, which stops translation.
 * So the bit is written only where the command has been seen to set it, and elsewhere the command
 * does the work. */
static bool write_config(struct clack_ps2 *ps2, unsigned config)
{
    unsigned by_command = config & ps2->unsafe_bits;
    return clack_8042_write_config(ps2, config ^ by_command) &&
           (!by_command || clack_8042_command(ps2, I8042_DISABLE_MOUSE));
}

bool clack_ps2_resume(struct clack_ps2 *ps2)
{
    clack_port_attach(ps2->kbd, &ps2->device);
    /* Some embedded controllers obey only the command, and not the bit. */
    return write_config(ps2, ps2->config) &&
           ((ps2->config & I8042_KEYBOARD_OFF) || clack_8042_command(ps2, I8042_ENABLE_KEYBOARD));
}

void clack_ps2_wake_keyboard(struct clack_ps2 *ps2)
{
    if (ps2->presence > KEYBOARD_ABSENT)
        ps2->pending |= SEND_ENABLE | SEND_RATE;
    clack_ps2_finish_commands(ps2);
}

/* Turns the ports off, and returns the configuration from before that; or CLACK_NONE. It can be
 * trusted only with the ports off, but turning them off changes it. So a first look, which a key
 * may spoil, supplies the two port bits if it agrees in the rest. */
static int take_over(struct clack_ps2 *ps2)
{
    if ((!flush_controller(ps2) && clack_8042_status(clack_ps2_host(ps2)) == 0xFF) ||
        !clack_8042_command(ps2, I8042_READ_CONFIG))
        return CLACK_NONE;
    int first_look = clack_8042_await_reply(ps2, FIRST_LOOK_PATIENCE_MS);
    int config = clack_ps2_quiesce(ps2) ? clack_8042_steady_config(ps2) : CLACK_NONE;
    if (config == CLACK_NONE)
        return CLACK_NONE;
    ps2->unsafe_bits = ~config & I8042_MOUSE_OFF;
    if (!((first_look ^ config) & ~PORTS_OFF))
        return first_look;
    return config & ~(config & I8042_MOUSE_IRQ ? PORTS_OFF : I8042_KEYBOARD_OFF);
}

/* Asks for translation or none, and notes what the controller made of it: firmware that emulates
 * an 8042 for a USB keyboard can only translate, and a few controllers never do. */
static bool set_translation(struct clack_ps2 *ps2, bool wanted)
{
    unsigned config = (ps2->config & ~I8042_TRANSLATE) | (wanted ? I8042_TRANSLATE : 0);
    if (!clack_ps2_quiesce(ps2) || !write_config(ps2, (config & ~BOTH_IRQS) | PORTS_OFF))
        return false;
    int actual = clack_8042_steady_config(ps2);
    if (actual == CLACK_NONE)
        return false;
    ps2->config = (uint8_t)((config & ~I8042_TRANSLATE) | (actual & I8042_TRANSLATE));
    clack_sets_restart_decoder(ps2);
    return clack_ps2_resume(ps2);
}

static enum clack_status use_scan_set(struct clack_ps2 *ps2, unsigned set, unsigned commands)
{
    if (!set_translation(ps2, set == 0))
        return CLACK_NO_CONTROLLER;
    if (!ps2->running && (commands & SEND_LEDS)) {
        clack_pending_assume_id(ps2);
        if (commands & SEND_PROBE)
            clack_port_set_keyboard_id(ps2->kbd, 0);
    }
    clack_sets_ask_for(ps2, set);
    ps2->pending |= (uint8_t)(commands | SEND_ENABLE);
    clack_ps2_finish_commands(ps2);
    bool as_wanted = clack_sets_are_as_wanted(ps2);
    /* A keyboard that is stuck in set 1 or 3 would be garbled by translation. */
    if (clack_sets_are_translated(ps2) && clack_sets_keyboard_is_stuck(ps2)) {
        if (!set_translation(ps2, false))
            return CLACK_NO_CONTROLLER;
        clack_ps2_wake_keyboard(ps2);
    }
    if (ps2->presence <= KEYBOARD_ABSENT) {
        clack_port_set_keyboard_id(ps2->kbd, 0);
        return CLACK_NO_KEYBOARD;
    }
    return as_wanted ? CLACK_OK : CLACK_UNSUPPORTED;
}

/* Gives the host's own mouse driver its port back as it was in `found`, and leaves it its bytes. */
static void return_mouse_port(struct clack_ps2 *ps2, int found)
{
    ps2->config = (uint8_t)((ps2->config & ~MOUSE_BITS) | (found & MOUSE_BITS));
    ps2->foreign_bytes = I8042_FROM_MOUSE;
}

enum clack_status clack_ps2_init(struct clack_ps2 *ps2, struct clack *kbd,
                                 const struct clack_ps2_config *config)
{
    static const struct clack_ps2_config defaults = {0, false, false, false, false};
    const struct clack_host *host = clack_port_host(kbd);
    if (!config)
        config = &defaults;
    unsigned set = config->scan_set;
    if (!host->port_in || !host->port_out || set > HIGHEST_WANTED_SET)
        return CLACK_INVALID;
    clack_zero(ps2, sizeof *ps2);
    ps2->device.update = clack_ps2_update;
    ps2->kbd = kbd;
    clack_sets_init(ps2);

    int found = take_over(ps2);
    ps2->found_config = (uint8_t)found;
    ps2->config = (uint8_t)((found & ~(I8042_KEYBOARD_OFF | BOTH_IRQS)) | I8042_MOUSE_OFF);
    /* With translation on, the firmware has a working keyboard. A probe upsets many laptops. */
    unsigned commands = SEND_LEDS | SEND_RATE;
    if (config->probe || set != 0 || !(found & I8042_TRANSLATE))
        commands |= SEND_SET_COMMANDS | (config->no_probe ? 0 : SEND_PROBE);
    enum clack_status status =
        found == CLACK_NONE ? CLACK_NO_CONTROLLER : use_scan_set(ps2, set, commands);
    if (status == CLACK_UNSUPPORTED && set != 0 && use_scan_set(ps2, 0, 0) == CLACK_NO_CONTROLLER)
        status = CLACK_NO_CONTROLLER;

    if (!config->polled)
        ps2->config |= I8042_KEYBOARD_IRQ;
    if (config->leave_mouse)
        return_mouse_port(ps2, found);
    if (status == CLACK_NO_CONTROLLER || !clack_ps2_resume(ps2)) {
        clack_port_attach(kbd, NULL);
        return CLACK_NO_CONTROLLER;
    }
    CLACK_STORE(ps2->running, true);
    /* A byte that came before the interrupt was on has raised none, and would block the rest. */
    if (!config->polled)
        clack_ps2_interrupt(ps2);
    return status;
}

/* Begins a call that waits. An unread mouse byte would block its replies, so the port of the host's
 * own mouse driver is turned off meanwhile. Returns its configuration, or CLACK_NONE if it has
 * none. */
static int borrow_mouse_port(struct clack_ps2 *ps2)
{
    int found = CLACK_NONE;
    clack_lock(clack_ps2_host(ps2));
    if (ps2->foreign_bytes) {
        ps2->foreign_bytes = 0;
        found = take_over(ps2) & 0xFF;
        ps2->config |= I8042_MOUSE_OFF;
        clack_ps2_resume(ps2);
        clack_ps2_wake_keyboard(ps2);
    }
    clack_ps2_finish_commands(ps2);
    return found;
}

enum clack_status clack_ps2_set_scan_set(struct clack_ps2 *ps2, unsigned set)
{
    if (set > HIGHEST_WANTED_SET)
        return CLACK_INVALID;
    if (!ps2->running)
        return CLACK_NO_CONTROLLER;
    int mouse_config = borrow_mouse_port(ps2);
    unsigned before = clack_sets_wanted_set(ps2);
    enum clack_status status = use_scan_set(ps2, set, SEND_RATE);
    if (status != CLACK_OK)
        use_scan_set(ps2, before, SEND_RATE);
    if (mouse_config != CLACK_NONE) {
        return_mouse_port(ps2, mouse_config);
        clack_ps2_resume(ps2);
    }
    clack_unlock(clack_ps2_host(ps2));
    return status;
}

void clack_ps2_get_info(struct clack_ps2 *ps2, struct clack_ps2_info *info)
{
    clack_lock(clack_ps2_host(ps2));
    info->controller = ps2->running;
    info->keyboard = ps2->presence > KEYBOARD_ABSENT;
    info->translated = ps2->config & I8042_TRANSLATE;
    info->scan_set = clack_sets_device_set(ps2);
    info->keyboard_id = clack_port_keyboard_id(ps2->kbd);
    info->id_is_assumed = info->keyboard_id != 0 && !ps2->id_was_read;
    clack_unlock(clack_ps2_host(ps2));
}

void clack_ps2_shutdown(struct clack_ps2 *ps2)
{
    if (!ps2->running)
        return;
    int mouse_config = borrow_mouse_port(ps2);
    if (clack_ps2_mouse_port(ps2))
        clack_ps2_mouse_port(ps2)->handle(ps2, MOUSE_STOP, 0);
    clack_sets_ask_for(ps2, 0);
    ps2->pending |= SEND_LEDS;
    clack_port_restore_defaults(ps2->kbd);
    clack_ps2_finish_commands(ps2);

    CLACK_STORE(ps2->running, false);
    /* The keyboard's port stays on: nobody would wake an early Chromium EC afterwards. */
    clack_8042_command(ps2, I8042_DISABLE_MOUSE);
    flush_controller(ps2);
    clack_sets_restart_decoder(ps2);
    ps2->config = ps2->found_config;
    if (mouse_config != CLACK_NONE)
        return_mouse_port(ps2, mouse_config);
    clack_ps2_resume(ps2);
    clack_port_attach(ps2->kbd, NULL);
    clack_unlock(clack_ps2_host(ps2));
}

#endif
