/* The driver's turn: it reads the controller's events, and then picks and runs jobs. */
#include "device.h"
#include "enumerate.h"
#include "pipe.h"
#include "port.h"

enum {
    STEPS_PER_POLL_MAX = 64
};

/* Events */

/* The keys are released now, even if a slow job has the controller. */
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
        clack_job_command_done(xhci, trb, code, slot);
    else if (type == TRB_TRANSFER_EVENT && endpoint == XHCI_CONTROL_ENDPOINT)
        clack_job_transfer_done(xhci, trb, code, event[2] & 0xFFFFFF);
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

/* Jobs */

static void free_entry(struct clack_xhci *xhci)
{
    xhci->job.device->xhci = NULL;
    xhci->job.device = NULL;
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

/* Takes the lowest of some changed ports for the job. */
static bool take_port(struct clack_xhci_job *job, uint32_t *changed, unsigned first)
{
    if (*changed == 0)
        return false;
    job->port = (uint8_t)(first + (unsigned)__builtin_ctz(*changed));
    job->next = clack_port_examine;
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
    struct clack_xhci_job *job = &xhci->job;
    if (urgency == URGENT_GONE && device->state == DEVICE_GONE)
        job->next = forget_device;
    if (urgency == URGENT_PORTS && take_port(job, &device->changed_ports, 0))
        job->hub = device;
    for (unsigned i = 0; urgency == URGENT_PIPES && !job->next && i < device->pipe_count; i++) {
        const struct clack_usb_pipe *pipe = &device->pipes[i];
        job->index = (uint8_t)i;
        if (pipe->halted)
            job->next = clack_pipe_recover;
        else if (pipe->running && device->kind == CLACK_USB_KEYBOARD &&
                 pipe->leds != clack_leds(xhci->usb->kbd))
            job->next = clack_pipe_send_leds;
    }
    if (urgency == URGENT_NEW && device->state == DEVICE_WAITING && device->wait_ms == 0)
        job->next = clack_port_start_device;
    return job->next != NULL;
}

static bool pick_job(struct clack_xhci *xhci)
{
    struct clack_usb *usb = xhci->usb;
    struct clack_xhci_job *job = &xhci->job;
    job->device = job->hub = job->target = NULL;
    for (unsigned urgency = 0; urgency < URGENCIES; urgency++) {
        for (unsigned i = 0; urgency == URGENT_PORTS && i < CLACK_COUNT(xhci->changed_ports); i++) {
            if (take_port(job, &xhci->changed_ports[i], 32 * i))
                return true;
        }
        for (struct clack_usb_device *device = usb->devices;
             device < usb->devices + usb->device_count; device++) {
            if (device->xhci == xhci && find_work(xhci, device, (enum urgency)urgency)) {
                job->device = device;
                job->device_state = device->state;
                return true;
            }
        }
    }
    return false;
}

/* A job ends early if its device has gone or failed. A command must still finish, and so must a
 * transfer to a hub that is still there. */
static void drop_pointless_job(struct clack_xhci *xhci)
{
    struct clack_xhci_job *job = &xhci->job;
    if (!job->device || job->device->state == job->device_state)
        return;
    if (job->target && job->target->state == DEVICE_READY) {
        job->after_recovery = NULL;
        return;
    }
    job->next = NULL;
    /* A transfer to a device that only failed keeps its turn, since it may still fill the buffer.
     */
    if (job->waiting_for == WAITING_FOR_TIME ||
        (job->target && job->waiting_for == WAITING_FOR_TRANSFER &&
         job->target->state == DEVICE_GONE))
        job->waiting_for = WAITING_FOR_NOTHING;
}

static void run_jobs(struct clack_xhci *xhci)
{
    struct clack_xhci_job *job = &xhci->job;
    for (unsigned steps = 0; steps < STEPS_PER_POLL_MAX; steps++) {
        drop_pointless_job(xhci);
        if (job->waiting_for != WAITING_FOR_NOTHING || (!job->next && !pick_job(xhci)))
            return;
        clack_usb_step *step = job->next;
        job->next = NULL;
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
        if (alive && clack_job_age(xhci, elapsed_ms))
            run_jobs(xhci);
        else
            give_up_controller(xhci);
    }
}
