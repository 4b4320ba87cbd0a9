/* USB boot-protocol reports in, key presses and releases out. */
#include "../base/host.h"
#include "../keys/keys.h"

#if CLACK_HAS_HID

enum {
    HID_FIRST_KEY_BYTE = 2,
    HID_REPORT_SIZE = 8,
    HID_LAST_ERROR_USAGE = 3, /* 1 to 3: rollover, failed self-test, undefined error */
    HID_FIRST_MODIFIER_USAGE = 0xE0,

    /* struct clack_hid holds the last report; the part of it that clack_release_all has not
     * released since; and the count of those calls. */
    HID_LAST = 0,
    HID_LIVE = HID_REPORT_SIZE,
    HID_EPOCH = 2 * HID_REPORT_SIZE
};

/* clang-format off */
static const uint8_t hid_modifier_keys[8] = {
    CLACK_KEY_LEFT_CTRL, CLACK_KEY_LEFT_SHIFT, CLACK_KEY_LEFT_ALT, CLACK_KEY_LEFT_GUI,
    CLACK_KEY_RIGHT_CTRL, CLACK_KEY_RIGHT_SHIFT, CLACK_KEY_RIGHT_ALT, CLACK_KEY_RIGHT_GUI,
};

/* The keyboard page of the HID usage tables. A number in a comment is the usage that follows. */
static const uint8_t hid_usage_keys[] = {
    0, 0, 0, 0,
    /* 04 */ CLACK_KEY_A, CLACK_KEY_B, CLACK_KEY_C, CLACK_KEY_D, CLACK_KEY_E, CLACK_KEY_F,
    CLACK_KEY_G, CLACK_KEY_H, CLACK_KEY_I, CLACK_KEY_J, CLACK_KEY_K, CLACK_KEY_L, CLACK_KEY_M,
    CLACK_KEY_N, CLACK_KEY_O, CLACK_KEY_P, CLACK_KEY_Q, CLACK_KEY_R, CLACK_KEY_S, CLACK_KEY_T,
    CLACK_KEY_U, CLACK_KEY_V, CLACK_KEY_W, CLACK_KEY_X, CLACK_KEY_Y, CLACK_KEY_Z,
    /* 1E */ CLACK_KEY_1, CLACK_KEY_2, CLACK_KEY_3, CLACK_KEY_4, CLACK_KEY_5, CLACK_KEY_6,
    CLACK_KEY_7, CLACK_KEY_8, CLACK_KEY_9, CLACK_KEY_0,
    /* 28 */ CLACK_KEY_ENTER, CLACK_KEY_ESCAPE, CLACK_KEY_BACKSPACE, CLACK_KEY_TAB, CLACK_KEY_SPACE,
    CLACK_KEY_MINUS, CLACK_KEY_EQUALS, CLACK_KEY_LEFT_BRACKET, CLACK_KEY_RIGHT_BRACKET,
    CLACK_KEY_BACKSLASH, CLACK_KEY_BACKSLASH, CLACK_KEY_SEMICOLON, CLACK_KEY_APOSTROPHE,
    CLACK_KEY_GRAVE, CLACK_KEY_COMMA, CLACK_KEY_PERIOD, CLACK_KEY_SLASH, CLACK_KEY_CAPS_LOCK,
    /* 3A */ CLACK_KEY_F1, CLACK_KEY_F2, CLACK_KEY_F3, CLACK_KEY_F4, CLACK_KEY_F5, CLACK_KEY_F6,
    CLACK_KEY_F7, CLACK_KEY_F8, CLACK_KEY_F9, CLACK_KEY_F10, CLACK_KEY_F11, CLACK_KEY_F12,
    /* 46 */ CLACK_KEY_PRINT_SCREEN, CLACK_KEY_SCROLL_LOCK, CLACK_KEY_PAUSE, CLACK_KEY_INSERT,
    CLACK_KEY_HOME, CLACK_KEY_PAGE_UP, CLACK_KEY_DELETE, CLACK_KEY_END, CLACK_KEY_PAGE_DOWN,
    CLACK_KEY_RIGHT, CLACK_KEY_LEFT, CLACK_KEY_DOWN, CLACK_KEY_UP,
    /* 53 */ CLACK_KEY_NUM_LOCK, CLACK_KEY_PAD_DIVIDE, CLACK_KEY_PAD_MULTIPLY, CLACK_KEY_PAD_MINUS,
    CLACK_KEY_PAD_PLUS, CLACK_KEY_PAD_ENTER, CLACK_KEY_PAD_1, CLACK_KEY_PAD_2, CLACK_KEY_PAD_3,
    CLACK_KEY_PAD_4, CLACK_KEY_PAD_5, CLACK_KEY_PAD_6, CLACK_KEY_PAD_7, CLACK_KEY_PAD_8,
    CLACK_KEY_PAD_9, CLACK_KEY_PAD_0, CLACK_KEY_PAD_DECIMAL,
    /* 64 */ CLACK_KEY_102ND, CLACK_KEY_MENU, CLACK_KEY_POWER, CLACK_KEY_PAD_EQUALS,
    /* 68 */ CLACK_KEY_F13, CLACK_KEY_F14, CLACK_KEY_F15, CLACK_KEY_F16, CLACK_KEY_F17,
    CLACK_KEY_F18, CLACK_KEY_F19, CLACK_KEY_F20, CLACK_KEY_F21, CLACK_KEY_F22, CLACK_KEY_F23,
    CLACK_KEY_F24,
    /* Keys with no name have the code that the same key has on a PS/2 keyboard. */
    /* 74 */ 0, 0xBB /* Help */, CLACK_KEY_MENU, 0, 0xE8 /* Stop */, 0x87 /* Again */,
    0x88 /* Undo */, 0x97 /* Cut */, 0x98 /* Copy */, 0x8A /* Paste */, 0xE5 /* Find */,
    /* 7F */ CLACK_KEY_MUTE, CLACK_KEY_VOLUME_UP, CLACK_KEY_VOLUME_DOWN,
    /* 82 */ CLACK_KEY_CAPS_LOCK, CLACK_KEY_NUM_LOCK, CLACK_KEY_SCROLL_LOCK,
    /* 85 */ CLACK_KEY_PAD_COMMA, CLACK_KEY_PAD_EQUALS,
    /* 87 */ CLACK_KEY_RO, CLACK_KEY_KANA, CLACK_KEY_YEN, CLACK_KEY_HENKAN, CLACK_KEY_MUHENKAN,
    /* 8C */ 0x5C /* the PC-98 keypad's comma */, 0, 0, 0,
    /* 90 */ CLACK_KEY_HANGUL, CLACK_KEY_HANJA, 0x78 /* Katakana */, 0x77 /* Hiragana */,
    0x76 /* Zenkaku */, 0, 0, 0, 0, 0,
    /* 9A */ CLACK_KEY_SYSRQ, 0, CLACK_KEY_DELETE, 0, CLACK_KEY_ENTER,
};
/* clang-format on */

