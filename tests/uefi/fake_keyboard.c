/* The numbers are those of USB 2.0, chapter 9, and HID 1.11, section 7.2. */
#include "fake_keyboard.h"

enum {
    INTERFACE = 1,
    REPORT_ENDPOINT = 0x83
};

static EFI_GUID usb_io_guid = USB_IO_GUID;

static EFI_STATUS EFIAPI control(struct usb_io *io, struct usb_request *request,
                                 enum usb_direction direction, uint32_t timeout_ms, void *data,
                                 UINTN size, uint32_t *result)
{
    struct fake_keyboard *fake = (struct fake_keyboard *)io;
    unsigned name = request->type << 8 | request->request;
    bool is_ours = request->index == INTERFACE;
    (void)timeout_ms;
    *result = 0;
    if (name == 0x8008) {
        *(uint8_t *)data = 1; /* GET_CONFIGURATION */
    } else if (name == 0x210B && is_ours && !(fake->faults & REFUSES_BOOT_PROTOCOL)) {
        fake->in_boot_protocol = request->value == 0 && direction == USB_NO_DATA;
    } else if (name == 0x2109 && is_ours && request->value == 0x200 && size == 1 &&
               direction == USB_DATA_OUT && !(fake->faults & REFUSES_LEDS)) {
        fake->leds = *(uint8_t *)data;
    } else if (name == 0x0201 && request->value == 0 && request->index == REPORT_ENDPOINT) {
        fake->halts_cleared++;
    } else {
        *result = USB_RESULT_STALL;
    }
    return *result ? EFI_DEVICE_ERROR : EFI_SUCCESS;
}

static EFI_STATUS EFIAPI interrupt(struct usb_io *io, uint8_t endpoint, BOOLEAN start,
                                   UINTN interval_ms, UINTN size, usb_receiver receive,
                                   void *context)
{
    struct fake_keyboard *fake = (struct fake_keyboard *)io;
    if (endpoint != REPORT_ENDPOINT || (start && (fake->receive || !interval_ms || size != 8)))
        return EFI_INVALID_PARAMETER;
    if (start && (fake->faults & REFUSES_TRANSFERS)) {
        fake->faults ^= REFUSES_TRANSFERS; /* only once, so that the next driver can start */
        return EFI_OUT_OF_RESOURCES;
    }
    fake->receive = start ? receive : NULL;
    fake->context = context;
    return EFI_SUCCESS;
}

static EFI_STATUS EFIAPI get_device(struct usb_io *io, uint8_t *descriptor)
{
    boot_services->SetMem(descriptor, 18, 0);
    /* OVMF asks for this to decide if the keyboard is one of its consoles. */
    return ((struct fake_keyboard *)io)->faults & IS_NO_CONSOLE ? EFI_DEVICE_ERROR : EFI_SUCCESS;
}

static EFI_STATUS EFIAPI get_interface(struct usb_io *io, struct usb_interface_descriptor *found)
{
    (void)io;
    *found = (struct usb_interface_descriptor){9, 4, INTERFACE, 0, 2, 3, 1, 1, 0};
    return EFI_SUCCESS;
}

/* The first endpoint is one for output. */
static EFI_STATUS EFIAPI get_endpoint(struct usb_io *io, uint8_t index,
                                      struct usb_endpoint_descriptor *found)
{
    uint8_t bytes[] = {7, 5, index == 0 ? 0x02 : REPORT_ENDPOINT, 3, 8, 0, 10};
    (void)io;
    boot_services->CopyMem(found, bytes, sizeof bytes);
    return EFI_SUCCESS;
}

EFI_STATUS fake_plug(struct fake_keyboard *fake, uint8_t port, unsigned faults)
{
    *fake = (struct fake_keyboard){
        .io = {.control_transfer = control,
               .async_interrupt_transfer = interrupt,
               .get_device_descriptor = (void *)get_device,
               .get_interface_descriptor = get_interface,
               .get_endpoint_descriptor = get_endpoint},
        .path = {MESSAGING_DEVICE_PATH, MSG_USB_DP, 6, 0, port, INTERFACE, END_DEVICE_PATH_TYPE,
                 END_ENTIRE_DEVICE_PATH_SUBTYPE, 4, 0},
        .faults = faults,
    };
    boot_services->InstallMultipleProtocolInterfaces(&fake->handle, &device_path_guid, fake->path,
                                                     &usb_io_guid, &fake->io, NULL);
    return boot_services->ConnectController(fake->handle, NULL, NULL, TRUE);
}

EFI_STATUS fake_unplug(struct fake_keyboard *fake)
{
    boot_services->DisconnectController(fake->handle, NULL, NULL);
    return boot_services->UninstallMultipleProtocolInterfaces(
        fake->handle, &device_path_guid, fake->path, &usb_io_guid, &fake->io, NULL);
}

void fake_send(struct fake_keyboard *fake, void *report, size_t size, uint32_t result)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    if (fake->receive)
        fake->receive(result ? NULL : report, result ? 0 : size, fake->context, result);
    boot_services->RestoreTPL(level);
}
