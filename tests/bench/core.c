/* The workloads that run under callgrind, which counts only what is inside the measured functions.
 * Usage: core clack|xkbcommon|load < INPUT. Each prints what it read back. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xkbcommon/xkbcommon-compose.h>

#include "clack.h"

#define MEASURED __attribute__((noinline, used))

enum {
    QUEUE_EVENTS = 256,
    EVDEV_OFFSET = 8,
    RELEASE = 0x80
};

static uint8_t input[1 << 22];
static size_t input_size;

static struct clack keyboard;
static struct clack_stream stream;
static struct clack_ansi ansi;

static void init_every_stage(void)
{
    static const struct clack_host host;
    static const struct clack_ansi_config no_console;
    static struct clack_event queue[QUEUE_EVENTS];
    static struct clack_record details[QUEUE_EVENTS];
    static uint8_t store[CLACK_STORE_MAX];
    static struct clack_compose compose;
    static struct clack_acorn acorn;
    static struct clack_records records;
    clack_init(&keyboard, &host, queue, QUEUE_EVENTS);
    clack_compose_init(&compose, &keyboard);
    clack_stream_init(&stream, &keyboard, store, sizeof store);
    clack_ansi_init(&ansi, &stream, &no_console);
    clack_acorn_init(&acorn, &stream);
    clack_records_init(&records, &keyboard, details, QUEUE_EVENTS);
    clack_tick(&keyboard, 10);
}

static bool types_a_character(uint8_t byte)
{
    return !(byte & RELEASE) && byte != CLACK_KEY_LEFT_SHIFT;
}

static void run_clack(void)
{
    for (size_t i = 0; i < input_size; i++) {
        clack_feed_byte(&keyboard, input[i]);
        if (types_a_character(input[i]))
            putchar(clack_read_char(&keyboard));
    }
}

static MEASURED uint32_t xkbcommon_key(struct xkb_state *state, struct xkb_compose_state *compose,
                                       uint8_t byte)
{
    xkb_keycode_t code = (byte & ~RELEASE) + EVDEV_OFFSET;
    uint32_t character = 0;
    if (!(byte & RELEASE)) {
        xkb_compose_state_feed(compose, xkb_state_key_get_one_sym(state, code));
        if (xkb_compose_state_get_status(compose) == XKB_COMPOSE_NOTHING)
            character = xkb_state_key_get_utf32(state, code);
    }
    xkb_state_update_key(state, code, byte & RELEASE ? XKB_KEY_UP : XKB_KEY_DOWN);
    return character;
}

static void run_xkbcommon(void)
{
    struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
    struct xkb_rule_names names = {"evdev", "pc105", "us", "", ""};
    struct xkb_state *state = xkb_state_new(xkb_keymap_new_from_names(context, &names, 0));
    struct xkb_compose_state *compose =
        xkb_compose_state_new(xkb_compose_table_new_from_locale(context, "en_US.UTF-8", 0), 0);
    for (size_t i = 0; i < input_size; i++) {
        uint32_t character = xkbcommon_key(state, compose, input[i]);
        if (character != 0)
            putchar((int)character);
    }
}

/* The input is lines of key definitions; a line that is a number changes the code page. Then
 * the top row of letters is read through them. */
static void run_load(void)
{
    for (char *line = strtok((char *)input, "\n"); line; line = strtok(NULL, "\n")) {
        enum clack_status status =
            line[0] == '\033' ? clack_ansi_write(&ansi, line, strlen(line))
                              : clack_set_code_page(&keyboard, (unsigned)strtoul(line, NULL, 10));
        if (status != CLACK_OK)
            printf("%s ", clack_status_text(status));
    }
    for (unsigned key = CLACK_KEY_Q; key <= CLACK_KEY_P; key++) {
        clack_feed_key(&keyboard, (uint8_t)key, true);
        clack_feed_key(&keyboard, (uint8_t)key, false);
        putchar(clack_stream_read(&stream));
    }
    printf(" %zu", clack_stream_space(&stream));
}

int main(int argc, char **argv)
{
    input_size = fread(input, 1, sizeof input - 1, stdin);
    init_every_stage();
    if (argc == 2 && strcmp(argv[1], "clack") == 0)
        run_clack();
    else if (argc == 2 && strcmp(argv[1], "xkbcommon") == 0)
        run_xkbcommon();
    else if (argc == 2 && strcmp(argv[1], "load") == 0)
        run_load();
    else
        return EXIT_FAILURE;
    return EXIT_SUCCESS;
}
