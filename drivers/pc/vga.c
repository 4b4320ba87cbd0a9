/* The VGA in 80 by 25 text mode: its cursor and its font. */
#include "io.h"
#include "video.h"

enum {
    SEQUENCER = 0x3C4,
    GRAPHICS = 0x3CE,
    CRT_CONTROLLER = 0x3D4,

    SEQUENCER_WRITE_PLANES = 2,
    SEQUENCER_MEMORY_MODE = 4,
    GRAPHICS_READ_PLANE = 4,
    GRAPHICS_MODE = 5,
    GRAPHICS_MEMORY_MAP = 6,
    CURSOR_START = 0x0A,
    CURSOR_END = 0x0B,
    CURSOR_HIGH = 0x0E,
    CURSOR_LOW = 0x0F,
    CURSOR_HIDDEN = 0x20,

    GLYPH_STRIDE = 32
};

#define FONT_MEMORY ((volatile uint8_t *)0xA0000)

static void set_register(uint16_t port, uint8_t index, unsigned value)
{
    outw(port, (uint16_t)(value << 8 | index));
}

void vga_set_cursor(unsigned cell, unsigned percent)
{
    unsigned lines = (percent * VGA_GLYPH_HEIGHT + 99) / 100;
    set_register(CRT_CONTROLLER, CURSOR_START, percent ? VGA_GLYPH_HEIGHT - lines : CURSOR_HIDDEN);
    set_register(CRT_CONTROLLER, CURSOR_END, VGA_GLYPH_HEIGHT - 1);
    set_register(CRT_CONTROLLER, CURSOR_HIGH, cell >> 8);
    set_register(CRT_CONTROLLER, CURSOR_LOW, cell & 0xFF);
}

/* The font lives in plane 2. Text mode shows only planes 0 and 1, interleaved, at B8000. */
static void map_font(bool font)
{
    set_register(SEQUENCER, SEQUENCER_WRITE_PLANES, font ? 0x04 : 0x03);
    set_register(SEQUENCER, SEQUENCER_MEMORY_MODE, font ? 0x07 : 0x03);
    set_register(GRAPHICS, GRAPHICS_READ_PLANE, font ? 0x02 : 0x00);
    set_register(GRAPHICS, GRAPHICS_MODE, font ? 0x00 : 0x10);
    set_register(GRAPHICS, GRAPHICS_MEMORY_MAP, font ? 0x04 : 0x0E);
}

void vga_read_glyph(uint8_t glyph, uint8_t *rows)
{
    map_font(true);
    for (unsigned row = 0; row < VGA_GLYPH_HEIGHT; row++)
        rows[row] = FONT_MEMORY[glyph * GLYPH_STRIDE + row];
    map_font(false);
}

void vga_write_glyph(uint8_t glyph, const uint8_t *rows)
{
    map_font(true);
    for (unsigned row = 0; row < VGA_GLYPH_HEIGHT; row++)
        FONT_MEMORY[glyph * GLYPH_STRIDE + row] = rows[row];
    map_font(false);
}
