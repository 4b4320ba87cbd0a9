/* Takes the controller over, chooses the scan set, and hands the controller back.
 *
 * There is no controller self-test, which resets the configuration on some machines and hangs
 * others, and no look at ACPI, whose flag denies QEMU's controller. Probing is the only test. */
#include "ps2.h"

#if CLACK_HAS_PS2

enum {
    /* More than both devices can hold. A missing controller reads as FF: a byte, for ever. */
    FLUSH_BYTES_MAX = 64,
    FIRST_LOOK_PATIENCE_MS = 100,
    PORTS_OFF = I8042_KEYBOARD_OFF | I8042_MOUSE_OFF,
    BOTH_IRQS = I8042_KEYBOARD_IRQ | I8042_MOUSE_IRQ
};

/* Before the driver runs, what is waiting was meant for the firmware and is thrown away. */
static bool flush_controller(struct clack_ps2 *ps2)
{
    for (unsigned count = 0; count < FLUSH_BYTES_MAX; count++) {
        uint8_t status = clack_8042_status(ps2->kbd->host);
        if (!(status & I8042_BYTE_WAITING))
            return true;
        if (ps2->running)
            clack_ps2_receive(ps2);
        else
            clack_8042_read(ps2->kbd->host, status);
    }
    return false;
}

bool clack_ps2_quiesce(struct clack_ps2 *ps2)
{
    /* Nothing may be sent meanwhile: any byte for the keyboard turns its port back on. */
    ps2->kbd->device = NULL;
    return clack_8042_command(ps2, I8042_DISABLE_KEYBOARD) &&
           clack_8042_command(ps2, I8042_DISABLE_MOUSE) && flush_controller(ps2);
}

bool clack_ps2_resume(struct clack_ps2 *ps2)
{
    ps2->kbd->device = &ps2->device;
    return clack_8042_write_config(ps2, ps2->config) &&
           clack_8042_command(ps2, I8042_ENABLE_KEYBOARD);
}

/* The configuration can be trusted only with the ports off, but turning them off changes it. So a
 * first look, which a key may spoil, supplies the two port bits if it agrees in the rest. */
static bool save_config(struct clack_ps2 *ps2)
{
    if (!flush_controller(ps2) && clack_8042_status(ps2->kbd->host) == 0xFF)
        return false;
    if (!clack_8042_command(ps2, I8042_READ_CONFIG))
        return false;
    int first_look = clack_8042_await_reply(ps2, FIRST_LOOK_PATIENCE_MS);
    int config = clack_ps2_quiesce(ps2) ? clack_8042_steady_config(ps2) : CLACK_NONE;
    if (config == CLACK_NONE)
        return false;
    ps2->config = (uint8_t)(config & ~(I8042_KEYBOARD_OFF | BOTH_IRQS));
    ps2->found_config =
        (uint8_t)((first_look ^ config) & ~PORTS_OFF ? config & ~I8042_KEYBOARD_OFF : first_look);
    return true;
}

/* Asks for translation or none, and notes what the controller made of it: firmware that emulates
 * an 8042 for a USB keyboard can only translate, and a few controllers never do. */
static bool set_translation(struct clack_ps2 *ps2, bool wanted)
{
    unsigned config = (ps2->config & ~I8042_TRANSLATE) | (wanted ? I8042_TRANSLATE : 0);
    if (!clack_ps2_quiesce(ps2) || !clack_8042_write_config(ps2, (config & ~BOTH_IRQS) | PORTS_OFF))
        return false;
    int actual = clack_8042_steady_config(ps2);
    if (actual == CLACK_NONE)
        return false;
    ps2->config = (uint8_t)((config & ~I8042_TRANSLATE) | (actual & I8042_TRANSLATE));
    clack_keyboard_restart_decoder(ps2);
    return clack_ps2_resume(ps2);
}

static enum clack_status use_scan_set(struct clack_ps2 *ps2, unsigned set, unsigned other_jobs)
{
    ps2->wanted_set = (uint8_t)set;
    if (!set_translation(ps2, set == 0))
        return CLACK_NO_CONTROLLER;
    ps2->jobs |= (uint8_t)(other_jobs | JOBS_FOR_SET | JOB_ENABLE);
    clack_ps2_finish_commands(ps2);

