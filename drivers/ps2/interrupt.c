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
    if (CLACK_MOUSE_PORT(ps2))
        CLACK_MOUSE_PORT(ps2)->handle(ps2, what, value);
}

/* The keyboard goes first, since it stops scanning in the middle of a command. But once the
 * controller has been told that the next byte is the mouse's, it must be. */
static void transmit(struct clack_ps2 *ps2)
{
    if ((CLACK_MOUSE_ADDRESSED(ps2) || !clack_job_transmit(ps2)) && CLACK_MOUSE_BUSY(ps2))
        tell_mouse(ps2, MOUSE_TRANSMIT, 0);
}

static void route_byte(struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    if (status & I8042_FROM_MOUSE) {
        if (!CLACK_MOUSE_PORT(ps2))
            CLACK_PS2_COUNT(ps2, stray_bytes);
        tell_mouse(ps2, MOUSE_RECEIVE, (unsigned)status << 8 | byte);
    } else if (clack_keyboard_screen(ps2, status, byte)) {
        clack_port_byte(ps2->kbd, byte);
    }
}

bool clack_ps2_receive(struct clack_ps2 *ps2)
{
    const struct clack_host *host = clack_ps2_host(ps2);
    uint8_t status = clack_8042_status(host);
    if (!clack_8042_has_byte(ps2, status))
        return false;
    route_byte(ps2, status, clack_8042_read(host, status));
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
    ps2->jobs |= (uint8_t)changes;
    /* The tick also reads: a byte whose interrupt was missed would block all that follow. */
    if (changes == 0)
        service(ps2, elapsed_ms);
    else if (!clack_port_has_tick(ps2->kbd))
        transmit(ps2);
}

static void route_and_answer(struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    route_byte(ps2, status, byte);
    /* A command that is under way goes on at once. A new one can wait for the tick. */
    if (ps2->job != 0 || CLACK_MOUSE_BUSY(ps2) || !clack_port_has_tick(ps2->kbd))
        transmit(ps2);
}

static void read_and_answer(struct clack_ps2 *ps2, uint8_t status)
{
    if (clack_8042_has_byte(ps2, status))
        route_and_answer(ps2, status, clack_8042_read(clack_ps2_host(ps2), status));
}

static void take_waiting_byte(struct clack_ps2 *ps2, const struct clack_host *host)
{
    uint8_t status = clack_8042_status(host);
    if (!CLACK_HAS_REMAPPING || !clack_keyboard_is_just_typing(ps2, status)) {
        read_and_answer(ps2, status);
        return;
    }
    uint8_t byte = clack_8042_read(host, status);
    if (clack_keyboard_may_be_reply(ps2, byte)) {
        route_and_answer(ps2, status, byte);
        return;
    }
    ps2->quiet_ms = 0;
    clack_port_byte_inline(ps2->kbd, byte);
}

/* Apart, so that a host with no lock does not save registers for the unlock. */
static void take_waiting_byte_locked(struct clack_ps2 *ps2, const struct clack_host *host)
{
    clack_lock(host);
    if (ps2->running)
        take_waiting_byte(ps2, host);
    clack_unlock(host);
}

void clack_ps2_interrupt(struct clack_ps2 *ps2)
{
    if (!CLACK_LOAD(ps2->running))
        return;
    const struct clack_host *host = clack_ps2_host(ps2);
    if (host->lock)
        take_waiting_byte_locked(ps2, host);
    else
        take_waiting_byte(ps2, host);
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
        if (!(ps2->jobs | ps2->job | CLACK_MOUSE_BUSY(ps2)))
            return;
    }
}

#endif
