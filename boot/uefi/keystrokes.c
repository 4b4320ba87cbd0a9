/* Turns an event into a UEFI keystroke: a character or a scan code, and the modifiers' state.
 *
 * Loaders take any Ctrl or Alt in that state for a shortcut. So a modifier that was used to choose
 * the character, such as Shift in A or AltGr in @, is left out. */
#include "keystrokes.h"

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

/* The specification's scan codes that gnu-efi lacks. */
enum {
    UEFI_SCAN_PAUSE = 0x48,
    UEFI_SCAN_F13 = 0x68,
    UEFI_SCAN_F24 = 0x73,
    UEFI_SCAN_MUTE = 0x7F,
    UEFI_SCAN_VOLUME_UP,
    UEFI_SCAN_VOLUME_DOWN
};

enum {
    ASCII_ESCAPE = 0x1B,
    UCS_2_LAST = 0xFFFF,
    LEFT_CTRL_ALT = CLACK_MOD_LEFT_CTRL | CLACK_MOD_LEFT_ALT
};

struct flag {
    uint16_t clack, uefi;
};

static const struct flag held_flags[] = {
    {CLACK_MOD_LEFT_SHIFT, EFI_LEFT_SHIFT_PRESSED},
    {CLACK_MOD_RIGHT_SHIFT, EFI_RIGHT_SHIFT_PRESSED},
    {CLACK_MOD_LEFT_CTRL, EFI_LEFT_CONTROL_PRESSED},
    {CLACK_MOD_RIGHT_CTRL, EFI_RIGHT_CONTROL_PRESSED},
    {CLACK_MOD_LEFT_ALT, EFI_LEFT_ALT_PRESSED},
    {CLACK_MOD_RIGHT_ALT, EFI_RIGHT_ALT_PRESSED},
    {CLACK_MOD_LEFT_GUI, EFI_LEFT_LOGO_PRESSED},
    {CLACK_MOD_RIGHT_GUI, EFI_RIGHT_LOGO_PRESSED},
};

static const struct flag lock_flags[] = {
    {CLACK_MOD_CAPS_LOCK, EFI_CAPS_LOCK_ACTIVE},
    {CLACK_MOD_NUM_LOCK, EFI_NUM_LOCK_ACTIVE},
    {CLACK_MOD_SCROLL_LOCK, EFI_SCROLL_LOCK_ACTIVE},
};

unsigned locks_of(EFI_KEY_TOGGLE_STATE state)
{
    unsigned locks = 0;
    for (size_t i = 0; i < COUNT(lock_flags); i++)
        locks |= state & lock_flags[i].uefi ? lock_flags[i].clack : 0;
    return locks;
}

static unsigned without_altgr_key(unsigned modifiers)
{
    return modifiers & CLACK_MOD_ALTGR ? modifiers & ~CLACK_MOD_RIGHT_ALT : modifiers;
}

static EFI_KEY_STATE state_with(const struct clack *kbd, unsigned modifiers)
{
    EFI_KEY_STATE state = {EFI_SHIFT_STATE_VALID, EFI_TOGGLE_STATE_VALID};
    for (size_t i = 0; i < COUNT(held_flags); i++)
        state.KeyShiftState |= modifiers & held_flags[i].clack ? held_flags[i].uefi : 0;
    for (size_t i = 0; i < COUNT(lock_flags); i++)
        state.KeyToggleState |= modifiers & lock_flags[i].clack ? lock_flags[i].uefi : 0;
    if (clack_key_is_down(kbd, CLACK_KEY_MENU))
        state.KeyShiftState |= EFI_MENU_KEY_PRESSED;
    if (clack_key_is_down(kbd, CLACK_KEY_PRINT_SCREEN) || clack_key_is_down(kbd, CLACK_KEY_SYSRQ))
        state.KeyShiftState |= EFI_SYS_REQ_PRESSED;
    return state;
}

EFI_KEY_STATE key_state_of(const struct clack *kbd)
{
    return state_with(kbd, without_altgr_key(clack_modifiers(kbd)));
}

/* For a key that types no character. */
static uint16_t scan_code_of(uint8_t key)
{
    /* clang-format off */
    static const uint8_t codes[UINT8_MAX + 1] = {
        [CLACK_KEY_UP] = SCAN_UP,               [CLACK_KEY_PAD_8] = SCAN_UP,
        [CLACK_KEY_DOWN] = SCAN_DOWN,           [CLACK_KEY_PAD_2] = SCAN_DOWN,
        [CLACK_KEY_RIGHT] = SCAN_RIGHT,         [CLACK_KEY_PAD_6] = SCAN_RIGHT,
        [CLACK_KEY_LEFT] = SCAN_LEFT,           [CLACK_KEY_PAD_4] = SCAN_LEFT,
        [CLACK_KEY_HOME] = SCAN_HOME,           [CLACK_KEY_PAD_7] = SCAN_HOME,
        [CLACK_KEY_END] = SCAN_END,             [CLACK_KEY_PAD_1] = SCAN_END,
        [CLACK_KEY_INSERT] = SCAN_INSERT,       [CLACK_KEY_PAD_0] = SCAN_INSERT,
        [CLACK_KEY_DELETE] = SCAN_DELETE,       [CLACK_KEY_PAD_DECIMAL] = SCAN_DELETE,
        [CLACK_KEY_PAGE_UP] = SCAN_PAGE_UP,     [CLACK_KEY_PAD_9] = SCAN_PAGE_UP,
        [CLACK_KEY_PAGE_DOWN] = SCAN_PAGE_DOWN, [CLACK_KEY_PAD_3] = SCAN_PAGE_DOWN,
        [CLACK_KEY_PAUSE] = UEFI_SCAN_PAUSE,    [CLACK_KEY_BREAK] = UEFI_SCAN_PAUSE,
        [CLACK_KEY_F11] = SCAN_F11,             [CLACK_KEY_F12] = SCAN_F12,
        [CLACK_KEY_F24] = UEFI_SCAN_F24,        [CLACK_KEY_ESCAPE] = SCAN_ESC,
        [CLACK_KEY_MUTE] = UEFI_SCAN_MUTE,
        [CLACK_KEY_VOLUME_UP] = UEFI_SCAN_VOLUME_UP,
        [CLACK_KEY_VOLUME_DOWN] = UEFI_SCAN_VOLUME_DOWN,
    };
    /* clang-format on */
    if (key >= CLACK_KEY_F1 && key <= CLACK_KEY_F10)
        return SCAN_F1 + key - CLACK_KEY_F1;
    if (key >= CLACK_KEY_F13 && key <= CLACK_KEY_F23)
        return UEFI_SCAN_F13 + key - CLACK_KEY_F13;
    return codes[key];
}

