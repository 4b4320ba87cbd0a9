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
    struct clack_xhci_task *task = &xhci->task;
    uint32_t value = clack_xhci_read(xhci, clack_xhci_port(xhci, task->port));
    unsigned speed = value >> 10 & 0xF;
    task->port_status = (uint16_t)((value & (PORT_CONNECTED | PORT_ENABLED | PORT_RESETTING)) |
                                   (speed == CLACK_USB_LOW_SPEED ? PORT_LOW_SPEED : 0) |
                                   (speed == CLACK_USB_HIGH_SPEED ? PORT_HIGH_SPEED : 0) |
                                   (speed > CLACK_USB_HIGH_SPEED ? PORT_TOO_FAST : 0));
    task->port_changes = value >> 17 & PORT_CHANGE_BITS;
    if (value & XHCI_PORT_CHANGES)
        clack_xhci_write(xhci, clack_xhci_port(xhci, task->port),
                         XHCI_PORT_POWER | (value & XHCI_PORT_CHANGES));
}

/* Port 0 is the hub itself, whose power changes must be cleared too. */
static void ask_hub(struct clack_xhci *xhci, unsigned request, unsigned value, unsigned length,
                    clack_usb_step *next)
{
    struct clack_xhci_task *task = &xhci->task;
    clack_task_control(xhci, task->hub, request | (task->port != 0 ? HUB_TO_PORT : 0), value,
                       task->port, length, next);
}

static void clear_next_change(struct clack_xhci *xhci)
{
    struct clack_xhci_task *task = &xhci->task;
    if (task->result != XHCI_SUCCESS) {
        clack_device_fail(task->hub, clack_task_failure(xhci));
    } else if (task->uncleared == 0) {
        task->next = task->after_status;
    } else {
        unsigned bit = (unsigned)__builtin_ctz(task->uncleared);
        task->uncleared &= (uint8_t)(task->uncleared - 1);
        ask_hub(xhci, HUB_CLEAR_FEATURE, task->port != 0 ? FEATURE_FIRST_CHANGE + bit : bit, 0,
                clear_next_change);
    }
}

static void after_hub_status(struct clack_xhci *xhci)
{
    struct clack_xhci_task *task = &xhci->task;
    const uint8_t *bytes = clack_task_buffer(xhci);
    if (task->result == XHCI_SUCCESS && task->length < PORT_STATUS_SIZE)
        task->result = XHCI_TRANSACTION_ERROR;
    task->port_status = (uint16_t)((bytes[0] | bytes[1] << 8) & ~PORT_TOO_FAST);
    task->port_changes = bytes[2] & PORT_CHANGE_BITS;
    task->uncleared = (uint8_t)task->port_changes;
    clear_next_change(xhci);
}

static void read_status(struct clack_xhci *xhci, clack_usb_step *next)
{
    xhci->task.after_status = next;
    if (xhci->task.hub) {
        ask_hub(xhci, HUB_GET_STATUS, 0, PORT_STATUS_SIZE, after_hub_status);
    } else {
        read_root_port(xhci);
        xhci->task.next = next;
    }
}

/* Plugging and unplugging. True if the device that was on the port is still there. */
static bool note_connection(struct clack_xhci *xhci)
{
    const struct clack_xhci_task *task = &xhci->task;
    struct clack_usb_device *device = clack_device_at(xhci, task->hub, task->port);
    bool connected = task->port != 0 && (task->port_status & PORT_CONNECTED);
    /* A change on a port that is connected is a replug, or a contact that still bounces. */
    if (device && connected && !(task->port_changes & PORT_CONNECTED))
        return true;
    if (device)
        clack_device_remove(device);
    if (connected)
        clack_device_add(xhci, task->hub, task->port);
    return false;
}

static void after_examining(struct clack_xhci *xhci)
{
    struct clack_usb_device *device = clack_device_at(xhci, xhci->task.hub, xhci->task.port);
    /* A port turns itself off if its device babbles. */
    if (note_connection(xhci) && device->state == DEVICE_READY &&
        !(xhci->task.port_status & PORT_ENABLED))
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
    unsigned status = xhci->task.port_status;
    if (!note_connection(xhci))
        return;
    if (!(status & PORT_ENABLED) || (status & PORT_TOO_FAST)) {
        clack_device_fail(xhci->task.device, CLACK_USB_PORT_RESET);
        return;
    }
    xhci->task.device->speed = status & PORT_LOW_SPEED    ? CLACK_USB_LOW_SPEED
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
    struct clack_xhci_task *task = &xhci->task;
    /* A reset can itself pass for a replug. If the device is another one, it is new anyway. */
    task->port_changes &= (uint16_t)~PORT_CONNECTED;
    if (!note_connection(xhci))
        return;
    if (task->port_changes & PORT_RESETTING)
        clack_task_pause(xhci, RESET_RECOVERY_MS, look_after_recovery_time);
    else if (++task->index < RESET_POLLS_MAX)
        clack_task_pause(xhci, RESET_POLL_MS, look_during_reset);
    else
        clack_device_fail(task->device, CLACK_USB_PORT_RESET);
}

static void look_during_reset(struct clack_xhci *xhci)
{
    read_status(xhci, check_reset);
}

static void reset_port(struct clack_xhci *xhci)
{
    struct clack_xhci_task *task = &xhci->task;
    if (!note_connection(xhci))
        return;
    task->index = 0;
    if (task->hub) {
        ask_hub(xhci, HUB_SET_FEATURE, FEATURE_RESET, 0, look_during_reset);
    } else {
        clack_xhci_write(xhci, clack_xhci_port(xhci, task->port),
                         XHCI_PORT_POWER | XHCI_PORT_RESET);
        clack_task_pause(xhci, RESET_POLL_MS, look_during_reset);
    }
}

static void look_before_reset(struct clack_xhci *xhci)
{
    read_status(xhci, reset_port);
}

void clack_port_start_device(struct clack_xhci *xhci)
{
    struct clack_xhci_task *task = &xhci->task;
    task->hub = task->device->hub;
    task->port = task->device->port;
    task->device_state = task->device->state = DEVICE_STARTING;
    /* An earlier try may have left it a slot. */
    clack_disable_slot(xhci, look_before_reset);
}
