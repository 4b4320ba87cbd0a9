/* The 8042: its ports, its bits, and bounded waits for it. */
#ifndef CLACK_PS2_CONTROLLER_H
#define CLACK_PS2_CONTROLLER_H

#include "../../kbd/input/port.h"

#if CLACK_HAS_PS2

enum {
    I8042_DATA_PORT = 0x60,
    I8042_STATUS_PORT = 0x64, /* commands are written here */

    I8042_BYTE_WAITING = 0x01,
    I8042_BUSY = 0x02,
    I8042_FROM_MOUSE = 0x20,
    I8042_TIMEOUT = 0x40,
    I8042_PARITY = 0x80,

    I8042_KEYBOARD_IRQ = 0x01,
    I8042_MOUSE_IRQ = 0x02,
    I8042_KEYBOARD_OFF = 0x10,
    I8042_MOUSE_OFF = 0x20,
    I8042_TRANSLATE = 0x40,

    I8042_READ_CONFIG = 0x20,
    I8042_WRITE_CONFIG = 0x60,
    I8042_DISABLE_MOUSE = 0xA7,
    I8042_ENABLE_MOUSE = 0xA8,
    I8042_TEST_MOUSE_PORT = 0xA9,
    I8042_DISABLE_KEYBOARD = 0xAD,
    I8042_ENABLE_KEYBOARD = 0xAE,
    I8042_SEND_TO_MOUSE = 0xD4,

    /* Linux's figure. It outlasts the controller's own timeout on an empty port. */
    I8042_PATIENCE_MS = 500
};

#if CLACK_HAS_RECORDS
#define clack_ps2_mouse_port(ps2)         ((ps2)->mouse)
#define clack_ps2_mouse_is_busy(ps2)      ((ps2)->mouse_busy)
#define clack_ps2_mouse_is_addressed(ps2) ((ps2)->mouse_addressed)
#define clack_ps2_address_mouse(ps2, yes) ((ps2)->mouse_addressed = (yes))
#else
#define clack_ps2_mouse_port(ps2)         ((void)(ps2), (struct clack_ps2_mouse *)NULL)
#define clack_ps2_mouse_is_busy(ps2)      false
#define clack_ps2_mouse_is_addressed(ps2) false
#define clack_ps2_address_mouse(ps2, yes) ((void)0)
#endif

#define CLACK_PS2_COUNT(ps2, name) CLACK_COUNT_ERROR(clack_ps2_host(ps2), name)

static inline const struct clack_host *clack_ps2_host(const struct clack_ps2 *ps2)
{
    return clack_port_host(ps2->kbd);
}

/* Whether this status shows a byte that is the driver's to read. */
static inline bool clack_8042_has_byte(const struct clack_ps2 *ps2, unsigned status)
{
    return (status & (I8042_BYTE_WAITING | ps2->foreign_bytes)) == I8042_BYTE_WAITING;
}

static inline uint8_t clack_8042_status(const struct clack_host *host)
{
    return host->port_in(host->context, I8042_STATUS_PORT);
}

static inline uint8_t clack_8042_read(const struct clack_host *host, uint8_t status)
{
    uint8_t byte = host->port_in(host->context, I8042_DATA_PORT);
    if (host->trace)
        host->trace(host->context, CLACK_TRACE_READ, byte, status);
    return byte;
}

/* Writes without waiting: the caller has seen that the controller is not busy. */
CLACK_INTERNAL void clack_8042_write(struct clack_ps2 *ps2, uint16_t port, uint8_t byte);

/* Whether a byte may go to a device now. On Bochs, its reply would overwrite one that is unread. */
static inline bool clack_8042_can_send(const struct clack_ps2 *ps2)
{
    unsigned status = clack_8042_status(clack_ps2_host(ps2));
    return !(status & I8042_BUSY) && !clack_8042_has_byte(ps2, status);
}

/* The milliseconds since the last call, which must come with every poll of the status. */
CLACK_INTERNAL unsigned clack_8042_lap(struct clack_ps2 *ps2);

/* The rest wait, so they are not for the interrupt path. They fail if the controller is stuck. */

CLACK_INTERNAL bool clack_8042_command(struct clack_ps2 *ps2, uint8_t command);
CLACK_INTERNAL bool clack_8042_write_config(struct clack_ps2 *ps2, unsigned config);

/* The reply to a command, or CLACK_NONE. A key may pose as it unless the ports are off. */
CLACK_INTERNAL int clack_8042_await_reply(struct clack_ps2 *ps2, unsigned patience_ms);

/* The configuration byte, read until two readings agree; or CLACK_NONE. */
CLACK_INTERNAL int clack_8042_steady_config(struct clack_ps2 *ps2);

#endif
#endif
