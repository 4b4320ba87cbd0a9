/* The scan code decoder. Set 2 is first turned into set 1, so one machine handles the prefixes. */
#include "scan.h"

enum {
    SCAN_EXTENDED = 0xE0,
    SCAN_PAUSE = 0xE1,
    SCAN_RELEASE_PREFIX = 0xF0, /* sets 2 and 3 */
    SCAN_HANJA = 0xF1,
    SCAN_HANGUL = 0xF2,
    SCAN_OVERRUN_SET_1 = 0xFF,
    SCAN_OVERRUN_SET_2 = 0x00,
};

void clack_scan_restart(struct clack *kbd, unsigned set)
{
    clack_state_release_all(kbd);
    kbd->scan_set = (uint8_t)set;
    kbd->scan_state = 0;
}

/* Keyboards wrap the grey keys in presses and releases of these, for the sake of old software. */
static bool is_fake_shift(uint8_t key)
{
    return key == (CLACK_KEY_IS_EXTENDED | CLACK_KEY_LEFT_SHIFT) ||
           key == (CLACK_KEY_IS_EXTENDED | CLACK_KEY_RIGHT_SHIFT);
}

static CLACK_HOT void finish_code(struct clack *kbd, uint8_t key, bool down)
{
    bool doubtful = kbd->scan_state & CLACK_SCAN_DOUBTFUL;
    /* A doubtful Ctrl may be the middle of Pause, whose end would pass for Num Lock. */
    kbd->scan_state = doubtful && down && key == CLACK_KEY_LEFT_CTRL ? CLACK_SCAN_DOUBTFUL : 0;
    if (!doubtful && !is_fake_shift(key))
        clack_state_key(kbd, key, down);
}

static void expect(struct clack *kbd, unsigned state)
{
    kbd->scan_state = (uint8_t)((kbd->scan_state & CLACK_SCAN_DOUBTFUL) | state);
}

static CLACK_HOT void decode_set1_code(struct clack *kbd, uint8_t code, bool down)
{
    if ((kbd->scan_state & CLACK_SCAN_AFTER_E1) && code == CLACK_KEY_LEFT_CTRL) {
        expect(kbd, CLACK_SCAN_AFTER_E1_1D);
        return;
    }
    if ((kbd->scan_state & CLACK_SCAN_AFTER_E1_1D) && code == CLACK_KEY_NUM_LOCK)
        code = CLACK_KEY_PAUSE;
    else if (kbd->scan_state & CLACK_SCAN_AFTER_E0)
        code |= CLACK_KEY_IS_EXTENDED;
    finish_code(kbd, code, down);
}

/* Korean keyboards send one byte for these keys, and no release. Emulators send a make code
 * first, and then the same byte is the release. */
static void decode_korean(struct clack *kbd, uint8_t key)
{
    if (!clack_state_is_held(kbd, key))
        finish_code(kbd, key, true);
    finish_code(kbd, key, false);
}

/* Until it is told otherwise, a keyboard in set 3 sends releases for only five keys. If it would
 * not be told, every other key is released at once, until one turns out to send its own. */
static void decode_set3_key(struct clack *kbd, uint8_t key, bool down)
{
    bool always_released = key == CLACK_KEY_LEFT_SHIFT || key == CLACK_KEY_RIGHT_SHIFT ||
                           key == CLACK_KEY_LEFT_CTRL || key == CLACK_KEY_LEFT_ALT ||
                           key == CLACK_KEY_CAPS_LOCK;
    finish_code(kbd, key, down);
    if (!kbd->set_3_may_not_release || always_released)
        return;
    if (down)
        clack_state_key(kbd, key, false);
    else
        kbd->set_3_may_not_release = false;
}

static void decode_raw(struct clack *kbd, uint8_t byte)
{
    bool down = !(kbd->scan_state & CLACK_SCAN_AFTER_F0);
    if (byte == SCAN_RELEASE_PREFIX) {
        kbd->scan_state |= CLACK_SCAN_AFTER_F0;
    } else if (kbd->scan_set == 3) {
        decode_set3_key(kbd, clack_set3_to_key(byte), down);
    } else {
        uint8_t code = clack_set2_to_set1(byte);
        if (code == 0)
            kbd->scan_state = 0;
        else
            decode_set1_code(kbd, code, down);
    }
}

CLACK_RARE void clack_scan_decode(struct clack *kbd, uint8_t byte)
{
    if (kbd->host->filter) {
        int filtered = kbd->host->filter(kbd->host->context, byte);
        if (filtered < 0)
            return;
        byte = (uint8_t)filtered;
    }
    if (byte == SCAN_EXTENDED) {
        expect(kbd, CLACK_SCAN_AFTER_E0);
    } else if (byte == SCAN_PAUSE) {
        expect(kbd, CLACK_SCAN_AFTER_E1);
    } else if (byte == SCAN_OVERRUN_SET_1 || byte == SCAN_OVERRUN_SET_2) {
        /* Any release may be among the bytes that were lost. */
        CLACK_COUNT_ERROR(kbd, overruns);
        clack_scan_restart(kbd, kbd->scan_set);
    } else if (byte == SCAN_HANJA || byte == SCAN_HANGUL) {
        decode_korean(kbd, byte & ~CLACK_SCAN_RELEASE);
    } else if (CLACK_HAS_RAW_SETS && kbd->scan_set != 1) {
        decode_raw(kbd, byte);
    } else {
        decode_set1_code(kbd, byte & ~CLACK_SCAN_RELEASE, !(byte & CLACK_SCAN_RELEASE));
    }
}
