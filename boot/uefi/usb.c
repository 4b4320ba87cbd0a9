/* A USB keyboard, in the boot protocol. The firmware keeps its host controllers and hubs, and tells
 * of plugging and unplugging by starting and stopping the driver. */
#include "buses.h"
#include "usb_io.h"

enum {
    CLASS_HID = 3,
    SUBCLASS_BOOT = 1,
    PROTOCOL_KEYBOARD = 1,
    ENDPOINT_IN = 0x80,
    ENDPOINT_KIND = 0x03,
    ENDPOINT_INTERRUPT = 0x03,
    PACKET_SIZE_BITS = 0x7FF,

    TO_ENDPOINT = 0x02,
    TO_HID_INTERFACE = 0x21,
    CLEAR_FEATURE = 0x01,
    ENDPOINT_HALT = 0,
    SET_REPORT = 0x09,
    OUTPUT_REPORT = 0x0200,
    SET_PROTOCOL = 0x0B,
    BOOT_PROTOCOL = 0,

    REPORT_SIZE = 8,
    MODIFIER_BYTE = 0,
    LEDS_UNKNOWN = 0xFF,
    REQUEST_TIMEOUT_MS = 1000,

    /* After an error the keyboard rests, and is then asked again. One that keeps failing goes back
     * to the firmware. A good report, or enough time with no error, starts the count again. */
    REST_MS = 200,
    FAULTS_MAX = 5,
    FAULTS_FORGOTTEN_MS = 5000
};

enum state {
    IDLE,      /* no transfer is set up */
    RECEIVING, /* the firmware brings reports */
    BROKEN     /* the transfer has failed, and is still set up */
};

struct usb_keyboard {
    struct keyboard keyboard;
    struct clack_hid hid;
    struct usb_interface_descriptor interface;
    struct usb_endpoint_descriptor endpoint;
    enum state state;
    bool is_stalled, has_reported;
    unsigned faults, ms_since_fault, short_reports;
    uint8_t report[REPORT_SIZE]; /* the last one */
    uint8_t leds;
};

static bool is_keyboard(EFI_HANDLE handle, void *protocol)
{
    struct usb_io *io = protocol;
    struct usb_interface_descriptor interface;
    (void)handle;
    return !EFI_ERROR(io->get_interface_descriptor(io, &interface)) &&
           interface.class == CLASS_HID && interface.subclass == SUBCLASS_BOOT &&
           interface.protocol == PROTOCOL_KEYBOARD;
}

/* A USB keyboard sends nothing until it is asked. */
static void mute(bool on)
{
    (void)on;
}

static bool send(struct usb_keyboard *usb, struct usb_request request, void *data)
{
    struct usb_io *io = usb->keyboard.io;
    uint32_t result = 0;
    return !EFI_ERROR(io->control_transfer(io, &request, data ? USB_DATA_OUT : USB_NO_DATA,
                                           REQUEST_TIMEOUT_MS, data, request.length, &result));
}

static void count_fault(struct usb_keyboard *usb)
{
    usb->ms_since_fault = 0;
    if (++usb->faults == FAULTS_MAX)
        keyboard_give_up(&usb->keyboard);
}

static void feed_report(struct usb_keyboard *usb)
{
    clack_feed_hid(&usb->keyboard.clack, &usb->hid, usb->report);
    keyboard_collect(&usb->keyboard);
}

/* A release may have been lost with the error, so every key comes up. If the next report still has
 * them, modifiers go down again, but other keys do not type twice. */
static void take_error(struct usb_keyboard *usb, uint32_t result)
{
    usb->state = BROKEN;
    usb->is_stalled = result & USB_RESULT_STALL;
    clack_release_all(&usb->keyboard.clack);
    usb->report[MODIFIER_BYTE] = 0;
    feed_report(usb);
    count_fault(usb);
}

static void take_report(struct usb_keyboard *usb, uint8_t *report, size_t size)
{
    if (size >= REPORT_SIZE) {
        usb->has_reported = true;
        usb->faults = 0;
        boot_services->CopyMem(usb->report, report, REPORT_SIZE);
        feed_report(usb);
    } else if (!usb->has_reported && ++usb->short_reports == FAULTS_MAX) {
        /* Media keys may send short reports. A keyboard that sends no others is of no use. */
        keyboard_give_up(&usb->keyboard);
    }
}

