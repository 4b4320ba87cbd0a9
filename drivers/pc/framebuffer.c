/* Draws text cells as pixels, enlarged by a whole number and centred. */
#include "video.h"

enum {
    GLYPH_WIDTH = 8,
    TEXT_WIDTH = VGA_COLUMNS * GLYPH_WIDTH,
    TEXT_HEIGHT = VGA_ROWS * VGA_GLYPH_HEIGHT,
    SCALE_MAX = 3, /* Video memory is uncached, so every pixel is expensive. */
    BROWN = 6,
    BRIGHT = 8
};

static struct framebuffer screen;
static uint8_t *corner;
static unsigned scale;
static uint32_t palette[16];

/* The VGA's colours: bits 2, 1 and 0 are red, green and blue. Brown is yellow with half its green.
 */
static uint32_t pixel_of(unsigned colour)
{
    uint32_t pixel = 0;
    for (unsigned channel = 0; channel < 3; channel++) {
        unsigned thirds = (colour >> (2 - channel) & 1) * 2 + ((colour & BRIGHT) != 0);
        thirds -= colour == BROWN && channel == 1;
        uint32_t full = (1u << screen.channels[channel].size) - 1;
        pixel |= full * thirds / 3 << screen.channels[channel].position;
    }
    return pixel;
}

static uint8_t *put_pixels(uint8_t *place, uint32_t pixel, unsigned count)
{
    for (; count > 0; count--, place += screen.bytes_per_pixel) {
        if (screen.bytes_per_pixel == sizeof pixel) {
            *(volatile uint32_t *)place = pixel;
            continue;
        }
        for (unsigned byte = 0; byte < screen.bytes_per_pixel; byte++)
            place[byte] = (uint8_t)(pixel >> 8 * byte);
    }
    return place;
}

void framebuffer_init(const struct framebuffer *found)
{
    screen = *found;
    scale = SCALE_MAX;
    while (scale * TEXT_WIDTH > screen.width || scale * TEXT_HEIGHT > screen.height)
        scale--;
    corner = screen.pixels + (screen.height - scale * TEXT_HEIGHT) / 2 * screen.pitch +
             (screen.width - scale * TEXT_WIDTH) / 2 * screen.bytes_per_pixel;
    for (unsigned colour = 0; colour < 16; colour++)
        palette[colour] = pixel_of(colour);
    for (uint32_t y = 0; y < screen.height; y++)
        put_pixels(screen.pixels + y * screen.pitch, 0, screen.width);
}

/* The attribute's top bit asks for blinking, which is not drawn. */
void framebuffer_draw(unsigned cell, const uint8_t *rows, uint8_t attribute,
                      unsigned cursor_percent)
{
    unsigned cursor_top = VGA_GLYPH_HEIGHT - (cursor_percent * VGA_GLYPH_HEIGHT + 99) / 100;
    uint8_t *line = corner + cell / VGA_COLUMNS * VGA_GLYPH_HEIGHT * scale * screen.pitch +
                    cell % VGA_COLUMNS * GLYPH_WIDTH * scale * screen.bytes_per_pixel;
    for (unsigned y = 0; y < VGA_GLYPH_HEIGHT * scale; y++, line += screen.pitch) {
        unsigned bits = y / scale >= cursor_top ? ~rows[y / scale] : rows[y / scale];
        uint8_t *place = line;
        for (unsigned bit = 0x80; bit != 0; bit >>= 1)
            place =
                put_pixels(place, palette[bits & bit ? attribute & 15 : attribute >> 4 & 7], scale);
    }
}
