/* Full-screen pages. */
#include "page.h"
#include "console.h"
#include "lib/bytes.h"

enum {
    BAR_COLOURS = 0x30
};

struct pen {
    struct clack_coord place;
    uint16_t attributes;
};

static clack_screen_handle page;
static char title_before[CLACK_SCREEN_TITLE_MAX + 1];

/* Where COM1's cursor is, and its colours, so that a run of changed cells needs no sequences. */
static struct pen terminal;

static void mirror_cell(const struct pen *pen, int32_t character)
{
    if (terminal.place.x != pen->place.x || terminal.place.y != pen->place.y)
        console_mirror("\033[%d;%dH", pen->place.y + 1, pen->place.x + 1);
    if (terminal.attributes != pen->attributes)
        console_mirror_colours(pen->attributes);
    console_mirror("%c", (int)character);
    terminal = *pen;
    terminal.place.x++;
}

static void draw_character(void *context, int32_t character)
{
    struct pen *pen = context;
    const struct clack_coord one = {1, 1};
    const struct clack_coord origin = {0, 0};
    struct clack_rect region = {pen->place.x, pen->place.y, pen->place.x, pen->place.y};
    struct clack_screen_cell cell = {character > 0xFFFF ? '?' : (uint16_t)character,
                                     pen->attributes};
    struct clack_screen_cell old = cell;
    clack_screen_read_rect(&screens, page, &old, one, origin, &region);
    if (old.character != cell.character || old.attributes != cell.attributes) {
        clack_screen_write_rect(&screens, page, &cell, one, origin, &region);
        mirror_cell(pen, cell.character);
    }
    pen->place.x++;
}

void page_print(int x, int y, uint16_t attributes, const char *format, ...)
{
    struct pen pen = {{(int16_t)x, (int16_t)y}, attributes};
    va_list arguments;
    va_start(arguments, format);
    format_to(draw_character, &pen, format, arguments);
    va_end(arguments);
}

bool page_open(const char *title, const char *hint)
{
    if (clack_screen_create(&screens, CLACK_SCREEN_READ | CLACK_SCREEN_WRITE, 0,
                            CLACK_SCREEN_TEXT_MODE, &page) != CLACK_SCREEN_OK)
        return false;
    size_t everything = (size_t)VGA_COLUMNS * VGA_ROWS;
    clack_screen_fill(&screens, page, CLACK_SCREEN_ATTRIBUTES, CLACK_SCREEN_GREY,
                      (struct clack_coord){0, 0}, &everything);
    clack_screen_set_cursor(&screens, page,
                            (struct clack_screen_cursor){.size = 1, .visible = false});
    clack_screen_activate(&screens, page);
    format_text(title_before, sizeof title_before, "%s", clack_screen_title(&screens));
    clack_screen_set_title(&screens, title);

    console_use_alternate_screen(true);
    terminal = (struct pen){{-1, -1}, CLACK_SCREEN_GREY};
    /* The hint goes first: on a terminal of 24 rows, its row is then drawn over, not
     * the reverse. */
    page_print(0, VGA_ROWS - 1, BAR_COLOURS, " %-79s", hint);
    page_print(0, 0, BAR_COLOURS, " %-79s", clack_screen_title(&screens));
    return true;
}

void page_close(void)
{
    console_use_alternate_screen(false);
    clack_screen_set_title(&screens, title_before);
    clack_screen_close(&screens, page);
}
