/* Keeps the data area's flags and the library's state the same, whichever of them changes. */
#include "data_area.h"
#include "firmware.h"

static unsigned known_flags; /* as the library last had them */
static bool insert_was_on;   /* in the library */
static bool releases_may_be_lost;

static unsigned area_flags(void)
{
    return SHIFT_FLAGS | (MODE_FLAGS & MODE_RIGHT_KEYS) << MODE_FLAGS_AT;
}

static unsigned assumed_side(unsigned flags, unsigned either, unsigned left, unsigned right)
{
    if ((flags & (either | left | right)) != either)
        return 0;
    return known_flags & (left | right) ? known_flags & (left | right) : left;
}

/* A program may leave Ctrl or Alt set with no side. The library then keeps the side that it has, or
 * holds the left key. */
static unsigned assumed_sides(unsigned flags)
{
    return assumed_side(flags, FLAG_CTRL, FLAG_LEFT_CTRL, FLAG_RIGHT_CTRL) |
           assumed_side(flags, FLAG_ALT, FLAG_LEFT_ALT, FLAG_RIGHT_ALT);
}

bool flags_show_modifier(uint8_t key)
{
    return is_shown_as_modifier(known_flags, key);
}

void flags_note_lost_releases(void)
{
    releases_may_be_lost = true;
}

void flags_import(void)
{
    unsigned flags = area_flags();
    flags |= assumed_sides(flags);
    if (flags == known_flags && !releases_may_be_lost)
        return;
    /* Programs clear these when they have missed a release. They cannot do that for a key with no
     * flag, such as the Windows key, so all of those come up too. */
    unsigned cleared = known_flags & ~flags;
    if ((cleared & FLAGS_OF_HELD_KEYS) || releases_may_be_lost)
        release_keys_not_shown(flags);
    releases_may_be_lost = false;
    if (cleared & FLAG_PAUSED)
        end_pause();
    press_new_modifiers(known_flags, flags);
    clack_set_locks(&keyboard, (flags & FLAG_SCROLL_LOCK ? CLACK_MOD_SCROLL_LOCK : 0) |
                                   (flags & FLAG_NUM_LOCK ? CLACK_MOD_NUM_LOCK : 0) |
                                   (flags & FLAG_CAPS_LOCK ? CLACK_MOD_CAPS_LOCK : 0));
    known_flags = flags;
}

static unsigned library_flags(void)
{
    struct clack_registers registers = {.ax = 0x1200};
    clack_int16(&keyboard, &registers);
    unsigned right_keys = registers.ax >> 8 & MODE_RIGHT_KEYS;
    unsigned flags = (registers.ax & FLAGS_AS_IN_INT16) | right_keys << MODE_FLAGS_AT;
    if (registers.ax & INT16_SYSRQ_HELD)
        flags |= FLAG_SYSRQ_HELD;
    if (clack_key_is_down(&keyboard, CLACK_KEY_INSERT) ||
        clack_key_is_down(&keyboard, CLACK_KEY_PAD_0))
        flags |= FLAG_INSERT_HELD;
    return flags;
}

void flags_export(void)
{
    unsigned before = area_flags();
    unsigned flags = library_flags();
    bool insert_is_on = flags & FLAG_INSERT;
    flags = (flags & ~FLAG_INSERT) | (before & (FLAG_INSERT | FLAG_PAUSED));
    /* A program may have changed Insert, so the key only toggles what is there. */
    if (insert_is_on != insert_was_on)
        flags ^= FLAG_INSERT;
    insert_was_on = insert_is_on;

    unsigned shown = flags & ~assumed_sides(before);
    SHIFT_FLAGS = (uint16_t)shown;
    MODE_FLAGS = (uint8_t)((MODE_FLAGS & ~MODE_RIGHT_KEYS) | shown >> MODE_FLAGS_AT);
    known_flags = flags;
}

void flags_set_paused(bool paused)
{
    SHIFT_FLAGS = (uint16_t)((SHIFT_FLAGS & ~FLAG_PAUSED) | (paused ? FLAG_PAUSED : 0));
}
