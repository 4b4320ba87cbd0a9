/* Modifiers, locks and the special keys, and the hand-over to the later stages. */
#include "state.h"
#include "short_cut.h"

unsigned clack_modifier_of(uint8_t key)
{
    switch (key) {
    case CLACK_KEY_LEFT_SHIFT:
        return CLACK_MOD_LEFT_SHIFT;
    case CLACK_KEY_RIGHT_SHIFT:
        return CLACK_MOD_RIGHT_SHIFT;
    case CLACK_KEY_LEFT_CTRL:
        return CLACK_MOD_LEFT_CTRL;
    case CLACK_KEY_RIGHT_CTRL:
        return CLACK_MOD_RIGHT_CTRL;
    case CLACK_KEY_LEFT_ALT:
        return CLACK_MOD_LEFT_ALT;
    case CLACK_KEY_RIGHT_ALT:
        return CLACK_MOD_RIGHT_ALT;
    case CLACK_KEY_LEFT_GUI:
        return CLACK_MOD_LEFT_GUI;
    case CLACK_KEY_RIGHT_GUI:
        return CLACK_MOD_RIGHT_GUI;
    case CLACK_KEY_CAPS_LOCK:
        return CLACK_MOD_CAPS_LOCK;
    case CLACK_KEY_NUM_LOCK:
        return CLACK_MOD_NUM_LOCK;
    case CLACK_KEY_SCROLL_LOCK:
        return CLACK_MOD_SCROLL_LOCK;
    default:
        return 0;
    }
}

void clack_state_set_modifiers(struct clack *kbd, unsigned modifiers)
{
    const unsigned left_ctrl_alt = CLACK_MOD_LEFT_CTRL | CLACK_MOD_LEFT_ALT;
    modifiers &= ~CLACK_MOD_ALTGR;
    if ((kbd->layout->flags & CLACK_LAYOUT_ALTGR) &&
        ((modifiers & CLACK_MOD_RIGHT_ALT) || (modifiers & left_ctrl_alt) == left_ctrl_alt))
        modifiers |= CLACK_MOD_ALTGR;
    CLACK_STORE(kbd->modifiers, (uint16_t)modifiers);
    clack_short_cut_prepare(kbd);
}

static void toggle_locks(struct clack *kbd, unsigned locks)
{
    clack_state_set_modifiers(kbd, kbd->modifiers ^ locks);
    clack_tell_device(kbd, CLACK_CHANGED_LEDS, 0);
    clack_notify(kbd, CLACK_NOTICE_LEDS);
}

static void press_modifier(struct clack *kbd, unsigned modifier)
{
    if (!(modifier & CLACK_MOD_LOCKS))
        clack_state_set_modifiers(kbd, kbd->modifiers | modifier);
    else if (!(kbd->modifiers & CLACK_MOD_CTRL))
        toggle_locks(kbd, modifier);
    else if (modifier == CLACK_MOD_CAPS_LOCK && (kbd->modifiers & CLACK_MOD_ALT))
        kbd->attention ^= CLACK_ATTEND_CLICK;
}

bool clack_state_pause(struct clack *kbd)
{
    if (!kbd->host->notify)
        return false;
    kbd->attention |= CLACK_ATTEND_PAUSED;
    clack_notify(kbd, CLACK_NOTICE_PAUSE);
    return true;
}

static bool end_pause(struct clack *kbd)
{
    if (!(kbd->attention & CLACK_ATTEND_PAUSED))
        return false;
    clack_attend(kbd, CLACK_ATTEND_PAUSED, false);
    clack_notify(kbd, CLACK_NOTICE_RESUME);
    return true;
}

/* The keys that the BIOS treats apart. False if the key is to type nothing. */
static bool press_special(struct clack *kbd, uint8_t key)
{
    if (key < CLACK_KEY_PAD_0)
        return true;
    bool ctrl = kbd->modifiers & CLACK_MOD_CTRL;
    bool alt = kbd->modifiers & CLACK_MOD_ALT;
    if (key == CLACK_KEY_BREAK && !alt) {
        clack_interrupt_compose(kbd);
        clack_queue_discard(kbd);
        clack_notify(kbd, CLACK_NOTICE_BREAK);
    } else if (key == CLACK_KEY_PAUSE || key == CLACK_KEY_BREAK) {
        if (key == CLACK_KEY_PAUSE && !kbd->listening)
            clack_state_pause(kbd);
        return false;
    } else if (key == CLACK_KEY_SYSRQ) {
        clack_notify(kbd, CLACK_NOTICE_SYSRQ_DOWN);
        return false;
    } else if (key == CLACK_KEY_PRINT_SCREEN && !ctrl) {
        clack_notify(kbd, CLACK_NOTICE_PRINT_SCREEN);
    } else if ((key == CLACK_KEY_DELETE || key == CLACK_KEY_PAD_DECIMAL) && ctrl && alt) {
        clack_notify(kbd, CLACK_NOTICE_REBOOT);
        return false;
    } else if (!ctrl && !alt &&
               (key == CLACK_KEY_INSERT ||
                (key == CLACK_KEY_PAD_0 && !clack_keypad_is_numeric(kbd->modifiers)))) {
        clack_state_set_modifiers(kbd, kbd->modifiers ^ CLACK_MOD_INSERT);
    }
    return true;
}