/* This runs inside the host controller's driver, so it leaves all requests to `poll`. */
static EFI_STATUS EFIAPI receive(void *data, UINTN size, void *context, uint32_t result)
{
    struct usb_keyboard *usb = context;
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    if (usb->state == RECEIVING && result != 0)
        take_error(usb, result);
    else if (usb->state == RECEIVING && data && size > 0)
        take_report(usb, data, size);
    boot_services->RestoreTPL(level);
    return result == 0 ? EFI_SUCCESS : EFI_DEVICE_ERROR;
}

static bool start_receiving(struct usb_keyboard *usb)
{
    struct usb_io *io = usb->keyboard.io;
    unsigned size = usb->endpoint.packet_size & PACKET_SIZE_BITS;
    EFI_STATUS status =
        io->async_interrupt_transfer(io, usb->endpoint.address, TRUE, usb->endpoint.interval,
                                     size < REPORT_SIZE ? REPORT_SIZE : size, receive, usb);
    usb->state = EFI_ERROR(status) ? IDLE : RECEIVING;
    return usb->state == RECEIVING;
}

static void stop(struct keyboard *keyboard)
{
    struct usb_keyboard *usb = (struct usb_keyboard *)keyboard;
    struct usb_io *io = keyboard->io;
    if (usb->state != IDLE)
        io->async_interrupt_transfer(io, usb->endpoint.address, FALSE, 0, 0, NULL, NULL);
    usb->state = IDLE;
}

static bool find_endpoint(struct usb_keyboard *usb)
{
    struct usb_io *io = usb->keyboard.io;
    if (EFI_ERROR(io->get_interface_descriptor(io, &usb->interface)))
        return false;
    for (uint8_t i = 0; i < usb->interface.endpoint_count; i++) {
        if (!EFI_ERROR(io->get_endpoint_descriptor(io, i, &usb->endpoint)) &&
            (usb->endpoint.address & ENDPOINT_IN) &&
            (usb->endpoint.attributes & ENDPOINT_KIND) == ENDPOINT_INTERRUPT)
            return true;
    }
    return false;
}

/* If it refuses the boot protocol, its reports could mean anything. */
static bool select_boot_protocol(struct usb_keyboard *usb)
{
    struct usb_request request = {TO_HID_INTERFACE, SET_PROTOCOL, BOOT_PROTOCOL,
                                  usb->interface.number, 0};
    return send(usb, request, NULL);
}

static bool start(struct keyboard *keyboard)
{
    struct usb_keyboard *usb = (struct usb_keyboard *)keyboard;
    usb->hid = (struct clack_hid){0};
    boot_services->SetMem(usb->report, REPORT_SIZE, 0);
    usb->leds = LEDS_UNKNOWN;
    return find_endpoint(usb) && select_boot_protocol(usb) && start_receiving(usb);
}

/* A keyboard with no LEDs may refuse, and is not asked again until they change. */
static void update_leds(struct usb_keyboard *usb)
{
    struct usb_request request = {TO_HID_INTERFACE, SET_REPORT, OUTPUT_REPORT,
                                  usb->interface.number, 1};
    uint8_t leds = clack_leds(&usb->keyboard.clack);
    if (leds != usb->leds) {
        usb->leds = leds;
        send(usb, request, &leds);
    }
}

static void recover(struct usb_keyboard *usb)
{
    struct usb_request request = {TO_ENDPOINT, CLEAR_FEATURE, ENDPOINT_HALT, usb->endpoint.address,
                                  0};
    if (usb->is_stalled)
        send(usb, request, NULL);
    if (!start_receiving(usb))
        count_fault(usb);
}

static void poll(struct keyboard *keyboard, unsigned elapsed_ms)
{
    struct usb_keyboard *usb = (struct usb_keyboard *)keyboard;
    usb->ms_since_fault += elapsed_ms;
    if (usb->ms_since_fault >= FAULTS_FORGOTTEN_MS)
        usb->faults = 0;
    if (usb->state == RECEIVING)
        update_leds(usb);
    else if (usb->state == BROKEN)
        stop(keyboard);
    else if (usb->ms_since_fault >= REST_MS)
        recover(usb);
}

struct bus usb_bus = {
    .protocol = USB_IO_GUID,
    .keyboard_size = sizeof(struct usb_keyboard),
    .is_keyboard = is_keyboard,
    .mute = mute,
    .start = start,
    .stop = stop,
    .poll = poll,
};
