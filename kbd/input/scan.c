/* Decodes prefixes. Set 2 is first turned into set 1, so one machine handles both. */
#include "scan.h"

enum {
    SCAN_EXTENDED = 0xE0,
    SCAN_PAUSE = 0xE1,
    SCAN_HANJA = 0xF1,
    SCAN_HANGUL = 0xF2,
    SCAN_OVERRUN_SET_1 = 0xFF,
    SCAN_OVERRUN_SET_2 = 0x00
};

void clack_scan_restart(struct clack *kbd, struct clack_source *source, unsigned set)
{
    clack_keys_release_source(kbd, source);
    source->decoder = (uint8_t)((set - 1) * CLACK_SCAN_SET_2);
}

static void expect(struct clack_source *source, unsigned state)
{
    unsigned prefixes = CLACK_SCAN_IN_CODE & ~CLACK_SCAN_DOUBTFUL;
    source->decoder = (uint8_t)((source->decoder & ~prefixes) | state);
}

/* Keyboards wrap the grey keys in presses and releases of these, for the sake of old software. */
static bool is_fake_shift(unsigned key)
{
    return key == (CLACK_KEY_IS_EXTENDED | CLACK_KEY_LEFT_SHIFT) ||
           key == (CLACK_KEY_IS_EXTENDED | CLACK_KEY_RIGHT_SHIFT);
}

static void finish_code(struct clack *kbd, struct clack_source *source, unsigned key, bool down)
{
    unsigned state = source->decoder;
    source->decoder = (uint8_t)(state & ~CLACK_SCAN_IN_CODE);
    if (state & CLACK_SCAN_DOUBTFUL) {
        /* A doubtful Ctrl may be the middle of Pause, whose end would pass for Num Lock. */
        if (down && key == CLACK_KEY_LEFT_CTRL)
            source->decoder |= CLACK_SCAN_DOUBTFUL;
    } else if (key % CLACK_KEY_IS_EXTENDED != 0 && !is_fake_shift(key)) {
        clack_keys_change(kbd, source, key, down);
    }
}

static void decode_set1_code(struct clack *kbd, struct clack_source *source, unsigned code,
                             bool down)
{
    unsigned state = source->decoder;
    if (state & CLACK_SCAN_AFTER_E0) {
        code |= CLACK_KEY_IS_EXTENDED;
    } else if ((state & CLACK_SCAN_AFTER_E1) && code == CLACK_KEY_LEFT_CTRL) {
        expect(source, CLACK_SCAN_AFTER_E1_1D);
        return;
    } else if ((state & CLACK_SCAN_AFTER_E1_1D) && code == CLACK_KEY_NUM_LOCK) {
        code = CLACK_KEY_PAUSE;
    }
    finish_code(kbd, source, code, down);
}

/* Until it is told otherwise, a keyboard in set 3 sends releases for only five keys. If it would
 * not be told, every other key is released at once, until one turns out to send its own. */
static void guess_set3_release(struct clack *kbd, struct clack_source *source, unsigned key,
                               bool down)
{
    bool always_released = key == CLACK_KEY_LEFT_SHIFT || key == CLACK_KEY_RIGHT_SHIFT ||
                           key == CLACK_KEY_LEFT_CTRL || key == CLACK_KEY_LEFT_ALT ||
                           key == CLACK_KEY_CAPS_LOCK;
    finish_code(kbd, source, key, down);
    if (always_released || key == CLACK_KEY_NONE)
        return;
    if (down)
        clack_keys_change(kbd, source, key, false);
    else
        source->decoder &= (uint8_t)~CLACK_SCAN_NO_RELEASES;
}

/* A byte that can be more than a code. False if it is a code after all. */
static bool decode_marker(struct clack *kbd, struct clack_source *source, unsigned byte)
{
    unsigned state = source->decoder;
    /* In set 1 the byte after E0 is a code: Fn keys such as E0 60 are released as E0 E0. But FF is
     * an overrun unless its key is down. */
    if ((state & (CLACK_SCAN_RAW_SETS | CLACK_SCAN_AFTER_E0)) == CLACK_SCAN_AFTER_E0 &&
        byte != SCAN_OVERRUN_SET_2 &&
        (byte != SCAN_OVERRUN_SET_1 || clack_source_holds(kbd, source, byte)))
        return false;
    if (byte == SCAN_EXTENDED) {
        expect(source, CLACK_SCAN_AFTER_E0);
    } else if (byte == SCAN_PAUSE) {
        expect(source, CLACK_SCAN_AFTER_E1);
    } else if (byte == SCAN_OVERRUN_SET_1 || byte == SCAN_OVERRUN_SET_2) {
        /* Any release may be among the bytes that were lost. */
        CLACK_COUNT_ERROR(kbd->host, overruns);
        clack_keys_release_source(kbd, source);
        source->decoder &= (uint8_t)~CLACK_SCAN_IN_CODE;
    } else if (byte == SCAN_HANJA || byte == SCAN_HANGUL) {
        /* Korean keyboards send one byte for these keys, and no release. Emulators send a make code
         * first, and then the same byte is the release. */
        unsigned key = byte % CLACK_SCAN_RELEASE;
        if (!clack_source_holds(kbd, source, key) && !(state & CLACK_SCAN_DOUBTFUL))
            clack_keys_change(kbd, source, key, true);
        clack_keys_change(kbd, source, key, false);
        source->decoder &= (uint8_t)~CLACK_SCAN_IN_CODE;
    } else {
        return false;
    }
    return true;
}

void clack_scan_other(struct clack *kbd, struct clack_source *source, unsigned byte, unsigned code)
{
    bool down = code < CLACK_SCAN_RELEASE;
    if ((byte >= SCAN_EXTENDED || byte == SCAN_OVERRUN_SET_2) && decode_marker(kbd, source, byte))
        return;
    if (!(source->decoder & CLACK_SCAN_RAW_SETS & CLACK_SCAN_SET_3))
        decode_set1_code(kbd, source, code % CLACK_SCAN_RELEASE, down);
    else if (source->decoder & CLACK_SCAN_NO_RELEASES)
        guess_set3_release(kbd, source, clack_set3_to_key((uint8_t)byte), down);
    else
        finish_code(kbd, source, clack_set3_to_key((uint8_t)byte), down);
}

static void decode_unfiltered(struct clack *kbd, struct clack_source *source, unsigned byte)
{
    clack_scan_decode(kbd, source, byte);
}

static void decode_filtered(struct clack *kbd, struct clack_source *source, unsigned byte)
{
    int filtered = kbd->host->filter(kbd->host->context, (uint8_t)byte);
    if (filtered >= 0)
        decode_unfiltered(kbd, source, (uint8_t)filtered);
}

void clack_scan_byte(struct clack *kbd, struct clack_source *source, unsigned byte)
{
    if (kbd->host->filter)
        decode_filtered(kbd, source, byte);
    else
        decode_unfiltered(kbd, source, byte);
}
