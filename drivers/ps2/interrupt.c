/* The driver at work: bytes are routed by port, and commands go out in between. Nothing here waits,
 * but for the last function, which runs the same machinery for the calls that may. */
#include "../../kbd/short_cut.h"
#include "ps2.h"

#if CLACK_HAS_PS2

enum {
    POLL_BYTES_MAX = 32,
    /* A self-test and every retry. It only ends a device that never stops announcing itself. */
    COMMANDS_PATIENCE_MS = 10000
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
    if ((ps2->mouse_addressed || !clack_keyboard_transmit(ps2)) && ps2->mouse_busy)
        tell_mouse(ps2, MOUSE_TRANSMIT, 0);
}

static void route_byte(struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    if (!(status & I8042_FROM_MOUSE))
        clack_keyboard_receive(ps2, status, byte);
    else if (CLACK_MOUSE_PORT(ps2))
        tell_mouse(ps2, MOUSE_RECEIVE, (unsigned)status << 8 | byte);
    else
        CLACK_COUNT_ERROR(ps2->kbd, stray_bytes);
}

bool clack_ps2_receive(struct clack_ps2 *ps2)
{
    uint8_t status = clack_8042_status(ps2->kbd->host);
    if (!(status & I8042_BYTE_WAITING))
        return false;
    route_byte(ps2, status, clack_8042_read(ps2->kbd->host, status));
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
    else if (!ps2->kbd->ticking)
        transmit(ps2);
}

static CLACK_RARE void take_byte_in_full(struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    route_byte(ps2, status, byte);
    /* A command that is under way goes on at once. A new one can wait for the tick. */
    if (ps2->job != 0 || ps2->mouse_busy || !ps2->kbd->ticking)
        transmit(ps2);
}

/* Whether a byte is undamaged, and from a keyboard that has nothing going on but typing. */
static CLACK_HOT bool is_routine(const struct clack_ps2 *ps2, uint8_t status)
{
    return !(status & (I8042_FROM_MOUSE | I8042_TIMEOUT | I8042_PARITY)) &&
           !(ps2->jobs | ps2->job | ps2->asked_again | ps2->mouse_busy) &&
           ps2->presence == KEYBOARD_ANSWERS;
}

static CLACK_HOT bool may_be_reply(const struct clack_ps2 *ps2, uint8_t byte)
{
    if (byte != PS2_SELF_TEST_PASSED)
        return byte >= PS2_ACK;
    return ps2->kbd->scan_set != 1 || !clack_state_is_held(ps2->kbd, CLACK_KEY_LEFT_SHIFT) ||
           ps2->quiet_ms >= KEYBOARD_QUIET_MS;
}

static CLACK_HOT void take_waiting_byte(struct clack_ps2 *ps2, const struct clack_host *host)
{
    uint8_t status = clack_8042_status(host);
    if (!(status & I8042_BYTE_WAITING))
        return;
    uint8_t byte = clack_8042_read(host, status);
    if (!CLACK_SHORT_CUTS || !is_routine(ps2, status) || may_be_reply(ps2, byte) || host->filter) {
        take_byte_in_full(ps2, status, byte);
        return;
    }
    ps2->quiet_ms = 0;
    clack_short_cut_byte(ps2->kbd, byte);
}

/* Apart, so that a host with no lock does not pay for saving what the unlock needs. */
static CLACK_RARE void take_waiting_byte_locked(struct clack_ps2 *ps2)
{
    clack_lock(ps2->kbd);
    if (ps2->running)
        take_waiting_byte(ps2, ps2->kbd->host);
    clack_unlock(ps2->kbd);
}

void clack_ps2_interrupt(struct clack_ps2 *ps2)
{
    if (!CLACK_LOAD(ps2->running))
        return;
    if (ps2->kbd->host->lock)
        take_waiting_byte_locked(ps2);
    else
        take_waiting_byte(ps2, ps2->kbd->host);
}

void clack_ps2_poll(struct clack_ps2 *ps2)
{
    if (!CLACK_LOAD(ps2->running))
        return;
    clack_lock(ps2->kbd);
    unsigned elapsed_ms = ps2->kbd->ticking ? 0 : clack_8042_lap(ps2);
    for (unsigned count = 0; count < POLL_BYTES_MAX && service(ps2, elapsed_ms); count++)
        elapsed_ms = 0;
    clack_unlock(ps2->kbd);
}

void clack_ps2_finish_commands(struct clack_ps2 *ps2)
{
    clack_8042_lap(ps2);
    for (unsigned waited = 0; waited < COMMANDS_PATIENCE_MS;) {
        unsigned elapsed_ms = clack_8042_lap(ps2);
        waited += elapsed_ms;
        service(ps2, elapsed_ms);
        if (!(ps2->jobs | ps2->job | ps2->mouse_busy))
            return;
    }
}

#endif
