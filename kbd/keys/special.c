/* Modifiers, locks, the Compose key, and the keys that the BIOS treats apart. */
#include "special.h"
#include "../compose/compose.h"
#include "../queue/queue.h"
#include "jobs.h"
#include "modifiers.h"

bool clack_key_repeats(const struct clack *kbd, unsigned place)
{
    unsigned key = clack_job_of(kbd, place);
    if (key == CLACK_KEY_CAPS_LOCK)
        return kbd->layout->flags & CLACK_LAYOUT_CAPS_BACKSPACE;
    return key != CLACK_KEY_NONE && !clack_modifier_of(key) && key != CLACK_KEY_PAUSE &&
           key != CLACK_KEY_BREAK && key != CLACK_KEY_SYSRQ && key != CLACK_KEY_PRINT_SCREEN;
}

/* Pausing */

static void set_paused(struct clack *kbd, bool paused)
{
    kbd->keys.paused = paused;
    clack_keys_refresh(kbd);
    clack_notify(kbd->host, paused ? CLACK_NOTICE_PAUSE : CLACK_NOTICE_RESUME);
}

bool clack_special_pause(struct clack *kbd)
{
    if (!kbd->host->notify || kbd->host->no_pause)
        return false;
    clack_repeat_stop(kbd);
    set_paused(kbd, true);
    return true;
}

static void use_up_latch(struct clack *kbd)
{
#if CLACK_HAS_REMAPPING
    if (kbd->keys.levels_latched != 0) {
        kbd->keys.levels_latched = 0;
        clack_keys_refresh(kbd);
    }
#else
    (void)kbd;
#endif
}

void clack_special_cancel(struct clack *kbd)
{
    clack_compose_tell(kbd, CLACK_COMPOSE_CANCEL);
    use_up_latch(kbd);
    if (kbd->keys.paused)
        set_paused(kbd, false);
}

/* Modifiers and locks */

static void note_role(const struct clack *kbd, struct clack_stroke *stroke, unsigned modifier)
{
    if (!(CLACK_HAS_COMPOSE || CLACK_HAS_RECORDS) || !(modifier & CLACK_MOD_ALT))
        return;
    bool altgr = modifier == CLACK_MOD_RIGHT_ALT && (kbd->layout->flags & CLACK_LAYOUT_ALTGR);
    stroke->role = altgr ? CLACK_ROLE_ALTGR : CLACK_ROLE_ALT;
}

static void press_modifier(struct clack *kbd, unsigned modifier)
{
    if (!(modifier & CLACK_MOD_LOCKS)) {
        kbd->keys.pressed |= (uint16_t)modifier;
        clack_modifiers_changed(kbd);
    } else if (!(kbd->keys.modifiers & CLACK_MOD_CTRL)) {
        clack_toggle_locks(kbd, modifier);
    } else if (modifier == CLACK_MOD_CAPS_LOCK && (kbd->keys.modifiers & CLACK_MOD_ALT)) {
        kbd->queue.click = !kbd->queue.click;
    }
}

/* The BIOS's keys. False if the key is to type nothing. */
static bool press_bios_key(struct clack *kbd, struct clack_stroke *stroke)
{
    unsigned key = stroke->key;
    bool ctrl = stroke->modifiers & CLACK_MOD_CTRL;
    bool alt = stroke->modifiers & CLACK_MOD_ALT;
    if (key == CLACK_KEY_BREAK && !alt) {
        clack_compose_tell(kbd, CLACK_COMPOSE_CANCEL);
        clack_queue_discard(&kbd->queue);
        clack_notify(kbd->host, CLACK_NOTICE_BREAK);
    } else if (key == CLACK_KEY_PAUSE || key == CLACK_KEY_BREAK) {
        /* With records, the input mode decides. */
        if (key == CLACK_KEY_PAUSE && !clack_listening_records(&kbd->queue))
            clack_special_pause(kbd);
        return false;
    } else if (key == CLACK_KEY_SYSRQ) {
        clack_notify(kbd->host, CLACK_NOTICE_SYSRQ_DOWN);
        return false;
    } else if (key == CLACK_KEY_PRINT_SCREEN && !ctrl) {
        clack_notify(kbd->host, CLACK_NOTICE_PRINT_SCREEN);
    } else if ((key == CLACK_KEY_DELETE || key == CLACK_KEY_PAD_DECIMAL) && ctrl && alt) {
        clack_notify(kbd->host, CLACK_NOTICE_REBOOT);
        return false;
    } else if (!ctrl && !alt && (key & ~CLACK_KEY_IS_EXTENDED) == CLACK_KEY_PAD_0) {
        kbd->keys.pressed ^= CLACK_MOD_INSERT;
        stroke->modifiers ^= CLACK_MOD_INSERT;
        clack_modifiers_changed(kbd);
    }
    return true;
}

/* What a key is */

/* Format 1 can move just one key. Ctrl+Alt+CapsLock toggles the click there too. */
static bool is_second_backspace(const struct clack *kbd, unsigned key)
{
    unsigned modifiers = kbd->keys.modifiers;
    return key == CLACK_KEY_CAPS_LOCK && (kbd->layout->flags & CLACK_LAYOUT_CAPS_BACKSPACE) &&
           !((modifiers & CLACK_MOD_CTRL) && (modifiers & CLACK_MOD_ALT));
}

