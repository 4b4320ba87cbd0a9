/* Ports, of the controller and of hubs alike. */
#ifndef CLACK_USB_PORT_H
#define CLACK_USB_PORT_H

#include "task.h"

/* A task for task.port of task.hub, which is NULL for the controller: notes what came or went. */
CLACK_INTERNAL void clack_port_examine(struct clack_xhci *xhci);

/* A task for task.device: resets its port, and sets the device up. */
CLACK_INTERNAL void clack_port_start_device(struct clack_xhci *xhci);

#endif
