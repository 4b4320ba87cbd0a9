/* The keys of a PC keyboard: XKB's names, Clack's numbers, and what each key usually does. */
#include "generator.h"

#define ROW(name, key)                                                                             \
    {                                                                                              \
        name, key, KEY_IN_ROW, 0,                                                                  \
        {                                                                                          \
            0                                                                                      \
        }                                                                                          \
    }
#define TYPES(name, key, standard)                                                                 \
    {                                                                                              \
        name, CLACK_KEY_##key, KEY_TYPES, standard,                                                \
        {                                                                                          \
            0                                                                                      \
        }                                                                                          \
    }
#define PAD(name, key, standard, cursor)                                                           \
    {                                                                                              \
        name, CLACK_KEY_PAD_##key, KEY_ON_KEYPAD, standard,                                        \
        {                                                                                          \
            cursor                                                                                 \
        }                                                                                          \
    }
#define JOB(name, key, ...)                                                                        \
    {                                                                                              \
        name, CLACK_KEY_##key, KEY_HAS_JOB, 0,                                                     \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

/* clang-format off */
const struct known_key known_keys[] = {
    ROW("AE01", 0x02), ROW("AE02", 0x03), ROW("AE03", 0x04), ROW("AE04", 0x05), ROW("AE05", 0x06),
    ROW("AE06", 0x07), ROW("AE07", 0x08), ROW("AE08", 0x09), ROW("AE09", 0x0A), ROW("AE10", 0x0B),
    ROW("AE11", 0x0C), ROW("AE12", 0x0D), ROW("AD01", 0x10), ROW("AD02", 0x11), ROW("AD03", 0x12),
    ROW("AD04", 0x13), ROW("AD05", 0x14), ROW("AD06", 0x15), ROW("AD07", 0x16), ROW("AD08", 0x17),
    ROW("AD09", 0x18), ROW("AD10", 0x19), ROW("AD11", 0x1A), ROW("AD12", 0x1B), ROW("AC01", 0x1E),
    ROW("AC02", 0x1F), ROW("AC03", 0x20), ROW("AC04", 0x21), ROW("AC05", 0x22), ROW("AC06", 0x23),
    ROW("AC07", 0x24), ROW("AC08", 0x25), ROW("AC09", 0x26), ROW("AC10", 0x27), ROW("AC11", 0x28),
    ROW("TLDE", 0x29), ROW("BKSL", 0x2B), ROW("AB01", 0x2C), ROW("AB02", 0x2D), ROW("AB03", 0x2E),
    ROW("AB04", 0x2F), ROW("AB05", 0x30), ROW("AB06", 0x31), ROW("AB07", 0x32), ROW("AB08", 0x33),
    ROW("AB09", 0x34), ROW("AB10", 0x35), ROW("SPCE", 0x39), ROW("LSGT", 0x56),

    TYPES("AB11", RO, 0), TYPES("AE13", YEN, 0), TYPES("KPDV", PAD_DIVIDE, '/'),
    TYPES("KPMU", PAD_MULTIPLY, '*'), TYPES("KPSU", PAD_MINUS, '-'), TYPES("KPAD", PAD_PLUS, '+'),
    TYPES("KPEQ", PAD_EQUALS, '='), TYPES("KPPT", PAD_COMMA, '.'),

    PAD("KPDL", DECIMAL, '.', XKB_KEY_KP_Delete), PAD("KP0", 0, '0', XKB_KEY_KP_Insert),
    PAD("KP1", 1, '1', XKB_KEY_KP_End), PAD("KP2", 2, '2', XKB_KEY_KP_Down),
    PAD("KP3", 3, '3', XKB_KEY_KP_Next), PAD("KP4", 4, '4', XKB_KEY_KP_Left),
    PAD("KP5", 5, '5', XKB_KEY_KP_Begin), PAD("KP6", 6, '6', XKB_KEY_KP_Right),
    PAD("KP7", 7, '7', XKB_KEY_KP_Home), PAD("KP8", 8, '8', XKB_KEY_KP_Up),
    PAD("KP9", 9, '9', XKB_KEY_KP_Prior),

    JOB("ESC", ESCAPE, XKB_KEY_Escape), JOB("BKSP", BACKSPACE, XKB_KEY_BackSpace),
    JOB("TAB", TAB, XKB_KEY_Tab, XKB_KEY_ISO_Left_Tab, XKB_KEY_KP_Tab),
    JOB("RTRN", ENTER, XKB_KEY_Return), JOB("KPEN", PAD_ENTER, XKB_KEY_KP_Enter),
    JOB("LFSH", LEFT_SHIFT, XKB_KEY_Shift_L), JOB("RTSH", RIGHT_SHIFT, XKB_KEY_Shift_R),
    JOB("LCTL", LEFT_CTRL, XKB_KEY_Control_L), JOB("RCTL", RIGHT_CTRL, XKB_KEY_Control_R),
    JOB("LALT", LEFT_ALT, XKB_KEY_Alt_L, XKB_KEY_Meta_L),
    JOB("RALT", RIGHT_ALT, XKB_KEY_Alt_R, XKB_KEY_Meta_R),
    JOB("LWIN", LEFT_GUI, XKB_KEY_Super_L, XKB_KEY_Hyper_L),
    JOB("RWIN", RIGHT_GUI, XKB_KEY_Super_R, XKB_KEY_Hyper_R),
    JOB("CAPS", CAPS_LOCK, XKB_KEY_Caps_Lock), JOB("NMLK", NUM_LOCK, XKB_KEY_Num_Lock),
    JOB("SCLK", SCROLL_LOCK, XKB_KEY_Scroll_Lock), JOB("COMP", MENU, XKB_KEY_Menu),
    JOB("PRSC", PRINT_SCREEN, XKB_KEY_Print, XKB_KEY_Sys_Req),
    JOB("PAUS", PAUSE, XKB_KEY_Pause, XKB_KEY_Break),
    JOB("INS", INSERT, XKB_KEY_Insert, XKB_KEY_KP_Insert),
    JOB("DELE", DELETE, XKB_KEY_Delete, XKB_KEY_KP_Delete),
    JOB("HOME", HOME, XKB_KEY_Home, XKB_KEY_KP_Home), JOB("END", END, XKB_KEY_End, XKB_KEY_KP_End),
    JOB("PGUP", PAGE_UP, XKB_KEY_Prior, XKB_KEY_KP_Prior),
    JOB("PGDN", PAGE_DOWN, XKB_KEY_Next, XKB_KEY_KP_Next),
    JOB("UP", UP, XKB_KEY_Up, XKB_KEY_KP_Up), JOB("DOWN", DOWN, XKB_KEY_Down, XKB_KEY_KP_Down),
    JOB("LEFT", LEFT, XKB_KEY_Left, XKB_KEY_KP_Left),
    JOB("RGHT", RIGHT, XKB_KEY_Right, XKB_KEY_KP_Right),
    JOB("FK01", F1, XKB_KEY_F1), JOB("FK02", F2, XKB_KEY_F2), JOB("FK03", F3, XKB_KEY_F3),
    JOB("FK04", F4, XKB_KEY_F4), JOB("FK05", F5, XKB_KEY_F5), JOB("FK06", F6, XKB_KEY_F6),
    JOB("FK07", F7, XKB_KEY_F7), JOB("FK08", F8, XKB_KEY_F8), JOB("FK09", F9, XKB_KEY_F9),
    JOB("FK10", F10, XKB_KEY_F10), JOB("FK11", F11, XKB_KEY_F11), JOB("FK12", F12, XKB_KEY_F12),
    JOB("HKTG", KANA, XKB_KEY_Hiragana_Katakana), JOB("HENK", HENKAN, XKB_KEY_Henkan_Mode),
    JOB("MUHE", MUHENKAN, XKB_KEY_Muhenkan), JOB("HNGL", HANGUL, XKB_KEY_Hangul),
    JOB("HJCV", HANJA, XKB_KEY_Hangul_Hanja), JOB("MUTE", MUTE, XKB_KEY_XF86AudioMute),
    JOB("VOL-", VOLUME_DOWN, XKB_KEY_XF86AudioLowerVolume),
    JOB("VOL+", VOLUME_UP, XKB_KEY_XF86AudioRaiseVolume),
};
/* clang-format on */

const size_t known_key_count = COUNT(known_keys);

uint8_t key_for_keysym(xkb_keysym_t keysym)
{
    if (keysym >= XKB_KEY_F13 && keysym <= XKB_KEY_F24)
        return (uint8_t)(keysym == XKB_KEY_F24 ? CLACK_KEY_F24
                                               : CLACK_KEY_F13 + keysym - XKB_KEY_F13);
    for (size_t i = 0; i < known_key_count; i++) {
        const struct known_key *key = &known_keys[i];
        for (size_t n = 0; key->kind == KEY_HAS_JOB && n < COUNT(key->usual); n++) {
            if (key->usual[n] == keysym && keysym != XKB_KEY_NoSymbol)
                return key->key;
        }
    }
    return CLACK_KEY_NONE;
}

const char *name_of_key(uint8_t key)
{
    const struct known_key *known = known_keys;
    while (known->key != key)
        known++;
    return known->name;
}