static bool is_compose_key(const struct clack *kbd, unsigned key)
{
#if CLACK_HAS_COMPOSE
    return kbd->compose && key != CLACK_KEY_NONE &&
           (key == kbd->keys.compose_key || key == kbd->layout->compose_key);
#else
    (void)kbd;
    (void)key;
    return false;
#endif
}

/* True if the layout hotkey swallows the key. */
static bool offer_to_hotkey(struct clack *kbd, unsigned place, unsigned modifier, bool down)
{
#if CLACK_HAS_REMAPPING
    struct clack_hotkey *hotkey = kbd->keys.hotkey;
    return hotkey && hotkey->handle(hotkey, place, modifier, down);
#else
    (void)kbd;
    (void)place;
    (void)modifier;
    (void)down;
    return false;
#endif
}

/* Finds the key's symbol, if its row has not given it, and its job. False if it cannot have one. */
static bool identify(struct clack *kbd, unsigned place, struct clack_stroke *stroke)
{
    if (is_second_backspace(kbd, stroke->key))
        stroke->key = CLACK_KEY_BACKSPACE;
    if (is_compose_key(kbd, stroke->key))
        stroke->character = CLACK_SYMBOL_COMPOSE;
    else if (stroke->character <= 0)
        stroke->character = clack_layout_symbol(kbd->layout, stroke->key, kbd->keys.level);
    if (!CLACK_HAS_REMAPPING && clack_is_job(stroke->character))
        stroke->character = CLACK_NONE;
    bool as_usual =
        stroke->key == place && !clack_is_job(stroke->character) && !clack_jobs_in_use(kbd);
    return (as_usual || clack_job_begin(kbd, place, stroke)) && stroke->key != CLACK_KEY_NONE;
}

bool clack_special_press(struct clack *kbd, unsigned place, struct clack_stroke *stroke)
{
    unsigned modifier = clack_modifier_of(stroke->key);
    if (!modifier || stroke->key != place || clack_modifiers_may_be_moved(kbd)) {
        if (!identify(kbd, place, stroke)) {
            clack_repeat_stop(kbd);
            return false;
        }
        /* A key that types or selects a level is no modifier, whatever its place. */
        bool taken = (stroke->flags & CLACK_EVENT_SILENT) || stroke->character != CLACK_NONE;
        modifier = taken ? 0 : clack_modifier_of(stroke->key);
    }
    bool swallowed = offer_to_hotkey(kbd, place, modifier, true);
    if (swallowed || modifier || (stroke->flags & CLACK_EVENT_SILENT)) {
        if (modifier && !swallowed) {
            press_modifier(kbd, modifier);
            note_role(kbd, stroke, modifier);
        }
        clack_repeat_stop(kbd);
        clack_stroke_silence(stroke);
        stroke->modifiers = kbd->keys.modifiers;
        return true;
    }

    use_up_latch(kbd);
    if (CLACK_HAS_COMPOSE && stroke->character == CLACK_SYMBOL_COMPOSE) {
        clack_repeat_stop(kbd);
    } else if (kbd->keys.paused && stroke->key != CLACK_KEY_PAUSE) {
        set_paused(kbd, false);
        if (stroke->key != CLACK_KEY_BREAK) {
            /* The key that ends a pause types nothing, and Win32 has no record for it. */
            clack_repeat_stop(kbd);
            clack_stroke_silence(stroke);
            return !clack_listening_records(&kbd->queue);
        }
    }
    if (stroke->key >= CLACK_KEY_PAD_0 && !(stroke->flags & CLACK_EVENT_REPEAT) &&
        (stroke->character == CLACK_NONE || stroke->key == CLACK_KEY_PAD_DECIMAL) &&
        !press_bios_key(kbd, stroke)) {
        clack_repeat_stop(kbd);
        clack_stroke_silence(stroke);
    }
    return true;
}

void clack_special_release(struct clack *kbd, unsigned place, struct clack_stroke *stroke)
{
    unsigned key = clack_jobs_in_use(kbd) ? clack_job_end(kbd, place) : place;
    if (!CLACK_HAS_REMAPPING && is_second_backspace(kbd, key))
        key = CLACK_KEY_BACKSPACE;
    unsigned modifier = clack_modifier_of(key) & ~CLACK_MOD_LOCKS;
    if (key != CLACK_KEY_NONE)
        stroke->key = (uint8_t)key;
    offer_to_hotkey(kbd, place, modifier, false);
    /* With a moved key, two keys may hold the same modifier. */
    bool still_held = (key != place || clack_jobs_in_use(kbd)) && clack_job_is_held(kbd, key);
    if (modifier && !still_held) {
        kbd->keys.pressed &= (uint16_t)~modifier;
        clack_modifiers_changed(kbd);
        note_role(kbd, stroke, modifier);
        if (stroke->role == CLACK_ROLE_ALT && kbd->repeat.press.interrupted)
            clack_compose_tell(kbd, CLACK_COMPOSE_NO_TAP);
    } else if (key == CLACK_KEY_SYSRQ) {
        clack_notify(kbd->host, CLACK_NOTICE_SYSRQ_UP);
    }
    stroke->modifiers = kbd->keys.modifiers;
}
