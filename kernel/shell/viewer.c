/* The start and end of a command that watches the keyboard. */
#include "drivers/pc/pc.h"
#include "kernel/input.h"
#include "kernel/usb.h"
#include "shell.h"

enum {
    ESCAPES_TO_LEAVE = 3,
    ESCAPE_RELEASE_SET_1 = 0x81,
    RELEASE_PREFIX = 0xF0,
    ESCAPE_USAGE = 0x29
};

static volatile unsigned escapes;
static uint8_t escape_code;
static void (*byte_hook)(uint8_t byte);
static unsigned mode_before;

/* Esc is counted on the wire, because a definition or a compose sequence may swallow it later. */
static void watch_byte(uint8_t byte)
{
    if (byte_hook)
        byte_hook(byte);
    if (byte == escape_code)
        escapes += !clack_key_is_down(&keyboard, CLACK_KEY_ESCAPE);
    else if (byte != ESCAPE_RELEASE_SET_1 && byte != RELEASE_PREFIX && escapes < ESCAPES_TO_LEAVE)
        escapes = 0;
}

static void watch_report(const uint8_t *report)
{
    for (const uint8_t *usage = report + 2; usage < report + 8; usage++) {
        if (*usage == ESCAPE_USAGE)
            escapes += !clack_key_is_down(&keyboard, CLACK_KEY_ESCAPE);
        else if ((*usage != 0 || report[0] != 0) && escapes < ESCAPES_TO_LEAVE)
            escapes = 0;
    }
}

void viewer_begin(bool listen, void (*on_byte)(uint8_t byte))
{
    static const uint8_t escape_in_set[] = {0, 0x01, 0x76, 0x08};
    struct clack_ps2_info info;
    bool were_on = interrupts_off();
    clack_ps2_get_info(&ps2, &info);
    escape_code = escape_in_set[info.translated || !info.controller ? 1 : info.scan_set];
    escapes = 0;
    byte_hook = on_byte;
    input_watch(watch_byte);
    usb_watch(watch_report);

    /* With no processed or line mode, Ctrl+C and Pause are keys like any other. */
    mode_before = clack_records_mode(&records);
    clack_records_set_mode(&records, CLACK_MODE_WINDOW | CLACK_MODE_MOUSE);
    clack_listen(&keyboard, listen);
    struct clack_screen_info screen;
    if (clack_screen_get_info(&screens, clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT),
                              &screen) == CLACK_SCREEN_OK)
        clack_mouse_set_window(&mouse, screen.window);
    interrupts_restore(were_on);
}

bool viewer_is_over(void)
{
    return escapes >= ESCAPES_TO_LEAVE || console_serial_read() != CLACK_NONE;
}

void viewer_end(void)
{
    struct clack_motion already_shown;
    bool were_on = interrupts_off();
    input_watch(NULL);
    usb_watch(NULL);
    clack_listen(&keyboard, false);
    clack_records_set_mode(&records, mode_before);
    clack_records_dispatch(&records);
    clack_mouse_take_motion(&mouse, &already_shown);
    /* This stops the repeat of a key that is still down, and drops a half-typed sequence. */
    layout_use(clack_get_layout(&keyboard), clack_get_group(&keyboard));
    notices.broken = false;
    interrupts_restore(were_on);
}
