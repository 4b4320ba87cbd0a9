/* Lends the VGA's 256 glyphs to the characters that are on screen.
 *
 * Code page 437's characters keep their own glyph numbers while they can. Any other character
 * borrows one that the screen is not using, so 127 of them can show at once, in all 16 colours. */
#ifndef GLYPHS_H
#define GLYPHS_H

#include "clack.h"

/* `kbd` must have code page 437 active. */
void glyphs_init(const struct clack *kbd);

/* Finds a glyph for each of a whole screen's characters, loading those that are missing. */
void glyphs_assign(const uint16_t *characters, uint8_t *glyphs, size_t count);

/* The picture that a PC shows for a control code: a smiley for 1. */
uint16_t glyphs_picture_of(uint8_t control);

/* The console font, which tools/font.py generates. It is sorted by character. */
struct font_glyph {
    uint16_t character;
    uint8_t rows[16];
};

extern const struct font_glyph font_glyphs[];
extern const size_t font_glyph_count;

#endif
