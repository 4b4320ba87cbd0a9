/* Keeps the data area's flags and the library's state the same, whichever of them changes. */
#include "data_area.h"
#include "firmware.h"

enum {
    SCAN_E0 = 0xE0,
    SCAN_E1 = 0xE1,
    FLAGS_HELD_KEYS = 0xF400 /* keys whose release changes no modifier */
};

static uint16_t exported_flags, exported_modifiers;

static void export_shift_flags(void)
{
    struct clack_registers registers = {.ax = 0x1200};
    clack_int16(&keyboard, &registers);
    unsigned modifiers = clack_modifiers(&keyboard);
    unsigned flags = registers.ax & FLAGS_AS_IN_INT16 & ~FLAG_INSERT;
    /* A program may have changed Insert, so the key only toggles what is there. */
    flags |= SHIFT_FLAGS & (FLAG_INSERT | FLAG_PAUSED);
    if ((modifiers ^ exported_modifiers) & CLACK_MOD_INSERT)
        flags ^= FLAG_INSERT;
    if (registers.ax & 0x8000)
        flags |= FLAG_SYSRQ_HELD;
    if (clack_key_is_down(&keyboard, CLACK_KEY_INSERT) ||
        clack_key_is_down(&keyboard, CLACK_KEY_PAD_0))
        flags |= FLAG_INSERT_HELD;
    SHIFT_FLAGS = exported_flags = (uint16_t)flags;
    exported_modifiers = (uint16_t)modifiers;
    MODE_FLAGS = (uint8_t)((MODE_FLAGS & ~MODE_RIGHT_KEYS) | (registers.ax >> 8 & MODE_RIGHT_KEYS));
    LED_FLAGS = (uint8_t)((LED_FLAGS & ~0x07) | (flags & FLAGS_LOCKS) >> 4);
}

static void import_changes(unsigned flags)
{
    static const uint8_t key_of_bit[] = {CLACK_KEY_RIGHT_SHIFT, CLACK_KEY_LEFT_SHIFT,
                                         CLACK_KEY_LEFT_CTRL, CLACK_KEY_LEFT_ALT};
    unsigned before = exported_flags;
    /* Programs clear these when they have missed a release, or to end a pause. */
    if (before & ~flags & (FLAGS_MODIFIERS | FLAG_PAUSED)) {
        clack_release_all(&keyboard);
        before = flags & ~FLAGS_MODIFIERS;
    }
    for (unsigned bit = 0; bit < sizeof key_of_bit; bit++) {
        if ((flags & ~before) >> bit & 1)
            clack_feed_key(&keyboard, key_of_bit[bit], true);
    }
    clack_set_locks(&keyboard, (flags & FLAG_SCROLL_LOCK ? CLACK_MOD_SCROLL_LOCK : 0) |
                                   (flags & FLAG_NUM_LOCK ? CLACK_MOD_NUM_LOCK : 0) |
                                   (flags & FLAG_CAPS_LOCK ? CLACK_MOD_CAPS_LOCK : 0));
    export_shift_flags();
}

void flags_start(void)
{
    MODE_FLAGS |= MODE_ENHANCED;
    /* Only the locks are taken over: the driver's start may swallow a release. */
    import_changes(SHIFT_FLAGS & FLAGS_LOCKS);
}

void flags_import(void)
{
    unsigned flags = SHIFT_FLAGS;
    if (flags != exported_flags)
        import_changes(flags);
}

static void export_alt_number(unsigned byte)
{
    static const char digits[] = "789-456+1230";
    unsigned place = byte - CLACK_KEY_PAD_7;
    if (clack_compose_current(&compose) != CLACK_STATE_ALT_NNN)
        ALT_NUMBER = 0;
    else if (place < sizeof digits - 1 && digits[place] >= '0')
        ALT_NUMBER = (uint8_t)(ALT_NUMBER * 10 + digits[place] - '0');
}

bool flags_export(uint8_t byte)
{
    unsigned prefix = byte == SCAN_E0 ? MODE_AFTER_E0 : byte == SCAN_E1 ? MODE_AFTER_E1 : 0;
    MODE_FLAGS = (uint8_t)((MODE_FLAGS & ~(MODE_AFTER_E0 | MODE_AFTER_E1)) | prefix);
    /* Fast path: a key of the main block that has changed no modifier. */
    if (byte % SCAN_RELEASE < CLACK_KEY_CAPS_LOCK &&
        clack_modifiers(&keyboard) == exported_modifiers &&
        !(exported_flags & (FLAGS_HELD_KEYS | FLAG_ALT)))
        return true;
    export_shift_flags();
    export_alt_number(byte);
    return false;
}

void flags_set_paused(bool paused)
{
    SHIFT_FLAGS = (uint16_t)((SHIFT_FLAGS & ~FLAG_PAUSED) | (paused ? FLAG_PAUSED : 0));
    exported_flags = (uint16_t)((exported_flags & ~FLAG_PAUSED) | (paused ? FLAG_PAUSED : 0));
}
