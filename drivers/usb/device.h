/* The table of devices: each enters it when it is plugged in, and leaves when it is unplugged. */
#ifndef CLACK_USB_DEVICE_H
#define CLACK_USB_DEVICE_H

#include "xhci.h"

/* device->state */
enum {
    DEVICE_WAITING, /* for its contacts to settle, or for another try */
    DEVICE_STARTING,
    DEVICE_READY,
    DEVICE_FAILED,
    DEVICE_GONE /* only its slot is left to give back */
};

/* The device on a port of `hub`, or of the controller if that is NULL; or NULL. */
CLACK_INTERNAL struct clack_usb_device *
clack_device_at(struct clack_xhci *xhci, const struct clack_usb_device *hub, unsigned port);

CLACK_INTERNAL void clack_device_add(struct clack_xhci *xhci, struct clack_usb_device *hub,
                                     unsigned port);

/* Both release its keys at once, and remove everything behind it. */
CLACK_INTERNAL void clack_device_remove(struct clack_usb_device *device);
CLACK_INTERNAL void clack_device_fail(struct clack_usb_device *device, enum clack_usb_status why);

CLACK_INTERNAL void clack_pipe_release_keys(const struct clack_usb_device *device,
                                            struct clack_usb_pipe *pipe);

/* How many hubs lie between it and the controller. */
static inline unsigned clack_device_depth(const struct clack_usb_device *device)
{
    unsigned depth = 0;
    while ((device = device->hub) != NULL)
        depth++;
    return depth;
}

static inline void clack_port_has_changed(struct clack_xhci *xhci, struct clack_usb_device *hub,
                                          unsigned port)
{
    *(hub ? &hub->changed_ports : &xhci->changed_ports[port / 32]) |= (uint32_t)1 << port % 32;
}

#endif
