/* The specification's USB I/O protocol, which gnu-efi lacks. Calls that are not used have no type.
 */
#ifndef UEFI_USB_IO_H
#define UEFI_USB_IO_H

#include "services.h"

/* clang-format off */
#define USB_IO_GUID {0x2B2F68D6, 0x0CD2, 0x44CF, {0x8E, 0x8B, 0xBB, 0xA2, 0x0B, 0x1B, 0x5B, 0x75}}
/* clang-format on */

/* A bit of a transfer's result, which is 0 for success. */
#define USB_RESULT_STALL 0x02u

enum usb_direction {
    USB_DATA_IN,
    USB_DATA_OUT,
    USB_NO_DATA
};

struct usb_request {
    uint8_t type, request;
    uint16_t value, index, length;
};

struct usb_interface_descriptor {
    uint8_t length, type, number, alternate_setting, endpoint_count;
    uint8_t class, subclass, protocol, name;
};

struct usb_endpoint_descriptor {
    uint8_t length, type, address, attributes;
    uint16_t packet_size;
    uint8_t interval;
};

typedef EFI_STATUS(EFIAPI *usb_receiver)(void *data, UINTN size, void *context, uint32_t result);

struct usb_io {
    EFI_STATUS(EFIAPI *control_transfer)
    (struct usb_io *io, struct usb_request *request, enum usb_direction direction,
     uint32_t timeout_ms, void *data, UINTN size, uint32_t *result);
    void *bulk_transfer;
    EFI_STATUS(EFIAPI *async_interrupt_transfer)
    (struct usb_io *io, uint8_t endpoint, BOOLEAN start, UINTN interval_ms, UINTN size,
     usb_receiver receive, void *context);
    void *sync_interrupt_transfer, *isochronous_transfer, *async_isochronous_transfer;
    void *get_device_descriptor, *get_config_descriptor;
    EFI_STATUS(EFIAPI *get_interface_descriptor)
    (struct usb_io *io, struct usb_interface_descriptor *descriptor);
    EFI_STATUS(EFIAPI *get_endpoint_descriptor)
    (struct usb_io *io, uint8_t index, struct usb_endpoint_descriptor *descriptor);
    void *get_string_descriptor, *get_supported_languages, *port_reset;
};

#endif
