/* The driver's turn: it reads the controller's events, and then picks and runs tasks. */
#include "device.h"
#include "enumerate.h"
#include "pipe.h"
#include "port.h"

enum {
    STEPS_PER_POLL_MAX = 64
};

/* Events */

/* The keys are released now, even if a slow task has the controller. */
static void take_port_event(struct clack_xhci *xhci, unsigned port)
{
    if (!(xhci->usb_2_ports[port / 32] >> port % 32 & 1))
        return;
    struct clack_usb_device *device = clack_device_at(xhci, NULL, port);
    if (device && !(clack_xhci_read(xhci, clack_xhci_port(xhci, port)) & XHCI_PORT_CONNECTED))
        clack_device_remove(device);
    clack_port_has_changed(xhci, NULL, port);
}

static void take_event(struct clack_xhci *xhci, const volatile uint32_t *event)
{
    struct clack_usb *usb = xhci->usb;
    unsigned type = event[3] >> TRB_TYPE_SHIFT & 0x3F;
    unsigned slot = event[3] >> 24;
    unsigned endpoint = event[3] >> 16 & 0x1F;
    unsigned code = event[2] >> 24;
    uint32_t trb = event[0] - (uint32_t)usb->config.physical;
    if (type == TRB_PORT_EVENT)
        take_port_event(xhci, event[0] >> 24);
    else if (type == TRB_COMMAND_EVENT)
        clack_task_command_done(xhci, trb, code, slot);
    else if (type == TRB_TRANSFER_EVENT && endpoint == XHCI_CONTROL_ENDPOINT)
        clack_task_transfer_done(xhci, trb, code, event[2] & 0xFFFFFF);
    else if (type == TRB_TRANSFER_EVENT) {
        for (struct clack_usb_device *device = usb->devices;
             device < usb->devices + usb->device_count; device++) {
            if (device->xhci == xhci && device->slot == slot)
                clack_pipe_event(device, endpoint, code, event[2] & 0xFFFFFF);
        }
    }
}

/* An event ring has no link: it just wraps, and the cycle bit of new events flips. */
static void take_events(struct clack_xhci *xhci)
{
    struct clack_xhci_ring *ring = &xhci->events;
    unsigned count = 0;
    for (; count < ring->length; count++) {
        const volatile uint32_t *event =
            clack_dma_words(xhci->usb, ring->start + ring->next * TRB_SIZE);
        if ((event[3] & TRB_CYCLE) != ring->cycle)
            break;
        clack_dma_barrier();
        take_event(xhci, event);
        ring->next = (uint8_t)((ring->next + 1) % ring->length);
        ring->cycle ^= ring->next == 0;
    }
    if (count > 0)
        clack_xhci_write_64(xhci, xhci->runtime + XHCI_ERDP,
                            clack_dma_address(xhci->usb, ring->start + ring->next * TRB_SIZE) |
                                XHCI_HANDLER_BUSY);
}

/* Tasks */

static void free_entry(struct clack_xhci *xhci)
{
    xhci->task.device->xhci = NULL;
    xhci->task.device = NULL;
    /* A device that found no room may find it now. */
    if (xhci->info.status != CLACK_USB_OK) {
        xhci->info.status = CLACK_USB_OK;
        clack_move(xhci->changed_ports, xhci->usb_2_ports, sizeof xhci->changed_ports);
        for (struct clack_usb_device *hub = xhci->usb->devices;
             hub < xhci->usb->devices + xhci->usb->device_count; hub++) {
            for (unsigned port = 1;
                 hub->xhci == xhci && hub->state == DEVICE_READY && port <= hub->port_count; port++)
                clack_port_has_changed(xhci, hub, port);
        }
    }
}

static void forget_device(struct clack_xhci *xhci)
{
    clack_disable_slot(xhci, free_entry);
}

/* Takes the lowest of some changed ports for the task. */
static bool take_port(struct clack_xhci_task *task, uint32_t *changed, unsigned first)
{
    if (*changed == 0)
        return false;
    task->port = (uint8_t)(first + (unsigned)__builtin_ctz(*changed));
    task->next = clack_port_examine;
    *changed &= *changed - 1;
    return true;
}

enum urgency {
    URGENT_GONE,
    URGENT_PORTS,
    URGENT_PIPES,
    URGENT_NEW,
    URGENCIES
};

