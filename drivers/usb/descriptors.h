/* Reads a configuration descriptor, which may be broken or hostile. */
#ifndef CLACK_USB_DESCRIPTORS_H
#define CLACK_USB_DESCRIPTORS_H

#include "xhci.h"

enum {
    DESCRIPTOR_DEVICE = 1,
    DESCRIPTOR_CONFIGURATION = 2,
    DESCRIPTOR_HUB = 0x29,
    DEVICE_DESCRIPTOR_SIZE = 18,
    CONFIGURATION_HEADER_SIZE = 9
};

/* Fills in the device's kind, configuration and pipes. It reads no byte past `size`. False if the
 * bytes are no configuration, or break off before they have shown a keyboard or a hub. */
CLACK_INTERNAL bool clack_parse_configuration(struct clack_usb_device *device, const uint8_t *bytes,
                                              size_t size);

#endif
