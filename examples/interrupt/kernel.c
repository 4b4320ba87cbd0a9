/* A whole kernel: it echoes what is typed on a German keyboard, as a terminal would send it. */
#include "clack_static.h"
#include "layouts/de.h"
#include "machine.h"

static struct clack_pc pc;

static void keyboard_interrupt(void)
{
    clack_ps2_interrupt(&pc.ps2);
    for (int byte; (byte = clack_terminal_read(&pc.terminal, &pc.kbd)) != CLACK_NONE;)
        put_byte(byte == '\r' ? '\n' : (char)byte);
}

void kernel_main(void)
{
    route_irq_1(keyboard_interrupt);
    print(clack_pc_init(&pc, &clack_layout_de) == CLACK_OK ? "Type: " : "No keyboard\n");
    for (;;)
        wait_for_interrupt();
}