static unsigned key_of_usage(unsigned usage)
{
    if (usage - HID_FIRST_MODIFIER_USAGE < sizeof hid_modifier_keys)
        return hid_modifier_keys[usage - HID_FIRST_MODIFIER_USAGE];
    return usage < sizeof hid_usage_keys ? hid_usage_keys[usage] : CLACK_KEY_NONE;
}

/* All USB keyboards are one source, since the library cannot keep pointers to the host's
 * struct clack_hid. A key that several of them hold is listed once for each extra holder. */

static uint8_t *find_extra_holder(struct clack *kbd, unsigned key)
{
    for (unsigned i = 0; i < kbd->usb.extra_count; i++) {
        if (kbd->usb.extra_holders[i] == key)
            return &kbd->usb.extra_holders[i];
    }
    return NULL;
}

static void press_usb_key(struct clack *kbd, unsigned key)
{
    struct clack_source *source = &kbd->sources[CLACK_SOURCE_USB];
    if (clack_source_holds(kbd, source, key) &&
        kbd->usb.extra_count < sizeof kbd->usb.extra_holders)
        kbd->usb.extra_holders[kbd->usb.extra_count++] = (uint8_t)key;
    source->cannot_repeat = true;
    clack_keys_down(kbd, source, key);
}

static void release_usb_key(struct clack *kbd, unsigned key)
{
    struct clack_source *source = &kbd->sources[CLACK_SOURCE_USB];
    uint8_t *extra = find_extra_holder(kbd, key);
    if (extra)
        *extra = kbd->usb.extra_holders[--kbd->usb.extra_count];
    else
        clack_keys_up(kbd, source, key);
}

