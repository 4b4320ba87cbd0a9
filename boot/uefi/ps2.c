/* The PS/2 keyboard. The firmware's Super I/O protocol only says who owns it: Clack's own driver
 * talks to the 8042. */
#include "buses.h"

enum {
    KEYBOARD_PNP_ID = 0x303,
    STATUS_PORT = 0x64,
    BYTE_WAITING = 0x01,
    BUSY = 0x02,
    FROM_MOUSE = 0x20,
    DISABLE_KEYBOARD = 0xAD,
    ENABLE_KEYBOARD = 0xAE,
    BUSY_PATIENCE_MS = 100,
    BYTES_PER_POLL_MAX = 32
};

struct ps2_keyboard {
    struct keyboard keyboard;
    struct clack_ps2 ps2;
    EFI_EVENT boot_ends;
};

static uint8_t port_in(void *context, uint16_t port)
{
    uint8_t value;
    (void)context;
    __asm__ volatile("inb %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static void port_out(void *context, uint16_t port, uint8_t value)
{
    (void)context;
    __asm__ volatile("outb %0, %1" : : "a"(value), "Nd"(port));
}

/* The device path ends in PNP0303. A UID of 1 would be the mouse port. */
static bool is_keyboard(EFI_HANDLE handle, void *io)
{
    EFI_DEVICE_PATH *node = protocol_of(handle, &device_path_guid);
    (void)io;
    if (!node || IsDevicePathEnd(node))
        return false;
    while (!IsDevicePathEnd(NextDevicePathNode(node)))
        node = NextDevicePathNode(node);
    const ACPI_HID_DEVICE_PATH *acpi = (const ACPI_HID_DEVICE_PATH *)node;
    return DevicePathType(node) == ACPI_DEVICE_PATH &&
           (DevicePathSubType(node) == ACPI_DP || DevicePathSubType(node) == EXPANDED_ACPI_DP) &&
           acpi->HID == EISA_PNP_ID(KEYBOARD_PNP_ID) && acpi->UID == 0;
}

/* EDK2's driver reads until the keyboard falls silent, which a held key may never do. */
static void mute(bool on)
{
    /* No timer of the firmware's may make the 8042 busy again before the write. */
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    for (unsigned ms = 0; ms < BUSY_PATIENCE_MS && (port_in(NULL, STATUS_PORT) & BUSY); ms++)
        boot_services->Stall(1000);
    port_out(NULL, STATUS_PORT, on ? DISABLE_KEYBOARD : ENABLE_KEYBOARD);
    boot_services->RestoreTPL(level);
}

static enum clack_status take_controller(struct ps2_keyboard *port, bool polled)
{
    /* The firmware may have a driver for the mouse. */
    const struct clack_ps2_config config = {.polled = polled, .leave_mouse = true};
    return clack_ps2_init(&port->ps2, &port->keyboard.clack, &config);
}

/* EDK2 leaves translation and IRQ 1 on, and a small kernel may count on both. This does the same,
 * and leaves no command half sent. */
static void EFIAPI prepare_for_system(EFI_EVENT event, void *context)
{
    (void)event;
    take_controller(context, false);
}

static bool start(struct keyboard *keyboard)
{
    struct ps2_keyboard *port = (struct ps2_keyboard *)keyboard;
    keyboard->host.port_in = port_in;
    keyboard->host.port_out = port_out;
    return take_controller(port, true) == CLACK_OK &&
           !EFI_ERROR(boot_services->CreateEvent(EVT_SIGNAL_EXIT_BOOT_SERVICES, TPL_NOTIFY,
                                                 prepare_for_system, port, &port->boot_ends));
}

static void stop(struct keyboard *keyboard)
{
    struct ps2_keyboard *port = (struct ps2_keyboard *)keyboard;
    close_event(port->boot_ends);
    port->boot_ends = NULL;
    clack_ps2_shutdown(&port->ps2);
}

static bool has_byte(void)
{
    return (port_in(NULL, STATUS_PORT) & (BYTE_WAITING | FROM_MOUSE)) == BYTE_WAITING;
}

/* One byte at a time, so that each event is seen with the keys that were down for it. */
static void poll(struct keyboard *keyboard, unsigned elapsed_ms)
{
    struct ps2_keyboard *port = (struct ps2_keyboard *)keyboard;
    (void)elapsed_ms;
    for (unsigned count = 0; count < BYTES_PER_POLL_MAX && has_byte(); count++) {
        clack_ps2_interrupt(&port->ps2);
        keyboard_collect(keyboard);
    }
}

struct bus ps2_bus = {
    /* Super I/O */
    .protocol = {0x215FDD18, 0xBD50, 0x4FEB, {0x89, 0x0B, 0x58, 0xCA, 0x0B, 0x47, 0x39, 0xE9}},
    .keyboard_size = sizeof(struct ps2_keyboard),
    .is_keyboard = is_keyboard,
    .mute = mute,
    .start = start,
    .stop = stop,
    .poll = poll,
};
