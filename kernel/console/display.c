/* Draws only what has changed, since video memory is slow. */
#include "display.h"
#include "drivers/pc/pc.h"
#include "glyphs.h"
#include "kernel/text.h"
#include "lib/utf8.h"

enum {
    CELLS = VGA_COLUMNS * VGA_ROWS,
    BADGE_COLOURS = 0x60,
    POINTER_FLIPS = 0x77
};

struct clack_screen screens;

static uint16_t characters[CELLS];
static uint8_t attributes[CELLS];
static struct clack_coord pointer = {-1, -1};
static bool pointer_moved;
static const struct clack_compose *badge_compose;
static const volatile struct notices *badge_notices;

void display_show_badge(const struct clack_compose *ckbd, const volatile struct notices *noticed)
{
    badge_compose = ckbd;
    badge_notices = noticed;
}

void display_set_pointer(const struct clack_coord *cell)
{
    pointer = cell ? *cell : (struct clack_coord){-1, -1};
    pointer_moved = true;
}

static void compose_row(const struct clack_screen_view *view, int row)
{
    int y = view->window.top + row;
    const struct clack_screen_cell *cells = clack_screen_row(&screens, row);
    int width = cells ? view->window.right - view->window.left + 1 : 0;
    for (int x = 0; x < VGA_COLUMNS; x++) {
        struct clack_screen_cell cell = x < width ? cells[x] : (struct clack_screen_cell){' ', 0};
        uint8_t colours = (uint8_t)cell.attributes;
        if (cell.attributes & CLACK_SCREEN_REVERSE)
            colours = (uint8_t)((colours & 0x88) | (colours >> 4 & 0x07) | (colours << 4 & 0x70));
        if (x < width && y == pointer.y && view->window.left + x == pointer.x)
            colours ^= POINTER_FLIPS;
        characters[row * VGA_COLUMNS + x] =
            cell.character < ' ' ? glyphs_picture_of((uint8_t)cell.character) : cell.character;
        attributes[row * VGA_COLUMNS + x] = colours;
    }
}

static void place_cursor(const struct clack_screen_view *view)
{
    int x = view->cursor.x - view->window.left;
    int y = view->cursor.y - view->window.top;
    if (x >= 0 && y >= 0 && view->cursor.x <= view->window.right &&
        view->cursor.y <= view->window.bottom)
        video_set_cursor((unsigned)(y * VGA_COLUMNS + x),
                         view->cursor_shape.visible ? view->cursor_shape.size : 0);
    else
        video_set_cursor(0, 0);
}

/* Says why typing may seem to do nothing. */
static const char *current_badge(void)
{
    if (!badge_compose)
        return NULL;
    enum clack_compose_state state = clack_compose_current(badge_compose);
    if (badge_notices->paused)
        return " Paused: press a key ";
    if (badge_notices->sysrq_held)
        return " SysRq ";
    if (state == CLACK_STATE_COMPOSE_1 || state == CLACK_STATE_COMPOSE_2 ||
        state == CLACK_STATE_COMPOSE_3)
        return " Compose ";
    return NULL;
}

void display_present(void)
{
    static uint16_t shown[CELLS];
    static uint8_t glyphs[CELLS];
    static const char *shown_badge;
    const char *badge = current_badge();
    if (!clack_screen_take_change(&screens) && !pointer_moved && shown_badge == badge)
        return;
    pointer_moved = false;
    shown_badge = badge;
    struct clack_screen_view view = {0};
    clack_screen_get_view(&screens, &view);

    for (int row = 0; row < VGA_ROWS; row++)
        compose_row(&view, row);
    for (size_t length = badge ? text_length(badge) : 0, i = 0; i < length; i++) {
        characters[VGA_COLUMNS - length + i] = (uint8_t)badge[i];
        attributes[VGA_COLUMNS - length + i] = BADGE_COLOURS;
    }
    glyphs_assign(characters, glyphs, CELLS);
    for (unsigned cell = 0; cell < CELLS; cell++) {
        uint16_t wanted = (uint16_t)(attributes[cell] << 8 | glyphs[cell]);
        if (shown[cell] != wanted)
            video_put(cell, glyphs[cell], attributes[cell]);
        shown[cell] = wanted;
    }
    place_cursor(&view);
}
