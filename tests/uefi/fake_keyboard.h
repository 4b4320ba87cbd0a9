/* A USB keyboard with no hardware behind it. Any UEFI driver can bind it. */
#ifndef FAKE_KEYBOARD_H
#define FAKE_KEYBOARD_H

#include "boot/uefi/usb_io.h"

enum fault {
    REFUSES_BOOT_PROTOCOL = 1,
    REFUSES_LEDS = 2,
    REFUSES_TRANSFERS = 4,
    IS_NO_CONSOLE = 8
};

struct fake_keyboard {
    struct usb_io io;
    EFI_HANDLE handle;
    uint8_t path[10];
    unsigned faults;
    usb_receiver receive; /* NULL while no transfer is set up */
    void *context;
    unsigned leds, halts_cleared;
    bool in_boot_protocol;
};

EFI_STATUS fake_plug(struct fake_keyboard *fake, uint8_t port, unsigned faults);
EFI_STATUS fake_unplug(struct fake_keyboard *fake);

/* Ends a transfer with a report or an error, as a host controller's driver would. */
void fake_send(struct fake_keyboard *fake, void *report, size_t size, uint32_t result);

#endif
