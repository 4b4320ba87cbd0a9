/* The three things that a task's step can start: a pause, a command, and a control transfer. When
 * it is over, `next` runs with the completion code in task.result. */
#ifndef CLACK_XHCI_TASK_H
#define CLACK_XHCI_TASK_H

#include "xhci.h"

typedef void clack_usb_step(struct clack_xhci *xhci);

/* task.waiting_for */
enum {
    WAITING_FOR_NOTHING,
    WAITING_FOR_TIME,
    WAITING_FOR_COMMAND,
    WAITING_FOR_ABORT,
    WAITING_FOR_TRANSFER
};

/* A control request's first two bytes: its type below its number. */
enum {
    USB_GET_DESCRIPTOR = 0x0680,
    USB_SET_CONFIGURATION = 0x0900,
    USB_CLEAR_ENDPOINT_FEATURE = 0x0102,
    HID_SET_REPORT = 0x0921,
    HID_SET_IDLE = 0x0A21,
    HID_SET_PROTOCOL = 0x0B21,
    HUB_GET_DESCRIPTOR = 0x06A0,
    HUB_GET_STATUS = 0x00A0,
    HUB_CLEAR_FEATURE = 0x0120,
    HUB_SET_FEATURE = 0x0320,
    HUB_TO_PORT = 0x0003 /* added to the last three */
};

CLACK_INTERNAL void clack_task_pause(struct clack_xhci *xhci, unsigned milliseconds,
                                     clack_usb_step *next);

/* `control` is the TRB's last word, without its type. */
CLACK_INTERNAL void clack_task_command(struct clack_xhci *xhci, unsigned type,
                                       unsigned long long parameter, uint32_t control,
                                       clack_usb_step *next);

/* The data is in clack_task_buffer, and task.length comes back as how much moved. After a failure,
 * the endpoint has been made usable again. */
CLACK_INTERNAL void clack_task_control(struct clack_xhci *xhci, struct clack_usb_device *target,
                                       unsigned request, unsigned value, unsigned index,
                                       unsigned length, clack_usb_step *next);

static inline uint8_t *clack_task_buffer(const struct clack_xhci *xhci)
{
    return clack_dma_bytes(xhci->usb, xhci->memory + AT_CONTROL_BUFFER);
}

/* The part of a command that names a device's endpoint. */
static inline uint32_t clack_task_endpoint(const struct clack_usb_device *device, unsigned endpoint)
{
    return (uint32_t)device->slot << 24 | endpoint << 16;
}

/* Events for the task. `trb` is an offset in DMA memory. */
CLACK_INTERNAL void clack_task_command_done(struct clack_xhci *xhci, uint32_t trb, unsigned code,
                                            unsigned slot);
CLACK_INTERNAL void clack_task_transfer_done(struct clack_xhci *xhci, uint32_t trb, unsigned code,
                                             uint32_t left);

/* Lets time pass. False if the controller is hung. */
CLACK_INTERNAL bool clack_task_age(struct clack_xhci *xhci, unsigned elapsed_ms);

/* Why the last control transfer failed. */
CLACK_INTERNAL enum clack_usb_status clack_task_failure(const struct clack_xhci *xhci);

#endif
