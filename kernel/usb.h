/* The demo as the USB driver's host. */
#ifndef KERNEL_USB_H
#define KERNEL_USB_H

#include "clack_usb.h"

extern struct clack_usb usb;

/* With interrupts off, and before the PS/2 driver starts. */
void usb_start(struct clack *kbd);
bool usb_was_started(void);

bool usb_has_controller(void);
bool usb_is_setting_up_a_device(void);
bool usb_has_keyboard(void);

/* `watcher` sees each keyboard report, in the timer's interrupt. NULL ends it. */
void usb_watch(void (*watcher)(const uint8_t *report));

#endif
