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

static screen_handle page;
static char title_before[SCREEN_TITLE_MAX + 1];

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
    struct screen_cell cell = {character > 0xFFFF ? '?' : (uint16_t)character, pen->attributes};
    struct screen_cell old = cell;
    screen_read_rect(page, &old, one, origin, &region);
    if (old.character != cell.character || old.attributes != cell.attributes) {
        screen_write_rect(page, &cell, one, origin, &region);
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
    if (screen_create(SCREEN_READ | SCREEN_WRITE, 0, SCREEN_TEXT_MODE, &page) != SCREEN_OK)
        return false;
    size_t everything = SCREEN_CELLS_MAX;
    screen_fill(page, SCREEN_ATTRIBUTES, GREY_ON_BLACK, (struct clack_coord){0, 0}, &everything);
    screen_set_cursor(page, (struct screen_cursor){.size = 1, .visible = false});
    screen_activate(page);
    format_text(title_before, sizeof title_before, "%s", screen_title());
    screen_set_title(title);

    console_mirror("\033[?1049h\033[0m\033[2J");
    terminal = (struct pen){{-1, -1}, GREY_ON_BLACK};
    /* The hint goes first: on a terminal of 24 rows, its row is then drawn over, not
     * the reverse. */
    page_print(0, SCREEN_LARGEST_HEIGHT - 1, BAR_COLOURS, " %-79s", hint);
    page_print(0, 0, BAR_COLOURS, " %-79s", screen_title());
    return true;
}

void page_close(void)
{
    console_mirror("\033[0m\033[?1049l");
    screen_set_title(title_before);
    screen_close(page);
}
