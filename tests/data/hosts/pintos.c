#include "devices/input.h"
#include "devices/kbd.h"
#include "devices/shutdown.h"
#include "hex.h"
#include "stdio.h"
#include "threads/interrupt.h"

static void (*registered)(struct intr_frame *);

static void keyboard_interrupt(void)
{
    registered(0);
    kbd_tick();
}

void intr_register_ext(unsigned char vector, void (*handler)(struct intr_frame *), const char *name)
{
    registered = vector == 0x21 && name ? handler : 0;
    route_irq_1(keyboard_interrupt);
}

_Bool input_full(void)
{
    return 0;
}

void input_putc(unsigned char key)
{
    print_hex(key);
}

void kernel_main(void)
{
    kbd_init();
    print("ready\n");
    for (;;)
        wait_for_interrupt();
}

void shutdown_reboot(void)
{
    print("reboot\n");
}

int printf(const char *format, ...)
{
    print(format);
    return 0;
}
