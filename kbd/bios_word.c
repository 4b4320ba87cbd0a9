/* Works out BIOS words. This runs when a key is read, so the interrupt does not pay for it. */
#include "bios_word.h"
#include "layout.h"

enum {
    LAST_84_KEY_SCAN = 0x84,
    SCAN_OF_GREY_KEYPAD = 0xE0, /* keypad Enter and keypad / */
};

enum bios_shift {
    BIOS_PLAIN,
    BIOS_SHIFT,
    BIOS_CTRL,
    BIOS_ALT
};

static int32_t word_of(unsigned scan, unsigned low)
{
    return (int32_t)(scan << 8 | low);
}

/* The keypad's block of thirteen, and the grey keys that share its codes. */
static int32_t keypad_word(uint8_t key, enum bios_shift shift)
{
    static const uint8_t with_ctrl[] = {0x77, 0x8D, 0x84, 0x8E, 0x73, 0x8F, 0x74,
                                        0x90, 0x75, 0x91, 0x76, 0x92, 0x93};
    unsigned scan = key & ~CLACK_KEY_IS_EXTENDED;
    unsigned low = key & CLACK_KEY_IS_EXTENDED ? CLACK_BIOS_GREY : 0;
    if (shift == BIOS_CTRL)
        return word_of(with_ctrl[scan - CLACK_KEY_PAD_7], low);
    if (shift != BIOS_ALT)
        return word_of(scan, key == CLACK_KEY_PAD_5 ? CLACK_BIOS_NEW : low);
    if (key & CLACK_KEY_IS_EXTENDED)
        return word_of(scan + 0x50, 0);
    return key == CLACK_KEY_PAD_MINUS || key == CLACK_KEY_PAD_PLUS ? word_of(scan, CLACK_BIOS_NEW)
                                                                   : CLACK_NONE;
}

static int32_t alt_word(uint8_t key)
{
    if (key >= CLACK_KEY_1 && key <= CLACK_KEY_EQUALS)
        return word_of(key - CLACK_KEY_1 + 0x78, 0);
    if (key > CLACK_KEY_PAD_MULTIPLY)
        return CLACK_NONE;
    bool letter = clack_is_small_letter(clack_layout_symbol(&clack_default_layout, key, 0));
    return word_of(key, letter ? 0 : CLACK_BIOS_NEW);
}

static CLACK_RARE int32_t characterless_word(uint8_t key, unsigned modifiers)
{
    /* The key, then its scan code with Shift, Ctrl and Alt; 0 for none. */
    static const uint8_t odd_keys[][4] = {
        {CLACK_KEY_TAB, 0x0F, 0x94, 0xA5},     {CLACK_KEY_PAD_MULTIPLY, 0, 0x96, 0},
        {CLACK_KEY_PAD_DIVIDE, 0, 0x95, 0xA4}, {CLACK_KEY_PAD_ENTER, 0, 0, 0xA6},
        {CLACK_KEY_PRINT_SCREEN, 0, 0x72, 0},
    };
    static const uint8_t scan_of_f1[] = {0x3B, 0x54, 0x5E, 0x68};
    enum bios_shift shift = clack_alt_is_down(modifiers)  ? BIOS_ALT
                            : modifiers & CLACK_MOD_CTRL  ? BIOS_CTRL
                            : modifiers & CLACK_MOD_SHIFT ? BIOS_SHIFT
                                                          : BIOS_PLAIN;
    if (key == CLACK_KEY_BREAK)
        return 0;
    if (key >= CLACK_KEY_F1 && key <= CLACK_KEY_F10)
        return word_of(scan_of_f1[shift] + key - CLACK_KEY_F1, 0);
    if (key == CLACK_KEY_F11 || key == CLACK_KEY_F12)
        return word_of(0x85 + 2 * shift + key - CLACK_KEY_F11, 0);
    if (clack_is_keypad_block(key & ~CLACK_KEY_IS_EXTENDED))
        return keypad_word(key, shift);
    for (unsigned i = 0; shift != BIOS_PLAIN && i < CLACK_COUNT(odd_keys); i++) {
        if (odd_keys[i][0] == key && odd_keys[i][shift] != 0)
            return word_of(odd_keys[i][shift], 0);
    }
    return shift == BIOS_ALT ? alt_word(key) : CLACK_NONE;
}

static int32_t stored_word(const struct clack *kbd, const struct clack_event *event)
{
    if (event->flags & CLACK_EVENT_WORD)
        return event->modifiers;
    if (event->character == CLACK_NONE) {
        bool types = !(event->flags & (CLACK_EVENT_SILENT | CLACK_EVENT_RAW));
        return types ? characterless_word(event->key, event->modifiers) : CLACK_NONE;
    }
    unsigned byte = clack_byte_of(kbd, event->character);
    /* With a scan code, the characters E0 and F0 would pass for marks. */
    if (byte == CLACK_BIOS_GREY || byte == CLACK_BIOS_NEW ||
        ((event->flags & CLACK_EVENT_COMPOSED) && event->key != CLACK_KEY_BACKSPACE))
        return word_of(0, byte);
    if (event->key == CLACK_KEY_102ND && byte == CLACK_CTRL('\\'))
        return CLACK_NONE;
    return word_of(event->key & CLACK_KEY_IS_EXTENDED ? SCAN_OF_GREY_KEYPAD : event->key, byte);
}

/* IBM's filter for programs that know only the 84-key keyboard. */
static int32_t for_84_keys(unsigned scan, unsigned low)
{
    if (scan == SCAN_OF_GREY_KEYPAD)
        return word_of(low == '\r' || low == '\n' ? CLACK_KEY_ENTER : CLACK_KEY_SLASH, low);
    if (scan > LAST_84_KEY_SCAN || low == CLACK_BIOS_NEW)
        return CLACK_NONE;
    return word_of(scan, low == CLACK_BIOS_GREY ? 0 : low);
}

int32_t clack_bios_word(const struct clack *kbd, const struct clack_event *event, bool enhanced)
{
    int32_t word = stored_word(kbd, event);
    if (word <= 0xFF)
        return word;
    unsigned scan = (unsigned)word >> 8;
    unsigned low = word & 0xFF;
    if (!enhanced)
        return for_84_keys(scan, low);
    return low == CLACK_BIOS_NEW && scan != SCAN_OF_GREY_KEYPAD ? word_of(scan, 0) : word;
}
