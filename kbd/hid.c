/* USB boot-protocol reports in, key presses and releases out. */
#include "state.h"

#if !defined(CLACK_NO_HID) && !defined(CLACK_MINIMAL)

enum {
    HID_FIRST_KEY_BYTE = 2,
    HID_REPORT_SIZE = 8,
    HID_LAST_ERROR_USAGE = 3 /* 1 to 3: rollover, failed self-test, undefined error */
};

/* clang-format off */
static const uint8_t hid_modifier_keys[8] = {
    CLACK_KEY_LEFT_CTRL, CLACK_KEY_LEFT_SHIFT, CLACK_KEY_LEFT_ALT, CLACK_KEY_LEFT_GUI,
    CLACK_KEY_RIGHT_CTRL, CLACK_KEY_RIGHT_SHIFT, CLACK_KEY_RIGHT_ALT, CLACK_KEY_RIGHT_GUI,
};

/* The keyboard page of the HID usage tables. */
static const uint8_t hid_usage_keys[] = {
    [0x04] = CLACK_KEY_A, CLACK_KEY_B, CLACK_KEY_C, CLACK_KEY_D, CLACK_KEY_E, CLACK_KEY_F,
    CLACK_KEY_G, CLACK_KEY_H, CLACK_KEY_I, CLACK_KEY_J, CLACK_KEY_K, CLACK_KEY_L, CLACK_KEY_M,
    CLACK_KEY_N, CLACK_KEY_O, CLACK_KEY_P, CLACK_KEY_Q, CLACK_KEY_R, CLACK_KEY_S, CLACK_KEY_T,
    CLACK_KEY_U, CLACK_KEY_V, CLACK_KEY_W, CLACK_KEY_X, CLACK_KEY_Y, CLACK_KEY_Z,
    [0x1E] = CLACK_KEY_1, CLACK_KEY_2, CLACK_KEY_3, CLACK_KEY_4, CLACK_KEY_5, CLACK_KEY_6,
    CLACK_KEY_7, CLACK_KEY_8, CLACK_KEY_9, CLACK_KEY_0,
    [0x28] = CLACK_KEY_ENTER, CLACK_KEY_ESCAPE, CLACK_KEY_BACKSPACE, CLACK_KEY_TAB, CLACK_KEY_SPACE,
    CLACK_KEY_MINUS, CLACK_KEY_EQUALS, CLACK_KEY_LEFT_BRACKET, CLACK_KEY_RIGHT_BRACKET,
    CLACK_KEY_BACKSLASH, CLACK_KEY_BACKSLASH, CLACK_KEY_SEMICOLON, CLACK_KEY_APOSTROPHE,
    CLACK_KEY_GRAVE, CLACK_KEY_COMMA, CLACK_KEY_PERIOD, CLACK_KEY_SLASH, CLACK_KEY_CAPS_LOCK,
    [0x3A] = CLACK_KEY_F1, CLACK_KEY_F2, CLACK_KEY_F3, CLACK_KEY_F4, CLACK_KEY_F5, CLACK_KEY_F6,
    CLACK_KEY_F7, CLACK_KEY_F8, CLACK_KEY_F9, CLACK_KEY_F10, CLACK_KEY_F11, CLACK_KEY_F12,
    [0x46] = CLACK_KEY_PRINT_SCREEN, CLACK_KEY_SCROLL_LOCK, CLACK_KEY_PAUSE, CLACK_KEY_INSERT,
    CLACK_KEY_HOME, CLACK_KEY_PAGE_UP, CLACK_KEY_DELETE, CLACK_KEY_END, CLACK_KEY_PAGE_DOWN,
    CLACK_KEY_RIGHT, CLACK_KEY_LEFT, CLACK_KEY_DOWN, CLACK_KEY_UP,
    [0x53] = CLACK_KEY_NUM_LOCK, CLACK_KEY_PAD_DIVIDE, CLACK_KEY_PAD_MULTIPLY, CLACK_KEY_PAD_MINUS,
    CLACK_KEY_PAD_PLUS, CLACK_KEY_PAD_ENTER, CLACK_KEY_PAD_1, CLACK_KEY_PAD_2, CLACK_KEY_PAD_3,
    CLACK_KEY_PAD_4, CLACK_KEY_PAD_5, CLACK_KEY_PAD_6, CLACK_KEY_PAD_7, CLACK_KEY_PAD_8,
    CLACK_KEY_PAD_9, CLACK_KEY_PAD_0, CLACK_KEY_PAD_DECIMAL,
    [0x64] = CLACK_KEY_102ND, CLACK_KEY_MENU, CLACK_KEY_POWER, CLACK_KEY_PAD_EQUALS,
    [0x7F] = CLACK_KEY_MUTE, CLACK_KEY_VOLUME_UP, CLACK_KEY_VOLUME_DOWN,
    [0x85] = CLACK_KEY_PAD_COMMA,
    [0x87] = CLACK_KEY_RO, CLACK_KEY_KANA, CLACK_KEY_YEN, CLACK_KEY_HENKAN, CLACK_KEY_MUHENKAN,
    [0x90] = CLACK_KEY_HANGUL, CLACK_KEY_HANJA,
};
/* clang-format on */

static bool report_has(const uint8_t *report, uint8_t usage)
{
    for (unsigned i = HID_FIRST_KEY_BYTE; i < HID_REPORT_SIZE; i++) {
        if (report[i] == usage)
            return true;
    }
    return false;
}

/* Presses or releases each key that is in `report` but not in `other`. */
static void feed_difference(struct clack *kbd, const uint8_t *report, const uint8_t *other,
                            bool down)
{
    for (unsigned i = HID_FIRST_KEY_BYTE; i < HID_REPORT_SIZE; i++) {
        if (report[i] < sizeof hid_usage_keys && !report_has(other, report[i]))
            clack_state_key(kbd, hid_usage_keys[report[i]], down);
    }
}

static void feed_modifiers(struct clack *kbd, unsigned bits, bool down)
{
    for (unsigned bit = 0; bit < sizeof hid_modifier_keys; bit++) {
        if (bits >> bit & 1)
            clack_state_key(kbd, hid_modifier_keys[bit], down);
    }
}

void clack_feed_hid(struct clack *kbd, struct clack_hid *hid, const uint8_t report[8])
{
    uint8_t first = report[HID_FIRST_KEY_BYTE];
    bool keys_valid = first == 0 || first > HID_LAST_ERROR_USAGE;
    clack_lock(kbd);
    /* One report can hold a whole chord, so the modifiers go down first and come up last. */
    if (keys_valid)
        feed_difference(kbd, hid->previous, report, false);
    feed_modifiers(kbd, hid->previous[0] & ~report[0], false);
    feed_modifiers(kbd, report[0] & ~hid->previous[0], true);
    if (keys_valid)
        feed_difference(kbd, report, hid->previous, true);
    clack_move(hid->previous, report, keys_valid ? HID_REPORT_SIZE : 1);
    clack_unlock(kbd);
}

#endif