static const struct clack_layout *table_in_use(const struct clack *kbd)
{
    const struct clack_layout *layout = clack_get_layout(kbd);
    return layout->groups ? layout->groups->tables[clack_get_group(kbd)] : layout;
}

static const struct clack_layout *latin_table(const struct clack *kbd)
{
    const struct clack_groups *groups = clack_get_layout(kbd)->groups;
    for (size_t i = 0; groups && i < CLACK_GROUPS_MAX && groups->tables[i]; i++) {
        if (!(groups->tables[i]->flags & CLACK_LAYOUT_NON_LATIN))
            return groups->tables[i];
    }
    return &clack_default_layout;
}

/* What is on the key's cap. A loader knows only Latin shortcuts, so those use a Latin group's. */
static int32_t label_of(const struct clack *kbd, uint8_t key, unsigned modifiers)
{
    const struct clack_layout *table = table_in_use(kbd);
    if ((modifiers & (CLACK_MOD_CTRL | CLACK_MOD_ALT)) && (table->flags & CLACK_LAYOUT_NON_LATIN))
        table = latin_table(kbd);
    return clack_key_label(table, key, modifiers, NULL);
}

/* Left Ctrl and Alt together are AltGr if they have made a character, and otherwise themselves. */
static unsigned modifiers_of(const struct clack_event *event)
{
    unsigned modifiers = without_altgr_key(event->modifiers);
    if (event->flags & CLACK_EVENT_COMPOSED)
        return modifiers & CLACK_MOD_LOCKS;
    if (!(modifiers & CLACK_MOD_ALTGR) || (modifiers & LEFT_CTRL_ALT) != LEFT_CTRL_ALT)
        return modifiers;
    return modifiers & ~(event->character >= ' ' ? LEFT_CTRL_ALT : CLACK_MOD_ALTGR);
}

static bool shift_changes_label(const struct clack *kbd, uint8_t key, unsigned modifiers)
{
    return label_of(kbd, key, modifiers) != label_of(kbd, key, modifiers & ~CLACK_MOD_SHIFT);
}

static int32_t character_of(const struct clack *kbd, const struct clack_event *event,
                            unsigned modifiers)
{
    if (event->flags & CLACK_EVENT_SILENT)
        return CLACK_NONE;
    /* Ctrl+C is the letter with a Ctrl bit, and no control code. */
    int32_t character = modifiers & (CLACK_MOD_CTRL | CLACK_MOD_ALT)
                            ? label_of(kbd, event->key, modifiers)
                            : event->character;
    /* Tab, Enter and Backspace keep their codes under every modifier. */
    int32_t plain = clack_key_label(&clack_default_layout, event->key, 0, NULL);
    bool is_control_key = plain != CLACK_NONE && plain < ' ';
    return character == CLACK_NONE && is_control_key ? plain : character;
}

static bool is_pause(const struct clack *kbd, const struct clack_event *event)
{
    return scan_code_of(event->key) == UEFI_SCAN_PAUSE &&
           clack_key_job(table_in_use(kbd), event->key, event->modifiers) != CLACK_SYMBOL_COMPOSE;
}

bool keystroke_of(const struct clack *kbd, const struct clack_event *event, EFI_KEY_DATA *stroke)
{
    /* Alt-nnn types as Alt comes up. */
    if ((event->flags & CLACK_EVENT_UP) && event->character == CLACK_NONE)
        return false;
    unsigned modifiers = modifiers_of(event);
    int32_t character = character_of(kbd, event, modifiers);
    uint16_t scan_code = scan_code_of(event->key);
    /* Pause is silent to Clack, but a key to UEFI. */
    if ((event->flags & CLACK_EVENT_SILENT) && !is_pause(kbd, event))
        scan_code = SCAN_NULL;

    *stroke = (EFI_KEY_DATA){0};
    if (character == CLACK_NONE) {
        stroke->Key.ScanCode = scan_code;
    } else if (character == ASCII_ESCAPE) {
        stroke->Key.ScanCode = SCAN_ESC;
    } else if (character <= UCS_2_LAST) {
        stroke->Key.UnicodeChar = (CHAR16)character;
        if (character > ' ' && shift_changes_label(kbd, event->key, modifiers))
            modifiers &= ~CLACK_MOD_SHIFT;
    }
    stroke->KeyState = state_with(kbd, modifiers);
    return true;
}
