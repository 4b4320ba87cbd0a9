/* The two kinds of keyboard. */
#ifndef UEFI_BUSES_H
#define UEFI_BUSES_H

#include "keyboard.h"

extern struct bus ps2_bus, usb_bus;

#endif
