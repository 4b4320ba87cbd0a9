/* A 64-bit kernel that reads USB keyboards, and a PS/2 one if there is one. */
#include "clack_usb.h"
#include "machine.h"

static struct clack_pc pc = {.config.polled = true};
static struct clack_usb usb;
static uint8_t memory[CLACK_USB_MEMORY];

static void timer_interrupt(void)
{
    clack_usb_poll(&usb, TICK_MS);
    clack_tick(&pc.kbd, TICK_MS);
}

void kernel_main(void)
{
    struct clack_usb_config config = {
        .memory = memory, .physical = physical(memory), .size = sizeof memory, .map = map_device};
    print(clack_usb_status_text(clack_usb_init(&usb, &pc.kbd, &config)));
    clack_pc_init(&pc, &clack_layout_de);
    route_timer(timer_interrupt);
    print("\nType: ");
    for (;; wait_for_interrupt()) {
        for (int byte; (byte = clack_terminal_read(&pc.terminal, &pc.kbd)) != CLACK_NONE;)
            put_byte(byte == '\r' ? '\n' : (char)byte);
    }
}
