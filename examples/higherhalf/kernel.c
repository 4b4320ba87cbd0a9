/* A 64-bit higher-half kernel. The interrupts feed the queue, and the main loop reads it. */
#include "clack.h"
#include "machine.h"

static struct clack_pc pc = {.num_lock = true};

static void keyboard_interrupt(void)
{
    clack_ps2_interrupt(&pc.ps2);
}

static void timer_interrupt(void)
{
    clack_tick(&pc.kbd, TICK_MS);
}

void kernel_main(void)
{
    route_irq_1(keyboard_interrupt);
    route_timer(timer_interrupt);
    print(clack_status_text(clack_pc_init(&pc, &clack_layout_de)));
    print("\nType: ");
    for (;; wait_for_interrupt()) {
        for (int byte; (byte = clack_terminal_read(&pc.terminal, &pc.kbd)) != CLACK_NONE;)
            put_byte(byte == '\r' ? '\n' : (char)byte);
    }
}
