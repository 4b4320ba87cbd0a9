/* A root port's status is turned into a hub port's, so that the steps are the same for both. */
#include "port.h"
#include "device.h"
#include "enumerate.h"

enum {
    /* A hub port's status. Its changes have the same five low bits. */
    PORT_CONNECTED = 1 << 0,
    PORT_ENABLED = 1 << 1,
    PORT_RESETTING = 1 << 4,
    PORT_CHANGE_BITS = 0x1F,
    PORT_LOW_SPEED = 1 << 9,
    PORT_HIGH_SPEED = 1 << 10,
    PORT_TOO_FAST = 1 << 15, /* on a root port only */

    FEATURE_RESET = 4,
    FEATURE_FIRST_CHANGE = 16,
    PORT_STATUS_SIZE = 4,

    RESET_POLL_MS = 10,
    RESET_POLLS_MAX = 80,
    RESET_RECOVERY_MS = 50
};

/* Reading a status. It also clears the changes that it reports. */

static void read_root_port(struct clack_xhci *xhci)
{
    struct clack_xhci_job *job = &xhci->job;
    uint32_t value = clack_xhci_read(xhci, clack_xhci_port(xhci, job->port));
    unsigned speed = value >> 10 & 0xF;
    job->port_status = (uint16_t)((value & (PORT_CONNECTED | PORT_ENABLED | PORT_RESETTING)) |
                                  (speed == CLACK_USB_LOW_SPEED ? PORT_LOW_SPEED : 0) |
                                  (speed == CLACK_USB_HIGH_SPEED ? PORT_HIGH_SPEED : 0) |
                                  (speed > CLACK_USB_HIGH_SPEED ? PORT_TOO_FAST : 0));
    job->port_changes = value >> 17 & PORT_CHANGE_BITS;
    if (value & XHCI_PORT_CHANGES)
        clack_xhci_write(xhci, clack_xhci_port(xhci, job->port),
                         XHCI_PORT_POWER | (value & XHCI_PORT_CHANGES));
}

/* Port 0 is the hub itself, whose power changes must be cleared too. */
static void ask_hub(struct clack_xhci *xhci, unsigned request, unsigned value, unsigned length,
                    clack_usb_step *next)
{
    struct clack_xhci_job *job = &xhci->job;
    clack_job_control(xhci, job->hub, request | (job->port != 0 ? HUB_TO_PORT : 0), value,
                      job->port, length, next);
}

static void clear_next_change(struct clack_xhci *xhci)
{
    struct clack_xhci_job *job = &xhci->job;
    if (job->result != XHCI_SUCCESS) {
        clack_device_fail(job->hub, clack_job_failure(xhci));
    } else if (job->uncleared == 0) {
        job->next = job->after_status;
    } else {
        unsigned bit = (unsigned)__builtin_ctz(job->uncleared);
        job->uncleared &= (uint8_t)(job->uncleared - 1);
        ask_hub(xhci, HUB_CLEAR_FEATURE, job->port != 0 ? FEATURE_FIRST_CHANGE + bit : bit, 0,
                clear_next_change);
    }
}

static void after_hub_status(struct clack_xhci *xhci)
{
    struct clack_xhci_job *job = &xhci->job;
    const uint8_t *bytes = clack_job_buffer(xhci);
    if (job->result == XHCI_SUCCESS && job->length < PORT_STATUS_SIZE)
        job->result = XHCI_TRANSACTION_ERROR;
    job->port_status = (uint16_t)((bytes[0] | bytes[1] << 8) & ~PORT_TOO_FAST);
    job->port_changes = bytes[2] & PORT_CHANGE_BITS;
    job->uncleared = (uint8_t)job->port_changes;
    clear_next_change(xhci);
}

static void read_status(struct clack_xhci *xhci, clack_usb_step *next)
{
    xhci->job.after_status = next;
    if (xhci->job.hub) {
        ask_hub(xhci, HUB_GET_STATUS, 0, PORT_STATUS_SIZE, after_hub_status);
    } else {
        read_root_port(xhci);
        xhci->job.next = next;
    }
}

