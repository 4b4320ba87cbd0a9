/* From a port that has just been reset to a keyboard that types, or a hub that reports its ports.
 */
#ifndef CLACK_USB_ENUMERATE_H
#define CLACK_USB_ENUMERATE_H

#include "task.h"

/* Goes on with the task of task.device. */
CLACK_INTERNAL void clack_enumerate(struct clack_xhci *xhci);

/* Gives task.device's slot back, if it has one. */
CLACK_INTERNAL void clack_disable_slot(struct clack_xhci *xhci, clack_usb_step *next);

#endif
