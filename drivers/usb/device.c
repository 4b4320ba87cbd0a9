/* Devices come, fail and go. */
#include "device.h"

enum {
    DEBOUNCE_MS = 100,
    RETRY_PAUSE_MS = 200, /* more for each try: an Avocent virtual hub needs 500 */
    DEVICE_TRIES_MAX = 4
};

struct clack_usb_device *clack_device_at(struct clack_xhci *xhci,
                                         const struct clack_usb_device *hub, unsigned port)
{
    struct clack_usb *usb = xhci->usb;
    for (struct clack_usb_device *device = usb->devices; device < usb->devices + usb->device_count;
         device++) {
        if (device->xhci == xhci && device->state != DEVICE_GONE && device->hub == hub &&
            device->port == port)
            return device;
    }
    return NULL;
}

void clack_device_add(struct clack_xhci *xhci, struct clack_usb_device *hub, unsigned port)
{
    struct clack_usb *usb = xhci->usb;
    for (unsigned i = 0; i < usb->device_count; i++) {
        struct clack_usb_device *device = &usb->devices[i];
        if (!device->xhci) {
            clack_zero(device, sizeof *device);
            device->xhci = xhci;
            device->hub = hub;
            device->port = (uint8_t)port;
            device->page = usb->used + i * XHCI_PAGE;
            device->wait_ms = DEBOUNCE_MS;
            return;
        }
    }
    xhci->info.status =
        usb->device_count < CLACK_USB_DEVICES_MAX ? CLACK_USB_NO_MEMORY : CLACK_USB_TOO_MANY;
}

void clack_pipe_release_keys(const struct clack_usb_device *device, struct clack_usb_pipe *pipe)
{
    static const uint8_t no_keys[8] = {0};
    clack_feed_hid(device->xhci->usb->kbd, &pipe->hid, no_keys);
}

static void stop_using(struct clack_usb_device *device, unsigned state)
{
    struct clack_usb *usb = device->xhci->usb;
    device->state = (uint8_t)state;
    device->changed_ports = 0;
    for (unsigned i = 0; i < device->pipe_count; i++) {
        clack_pipe_release_keys(device, &device->pipes[i]);
        device->pipes[i].running = false;
        device->pipes[i].halted = false;
    }
    for (struct clack_usb_device *child = usb->devices; child < usb->devices + usb->device_count;
         child++) {
        if (child->xhci && child->hub == device)
            clack_device_remove(child);
    }
}

void clack_device_remove(struct clack_usb_device *device)
{
    device->hub = NULL;
    stop_using(device, DEVICE_GONE);
}

void clack_device_fail(struct clack_usb_device *device, enum clack_usb_status why)
{
    device->status = (uint8_t)why;
    device->wait_ms = (uint16_t)(++device->tries * RETRY_PAUSE_MS);
    stop_using(device, device->tries < DEVICE_TRIES_MAX && why != CLACK_USB_TOO_DEEP
                           ? DEVICE_WAITING
                           : DEVICE_FAILED);
}