/* Does what a key does besides typing, and fills in what it types. False if a pause ate it. */
static CLACK_HOT bool apply_key(struct clack *kbd, struct clack_event *event)
{
    uint8_t key = event->key;
    unsigned modifier = clack_modifier_of(key);
    if (event->flags & CLACK_EVENT_UP) {
        if (modifier & ~CLACK_MOD_LOCKS)
            clack_state_set_modifiers(kbd, kbd->modifiers & ~modifier);
        else if (key == CLACK_KEY_SYSRQ)
            clack_notify(kbd, CLACK_NOTICE_SYSRQ_UP);
    } else if (CLACK_COMPOSE(kbd) &&
               (key == CLACK_COMPOSE_KEY(kbd) || key == kbd->layout->compose_key)) {
        clack_repeat_stop(kbd);
        event->character = CLACK_SYMBOL_COMPOSE;
    } else if (modifier) {
        press_modifier(kbd, modifier);
        event->flags |= CLACK_EVENT_SILENT;
    } else if (key != CLACK_KEY_PAUSE && end_pause(kbd) && key != CLACK_KEY_BREAK) {
        clack_repeat_stop(kbd);
        return false;
    } else if ((event->flags & CLACK_EVENT_REPEAT) || press_special(kbd, key)) {
        event->character = clack_layout_translate(kbd->layout, key, kbd->modifiers);
    } else {
        clack_repeat_stop(kbd);
        event->flags |= CLACK_EVENT_SILENT;
    }
    return true;
}

static CLACK_HOT bool enqueue(struct clack *kbd, struct clack_event *event)
{
    if (kbd->listening ? CLACK_RECORDS(kbd) && CLACK_RECORDS(kbd)->handle(CLACK_RECORDS(kbd), event)
                       : event->flags & CLACK_EVENT_SILENT)
        return false;
    if (clack_queue_is_full(&kbd->queue)) {
        clack_queue_overflow(kbd);
        return false;
    }
    *clack_queue_back(&kbd->queue) = *event;
    clack_queue_publish(&kbd->queue);
    return true;
}

void clack_state_enqueue(struct clack *kbd, struct clack_event *event)
{
    enqueue(kbd, event);
}

/* While it is idle, CKBD cares only for Alt, SysRq, dead keys and the Compose key. */
static CLACK_HOT bool concerns_compose(const struct clack *kbd, const struct clack_event *event)
{
    return (kbd->attention & CLACK_ATTEND_COMPOSE) || (event->modifiers & CLACK_MOD_ALT) ||
           clack_is_dead_or_compose(event->character) || event->key == CLACK_KEY_SYSRQ ||
           (event->key & ~CLACK_KEY_IS_EXTENDED) == CLACK_KEY_LEFT_ALT;
}

/* This and `route` are inlined into a key press, the dearest interrupt. Every other caller shares
 * the one copy in their wrappers. */
static CLACK_HOT void deliver(struct clack *kbd, struct clack_event *event)
{
    if (CLACK_COMPOSE(kbd) && concerns_compose(kbd, event))
        CLACK_COMPOSE(kbd)->handle(CLACK_COMPOSE(kbd), event);
    if (clack_is_dead_or_compose(event->character)) {
        event->character = CLACK_NONE;
        event->flags |= CLACK_EVENT_SILENT;
    }
    if (enqueue(kbd, event) && !(event->flags & CLACK_EVENT_SILENT))
        clack_click(kbd);
}

void clack_state_deliver(struct clack *kbd, struct clack_event *event)
{
    deliver(kbd, event);
}

