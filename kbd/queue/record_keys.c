/* Win32's virtual keys, characters and control state. */
#include "record_keys.h"

#if CLACK_HAS_RECORDS

enum {
    VK_NUMPAD_0 = 0x60,
    VK_DECIMAL = 0x6E,
    VK_F13 = 0x7C,
    VK_OEM_8 = 0xDF,
    VK_UNKNOWN = 0xFF,
    SHARED_STATE_BITS = 0xFF /* the CLACK_MOD_ bits that have Win32's values */
};

/* clang-format off */
/* On a US keyboard, by key number; the keypad as with Num Lock off. */
static const uint8_t virtual_keys[CLACK_KEY_PAD_EQUALS + 1] = {
    0x00, 0x1B, '1', '2', '3', '4', '5', '6', '7', '8', '9', '0', 0xBD, 0xBB, 0x08,
    0x09, 'Q', 'W', 'E', 'R', 'T', 'Y', 'U', 'I', 'O', 'P', 0xDB, 0xDD, 0x0D,
    0x11, 'A', 'S', 'D', 'F', 'G', 'H', 'J', 'K', 'L', 0xBA, 0xDE, 0xC0,
    0x10, 0xDC, 'Z', 'X', 'C', 'V', 'B', 'N', 'M', 0xBC, 0xBE, 0xBF, 0x10,
    0x6A, 0x12, ' ', 0x14, 0x70, 0x71, 0x72, 0x73, 0x74, 0x75, 0x76, 0x77, 0x78, 0x79, 0x90, 0x91,
    0x24, 0x26, 0x21, 0x6D, 0x25, 0x0C, 0x27, 0x6B, 0x23, 0x28, 0x22, 0x2D, 0x2E,
    0x2C, VK_UNKNOWN, 0xE2, 0x7A, 0x7B, 0x0C,
};

static const struct {
    uint8_t key, virtual_key;
} other_virtual_keys[] = {
    {CLACK_KEY_PAD_ENTER, 0x0D},    {CLACK_KEY_RIGHT_CTRL, 0x11},  {CLACK_KEY_RIGHT_ALT, 0x12},
    {CLACK_KEY_PAD_DIVIDE, 0x6F},   {CLACK_KEY_PAUSE, 0x13},       {CLACK_KEY_BREAK, 0x03},
    {CLACK_KEY_PRINT_SCREEN, 0x2C}, {CLACK_KEY_LEFT_GUI, 0x5B},    {CLACK_KEY_RIGHT_GUI, 0x5C},
    {CLACK_KEY_MENU, 0x5D},         {CLACK_KEY_SLEEP, 0x5F},       {CLACK_KEY_MUTE, 0xAD},
    {CLACK_KEY_VOLUME_DOWN, 0xAE},  {CLACK_KEY_VOLUME_UP, 0xAF},   {CLACK_KEY_NEXT_TRACK, 0xB0},
    {CLACK_KEY_STOP, 0xB2},         {CLACK_KEY_PLAY, 0xB3},        {CLACK_KEY_CALCULATOR, 0xB7},
    {CLACK_KEY_KANA, 0x15},         {CLACK_KEY_HANGUL, 0x15},      {CLACK_KEY_HANJA, 0x19},
    {CLACK_KEY_HENKAN, 0x1C},       {CLACK_KEY_MUHENKAN, 0x1D},    {CLACK_KEY_RO, 0xC1},
    {CLACK_KEY_PAD_COMMA, 0xC2},    {CLACK_KEY_YEN, 0xDC},         {CLACK_KEY_PREVIOUS_TRACK, 0xB1},
    {CLACK_KEY_F24, 0x87},
};
/* clang-format on */

/* Letters and the common signs take their virtual key with them when a layout moves them. */
static unsigned virtual_key_of_character(unsigned key, int32_t symbol)
{
    unsigned in_place = virtual_keys[key];
    if (clack_is_small_letter(symbol))
        return (unsigned)symbol - 'a' + 'A';
    if (in_place >= '0' && in_place <= '9')
        return in_place;
    switch (symbol) {
    case ',':
        return virtual_keys[CLACK_KEY_COMMA];
    case '.':
        return virtual_keys[CLACK_KEY_PERIOD];
    case '-':
        return virtual_keys[CLACK_KEY_MINUS];
    case '+':
        return virtual_keys[CLACK_KEY_EQUALS];
    default:
        return in_place >= 'A' && in_place <= 'Z' ? VK_OEM_8 : in_place;
    }
}

static unsigned virtual_key_of(const struct clack_stroke *stroke)
{
    unsigned key = stroke->key;
    unsigned shortcut = clack_shortcut_of(stroke->legend);
    if (shortcut != 0 && key < sizeof virtual_keys)
        return virtual_key_of_character(key, (int32_t)shortcut);
    if (key >= CLACK_KEY_F13 && key <= CLACK_KEY_F23)
        return VK_F13 + key - CLACK_KEY_F13;
    if (clack_is_keypad_block(key) && clack_keypad_is_numeric(clack_stroke_modifiers(stroke))) {
        char legend = clack_keypad_legend(key);
        if (legend >= '0')
            return VK_NUMPAD_0 + (unsigned)(legend - '0');
        if (legend == '.')
            return VK_DECIMAL;
    }
    if (key < sizeof virtual_keys || clack_is_keypad_block(key & ~CLACK_KEY_IS_EXTENDED))
        return virtual_keys[key & ~CLACK_KEY_IS_EXTENDED];
    for (unsigned i = 0; i < CLACK_COUNT(other_virtual_keys); i++) {
        if (other_virtual_keys[i].key == key)
            return other_virtual_keys[i].virtual_key;
    }
    return VK_UNKNOWN;
}

