/* The driver at work: bytes are routed by port, and commands go out in between. Nothing here waits,
 * but for the last function, which runs the same machinery for the calls that may. */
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
    uint8_t status = clack_8042_status(ps2);
    if (!(status & I8042_BYTE_WAITING))
        return false;
    route_byte(ps2, status, clack_8042_read(ps2, status));
    return true;
}

/* Time counts against a device only while no byte is waiting: the host may have been slow to look.
 */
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
    else
        transmit(ps2);
}

static CLACK_RARE void take_byte_and_transmit(struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    route_byte(ps2, status, byte);
    transmit(ps2);
}

/* The short cut: an undamaged scan code, from a keyboard that has nothing else going on. */
static CLACK_HOT bool is_plain_scan_code(const struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    return CLACK_SHORT_CUTS && !(status & (I8042_FROM_MOUSE | I8042_TIMEOUT | I8042_PARITY)) &&
           byte != PS2_SELF_TEST_PASSED && byte < PS2_ACK && ps2->presence == KEYBOARD_ANSWERS &&
           !(ps2->jobs | ps2->job | ps2->asked_again | ps2->mouse_busy);
}

void clack_ps2_interrupt(struct clack_ps2 *ps2)
{
    if (!CLACK_LOAD(ps2->running))
        return;
    struct clack *kbd = ps2->kbd;
    clack_lock(kbd);
    uint8_t status = clack_8042_status(ps2);
    if (status & I8042_BYTE_WAITING) {
        uint8_t byte = clack_8042_read(ps2, status);
        if (is_plain_scan_code(ps2, status, byte)) {
            ps2->quiet_ms = 0;
            clack_scan_byte(kbd, byte);
        } else {
            take_byte_and_transmit(ps2, status, byte);
        }
    }
    clack_unlock(kbd);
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
