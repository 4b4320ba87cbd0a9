/* mouse: a pointer, and a message wherever it clicks. */
#include "drivers/pc/pc.h"
#include "kernel/console/display.h"
#include "kernel/console/page.h"
#include "kernel/input.h"
#include "shell.h"

enum {
    MESSAGE_COLOURS = 0x0E,
    STATUS_COLOURS = 0x30,
    STATUS_COLUMN = 36,
    MESSAGE_SIZE = 40
};

static void write_message(const struct clack_mouse_record *click)
{
    char message[MESSAGE_SIZE];
    format_text(message, sizeof message, "%s at %d,%d",
                click->flags == CLACK_MOUSE_DOUBLE_CLICK ? "Double-click" : "Click",
                click->position.x, click->position.y);
    page_print(click->position.x, click->position.y, MESSAGE_COLOURS, "%s", message);
}

/* False when it is time to leave. */
static bool follow(const struct clack_mouse_record *event, uint32_t *buttons, int *wheel)
{
    uint32_t pressed = event->buttons & ~*buttons;
    *buttons = event->buttons;
    if (event->flags == CLACK_MOUSE_WHEELED)
        *wheel += (int16_t)(event->buttons >> 16) / 120;
    display_set_pointer(&event->position);
    page_print(STATUS_COLUMN, 0, STATUS_COLOURS, "x=%-2d y=%-2d  buttons=%02X  wheel=%-6d",
               event->position.x, event->position.y, (unsigned)event->buttons & 0xFF, *wheel);
    if (pressed & CLACK_BUTTON_LEFT)
        write_message(event);
    return !(pressed & CLACK_BUTTON_RIGHT);
}

bool run_mouse(char *arguments)
{
    (void)arguments;
    if (clack_mouse_buttons(&mouse) == 0)
        return shell_error("%s", clack_status_text(CLACK_NO_MOUSE));
    if (!page_open("Mouse",
                   "A left click writes a message. A right click, or Esc three times, leaves."))
        return shell_error("no screen buffer is free");
    viewer_begin(true, NULL);
    bool were_on = interrupts_off();
    clack_mouse_set_window(&mouse, (struct clack_rect){0, 0, VGA_COLUMNS - 1, VGA_ROWS - 1});
    struct clack_coord start = clack_mouse_position(&mouse);
    interrupts_restore(were_on);
    display_set_pointer(&start);

    uint32_t buttons = 0;
    int wheel = 0;
    for (bool staying = true; staying;) {
        struct clack_record record;
        if (clack_records_count(&records) == 0) {
            staying = !viewer_is_over();
            input_wait();
        } else if (clack_records_read(&records, &record, 1) && record.type == CLACK_RECORD_MOUSE) {
            staying = follow(&record.event.mouse, &buttons, &wheel);
        }
    }
    display_set_pointer(NULL);
    viewer_end();
    page_close();
    return true;
}
