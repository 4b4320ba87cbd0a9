/* Running interrupt endpoints: a keyboard's reports and LEDs, and a hub's changes. */
#ifndef CLACK_USB_PIPE_H
#define CLACK_USB_PIPE_H

#include "task.h"

/* Gives the controller buffers to fill. */
CLACK_INTERNAL void clack_pipe_start(const struct clack_usb_device *device,
                                     struct clack_usb_pipe *pipe);

/* A transfer event for one of the device's pipes. */
CLACK_INTERNAL void clack_pipe_event(struct clack_usb_device *device, unsigned endpoint,
                                     unsigned code, uint32_t left);

/* Tasks, for task.device and its pipe number task.index. */
CLACK_INTERNAL void clack_pipe_recover(struct clack_xhci *xhci);
CLACK_INTERNAL void clack_pipe_send_leds(struct clack_xhci *xhci);

#endif
