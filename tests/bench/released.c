/* A small host on the calls of release 1.0, for measuring: the driver, its interrupt, the tick and
 * clack_read_char. With GERMAN it has that layout and its dead keys. It is linked and never run.
 * Its own code, in .host, is not counted. */
#include "clack.h"

#define HOST __attribute__((section(".host")))

extern const struct clack_host host;

static struct clack keyboard;
static struct clack_ps2 ps2;
static struct clack_event queue[16];

HOST int32_t start(void);

HOST int32_t start(void)
{
    clack_init(&keyboard, &host, queue, 16);
#ifdef GERMAN
    static struct clack_compose compose;
    clack_compose_init(&compose, &keyboard);
    clack_set_layout(&keyboard, &clack_layout_de);
#endif
    clack_ps2_init(&ps2, &keyboard, NULL);
    clack_ps2_interrupt(&ps2);
    clack_tick(&keyboard, 10);
    return clack_read_char(&keyboard);
}
