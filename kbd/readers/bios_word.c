/* Works out BIOS words. This runs when a key is read, so the interrupt does not pay for it. */
#include "bios_word.h"
#include "../layout/layout.h"

enum {
    LAST_84_KEY_SCAN = 0x84,
    WORD_OF_NUL = 0x0300,       /* as Ctrl+2 gives it, since 0000 is Ctrl+Break */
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

static bool is_us_letter(unsigned key)
{
    return clack_is_small_letter(clack_layout_symbol(&clack_default_layout, key, 0));
}

/* As under MS-DOS's KEYB, Alt+letter follows the letter. So does a sign in a letter's place, or it
 * would pass for that letter. */
static unsigned us_key_for(unsigned key, unsigned legend)
{
    int32_t shortcut = (int32_t)clack_shortcut_of(legend);
    if (shortcut == 0 || !(clack_is_small_letter(shortcut) || is_us_letter(key)))
        return key;
    for (unsigned shift = 0; shift <= CLACK_MOD_LEFT_SHIFT; shift += CLACK_MOD_LEFT_SHIFT) {
        for (unsigned other = CLACK_KEY_1; other <= CLACK_KEY_SLASH; other++) {
            if (clack_layout_symbol(&clack_default_layout, other, shift) == shortcut)
                return other;
        }
    }
    return key;
}

static int32_t alt_word(unsigned key)
{
    if (key >= CLACK_KEY_1 && key <= CLACK_KEY_EQUALS)
        return word_of(key - CLACK_KEY_1 + 0x78, 0);
    if (key > CLACK_KEY_PAD_MULTIPLY)
        return CLACK_NONE;
    return word_of(key, is_us_letter(key) ? 0 : CLACK_BIOS_NEW);
}

static int32_t characterless_word(const struct clack_stroke *stroke)
{
    uint8_t key = stroke->key;
    unsigned modifiers = stroke->modifiers;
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
    return shift == BIOS_ALT ? alt_word(us_key_for(key, stroke->legend)) : CLACK_NONE;
}

static int32_t stored_word(const struct clack *kbd, const struct clack_stroke *stroke)
{
    if (stroke->flags & CLACK_EVENT_WORD)
        return stroke->modifiers;
    if (stroke->character == CLACK_NONE) {
        bool types = !(stroke->flags & (CLACK_EVENT_SILENT | CLACK_EVENT_RAW));
        return types ? characterless_word(stroke) : CLACK_NONE;
    }
    if (stroke->character == 0)
        return WORD_OF_NUL;
    unsigned byte = clack_byte_of(kbd, stroke->character);
    /* With a scan code, the characters E0 and F0 would pass for marks. */
    if (byte == CLACK_BIOS_GREY || byte == CLACK_BIOS_NEW ||
        ((stroke->flags & CLACK_EVENT_COMPOSED) && stroke->key != CLACK_KEY_BACKSPACE))
        return word_of(0, byte);
    if (stroke->key == CLACK_KEY_102ND && byte == CLACK_CTRL('\\'))
        return CLACK_NONE;
    return word_of(stroke->key & CLACK_KEY_IS_EXTENDED ? SCAN_OF_GREY_KEYPAD : stroke->key, byte);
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

int32_t clack_bios_word(const struct clack *kbd, const struct clack_stroke *stroke, bool enhanced)
{
    int32_t word = stored_word(kbd, stroke);
    if (word <= 0xFF)
        return word;
    unsigned scan = (unsigned)word >> 8;
    unsigned low = word & 0xFF;
    if (!enhanced)
        return for_84_keys(scan, low);
    return low == CLACK_BIOS_NEW && scan != SCAN_OF_GREY_KEYPAD ? word_of(scan, 0) : word;
}

int32_t clack_bios_next_word(struct clack *kbd, bool enhanced, bool remove)
{
    struct clack_queue *queue = &kbd->queue;
    int32_t word = CLACK_NONE;
    clack_queue_open(kbd);
    while (word == CLACK_NONE && !clack_queue_is_empty(queue)) {
        struct clack_stroke stroke;
        clack_slot_unpack(clack_queue_front(queue), &stroke);
        word = clack_bios_word(kbd, &stroke, enhanced);
        if (word == CLACK_NONE)
            clack_queue_drop_front(queue);
        else if (remove)
            clack_queue_take(queue);
    }
    clack_queue_close(kbd);
    return word;
}
