/* Turns the bytes of scan set 1 into keys. The library's own decoder does not fit here: a BIOS
 * keeps the prefix in its data area, and programs take bytes from the middle of a code. */
#include "data_area.h"
#include "firmware.h"

enum {
    SCAN_RELEASE = 0x80,
    SCAN_EXTENDED = 0xE0,
    SCAN_PAUSE = 0xE1,
    SCAN_ACK = 0xFA,
    SCAN_RESEND = 0xFE,

    KEY_EXTENDED = 0x80,
    PREFIXES = MODE_AFTER_E0 | MODE_AFTER_E1,
    PREFIX_TICKS_MAX = 1 /* The rest of a code follows within a few milliseconds. */
};

static uint32_t prefix_came_at;

/* These keep their prefix however old it seems, since a program may have sped up the clock. */
static bool is_grey_key(unsigned key)
{
    return key == CLACK_KEY_PAD_ENTER || key == CLACK_KEY_RIGHT_CTRL ||
           key == CLACK_KEY_PAD_DIVIDE || key == CLACK_KEY_PRINT_SCREEN ||
           key == CLACK_KEY_RIGHT_ALT || (key >= CLACK_KEY_BREAK && key <= CLACK_KEY_DELETE);
}

static unsigned key_after_e0(unsigned code)
{
    unsigned key = code | KEY_EXTENDED;
    /* Keyboards wrap the grey keys in fake Shifts, for the sake of old software. */
    if (code == CLACK_KEY_LEFT_SHIFT || code == CLACK_KEY_RIGHT_SHIFT)
        return CLACK_KEY_NONE;
    /* Media keys have E0 and the code of an ordinary key. After an old E0 it is that key: a hook
     * has swallowed the rest of another, such as a Windows key. */
    bool is_ordinary = code <= CLACK_KEY_F12 && TICKS - prefix_came_at > PREFIX_TICKS_MAX;
    if (code == CLACK_KEY_NUM_LOCK || (is_ordinary && !is_grey_key(key)))
        return code;
    return key;
}

/* Uses up the prefix. Returns the key that the code then stands for, if any. */
static unsigned take_code(unsigned code)
{
    unsigned prefix = MODE_FLAGS & PREFIXES;
    if ((prefix & MODE_AFTER_E1) && code == CLACK_KEY_LEFT_CTRL)
        return CLACK_KEY_NONE; /* Pause is E1 1D 45. */
    MODE_FLAGS &= ~PREFIXES;
    if ((prefix & MODE_AFTER_E1) && code == CLACK_KEY_NUM_LOCK)
        return CLACK_KEY_PAUSE;
    return prefix & MODE_AFTER_E0 ? key_after_e0(code) : code;
}

void firmware_scan_byte(uint8_t byte, bool was_dropped)
{
    if (was_dropped) {
        MODE_FLAGS &= ~PREFIXES;
        if (byte & SCAN_RELEASE)
            forget_last_press();
        else
            interrupt_taps(); /* A program's hotkey, such as Alt+X, is no tap on Alt. */
    } else if (byte == SCAN_ACK || byte == SCAN_RESEND) {
        /* Whoever has sent the keyboard a command waits for these bits. */
        LED_FLAGS |= byte == SCAN_ACK ? LED_ACK_SEEN : LED_RESEND_SEEN;
    } else if (byte == SCAN_EXTENDED || byte == SCAN_PAUSE) {
        MODE_FLAGS = (uint8_t)((MODE_FLAGS & ~PREFIXES) |
                               (byte == SCAN_EXTENDED ? MODE_AFTER_E0 : MODE_AFTER_E1));
        prefix_came_at = TICKS;
    } else {
        uint8_t key = (uint8_t)take_code(byte % SCAN_RELEASE);
        if (key == CLACK_KEY_NONE)
            return;
        flags_import();
        if (byte & SCAN_RELEASE)
            release_key(key);
        else
            press_key(key);
        flags_export();
        store_words();
    }
}