/* Plugging and unplugging. True if the device that was on the port is still there. */
static bool note_connection(struct clack_xhci *xhci)
{
    const struct clack_xhci_job *job = &xhci->job;
    struct clack_usb_device *device = clack_device_at(xhci, job->hub, job->port);
    bool connected = job->port != 0 && (job->port_status & PORT_CONNECTED);
    /* A change on a port that is connected is a replug, or a contact that still bounces. */
    if (device && connected && !(job->port_changes & PORT_CONNECTED))
        return true;
    if (device)
        clack_device_remove(device);
    if (connected)
        clack_device_add(xhci, job->hub, job->port);
    return false;
}

static void after_examining(struct clack_xhci *xhci)
{
    struct clack_usb_device *device = clack_device_at(xhci, xhci->job.hub, xhci->job.port);
    /* A port turns itself off if its device babbles. */
    if (note_connection(xhci) && device->state == DEVICE_READY &&
        !(xhci->job.port_status & PORT_ENABLED))
        clack_device_fail(device, CLACK_USB_TRANSFER_ERROR);
}

void clack_port_examine(struct clack_xhci *xhci)
{
    read_status(xhci, after_examining);
}

/* Resetting. These steps too stand in reverse. */

/* A command for a device that has gone can hang a controller, so this is the last look before it.
 */
static void after_recovery_time(struct clack_xhci *xhci)
{
    unsigned status = xhci->job.port_status;
    if (!note_connection(xhci))
        return;
    if (!(status & PORT_ENABLED) || (status & PORT_TOO_FAST)) {
        clack_device_fail(xhci->job.device, CLACK_USB_PORT_RESET);
        return;
    }
    xhci->job.device->speed = status & PORT_LOW_SPEED    ? CLACK_USB_LOW_SPEED
                              : status & PORT_HIGH_SPEED ? CLACK_USB_HIGH_SPEED
                                                         : CLACK_USB_FULL_SPEED;
    clack_enumerate(xhci);
}

static void look_after_recovery_time(struct clack_xhci *xhci)
{
    read_status(xhci, after_recovery_time);
}

static void look_during_reset(struct clack_xhci *xhci);

/* Only the change says that a reset is over: the status may be slow to show that it has begun. */
static void check_reset(struct clack_xhci *xhci)
{
    struct clack_xhci_job *job = &xhci->job;
    /* A reset can itself pass for a replug. If the device is another one, it is new anyway. */
    job->port_changes &= (uint16_t)~PORT_CONNECTED;
    if (!note_connection(xhci))
        return;
    if (job->port_changes & PORT_RESETTING)
        clack_job_pause(xhci, RESET_RECOVERY_MS, look_after_recovery_time);
    else if (++job->index < RESET_POLLS_MAX)
        clack_job_pause(xhci, RESET_POLL_MS, look_during_reset);
    else
        clack_device_fail(job->device, CLACK_USB_PORT_RESET);
}

static void look_during_reset(struct clack_xhci *xhci)
{
    read_status(xhci, check_reset);
}

static void reset_port(struct clack_xhci *xhci)
{
    struct clack_xhci_job *job = &xhci->job;
    if (!note_connection(xhci))
        return;
    job->index = 0;
    if (job->hub) {
        ask_hub(xhci, HUB_SET_FEATURE, FEATURE_RESET, 0, look_during_reset);
    } else {
        clack_xhci_write(xhci, clack_xhci_port(xhci, job->port), XHCI_PORT_POWER | XHCI_PORT_RESET);
        clack_job_pause(xhci, RESET_POLL_MS, look_during_reset);
    }
}

static void look_before_reset(struct clack_xhci *xhci)
{
    read_status(xhci, reset_port);
}

void clack_port_start_device(struct clack_xhci *xhci)
{
    struct clack_xhci_job *job = &xhci->job;
    job->hub = job->device->hub;
    job->port = job->device->port;
    job->device_state = job->device->state = DEVICE_STARTING;
    /* An earlier try may have left it a slot. */
    clack_disable_slot(xhci, look_before_reset);
}
