#include "defs.h"
#include "hex.h"

void kbdinit(void);
void kbdintr(void);
void kbdtick(void);

void consoleintr(int (*getc)(void))
{
    for (int byte; (byte = getc()) >= 0;)
        print_hex(byte);
}

static void keyboard_interrupt(void)
{
    kbdintr();
    kbdtick();
}

void kernel_main(void)
{
    route_irq_1(keyboard_interrupt);
    kbdinit();
    print("ready\n");
    for (;;)
        wait_for_interrupt();
}
