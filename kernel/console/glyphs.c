/* The glyph cache. */
#include "glyphs.h"
#include "drivers/pc/pc.h"
#include "lib/bytes.h"
#include "lib/utf8.h"

enum {
    NO_GLYPH = -1,
    /* The VGA repeats the last column of these, to join up line drawing. */
    FIRST_JOINING_GLYPH = 0xC0,
    LAST_JOINING_GLYPH = 0xDF
};

static uint8_t bios_font[VGA_GLYPHS][VGA_GLYPH_HEIGHT];
static uint16_t owner[VGA_GLYPHS];  /* the character that each glyph is in code page 437 */
static uint16_t holder[VGA_GLYPHS]; /* the character that it shows now */

uint16_t glyphs_picture_of(uint8_t control)
{
    static const uint16_t pictures[] = u" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
    return control < ' ' ? pictures[control] : u'⌂';
}

static int find_among(const uint16_t *characters, uint16_t character)
{
    if (character >= ' ' && character < 0x7F)
        return character;
    for (int glyph = VGA_GLYPHS - 1; glyph > 0; glyph--) {
        if (characters[glyph] == character)
            return glyph;
    }
    return NO_GLYPH;
}

static const uint8_t *find_in_font(uint16_t character)
{
    size_t low = 0;
    size_t high = font_glyph_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (font_glyphs[middle].character == character)
            return font_glyphs[middle].rows;
        if (font_glyphs[middle].character < character)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

void glyphs_init(const struct clack *kbd)
{
    for (unsigned glyph = 0; glyph < VGA_GLYPHS; glyph++) {
        int32_t character = clack_from_code_page(kbd, (uint8_t)glyph);
        owner[glyph] =
            clack_is_control(character) ? glyphs_picture_of((uint8_t)glyph) : (uint16_t)character;
        holder[glyph] = owner[glyph];
        const uint8_t *own_rows = find_in_font(owner[glyph]);
        if (!video_read_glyph((uint8_t)glyph, bios_font[glyph]) && own_rows) {
            clack_move(bios_font[glyph], own_rows, VGA_GLYPH_HEIGHT);
            video_write_glyph((uint8_t)glyph, own_rows);
        }
        video_label_glyph((uint8_t)glyph, holder[glyph]);
    }
}

/* The pictures go first, then the mathematical signs, and the accented letters last. */
static int find_unused(const bool *in_use)
{
    for (int glyph = 1; glyph < ' '; glyph++) {
        if (!in_use[glyph])
            return glyph;
    }
    for (int glyph = VGA_GLYPHS - 1; glyph >= 0x80; glyph--) {
        if (!in_use[glyph] && (glyph < FIRST_JOINING_GLYPH || glyph > LAST_JOINING_GLYPH))
            return glyph;
    }
    return NO_GLYPH;
}

static int load_glyph(uint16_t character, const bool *in_use)
{
    int own = find_among(owner, character);
    const uint8_t *rows = own != NO_GLYPH ? bios_font[own] : find_in_font(character);
    if (!rows)
        rows = find_in_font(CLACK_REPLACEMENT);
    int glyph = own != NO_GLYPH && !in_use[own] ? own : find_unused(in_use);
    if (glyph == NO_GLYPH || !rows)
        return '?';
    holder[glyph] = character;
    video_write_glyph((uint8_t)glyph, rows);
    video_label_glyph((uint8_t)glyph, character);
    return glyph;
}

void glyphs_assign(const uint16_t *characters, uint8_t *glyphs, size_t count)
{
    /* First find every glyph that is still needed, so that none of those is lent out. */
    bool in_use[VGA_GLYPHS] = {false};
    for (size_t i = 0; i < count; i++) {
        int glyph = find_among(holder, characters[i]);
        glyphs[i] = glyph == NO_GLYPH ? 0 : (uint8_t)glyph;
        in_use[glyphs[i]] = true;
    }
    for (size_t i = 0; i < count; i++) {
        if (glyphs[i] != 0)
            continue;
        int glyph = find_among(holder, characters[i]);
        glyphs[i] = (uint8_t)(glyph == NO_GLYPH ? load_glyph(characters[i], in_use) : glyph);
        in_use[glyphs[i]] = true;
    }
}