/* The place of a usage among a report's keys, or 0. */
static unsigned find_usage(const uint8_t *report, unsigned usage)
{
    for (unsigned i = HID_FIRST_KEY_BYTE; i < HID_REPORT_SIZE; i++) {
        if (report[i] == usage)
            return i;
    }
    return 0;
}

static void release_missing_keys(struct clack *kbd, uint8_t *live, const uint8_t *report)
{
    for (unsigned i = HID_FIRST_KEY_BYTE; i < HID_REPORT_SIZE; i++) {
        if (live[i] != 0 && !find_usage(report, live[i])) {
            release_usb_key(kbd, key_of_usage(live[i]));
            live[i] = 0;
        }
    }
}

static void press_new_keys(struct clack *kbd, uint8_t *last, uint8_t *live, const uint8_t *report)
{
    for (unsigned i = HID_FIRST_KEY_BYTE; i < HID_REPORT_SIZE; i++) {
        unsigned usage = report[i];
        if (usage != 0 && key_of_usage(usage) != CLACK_KEY_NONE && !find_usage(last, usage) &&
            !find_usage(live, usage)) {
            live[find_usage(live, 0)] = (uint8_t)usage;
            press_usb_key(kbd, key_of_usage(usage));
        }
    }
    for (unsigned i = HID_FIRST_KEY_BYTE; i < HID_REPORT_SIZE; i++)
        last[i] = report[i];
}

static void change_modifiers(struct clack *kbd, uint8_t *last, uint8_t *live, unsigned bits)
{
    unsigned pressed = bits & ~last[0];
    for (unsigned left = live[0] & ~bits; left != 0; left &= left - 1)
        release_usb_key(kbd, hid_modifier_keys[__builtin_ctz(left)]);
    for (unsigned left = pressed; left != 0; left &= left - 1)
        press_usb_key(kbd, hid_modifier_keys[__builtin_ctz(left)]);
    live[0] = (uint8_t)((live[0] & bits) | pressed);
    last[0] = (uint8_t)bits;
}

static void notice_release_all(const struct clack *kbd, uint8_t *state)
{
    uint32_t epoch = 0;
    for (unsigned i = 0; i < sizeof epoch; i++)
        epoch |= (uint32_t)state[HID_EPOCH + i] << 8 * i;
    if (epoch == kbd->usb.epoch)
        return;
    clack_zero(state + HID_LIVE, HID_REPORT_SIZE);
    for (unsigned i = 0; i < sizeof epoch; i++)
        state[HID_EPOCH + i] = (uint8_t)(kbd->usb.epoch >> 8 * i);
}

void clack_feed_hid(struct clack *kbd, struct clack_hid *hid, const uint8_t report[8])
{
    uint8_t *last = hid->state + HID_LAST;
    uint8_t *live = hid->state + HID_LIVE;
    uint8_t first = report[HID_FIRST_KEY_BYTE];
    bool keys_valid = first == 0 || first > HID_LAST_ERROR_USAGE;
    clack_lock(kbd->host);
    notice_release_all(kbd, hid->state);
    /* One report can hold a whole chord, so keys come up before the modifiers change, and go down
     * after. */
    if (keys_valid)
        release_missing_keys(kbd, live, report);
    if (report[0] != last[0])
        change_modifiers(kbd, last, live, report[0]);
    if (keys_valid)
        press_new_keys(kbd, last, live, report);
    clack_unlock(kbd->host);
}

#endif
