/* The smallest host, for measuring: the polled driver, the US layout, and INT 16h with 16 keys of
 * type-ahead. It is linked and never run. Its own code, in .host, is not counted. */
#include "clack.h"

#define HOST __attribute__((section(".host")))

extern const struct clack_host host;
extern const struct clack_ps2_config polled;

static struct clack keyboard;
static struct clack_ps2 ps2;
static struct clack_event queue[16];

HOST void start(struct clack_registers *registers);

HOST void start(struct clack_registers *registers)
{
    clack_init(&keyboard, &host, queue, 16);
    clack_ps2_init(&ps2, &keyboard, &polled);
    for (;;) {
        clack_ps2_poll(&ps2);
        clack_int16(&keyboard, registers);
    }
}
