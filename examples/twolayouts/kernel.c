/* A kernel that types Russian, and Latin letters after Alt+Shift. */
#include "clack_static.h"
#include "layouts/ru.h"
#include "machine.h"

static const struct clack_groups both = {.tables = {&clack_layout_ru, &clack_default_layout}};
static const struct clack_layout ru_us = {.format = 3, .name = "ru,us", .groups = &both};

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
    print(clack_pc_init(&pc, &ru_us) == CLACK_OK ? "Alt+Shift switches: " : "No keyboard\n");
    for (;;)
        wait_for_interrupt();
}
