/* The running driver: bytes are routed by port, and commands go out in between. Nothing here waits,
 * but for the last function, which runs the same machinery for the calls that may. */
#include "interrupt.h"

#if CLACK_HAS_PS2

enum {
    POLL_BYTES_MAX = 32,
    /* A self-test and every retry. It only ends the wait on a controller that never falls silent.
     */
    COMMANDS_PATIENCE_MS = 7000
};

static void tell_mouse(struct clack_ps2 *ps2, unsigned what, unsigned value)
{
    if (clack_ps2_mouse_port(ps2))
        clack_ps2_mouse_port(ps2)->handle(ps2, what, value);
}

/* The keyboard goes first, since it stops scanning in the middle of a command. But once the
 * controller has been told that the next byte is the mouse's, it must be. */
static void transmit(struct clack_ps2 *ps2)
{
    if ((clack_ps2_mouse_is_addressed(ps2) || !clack_pending_transmit(ps2)) &&
        clack_ps2_mouse_is_busy(ps2))
        tell_mouse(ps2, MOUSE_TRANSMIT, 0);
}

bool clack_ps2_receive(struct clack_ps2 *ps2)
{
    const struct clack_host *host = clack_ps2_host(ps2);
    uint8_t status = clack_8042_status(host);
    if (!clack_8042_has_byte(ps2, status))
        return false;
    uint8_t byte = clack_8042_read(host, status);
    if (status & I8042_FROM_MOUSE) {
        if (!clack_ps2_mouse_port(ps2))
            CLACK_PS2_COUNT(ps2, stray_bytes);
        tell_mouse(ps2, MOUSE_RECEIVE, (unsigned)status << 8 | byte);
    } else if (clack_keyboard_screen(ps2, status, byte)) {
        clack_port_byte(ps2->kbd, byte);
    }
    return true;
}

/* Time counts against a device only while no byte is waiting: the host may have been slow
 * to look. */
static bool service(struct clack_ps2 *ps2, unsigned elapsed_ms)
{
    bool received = clack_ps2_receive(ps2);
    if (!received && elapsed_ms > 0) {
        clack_keyboard_age(ps2, elapsed_ms);
        tell_mouse(ps2, MOUSE_AGE, elapsed_ms);
    }
    transmit(ps2);
    return received;
}

void clack_ps2_update(struct clack_device *device, unsigned changes, unsigned elapsed_ms)
{
    struct clack_ps2 *ps2 = (struct clack_ps2 *)device;
    ps2->pending |= (uint8_t)changes;
    /* The tick also reads: a byte whose interrupt was missed would block all that follow. */
    if (changes == 0)
        service(ps2, elapsed_ms);
    else if (!clack_port_has_tick(ps2->kbd))
        transmit(ps2);
}

void clack_ps2_interrupt(struct clack_ps2 *ps2)
{
    if (!CLACK_LOAD(ps2->running))
        return;
    const struct clack_host *host = clack_ps2_host(ps2);
    clack_lock(host);
    /* A shutdown may have run while this waited for the lock. */
    if (ps2->running && clack_ps2_receive(ps2)) {
        /* A command that is under way goes on at once. A new one can wait for the tick. */
        if (ps2->current != 0 || clack_ps2_mouse_is_busy(ps2) || !clack_port_has_tick(ps2->kbd))
            transmit(ps2);
    }
    clack_unlock(host);
}

void clack_ps2_poll(struct clack_ps2 *ps2)
{
    if (!CLACK_LOAD(ps2->running))
        return;
    clack_lock(clack_ps2_host(ps2));
    unsigned elapsed_ms = clack_port_has_tick(ps2->kbd) ? 0 : clack_8042_lap(ps2);
    for (unsigned count = 0; count < POLL_BYTES_MAX && service(ps2, elapsed_ms); count++)
        elapsed_ms = 0;
    clack_unlock(clack_ps2_host(ps2));
}

void clack_ps2_finish_commands(struct clack_ps2 *ps2)
{
    clack_8042_lap(ps2);
    for (unsigned waited = 0; waited < COMMANDS_PATIENCE_MS;) {
        unsigned elapsed_ms = clack_8042_lap(ps2);
        waited += elapsed_ms;
        service(ps2, elapsed_ms);
        if (!(ps2->pending | ps2->current | clack_ps2_mouse_is_busy(ps2)))
            return;
    }
}

#endif
