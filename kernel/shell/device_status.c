/* The rows that describe the PS/2 and USB devices. */
#include "kernel/input.h"
#include "kernel/usb.h"
#include "shell.h"

void print_ps2(void)
{
    struct clack_ps2_info info;
    bool were_on = interrupts_off();
    clack_ps2_get_info(&ps2, &info);
    interrupts_restore(were_on);
    if (!info.controller)
        console_print("keyboard   none: no 8042 controller\n");
    else if (!info.keyboard)
        console_print("keyboard   none: not plugged in\n");
    else
        console_print("keyboard   ID %04X, scan set %u%s%s\n", info.keyboard_id, info.scan_set,
                      info.translated ? ", translated" : "",
                      info.id_is_assumed ? " (the ID is assumed)" : "");
    if (clack_mouse_buttons(&mouse) == 0)
        console_print("mouse      none\n");
    else
        console_print("mouse      %u buttons\n", clack_mouse_buttons(&mouse));
}

static void print_controller(unsigned index, const struct clack_usb_controller_info *controller)
{
    unsigned address = controller->pci_address;
    console_print("usb %u      xHCI %04X:%04X at %02X:%02X.%u: %s%s\n", index, controller->vendor,
                  controller->product, address >> 16, address >> 11 & 0x1F, address >> 8 & 7,
                  clack_usb_status_text(controller->status),
                  controller->taken_by_force ? " (taken by force)" : "");
}

static void print_device(const struct clack_usb_device_info *device)
{
    console_print("  %-8s port ", choice_at("device|keyboard|hub|device", device->kind));
    for (size_t i = 0; i < sizeof device->ports && device->ports[i] != 0; i++)
        console_print(i == 0 ? "%u" : ".%u", device->ports[i]);
    console_print(", %04X:%04X, %s speed: %s\n", device->vendor, device->product,
                  choice_at("unknown|full|low|high", device->speed),
                  clack_usb_status_text(device->status));
}

static bool get_device(unsigned index, struct clack_usb_device_info *device)
{
    bool were_on = interrupts_off();
    bool found = clack_usb_get_device(&usb, index, device);
    interrupts_restore(were_on);
    return found;
}

unsigned print_usb(void)
{
    struct clack_usb_controller_info controller;
    struct clack_usb_device_info device;
    unsigned rows = 0;
    for (unsigned index = 0; clack_usb_get_controller(&usb, index, &controller); index++, rows++) {
        print_controller(index, &controller);
        for (unsigned i = 0; get_device(i, &device); i++) {
            bool matters = device.kind == CLACK_USB_KEYBOARD || device.status != CLACK_USB_OK;
            if (device.controller == index && matters) {
                print_device(&device);
                rows++;
            }
        }
    }
    if (rows == 0)
        console_print("usb        %s\n",
                      usb_was_started() ? "none: no xHCI controller" : "left to the firmware");
    return rows;
}
