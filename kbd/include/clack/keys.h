/* Keys, modifiers, and the event that carries them. */
#ifndef CLACK_KEYS_H
#define CLACK_KEYS_H

/* A key is a place on the keyboard, named here after its US legend. Its number is its make code in
 * scan set 1, plus 0x80 if that has an E0 prefix. Keys with no name follow the same rule. */
/* clang-format off */
enum clack_key {
    CLACK_KEY_NONE, CLACK_KEY_ESCAPE,
    CLACK_KEY_1, CLACK_KEY_2, CLACK_KEY_3, CLACK_KEY_4, CLACK_KEY_5, CLACK_KEY_6, CLACK_KEY_7,
    CLACK_KEY_8, CLACK_KEY_9, CLACK_KEY_0, CLACK_KEY_MINUS, CLACK_KEY_EQUALS, CLACK_KEY_BACKSPACE,
    CLACK_KEY_TAB, CLACK_KEY_Q, CLACK_KEY_W, CLACK_KEY_E, CLACK_KEY_R, CLACK_KEY_T, CLACK_KEY_Y,
    CLACK_KEY_U, CLACK_KEY_I, CLACK_KEY_O, CLACK_KEY_P, CLACK_KEY_LEFT_BRACKET,
    CLACK_KEY_RIGHT_BRACKET, CLACK_KEY_ENTER,
    CLACK_KEY_LEFT_CTRL, CLACK_KEY_A, CLACK_KEY_S, CLACK_KEY_D, CLACK_KEY_F, CLACK_KEY_G,
    CLACK_KEY_H, CLACK_KEY_J, CLACK_KEY_K, CLACK_KEY_L, CLACK_KEY_SEMICOLON, CLACK_KEY_APOSTROPHE,
    CLACK_KEY_GRAVE,
    CLACK_KEY_LEFT_SHIFT, CLACK_KEY_BACKSLASH, CLACK_KEY_Z, CLACK_KEY_X, CLACK_KEY_C, CLACK_KEY_V,
    CLACK_KEY_B, CLACK_KEY_N, CLACK_KEY_M, CLACK_KEY_COMMA, CLACK_KEY_PERIOD, CLACK_KEY_SLASH,
    CLACK_KEY_RIGHT_SHIFT,
    CLACK_KEY_PAD_MULTIPLY, CLACK_KEY_LEFT_ALT, CLACK_KEY_SPACE, CLACK_KEY_CAPS_LOCK,
    CLACK_KEY_F1, CLACK_KEY_F2, CLACK_KEY_F3, CLACK_KEY_F4, CLACK_KEY_F5, CLACK_KEY_F6,
    CLACK_KEY_F7, CLACK_KEY_F8, CLACK_KEY_F9, CLACK_KEY_F10,
    CLACK_KEY_NUM_LOCK, CLACK_KEY_SCROLL_LOCK,
    CLACK_KEY_PAD_7, CLACK_KEY_PAD_8, CLACK_KEY_PAD_9, CLACK_KEY_PAD_MINUS,
    CLACK_KEY_PAD_4, CLACK_KEY_PAD_5, CLACK_KEY_PAD_6, CLACK_KEY_PAD_PLUS,
    CLACK_KEY_PAD_1, CLACK_KEY_PAD_2, CLACK_KEY_PAD_3, CLACK_KEY_PAD_0, CLACK_KEY_PAD_DECIMAL,
    CLACK_KEY_SYSRQ,        /* Alt+PrintScreen */
    CLACK_KEY_102ND = 0x56, /* beside left Shift on ISO keyboards */
    CLACK_KEY_F11, CLACK_KEY_F12, CLACK_KEY_PAD_EQUALS,
    CLACK_KEY_F13 = 0x64, CLACK_KEY_F14, CLACK_KEY_F15, CLACK_KEY_F16, CLACK_KEY_F17, CLACK_KEY_F18,
    CLACK_KEY_F19, CLACK_KEY_F20, CLACK_KEY_F21, CLACK_KEY_F22, CLACK_KEY_F23, CLACK_KEY_F24 = 0x76,

    /* Japanese, Korean and Brazilian keyboards */
    CLACK_KEY_KANA = 0x70, CLACK_KEY_HANJA, CLACK_KEY_HANGUL, CLACK_KEY_RO,
    CLACK_KEY_HENKAN = 0x79, CLACK_KEY_MUHENKAN = 0x7B, CLACK_KEY_YEN = 0x7D, CLACK_KEY_PAD_COMMA,

