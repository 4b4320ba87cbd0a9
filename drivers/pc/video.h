/* The two kinds of display behind video.c. */
#ifndef PC_VIDEO_H
#define PC_VIDEO_H

#include "pc.h"

void vga_set_cursor(unsigned cell, unsigned percent);
void vga_read_glyph(uint8_t glyph, uint8_t *rows);
void vga_write_glyph(uint8_t glyph, const uint8_t *rows);

void framebuffer_init(const struct framebuffer *found);
void framebuffer_draw(unsigned cell, const uint8_t *rows, uint8_t attribute,
                      unsigned cursor_percent);

#endif