/* Unlike the BIOS, Win32 gives a character with a release, with Alt and with Shift+Tab. */
static int32_t record_character(const struct clack_stroke *stroke)
{
    if (stroke->character != CLACK_NONE)
        return stroke->character;
    bool up = stroke->flags & CLACK_EVENT_UP;
    unsigned modifiers = clack_stroke_modifiers(stroke);
    if (!up && (stroke->flags & CLACK_EVENT_SILENT))
        return CLACK_NONE;
    bool ctrl_alt = (modifiers & CLACK_MOD_CTRL) && clack_alt_is_down(modifiers);
    if (modifiers & CLACK_MOD_CTRL)
        return up && (!ctrl_alt || stroke->symbol >= ' ') ? stroke->symbol : CLACK_NONE;
    if (stroke->key == CLACK_KEY_TAB)
        return '\t';
    return clack_is_keypad_block(stroke->key) && clack_alt_is_down(modifiers) ? CLACK_NONE
                                                                              : stroke->symbol;
}

uint32_t clack_control_state(unsigned modifiers)
{
    uint32_t state = modifiers & SHARED_STATE_BITS;
    if (modifiers & CLACK_MOD_SHIFT)
        state |= CLACK_SHIFT_PRESSED;
    /* Windows reports the AltGr key as left Ctrl with right Alt. A level key has no such Alt, and
     * Ctrl alone would make its characters read as shortcuts. */
    if ((modifiers & CLACK_MOD_ALTGR) && (modifiers & CLACK_MOD_RIGHT_ALT))
        state |= CLACK_LEFT_CTRL_PRESSED;
    return state;
}

void clack_stroke_to_record(const struct clack_stroke *stroke, struct clack_record *record)
{
    int32_t character = record_character(stroke);
    /* Windows has Pause and Num Lock the other way round from the wire. */
    bool enhanced = stroke->key == CLACK_KEY_NUM_LOCK ||
                    ((stroke->key & CLACK_KEY_IS_EXTENDED) && stroke->key != CLACK_KEY_PAUSE);

    struct clack_key_record *key = &record->event.key;
    record->type = CLACK_RECORD_KEY;
    key->down = !(stroke->flags & CLACK_EVENT_UP);
    key->repeat_count = 1;
    key->virtual_key = (uint16_t)virtual_key_of(stroke);
    key->scan_code = stroke->key & ~CLACK_KEY_IS_EXTENDED;
    key->character = (uint16_t)(character == CLACK_NONE ? 0
                                : character > 0xFFFF    ? CLACK_REPLACEMENT
                                                        : character);
    key->control_state =
        clack_control_state(clack_stroke_modifiers(stroke)) | (enhanced ? CLACK_ENHANCED_KEY : 0);
}

/* Joins a surrogate pair that is written as two records. */
static int32_t written_character(struct clack_records *records, uint16_t unit)
{
    unsigned high = records->high_surrogate;
    records->high_surrogate = (unit & 0xFC00) == 0xD800 ? unit : 0;
    if ((unit & 0xFC00) == 0xDC00 && high != 0)
        return (int32_t)(0x10000 + ((high & 0x3FF) << 10 | (unit & 0x3FFu)));
    return unit != 0 && clack_is_unicode(unit) ? unit : CLACK_NONE;
}

void clack_record_to_stroke(struct clack_records *records, const struct clack_record *record,
                            struct clack_stroke *stroke)
{
    const struct clack_key_record *key = &record->event.key;
    clack_stroke_init(stroke, CLACK_KEY_NONE, CLACK_EVENT_SILENT);
    if (record->type != CLACK_RECORD_KEY)
        return;
    stroke->modifiers = key->control_state & SHARED_STATE_BITS;
    if (key->scan_code < CLACK_KEY_IS_EXTENDED)
        stroke->key = (uint8_t)key->scan_code;
    if ((key->control_state & CLACK_ENHANCED_KEY) && stroke->key != CLACK_KEY_NUM_LOCK)
        stroke->key |= CLACK_KEY_IS_EXTENDED;
    if (!key->down) {
        stroke->flags |= CLACK_EVENT_UP;
    } else if (!clack_modifier_of(stroke->key)) {
        stroke->character = written_character(records, key->character);
        stroke->symbol = stroke->character;
        /* Ctrl and Alt with a printable character were used up as AltGr. */
        if ((stroke->modifiers & CLACK_MOD_CTRL) && (stroke->modifiers & CLACK_MOD_ALT) &&
            stroke->character > ' ')
            stroke->modifiers |= CLACK_MOD_ALTGR;
        /* The first half of a surrogate pair is no keystroke of its own. */
        stroke->flags = records->high_surrogate != 0 ? CLACK_EVENT_SILENT : 0;
        if (key->virtual_key >= 'A' && key->virtual_key <= 'Z')
            stroke->legend = (uint8_t)key->virtual_key;
    }
}

#endif
