/* Keysyms, and their symbols in a table. */
#include <string.h>

#include "generator.h"

enum {
    FIRST_DEAD_KEYSYM = XKB_KEY_dead_grave,
    LAST_DEAD_KEYSYM = XKB_KEY_dead_longsolidusoverlay
};

uint16_t symbol_of(xkb_keysym_t keysym)
{
    if (keysym >= FIRST_DEAD_KEYSYM && keysym <= LAST_DEAD_KEYSYM &&
        strncmp(keysym_name(keysym), "dead_", 5) == 0)
        return (uint16_t)CLACK_DEAD(keysym - FIRST_DEAD_KEYSYM);
    if (keysym == XKB_KEY_Multi_key)
        return CLACK_SYMBOL_COMPOSE;
    uint32_t character = xkb_keysym_to_utf32(keysym);
    return character > 0xFFFF || (character & 0xF800) == 0xD800 ? 0 : (uint16_t)character;
}

const char *keysym_name(xkb_keysym_t keysym)
{
    static char name[64];
    xkb_keysym_get_name(keysym, name, sizeof name);
    return name;
}

void add_keysym(struct keysym_set *set, xkb_keysym_t keysym)
{
    size_t place = 0;
    while (place < set->count && set->keysyms[place] < keysym)
        place++;
    if (place < set->count && set->keysyms[place] == keysym)
        return;
    if (set->count == KEYSYMS_MAX)
        fail("more than %d different keysyms", KEYSYMS_MAX);
    memmove(&set->keysyms[place + 1], &set->keysyms[place], (set->count++ - place) * sizeof keysym);
    set->keysyms[place] = keysym;
}