    bool translated = ps2->config & I8042_TRANSLATE;
    /* A keyboard that is stuck in set 1 or 3 would be garbled by translation. */
    if (CLACK_HAS_RAW_SETS && translated && ps2->device_set != 2 && !set_translation(ps2, false))
        return CLACK_NO_CONTROLLER;
    if (ps2->presence == KEYBOARD_ABSENT)
        return CLACK_NO_KEYBOARD;
    if (!CLACK_HAS_RAW_SETS)
        return translated ? CLACK_OK : CLACK_UNSUPPORTED;
    return set == 0 || (!translated && ps2->device_set == set) ? CLACK_OK : CLACK_UNSUPPORTED;
}

static bool is_usable_set(unsigned set)
{
    return set <= (CLACK_HAS_RAW_SETS ? 3 : 0);
}

enum clack_status clack_ps2_init(struct clack_ps2 *ps2, struct clack *kbd,
                                 const struct clack_ps2_config *config)
{
    static const struct clack_ps2_config defaults = {0, false, false};
    if (!config)
        config = &defaults;
    if (!kbd->host->port_in || !kbd->host->port_out || !is_usable_set(config->scan_set))
        return CLACK_INVALID;
    clack_zero(ps2, sizeof *ps2);
    ps2->device.update = clack_ps2_update;
    ps2->kbd = kbd;
    ps2->device_set = 2;
    ps2->no_probe = config->no_probe;

    enum clack_status status = CLACK_NO_CONTROLLER;
    if (save_config(ps2))
        status = use_scan_set(ps2, config->scan_set,
                              JOB_LEDS | JOB_RATE | (ps2->no_probe ? 0 : JOB_RESET | JOB_READ_ID));
    if (!config->polled)
        ps2->config |= I8042_KEYBOARD_IRQ;
    if (status == CLACK_NO_CONTROLLER || !clack_ps2_resume(ps2)) {
        kbd->device = NULL;
        return CLACK_NO_CONTROLLER;
    }
    CLACK_STORE(ps2->running, true);
    /* A byte that came before the interrupt was on has raised none, and would block the rest. */
    if (!config->polled)
        clack_ps2_poll(ps2);
    return status;
}

enum clack_status clack_ps2_set_scan_set(struct clack_ps2 *ps2, unsigned set)
{
    if (!is_usable_set(set))
        return CLACK_INVALID;
    if (!ps2->running)
        return CLACK_NO_CONTROLLER;
    clack_lock(ps2->kbd);
    clack_ps2_finish_commands(ps2);
    unsigned before = ps2->wanted_set;
    enum clack_status status = use_scan_set(ps2, set, 0);
    if (status != CLACK_OK)
        use_scan_set(ps2, before, 0);
    clack_unlock(ps2->kbd);
    return status;
}

void clack_ps2_get_info(struct clack_ps2 *ps2, struct clack_ps2_info *info)
{
    clack_lock(ps2->kbd);
    info->controller = ps2->running;
    info->keyboard = ps2->presence != KEYBOARD_ABSENT;
    info->translated = ps2->config & I8042_TRANSLATE;
    info->scan_set = ps2->device_set;
    info->keyboard_id = ps2->kbd->keyboard_id;
    clack_unlock(ps2->kbd);
}

void clack_ps2_shutdown(struct clack_ps2 *ps2)
{
    if (!ps2->running)
        return;
    struct clack *kbd = ps2->kbd;
    clack_lock(kbd);
    clack_ps2_finish_commands(ps2);
    if (CLACK_MOUSE_PORT(ps2))
        CLACK_MOUSE_PORT(ps2)->handle(ps2, MOUSE_STOP, 0);
    ps2->wanted_set = 0;
    if (ps2->device_set != 2)
        ps2->jobs |= JOBS_FOR_SET;
    clack_state_set_modifiers(kbd, kbd->modifiers & ~CLACK_MOD_LOCKS);
    ps2->jobs |= JOB_LEDS;
    clack_repeat_set_typematic(kbd, CLACK_TYPEMATIC_DEFAULT);
    clack_ps2_finish_commands(ps2);

    CLACK_STORE(ps2->running, false);
    clack_ps2_quiesce(ps2);
    clack_8042_write_config(ps2, ps2->found_config);
    clack_keyboard_restart_decoder(ps2);
    clack_unlock(kbd);
}

#endif
