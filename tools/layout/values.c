/* Writes single values as C, for every form of table. */
#include "../../lib/utf8.h"
#include "generator.h"

const char *as_c(uint32_t value)
{
    static char buffers[4][32];
    static unsigned next;
    char *text = buffers[next++ % COUNT(buffers)];
    size_t size = sizeof buffers[0];
    if (value >= CLACK_MORE(0))
        snprintf(text, size, "CLACK_MORE(%u)", value - CLACK_MORE(0));
    else if (value >= CLACK_TEXT(0))
        snprintf(text, size, "CLACK_TEXT(%u)", value - CLACK_TEXT(0));
    else if (value == CLACK_SYMBOL_COMPOSE)
        snprintf(text, size, "CLACK_SYMBOL_COMPOSE");
    else if (value >= CLACK_STEP(0) && value <= 0xDFFF)
        snprintf(text, size, "CLACK_STEP(%u)", value - CLACK_STEP(0));
    else if (is_dead(value))
        snprintf(text, size, "CLACK_DEAD(%u)", value - CLACK_DEAD(0));
    else if (value >= ' ' && value < 0x7F)
        snprintf(text, size, value == '\'' || value == '\\' ? "'\\%c'" : "'%c'", (int)value);
    else
        snprintf(text, size, value ? "0x%04X" : "0", value);
    return text;
}

void write_glyph(FILE *out, uint32_t symbol)
{
    /* Controls, and the marks that reorder text, would make the source lie about itself. */
    bool invisible = symbol <= 0xA0 || (symbol >= 0x2000 && symbol <= 0x200F) ||
                     (symbol >= 0x2028 && symbol <= 0x202F) ||
                     (symbol >= 0x2060 && symbol <= 0x206F);
    char text[CLACK_UTF8_MAX];
    if (is_dead(symbol))
        fprintf(out, " %s", keysym_name(XKB_KEY_dead_grave + symbol - CLACK_DEAD(0)));
    else if (!invisible && clack_is_unicode((int32_t)symbol))
        fprintf(out, " %.*s", (int)clack_utf8_encode((int32_t)symbol, text), text);
}
