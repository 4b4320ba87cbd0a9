/* Keysyms, and their symbols in a table. */
#include <string.h>

#include "generator.h"

enum {
    FIRST_DEAD_KEYSYM = XKB_KEY_dead_grave,
    LAST_DEAD_KEYSYM = XKB_KEY_dead_longsolidusoverlay
};

/* The names that libxkbcommon has gained from 1.5 to 1.13, but for those of media keys. */
static const struct {
    const char *name, *older;
} new_names[] = {
    {"guillemetleft", "U00AB"},
    {"guillemetright", "U00BB"},
    {"ordmasculine", "U00BA"},
    {"SSHARP", "U1E9E"},
    {"leftsingleanglequotemark", "U2039"},
    {"rightsingleanglequotemark", "U203A"},
    {"dead_schwa", "0xfe8a"},
    {"dead_SCHWA", "0xfe8b"},
    {"dead_hamza", "0xfe8d"},
    {"dead_apostrophe", "0xfe8e"},
};

const char *older_spelling(const char *name, size_t length)
{
    for (size_t i = 0; i < COUNT(new_names); i++) {
        if (strlen(new_names[i].name) == length && strncmp(name, new_names[i].name, length) == 0 &&
            xkb_keysym_from_name(new_names[i].name, XKB_KEYSYM_NO_FLAGS) == XKB_KEY_NoSymbol)
            return new_names[i].older;
    }
    return NULL;
}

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
    for (size_t i = 0; i < COUNT(new_names) && strncmp(name, "0x", 2) == 0; i++) {
        if (xkb_keysym_from_name(new_names[i].older, XKB_KEYSYM_NO_FLAGS) == keysym)
            return new_names[i].name;
    }
    return name;
}

bool is_modifier_keysym(xkb_keysym_t keysym)
{
    return (keysym >= XKB_KEY_Shift_L && keysym <= XKB_KEY_Hyper_R) || keysym == XKB_KEY_Num_Lock;
}

bool is_group_keysym(xkb_keysym_t keysym)
{
    return keysym == XKB_KEY_Mode_switch ||
           (keysym >= XKB_KEY_ISO_Group_Latch && keysym <= XKB_KEY_ISO_Last_Group_Lock);
}

/* Where it is in the set, or where it would go. */
static size_t place_of(const struct keysym_set *set, xkb_keysym_t keysym)
{
    size_t place = 0;
    while (place < set->count && set->keysyms[place] < keysym)
        place++;
    return place;
}

bool has_keysym(const struct keysym_set *set, xkb_keysym_t keysym)
{
    size_t place = place_of(set, keysym);
    return place < set->count && set->keysyms[place] == keysym;
}

void add_keysym(struct keysym_set *set, xkb_keysym_t keysym)
{
    size_t place = place_of(set, keysym);
    if (has_keysym(set, keysym))
        return;
    if (set->count == KEYSYMS_MAX)
        fail("more than %d different keysyms", KEYSYMS_MAX);
    memmove(&set->keysyms[place + 1], &set->keysyms[place], (set->count++ - place) * sizeof keysym);
    set->keysyms[place] = keysym;
}