    CLACK_KEY_PAD_ENTER = 0x9C, CLACK_KEY_RIGHT_CTRL, CLACK_KEY_PAD_DIVIDE = 0xB5,
    CLACK_KEY_PRINT_SCREEN = 0xB7, CLACK_KEY_RIGHT_ALT,
    CLACK_KEY_PAUSE = 0xC5, /* the one exception: it sends E1 1D 45 */
    CLACK_KEY_BREAK,        /* Ctrl+Pause */
    CLACK_KEY_HOME, CLACK_KEY_UP, CLACK_KEY_PAGE_UP, CLACK_KEY_LEFT = 0xCB, CLACK_KEY_RIGHT = 0xCD,
    CLACK_KEY_END = 0xCF, CLACK_KEY_DOWN, CLACK_KEY_PAGE_DOWN, CLACK_KEY_INSERT, CLACK_KEY_DELETE,
    CLACK_KEY_LEFT_GUI = 0xDB, CLACK_KEY_RIGHT_GUI, CLACK_KEY_MENU,

    /* Media and power keys */
    CLACK_KEY_PREVIOUS_TRACK = 0x90, CLACK_KEY_NEXT_TRACK = 0x99, CLACK_KEY_MUTE = 0xA0,
    CLACK_KEY_CALCULATOR, CLACK_KEY_PLAY, CLACK_KEY_STOP = 0xA4, CLACK_KEY_VOLUME_DOWN = 0xAE,
    CLACK_KEY_VOLUME_UP = 0xB0, CLACK_KEY_POWER = 0xDE, CLACK_KEY_SLEEP, CLACK_KEY_WAKE = 0xE3
};
/* clang-format on */

/* Modifiers that are held and locks that are on. Other bits are private. */
#define CLACK_MOD_RIGHT_ALT   0x0001u
#define CLACK_MOD_LEFT_ALT    0x0002u
#define CLACK_MOD_RIGHT_CTRL  0x0004u
#define CLACK_MOD_LEFT_CTRL   0x0008u
#define CLACK_MOD_LEFT_SHIFT  0x0010u
#define CLACK_MOD_NUM_LOCK    0x0020u
#define CLACK_MOD_SCROLL_LOCK 0x0040u
#define CLACK_MOD_CAPS_LOCK   0x0080u
#define CLACK_MOD_RIGHT_SHIFT 0x0100u
#define CLACK_MOD_LEFT_GUI    0x0200u
#define CLACK_MOD_RIGHT_GUI   0x0400u
#define CLACK_MOD_INSERT      0x0800u /* the BIOS's insert toggle */
#define CLACK_MOD_ALTGR       0x1000u /* the third level: right Alt, left Ctrl+Alt or a level key */
#define CLACK_MOD_LEVEL_5     0x2000u /* the fifth level, on a layout that has a key for it */

#define CLACK_MOD_SHIFT (CLACK_MOD_LEFT_SHIFT | CLACK_MOD_RIGHT_SHIFT)
#define CLACK_MOD_CTRL  (CLACK_MOD_LEFT_CTRL | CLACK_MOD_RIGHT_CTRL)
#define CLACK_MOD_ALT   (CLACK_MOD_LEFT_ALT | CLACK_MOD_RIGHT_ALT)
#define CLACK_MOD_GUI   (CLACK_MOD_LEFT_GUI | CLACK_MOD_RIGHT_GUI)
#define CLACK_MOD_LOCKS (CLACK_MOD_NUM_LOCK | CLACK_MOD_SCROLL_LOCK | CLACK_MOD_CAPS_LOCK)

/* No character, or nothing to read. */
#define CLACK_NONE (-1)

/* Events with either of the first two flags are queued only while listening: see clack_listen. */
#define CLACK_EVENT_UP       0x01u /* a release */
#define CLACK_EVENT_SILENT   0x02u /* types nothing, like Shift or a dead key */
#define CLACK_EVENT_REPEAT   0x04u /* the key is being held */
#define CLACK_EVENT_COMPOSED 0x08u /* the character comes from CKBD, not from this key alone */

struct clack_event {
    int32_t character;  /* Unicode, or CLACK_NONE */
    uint16_t modifiers; /* CLACK_MOD_..., with this key's own effect included */
    uint8_t key;        /* enum clack_key */
    uint8_t flags;      /* CLACK_EVENT_... */
};

#endif
