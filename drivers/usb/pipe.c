/* Keeps several buffers queued on each pipe, so that no report is lost between two polls. */
#include "pipe.h"
#include "context.h"
#include "device.h"
#include "ring.h"

enum {
    PIPE_DEPTH_MAX = PIPE_RING_LENGTH - 2,
    PIPE_ERRORS_MAX = 3,
    BOOT_REPORT_SIZE = 8,
    SHORTEST_REPORT = 3, /* the modifiers, the reserved byte and one key */
    OUTPUT_REPORT = 0x0200,
    ENDPOINT_HALT = 0,
    ENDPOINT_ADDRESS_IN = 0x80
};

/* A whole packet, or a longer one would be an error. */
static unsigned buffer_size(const struct clack_usb_pipe *pipe)
{
    return pipe->packet_size < PIPE_BUFFERS_SIZE ? pipe->packet_size : PIPE_BUFFERS_SIZE;
}

static unsigned buffer_count(const struct clack_usb_pipe *pipe)
{
    unsigned fit = PIPE_BUFFERS_SIZE / buffer_size(pipe);
    return fit < PIPE_DEPTH_MAX ? fit : PIPE_DEPTH_MAX;
}

static uint32_t next_buffer(const struct clack_usb_pipe *pipe)
{
    return pipe->ring.start + PIPE_RING_LENGTH * TRB_SIZE + pipe->next_buffer * buffer_size(pipe);
}

/* Transfers end in the order in which they were queued, so the buffers just take turns. */
static void queue_buffer(const struct clack_usb_device *device, struct clack_usb_pipe *pipe)
{
    const struct clack_usb *usb = device->xhci->usb;
    clack_ring_put(usb, &pipe->ring, clack_dma_address(usb, next_buffer(pipe)), buffer_size(pipe),
                   TRB_NORMAL << TRB_TYPE_SHIFT | TRB_EVENT_IF_SHORT | TRB_EVENT_AT_END);
    pipe->next_buffer = (uint8_t)((pipe->next_buffer + 1u) % buffer_count(pipe));
}

void clack_pipe_start(const struct clack_usb_device *device, struct clack_usb_pipe *pipe)
{
    pipe->running = true;
    for (unsigned i = 0; i < buffer_count(pipe); i++)
        queue_buffer(device, pipe);
    clack_xhci_ring_bell(device->xhci, device->slot, clack_pipe_index(pipe));
}

static void take_packet(struct clack_usb_device *device, struct clack_usb_pipe *pipe,
                        unsigned length)
{
    const struct clack_usb *usb = device->xhci->usb;
    uint8_t report[BOOT_REPORT_SIZE];
    clack_zero(report, sizeof report);
    clack_move(report, clack_dma_bytes(usb, next_buffer(pipe)),
               length < sizeof report ? length : sizeof report);
    if (device->kind == CLACK_USB_HUB) {
        /* Bit 0 is the hub itself. */
        for (unsigned port = 0; port <= device->port_count; port++)
            device->changed_ports |= (uint32_t)(report[port / 8] >> port % 8 & 1) << port;
    } else if (length >= SHORTEST_REPORT) {
        if (usb->config.trace)
            usb->config.trace(usb->config.context, report);
        clack_feed_hid(usb->kbd, &pipe->hid, report);
        device->tries = 0;
    }
}

void clack_pipe_event(struct clack_usb_device *device, unsigned endpoint, unsigned code,
                      uint32_t left)
{
    for (struct clack_usb_pipe *pipe = device->pipes; pipe < device->pipes + device->pipe_count;
         pipe++) {
        if (clack_pipe_index(pipe) != endpoint || !pipe->running)
            continue;
        if (code == XHCI_SUCCESS || code == XHCI_SHORT_PACKET) {
            pipe->errors = 0;
            take_packet(device, pipe, left < buffer_size(pipe) ? buffer_size(pipe) - left : 0);
            queue_buffer(device, pipe);
            clack_xhci_ring_bell(device->xhci, device->slot, endpoint);
        } else if (++pipe->errors > PIPE_ERRORS_MAX) {
            clack_device_fail(device,
                              code == XHCI_STALL ? CLACK_USB_REFUSED : CLACK_USB_TRANSFER_ERROR);
        } else {
            pipe->running = false;
            pipe->halted = true;
            /* After a stall the device still has its report. After any other error, a release may
             * be lost, or the device unplugged from a hub that has yet to say so. */
            if (code != XHCI_STALL)
                clack_pipe_release_keys(device, pipe);
        }
    }
}

/* Recovery from a halt */

static struct clack_usb_pipe *pipe_of_task(const struct clack_xhci *xhci)
{
    return &xhci->task.device->pipes[xhci->task.index];
}

static void restart_pipe(struct clack_xhci *xhci)
{
    if (xhci->task.result == XHCI_SUCCESS || xhci->task.result == XHCI_STALL)
        clack_pipe_start(xhci->task.device, pipe_of_task(xhci));
    else
        clack_device_fail(xhci->task.device, clack_task_failure(xhci));
}

static void clear_halt_in_device(struct clack_xhci *xhci)
{
    clack_task_control(xhci, xhci->task.device, USB_CLEAR_ENDPOINT_FEATURE, ENDPOINT_HALT,
                       ENDPOINT_ADDRESS_IN | pipe_of_task(xhci)->endpoint, 0, restart_pipe);
}

static void drop_queued_buffers(struct clack_xhci *xhci)
{
    const struct clack_usb_pipe *pipe = pipe_of_task(xhci);
    clack_task_command(xhci, TRB_SET_DEQUEUE, clack_ring_position(xhci->usb, &pipe->ring),
                       clack_task_endpoint(xhci->task.device, clack_pipe_index(pipe)),
                       clear_halt_in_device);
}

/* If the endpoint could not be reset, it had not halted, and must be stopped. */
static void after_endpoint_reset(struct clack_xhci *xhci)
{
    if (xhci->task.result == XHCI_SUCCESS)
        drop_queued_buffers(xhci);
    else
        clack_task_command(
            xhci, TRB_STOP_ENDPOINT, 0,
            clack_task_endpoint(xhci->task.device, clack_pipe_index(pipe_of_task(xhci))),
            drop_queued_buffers);
}

void clack_pipe_recover(struct clack_xhci *xhci)
{
    struct clack_usb_pipe *pipe = pipe_of_task(xhci);
    pipe->halted = false;
    clack_task_command(xhci, TRB_RESET_ENDPOINT, 0,
                       clack_task_endpoint(xhci->task.device, clack_pipe_index(pipe)),
                       after_endpoint_reset);
}

/* A keyboard with no LEDs may refuse this, and still types. */
void clack_pipe_send_leds(struct clack_xhci *xhci)
{
    struct clack_usb_pipe *pipe = pipe_of_task(xhci);
    pipe->leds = clack_leds(xhci->usb->kbd);
    *clack_task_buffer(xhci) = pipe->leds;
    clack_task_control(xhci, xhci->task.device, HID_SET_REPORT, OUTPUT_REPORT, pipe->interface, 1,
                       NULL);
}
