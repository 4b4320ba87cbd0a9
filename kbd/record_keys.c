/* Translates between key events and Win32's key records. */
#include "compose_table.h"
#include "records.h"

#if CLACK_HAS_RECORDS

enum {
    VK_NUMPAD_0 = 0x60,
    VK_DECIMAL = 0x6E,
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
};
/* clang-format on */

/* Letters and the common signs take their virtual key with them when a layout moves them. */
static unsigned virtual_key_of_row(const struct clack_layout *layout, uint8_t key)
{
    int32_t symbol = clack_layout_shortcut(layout, key, 0);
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

static unsigned virtual_key_of(const struct clack_layout *layout, const struct clack_event *event)
{
    uint8_t key = event->key;
    if (clack_layout_row(key) != CLACK_NO_ROW)
        return virtual_key_of_row(layout, key);
    if (clack_is_keypad_block(key) && clack_keypad_is_numeric(event->modifiers)) {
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
static int32_t record_character(const struct clack_layout *layout, const struct clack_event *event)
{
    unsigned modifiers = event->modifiers;
    if (event->character != CLACK_NONE)
        return event->character;
    if ((event->flags & (CLACK_EVENT_SILENT | CLACK_EVENT_UP)) == CLACK_EVENT_SILENT)
        return CLACK_NONE;
    if (event->key == CLACK_KEY_TAB)
        modifiers &= ~CLACK_MOD_SHIFT;
    if (!(modifiers & CLACK_MOD_CTRL) && !clack_is_keypad_block(event->key))
        modifiers &= ~CLACK_MOD_ALT;
    int32_t symbol = clack_layout_translate(layout, event->key, modifiers);
    return clack_is_dead_or_compose(symbol) ? clack_table_accent(layout->dead_keys, symbol)
                                            : symbol;
}

uint32_t clack_control_state(unsigned modifiers)
{
    uint32_t state = modifiers & SHARED_STATE_BITS;
    if (modifiers & CLACK_MOD_SHIFT)
        state |= CLACK_SHIFT_PRESSED;
    if (modifiers & CLACK_MOD_ALTGR)
        state |= CLACK_LEFT_CTRL_PRESSED;
    return state;
}

void clack_event_to_record(const struct clack *kbd, const struct clack_event *event,
                           struct clack_record *record)
{
    const struct clack_layout *layout = clack_get_layout(kbd);
    struct clack_event typed;
    clack_event_publish(event, &typed);
    int32_t character = record_character(layout, &typed);
    /* Windows has Pause and Num Lock the other way round from the wire. */
    bool enhanced = typed.key == CLACK_KEY_NUM_LOCK ||
                    ((typed.key & CLACK_KEY_IS_EXTENDED) && typed.key != CLACK_KEY_PAUSE);

    struct clack_key_record *key = &record->event.key;
    record->type = CLACK_RECORD_KEY;
    key->down = !(typed.flags & CLACK_EVENT_UP);
    key->repeat_count = 1;
    key->virtual_key = (uint16_t)virtual_key_of(layout, &typed);
    key->scan_code = typed.key & ~CLACK_KEY_IS_EXTENDED;
    key->character = (uint16_t)(character == CLACK_NONE ? 0
                                : character > 0xFFFF    ? CLACK_REPLACEMENT
                                                        : character);
    key->control_state = clack_control_state(typed.modifiers) | (enhanced ? CLACK_ENHANCED_KEY : 0);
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

void clack_record_to_event(struct clack_records *records, const struct clack_record *record,
                           struct clack_event *event)
{
    const struct clack_key_record *key = &record->event.key;
    event->character = CLACK_NONE;
    event->modifiers = 0;
    event->key = CLACK_KEY_NONE;
    event->flags = CLACK_EVENT_SILENT;
    if (record->type != CLACK_RECORD_KEY)
        return;
    event->modifiers = key->control_state & SHARED_STATE_BITS;
    if (key->scan_code < CLACK_KEY_IS_EXTENDED)
        event->key = (uint8_t)key->scan_code;
    if ((key->control_state & CLACK_ENHANCED_KEY) && event->key != CLACK_KEY_NUM_LOCK)
        event->key |= CLACK_KEY_IS_EXTENDED;
    if (!key->down) {
        event->flags |= CLACK_EVENT_UP;
    } else if (!clack_modifier_of(event->key)) {
        event->character = written_character(records, key->character);
        event->flags = 0;
    }
}

#endif
