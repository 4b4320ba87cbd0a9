/* Draws only what has changed, since video memory is slow. */
#include "display.h"
#include "drivers/pc/pc.h"
#include "glyphs.h"
#include "kernel/text.h"
#include "lib/utf8.h"
#include "screen_buffer.h"

enum {
    CELLS = VGA_COLUMNS * VGA_ROWS,
    BADGE_COLOURS = 0x60,
    POINTER_FLIPS = 0x77
};

static uint16_t characters[CELLS];
static uint8_t attributes[CELLS];
static struct clack_coord pointer = {-1, -1};

void display_set_pointer(const struct clack_coord *cell)
{
    pointer = cell ? *cell : (struct clack_coord){-1, -1};
    screen_changes++;
}

static void compose_row(const struct screen_buffer *buffer, int row)
{
    int y = buffer ? buffer->window.top + row : 0;
    bool inside = buffer && y <= buffer->window.bottom;
    int width = inside ? rect_size(buffer->window).x : 0;
    const struct screen_cell *cells =
        inside ? screen_cell_at(buffer, buffer->window.left, y) : NULL;
    for (int x = 0; x < VGA_COLUMNS; x++) {
        struct screen_cell cell = x < width ? cells[x] : (struct screen_cell){' ', 0};
        uint8_t colours = (uint8_t)cell.attributes;
        if (cell.attributes & SCREEN_REVERSE)
            colours = (uint8_t)((colours & 0x88) | (colours >> 4 & 0x07) | (colours << 4 & 0x70));
        if (x < width && y == pointer.y && buffer->window.left + x == pointer.x)
            colours ^= POINTER_FLIPS;
        characters[row * VGA_COLUMNS + x] =
            cell.character < ' ' ? glyphs_picture_of((uint8_t)cell.character) : cell.character;
        attributes[row * VGA_COLUMNS + x] = colours;
    }
}

static void place_cursor(const struct screen_buffer *buffer)
{
    int x = buffer ? buffer->cursor.x - buffer->window.left : -1;
    int y = buffer ? buffer->cursor.y - buffer->window.top : -1;
    if (x >= 0 && y >= 0 && x < rect_size(buffer->window).x && y < rect_size(buffer->window).y)
        vga_set_cursor((unsigned)(y * VGA_COLUMNS + x),
                       buffer->cursor_shape.visible ? buffer->cursor_shape.size : 0);
    else
        vga_set_cursor(0, 0);
}

void display_present(const char *badge)
{
    static uint16_t shown[CELLS];
    static uint8_t glyphs[CELLS];
    static unsigned shown_changes;
    static const char *shown_badge;
    if (shown_changes == screen_changes && shown_badge == badge)
        return;
    shown_changes = screen_changes;
    shown_badge = badge;

    for (int row = 0; row < VGA_ROWS; row++)
        compose_row(screen_active(), row);
    for (size_t length = badge ? text_length(badge) : 0, i = 0; i < length; i++) {
        characters[VGA_COLUMNS - length + i] = (uint8_t)badge[i];
        attributes[VGA_COLUMNS - length + i] = BADGE_COLOURS;
    }
    glyphs_assign(characters, glyphs, CELLS);
    for (unsigned cell = 0; cell < CELLS; cell++) {
        uint16_t wanted = (uint16_t)(attributes[cell] << 8 | glyphs[cell]);
        if (shown[cell] != wanted)
            vga_put(cell, glyphs[cell], attributes[cell]);
        shown[cell] = wanted;
    }
    place_cursor(screen_active());
}
