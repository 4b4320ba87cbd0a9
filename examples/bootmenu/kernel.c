/* A boot menu: polled, with no interrupts and no clock. It hands the controller back as it was.
 * It is built with CLACK_MINIMAL. */
#include "clack.h"
#include "machine.h"

enum {
    WORD_UP = 0x4800,
    WORD_DOWN = 0x5000,
    WORD_ENTER = 0x1C0D,
    ENTRIES = 3
};

static const char *const entries[ENTRIES] = {"Normal", "Safe mode", "Memory test"};
static struct clack keyboard;
static struct clack_event queue[16];
static struct clack_ps2 ps2;

/* INT 16h calls this for as long as it waits for a key. */
static bool poll(void *context)
{
    (void)context;
    clack_ps2_poll(&ps2);
    return true;
}

static unsigned choose(void)
{
    for (unsigned choice = 0;;) {
        print("\r> ");
        print(entries[choice]);
        print("     ");
        struct clack_registers registers = {.ax = 0x0000};
        clack_int16(&keyboard, &registers);
        if (registers.ax == WORD_ENTER)
            return choice;
        if (registers.ax == WORD_UP || registers.ax == WORD_DOWN)
            choice = (choice + (registers.ax == WORD_UP ? ENTRIES - 1 : 1)) % ENTRIES;
    }
}

void kernel_main(void)
{
    static const struct clack_host host = {.port_in = port_in, .port_out = port_out, .idle = poll};
    static const struct clack_ps2_config polled = {.polled = true};
    clack_init(&keyboard, &host, queue, 16);
    enum clack_status status = clack_ps2_init(&ps2, &keyboard, &polled);
    print(status == CLACK_OK ? "Up and Down choose; Enter boots.\n" : clack_status_text(status));
    unsigned choice = status == CLACK_OK ? choose() : 0;
    clack_ps2_shutdown(&ps2);
    print("\nBooting: ");
    print(entries[choice]);
    print("\n");
}