static CLACK_HOT void route(struct clack *kbd, uint8_t key, unsigned flags)
{
    struct clack_event event;
    event.character = CLACK_NONE;
    event.key = clack_layout_remap(kbd, key);
    event.flags = (uint8_t)flags;
    if (CLACK_HOTKEY(kbd) && CLACK_HOTKEY(kbd)->handle(CLACK_HOTKEY(kbd), &event))
        event.flags |= CLACK_EVENT_SILENT;
    else if (!apply_key(kbd, &event))
        return;
    event.modifiers = kbd->modifiers;
    deliver(kbd, &event);
}

void clack_state_route(struct clack *kbd, uint8_t key, unsigned flags)
{
    route(kbd, key, flags);
}

/* A make code for a key that is already down. */
static void press_again(struct clack *kbd, uint8_t key)
{
    if (key == kbd->repeat.key) {
        clack_repeat_from_keyboard(kbd);
    } else if (clack_key_repeats(kbd, key)) {
        /* Only the last key pressed repeats, so this one's release was lost or never sent. */
        clack_repeat_start(kbd, key);
        clack_state_route(kbd, key, 0);
    }
}

/* Sets 1 and 2 send a code of its own for Alt+PrintScreen and Ctrl+Pause; set 3 and USB do not.
 * And a key must be released under the name by which it was pressed. */
static uint8_t choose_twin(const struct clack *kbd, uint8_t key)
{
    if (key < CLACK_KEY_SYSRQ)
        return key;
    bool print = key == CLACK_KEY_PRINT_SCREEN || key == CLACK_KEY_SYSRQ;
    if (!print && key != CLACK_KEY_PAUSE && key != CLACK_KEY_BREAK)
        return key;
    uint8_t plain = print ? CLACK_KEY_PRINT_SCREEN : CLACK_KEY_PAUSE;
    uint8_t twin = print ? CLACK_KEY_SYSRQ : CLACK_KEY_BREAK;
    if (clack_state_is_held(kbd, twin))
        return twin;
    if (clack_state_is_held(kbd, plain))
        return plain;
    return kbd->modifiers & (print ? CLACK_MOD_ALT : CLACK_MOD_CTRL) ? twin : key;
}

CLACK_RARE void clack_state_key(struct clack *kbd, uint8_t key, bool down)
{
    if (key == CLACK_KEY_NONE)
        return;
    key = choose_twin(kbd, key);
    if (!clack_state_mark(kbd, key, down)) {
        /* Laptops also send releases of keys that they never pressed. */
        if (down)
            press_again(kbd, key);
    } else if (down) {
        clack_repeat_start(kbd, key);
        route(kbd, key, 0);
    } else {
        clack_repeat_release(kbd, key);
        clack_state_route(kbd, key, CLACK_EVENT_UP | CLACK_EVENT_SILENT);
    }
}

void clack_state_release_all(struct clack *kbd)
{
    /* First, so that Alt's release is not a tap, an Alt-nnn or a change of layout. */
    clack_interrupt_compose(kbd);
    clack_attend(kbd, CLACK_ATTEND_HOTKEY_ARMED, false);
    end_pause(kbd);
    if (clack_state_is_held(kbd, CLACK_KEY_SYSRQ))
        clack_state_key(kbd, CLACK_KEY_SYSRQ, false);
    for (unsigned word = 0; word < CLACK_COUNT(kbd->held); word++) {
        while (kbd->listening && kbd->held[word] != 0)
            clack_state_key(kbd, (uint8_t)(word * 32 + __builtin_ctz(kbd->held[word])), false);
        CLACK_STORE(kbd->held[word], 0);
    }
    kbd->repeat.key = CLACK_KEY_NONE;
    clack_state_set_modifiers(kbd, kbd->modifiers & (CLACK_MOD_LOCKS | CLACK_MOD_INSERT));
}

unsigned clack_modifiers(const struct clack *kbd)
{
    return CLACK_LOAD(kbd->modifiers);
}

bool clack_key_is_down(const struct clack *kbd, uint8_t key)
{
    return clack_state_is_held(kbd, key);
}

uint8_t clack_leds(const struct clack *kbd)
{
    unsigned locks = clack_modifiers(kbd);
    return (uint8_t)((locks & CLACK_MOD_NUM_LOCK ? 1 : 0) | (locks & CLACK_MOD_CAPS_LOCK ? 2 : 0) |
                     (locks & CLACK_MOD_SCROLL_LOCK ? 4 : 0));
}

enum clack_status clack_set_locks(struct clack *kbd, unsigned locks)
{
    if (locks & ~CLACK_MOD_LOCKS)
        return CLACK_INVALID;
    clack_lock(kbd);
    toggle_locks(kbd, (kbd->modifiers ^ locks) & CLACK_MOD_LOCKS);
    clack_unlock(kbd);
    return CLACK_OK;
}
