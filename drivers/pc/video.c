/* The text screen. On a framebuffer it keeps in RAM what a VGA keeps in its own memory. */
#include "video.h"
#include "lib/bytes.h"

enum {
    CELLS = VGA_COLUMNS * VGA_ROWS,
    LABELS_CELL = 0x800 /* the VGA's second page */
};

/* In boot/multiboot.asm, where scripts look for it. */
extern volatile uint16_t *text_memory;

static uint16_t text_in_ram[LABELS_CELL + VGA_GLYPHS];
static uint8_t font[VGA_GLYPHS][VGA_GLYPH_HEIGHT];
static unsigned cursor_cell, cursor_percent;

static bool on_framebuffer(void)
{
    return text_memory == text_in_ram;
}

static void draw_cell(unsigned cell)
{
    framebuffer_draw(cell, font[text_in_ram[cell] & 0xFF], (uint8_t)(text_in_ram[cell] >> 8),
                     cell == cursor_cell ? cursor_percent : 0);
}

void video_use_framebuffer(const struct framebuffer *framebuffer)
{
    framebuffer_init(framebuffer);
    text_memory = text_in_ram;
}

void video_put(unsigned cell, uint8_t glyph, uint8_t attribute)
{
    text_memory[cell] = (uint16_t)(attribute << 8 | glyph);
    if (on_framebuffer())
        draw_cell(cell);
}

void video_set_cursor(unsigned cell, unsigned percent)
{
    if (!on_framebuffer()) {
        vga_set_cursor(cell, percent);
        return;
    }
    unsigned before = cursor_cell;
    cursor_cell = cell;
    cursor_percent = percent;
    draw_cell(before);
    draw_cell(cell);
}

bool video_read_glyph(uint8_t glyph, uint8_t *rows)
{
    if (!on_framebuffer())
        vga_read_glyph(glyph, rows);
    return !on_framebuffer();
}

void video_write_glyph(uint8_t glyph, const uint8_t *rows)
{
    if (!on_framebuffer()) {
        vga_write_glyph(glyph, rows);
        return;
    }
    clack_move(font[glyph], rows, VGA_GLYPH_HEIGHT);
    /* A VGA shows the new shape at once, in every cell that holds this glyph. */
    for (unsigned cell = 0; glyph != 0 && cell < CELLS; cell++) {
        if ((text_in_ram[cell] & 0xFF) == glyph)
            draw_cell(cell);
    }
}

void video_label_glyph(uint8_t glyph, uint16_t character)
{
    text_memory[LABELS_CELL + glyph] = character;
}