static bool find_work(struct clack_xhci *xhci, struct clack_usb_device *device,
                      enum urgency urgency)
{
    struct clack_xhci_task *task = &xhci->task;
    if (urgency == URGENT_GONE && device->state == DEVICE_GONE)
        task->next = forget_device;
    if (urgency == URGENT_PORTS && take_port(task, &device->changed_ports, 0))
        task->hub = device;
    for (unsigned i = 0; urgency == URGENT_PIPES && !task->next && i < device->pipe_count; i++) {
        const struct clack_usb_pipe *pipe = &device->pipes[i];
        task->index = (uint8_t)i;
        if (pipe->halted)
            task->next = clack_pipe_recover;
        else if (pipe->running && device->kind == CLACK_USB_KEYBOARD &&
                 pipe->leds != clack_leds(xhci->usb->kbd))
            task->next = clack_pipe_send_leds;
    }
    if (urgency == URGENT_NEW && device->state == DEVICE_WAITING && device->wait_ms == 0)
        task->next = clack_port_start_device;
    return task->next != NULL;
}

static bool pick_task(struct clack_xhci *xhci)
{
    struct clack_usb *usb = xhci->usb;
    struct clack_xhci_task *task = &xhci->task;
    task->device = task->hub = task->target = NULL;
    for (unsigned urgency = 0; urgency < URGENCIES; urgency++) {
        for (unsigned i = 0; urgency == URGENT_PORTS && i < CLACK_COUNT(xhci->changed_ports); i++) {
            if (take_port(task, &xhci->changed_ports[i], 32 * i))
                return true;
        }
        for (struct clack_usb_device *device = usb->devices;
             device < usb->devices + usb->device_count; device++) {
            if (device->xhci == xhci && find_work(xhci, device, (enum urgency)urgency)) {
                task->device = device;
                task->device_state = device->state;
                return true;
            }
        }
    }
    return false;
}

/* A task ends early if its device has gone or failed. A command must still finish, and so must a
 * transfer to a hub that is still there. */
static void drop_pointless_task(struct clack_xhci *xhci)
{
    struct clack_xhci_task *task = &xhci->task;
    if (!task->device || task->device->state == task->device_state)
        return;
    if (task->target && task->target->state == DEVICE_READY) {
        task->after_recovery = NULL;
        return;
    }
    task->next = NULL;
    /* A transfer to a device that only failed keeps its turn, since it may still fill the buffer.
     */
    if (task->waiting_for == WAITING_FOR_TIME ||
        (task->target && task->waiting_for == WAITING_FOR_TRANSFER &&
         task->target->state == DEVICE_GONE))
        task->waiting_for = WAITING_FOR_NOTHING;
}

static void run_tasks(struct clack_xhci *xhci)
{
    struct clack_xhci_task *task = &xhci->task;
    for (unsigned steps = 0; steps < STEPS_PER_POLL_MAX; steps++) {
        drop_pointless_task(xhci);
        if (task->waiting_for != WAITING_FOR_NOTHING || (!task->next && !pick_task(xhci)))
            return;
        clack_usb_step *step = task->next;
        task->next = NULL;
        step(xhci);
    }
}

static void give_up_controller(struct clack_xhci *xhci)
{
    struct clack_usb *usb = xhci->usb;
    xhci->running = false;
    xhci->info.status = CLACK_USB_DIED;
    clack_xhci_write(xhci, xhci->operational + XHCI_USBCMD, 0);
    /* Its devices' pages are not used again, since it may still write to them. */
    for (struct clack_usb_device *device = usb->devices; device < usb->devices + usb->device_count;
         device++) {
        if (device->xhci == xhci)
            clack_device_remove(device);
    }
}

void clack_usb_poll(struct clack_usb *usb, unsigned elapsed_ms)
{
    for (struct clack_usb_device *device = usb->devices; device < usb->devices + usb->device_count;
         device++) {
        if (device->state == DEVICE_WAITING)
            device->wait_ms =
                (uint16_t)(elapsed_ms < device->wait_ms ? device->wait_ms - elapsed_ms : 0);
    }
    for (struct clack_xhci *xhci = usb->controllers;
         xhci < usb->controllers + usb->controller_count; xhci++) {
        if (!xhci->running)
            continue;
        uint32_t status = clack_xhci_read(xhci, xhci->operational + XHCI_USBSTS);
        bool alive = !(status & (XHCI_HALTED | XHCI_SYSTEM_ERROR | XHCI_CONTROLLER_ERROR));
        if (alive && (status & XHCI_EVENT_INTERRUPT))
            clack_xhci_write(xhci, xhci->operational + XHCI_USBSTS, XHCI_EVENT_INTERRUPT);
        if (alive)
            take_events(xhci);
        if (alive && clack_task_age(xhci, elapsed_ms))
            run_tasks(xhci);
        else
            give_up_controller(xhci);
    }
}
