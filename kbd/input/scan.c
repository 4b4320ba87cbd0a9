/* The input stage for scan codes. A key's number is its code in set 1, and set 2 is first turned
 * into set 1, so one machine handles both. Set 3 has no prefixes but F0. */
#include "scan.h"

enum {
    SCAN_EXTENDED = 0xE0,
    SCAN_PAUSE = 0xE1,
    SCAN_RELEASE_PREFIX = 0xF0, /* sets 2 and 3 */
    SCAN_HANJA = 0xF1,
    SCAN_HANGUL = 0xF2,
    SCAN_OVERRUN_SET_1 = 0xFF,
    SCAN_OVERRUN_SET_2 = 0x00
};

void clack_scan_restart(struct clack *kbd, struct clack_source *source, unsigned set)
{
    clack_keys_release_source(kbd, source);
    source->scan_set = (uint8_t)set;
    source->prefix = 0;
    source->lacks_releases = false;
}

/* Takes a byte that is more than a code. False if it is a code after all. */
static bool take_marker(struct clack *kbd, struct clack_source *source, unsigned byte)
{
    unsigned doubt = source->prefix & CLACK_SCAN_DOUBTFUL;
    bool in_set_1 = clack_scan_set_of(source) == 1;
    /* In set 1 the byte after E0 is a code: Fn keys such as E0 60 are released as E0 E0. But FF is
     * an overrun unless its key is down. */
    if (in_set_1 && (source->prefix & CLACK_SCAN_AFTER_E0) && byte != SCAN_OVERRUN_SET_2 &&
        (byte != SCAN_OVERRUN_SET_1 || clack_source_holds(kbd, source, byte)))
        return false;
    if (byte == SCAN_EXTENDED) {
        source->prefix = (uint8_t)(CLACK_SCAN_AFTER_E0 | doubt);
    } else if (byte == SCAN_PAUSE) {
        source->prefix = (uint8_t)(CLACK_SCAN_AFTER_E1 | doubt);
    } else if (byte == SCAN_RELEASE_PREFIX && !in_set_1) {
        source->prefix |= CLACK_SCAN_AFTER_F0;
    } else if (byte == SCAN_OVERRUN_SET_1 || byte == SCAN_OVERRUN_SET_2) {
        /* Any release may be among the bytes that were lost. */
        CLACK_COUNT_ERROR(kbd->host, overruns);
        source->prefix = 0;
        clack_keys_release_source(kbd, source);
    } else if (byte == SCAN_HANJA || byte == SCAN_HANGUL) {
        /* Korean keyboards send one byte for these keys, and no release. Emulators send a make code
         * first, and then the same byte is the release. */
        unsigned key = byte % CLACK_SCAN_RELEASE;
        source->prefix = 0;
        if (!doubt && !clack_source_holds(kbd, source, key))
            clack_keys_down(kbd, source, key);
        clack_keys_up(kbd, source, key);
    } else {
        return false;
    }
    return true;
}

/* Uses up the source's prefix. Returns the key that the code then stands for, if any. */
static unsigned apply_prefix(struct clack_source *source, unsigned code, bool down)
{
    unsigned prefix = source->prefix;
    unsigned key = code;
    source->prefix = 0;
    if (clack_scan_set_of(source) == 3) {
        /* Its codes are whole keys. */
    } else if (prefix & CLACK_SCAN_AFTER_E0) {
        /* Keyboards wrap the grey keys in fake Shifts, for the sake of old software. */
        bool is_key = code != 0 && code != CLACK_KEY_LEFT_SHIFT && code != CLACK_KEY_RIGHT_SHIFT;
        key = is_key ? code | CLACK_KEY_IS_EXTENDED : CLACK_KEY_NONE;
    } else if ((prefix & CLACK_SCAN_AFTER_E1) && code == CLACK_KEY_LEFT_CTRL) {
        source->prefix = (uint8_t)(CLACK_SCAN_AFTER_E1_1D | (prefix & CLACK_SCAN_DOUBTFUL));
        return CLACK_KEY_NONE;
    } else if ((prefix & CLACK_SCAN_AFTER_E1_1D) && code == CLACK_KEY_NUM_LOCK) {
        key = CLACK_KEY_PAUSE;
    }
    if (!(prefix & CLACK_SCAN_DOUBTFUL))
        return key;
    /* A doubtful Ctrl may be the middle of Pause, whose end would pass for Num Lock. */
    if (down && key == CLACK_KEY_LEFT_CTRL)
        source->prefix = CLACK_SCAN_DOUBTFUL;
    return CLACK_KEY_NONE;
}

/* Until it is told otherwise, a keyboard in set 3 sends releases for only five keys. If it would
 * not be told, every other key is released at once, until one turns out to send its own. */
static bool needs_release_made_up(struct clack_source *source, unsigned key, bool down)
{
    if (clack_scan_set_of(source) != 3 || !source->lacks_releases || key == CLACK_KEY_LEFT_SHIFT ||
        key == CLACK_KEY_RIGHT_SHIFT || key == CLACK_KEY_LEFT_CTRL || key == CLACK_KEY_LEFT_ALT ||
        key == CLACK_KEY_CAPS_LOCK)
        return false;
    source->lacks_releases = down;
    return down;
}

void clack_scan_byte(struct clack *kbd, struct clack_source *source, uint8_t received)
{
    const struct clack_host *host = kbd->host;
    int filtered = host->filter ? host->filter(host->context, received) : received;
    uint8_t byte = (uint8_t)filtered;
    bool may_be_marker = byte >= SCAN_EXTENDED || byte == SCAN_OVERRUN_SET_2;
    if (filtered < 0 || (may_be_marker && take_marker(kbd, source, byte)))
        return;

    unsigned key = byte % CLACK_SCAN_RELEASE;
    bool down = byte < CLACK_SCAN_RELEASE;
    if (clack_scan_set_of(source) != 1) {
        key = clack_translate_code(source->scan_set, byte);
        down = !(source->prefix & CLACK_SCAN_AFTER_F0);
    }
    if (source->prefix != 0)
        key = apply_prefix(source, key, down);
    if (key == CLACK_KEY_NONE)
        return;

    bool comes_up = needs_release_made_up(source, key, down) || !down;
    if (down)
        clack_keys_down(kbd, source, key);
    if (comes_up)
        clack_keys_up(kbd, source, key);
}
