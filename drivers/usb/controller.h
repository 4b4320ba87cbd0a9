/* Starting and stopping a controller. Both wait. */
#ifndef CLACK_XHCI_CONTROLLER_H
#define CLACK_XHCI_CONTROLLER_H

#include "xhci.h"

CLACK_INTERNAL enum clack_usb_status clack_xhci_start(struct clack_xhci *xhci);

/* False if it would not halt. */
CLACK_INTERNAL bool clack_xhci_stop(struct clack_xhci *xhci);

#endif
