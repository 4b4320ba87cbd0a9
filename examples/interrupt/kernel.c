/* The smallest interrupt-driven kernel: it echoes what is typed. */
#include "clack.h"
#include "machine.h"

static const struct clack_host host = {.port_in = port_in, .port_out = port_out};
static struct clack keyboard;
static struct clack_event queue[32];
static struct clack_ps2 ps2;

void keyboard_interrupt(void)
{
    clack_ps2_interrupt(&ps2);
}

void kernel_main(void)
{
    route_irq_1();
    clack_init(&keyboard, &host, queue, 32);
    print(clack_ps2_init(&ps2, &keyboard, NULL) == CLACK_OK ? "Type: " : "No keyboard\n");
    for (;;) {
        int32_t character = clack_read_char(&keyboard);
        if (character == CLACK_NONE)
            wait_for_interrupt();
        else
            put_byte(character == '\r' ? '\n' : (char)character);
    }
}
