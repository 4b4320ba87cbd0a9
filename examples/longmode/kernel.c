/* A 64-bit kernel that reads lines on a German keyboard, with dead keys, editing and history. */
#include "clack.h"
#include "machine.h"

/* The clack.h of `make dist` declares this already; a build from a submodule does not. */
extern const struct clack_layout clack_layout_de;

static const struct clack_host host = {.port_in = port_in, .port_out = port_out};
static struct clack keyboard;
static struct clack_event queue[32];
static struct clack_compose compose;
static struct clack_ps2 ps2;
static struct clack_stream stream;
static struct clack_editor editor;
static char line[128];
static char history[512];

static void keyboard_interrupt(void)
{
    clack_ps2_interrupt(&ps2);
}

static void echo(void *context, const char *text, size_t length)
{
    (void)context;
    for (size_t i = 0; i < length; i++)
        put_byte(text[i]);
}

void kernel_main(void)
{
    static const struct clack_editor_config config = {
        .echo = echo,
        .line = line,
        .line_size = sizeof line,
        .history = history,
        .history_size = sizeof history,
    };
    route_irq_1(keyboard_interrupt);
    clack_init(&keyboard, &host, queue, 32);
    clack_set_layout(&keyboard, &clack_layout_de);
    clack_compose_init(&compose, &keyboard);
    clack_stream_init(&stream, &keyboard, NULL, 0);
    clack_editor_init(&editor, &stream, &config);
    clack_ps2_init(&ps2, &keyboard, NULL);
    for (;;) {
        enum clack_status status;
        print("Zeile: ");
        while ((status = clack_editor_poll(&editor)) == CLACK_EMPTY)
            wait_for_interrupt();
        if (status == CLACK_OK) {
            print("Gelesen: ");
            print(line);
            print("\n");
        }
    }
}
