/* Does a key's job: asks the layout what it types, and hands that on as a keystroke. */
#include "typing.h"
#include "../compose/compose.h"
#include "../layout/layout.h"
#include "../queue/queue.h"
#include "groups.h"
#include "jobs.h"
#include "modifiers.h"

#if CLACK_HAS_REMAPPING
/* What a job types that does not ask the layout. */
static int32_t given_symbol(const struct clack_job *job, unsigned modifiers)
{
    if (job->kind == CLACK_JOB_STAND_IN)
        return clack_standard_symbol(job->key, modifiers);
    return job->kind == CLACK_JOB_COMPOSE ? CLACK_SYMBOL_COMPOSE : CLACK_NONE;
}
#else
#define given_symbol(job, modifiers) CLACK_NONE
#endif

/* Starts a stroke with what the job types under these modifiers, leaving Ctrl and Alt aside. */
static void look_up(const struct clack *kbd, const struct clack_job *job, unsigned modifiers,
                    struct clack_stroke *stroke)
{
    clack_stroke_init(stroke, job->key, 0);
    stroke->modifiers = (uint16_t)modifiers;
    stroke->own_modifiers = job->modifiers;
    if (job->kind == CLACK_JOB_TYPE)
        clack_layout_look_up(kbd->layout, stroke);
    else
        stroke->character = given_symbol(job, modifiers);
}

/* Any key that types ends a pause. True if that is all that it does. */
static bool ends_pause(struct clack *kbd, const struct clack_stroke *stroke)
{
    if (!kbd->paused || stroke->key == CLACK_KEY_PAUSE || stroke->character == CLACK_SYMBOL_COMPOSE)
        return false;
    clack_resume(kbd);
    return stroke->key != CLACK_KEY_BREAK;
}

/* The keys that the BIOS treats apart. False if the key is to type nothing. */
static bool press_bios_key(struct clack *kbd, struct clack_stroke *stroke)
{
    unsigned key = stroke->key;
    bool ctrl = stroke->modifiers & CLACK_MOD_CTRL;
    bool alt = stroke->modifiers & CLACK_MOD_ALT;
    if (key == CLACK_KEY_BREAK && !alt) {
        clack_compose_cancel(kbd);
        clack_queue_discard(&kbd->queue);
        clack_notify(kbd->host, CLACK_NOTICE_BREAK);
    } else if (key == CLACK_KEY_PAUSE || key == CLACK_KEY_BREAK) {
        /* With records, the input mode decides. */
        if (key == CLACK_KEY_PAUSE && !clack_listening_records(&kbd->queue))
            clack_pause(kbd);
        return false;
    } else if (key == CLACK_KEY_SYSRQ) {
        CLACK_STORE(kbd->keys.sysrq_is_down, true);
        clack_notify(kbd->host, CLACK_NOTICE_SYSRQ_DOWN);
        return false;
    } else if (key == CLACK_KEY_PRINT_SCREEN && !ctrl) {
        clack_notify(kbd->host, CLACK_NOTICE_PRINT_SCREEN);
    } else if ((key == CLACK_KEY_DELETE || key == CLACK_KEY_PAD_DECIMAL) && ctrl && alt) {
        clack_notify(kbd->host, CLACK_NOTICE_REBOOT);
        return false;
    } else if (!ctrl && !alt &&
               (key == CLACK_KEY_INSERT ||
                (key == CLACK_KEY_PAD_0 && !clack_keypad_is_numeric(stroke->modifiers)))) {
        kbd->keys.toggled ^= CLACK_MOD_INSERT;
        stroke->modifiers ^= CLACK_MOD_INSERT;
        clack_modifiers_update(kbd);
    }
    return true;
}

static void swallow(struct clack *kbd, struct clack_stroke *stroke)
{
    clack_repeat_stop(kbd);
    clack_stroke_silence(stroke);
}

/* A modifier, lock or level key. Its stroke has its own effect in it. */
static void press_silent_key(struct clack *kbd, const struct clack_job *job)
{
    struct clack_stroke stroke;
    if (job->kind == CLACK_JOB_NONE)
        return;
    clack_modifiers_press(kbd, job);
    look_up(kbd, job, kbd->keys.modifiers, &stroke);
    stroke.flags = CLACK_EVENT_SILENT;
    clack_compose_stroke(kbd, &stroke);
}

void clack_type_press(struct clack *kbd, const struct clack_job *job, unsigned flags)
{
    struct clack_stroke stroke;
    if (!clack_job_types(job)) {
        press_silent_key(kbd, job);
        return;
    }
    look_up(kbd, job, kbd->keys.modifiers, &stroke);
    stroke.flags = (uint8_t)flags;
    bool may_be_bios_key = stroke.character == CLACK_NONE || stroke.key == CLACK_KEY_PAD_DECIMAL;
    clack_latch_use_up(kbd);
    if (ends_pause(kbd, &stroke)) {
        swallow(kbd, &stroke);
        if (clack_listening_records(&kbd->queue))
            return; /* Win32 has no record for that key. */
    } else if (flags == 0 && may_be_bios_key && !press_bios_key(kbd, &stroke)) {
        swallow(kbd, &stroke);
    } else if (stroke.modifiers & (CLACK_MOD_CTRL | CLACK_MOD_ALT)) {
        clack_layout_apply_ctrl_alt(kbd->layout, clack_groups_of(kbd), &stroke);
    }
    clack_compose_stroke(kbd, &stroke);
}

void clack_type_repeat(struct clack *kbd, const struct clack_job *job, unsigned pressed_with)
{
    struct clack_records *records = clack_listening_records(&kbd->queue);
    struct clack_stroke first;
    struct clack_stroke now;
    look_up(kbd, job, pressed_with, &first);
    look_up(kbd, job, kbd->keys.modifiers, &now);
    /* As on any PC, a held B goes on as b when Shift comes up. But a held key never turns into
     * another kind of key, such as the keypad's Left into 4. */
    if ((first.character == CLACK_NONE) != (now.character == CLACK_NONE) ||
        now.character == CLACK_SYMBOL_COMPOSE)
        return;
    /* Repeats must not pile up behind a slow reader. Only an input record can count them. */
    if (!clack_queue_has_keystroke(&kbd->queue)) {
        clack_type_press(kbd, job, CLACK_EVENT_REPEAT);
    } else if (records) {
        clack_layout_apply_ctrl_alt(kbd->layout, clack_groups_of(kbd), &now);
        records->count_repeat(records, &now);
    }
}

#if CLACK_HAS_RECORDS
/* Win32 gives a release the character that a press would have now. */
static void start_release(const struct clack *kbd, const struct clack_job *job,
                          struct clack_stroke *stroke)
{
    look_up(kbd, job, kbd->keys.modifiers, stroke);
    clack_layout_apply_ctrl_alt(kbd->layout, clack_groups_of(kbd), stroke);
    bool alt_alone = stroke->character == CLACK_NONE && !(stroke->modifiers & CLACK_MOD_CTRL);
    stroke->symbol =
        clack_layout_visible(kbd->layout, alt_alone ? stroke->symbol : stroke->character);
}
#else
#define start_release(kbd, job, stroke) look_up(kbd, job, (kbd)->keys.modifiers, stroke)
#endif

void clack_type_release(struct clack *kbd, const struct clack_job *job)
{
    struct clack_stroke stroke;
    if (job->kind == CLACK_JOB_NONE)
        return;
    start_release(kbd, job, &stroke);
    stroke.character = CLACK_NONE;
    stroke.flags = CLACK_EVENT_UP | CLACK_EVENT_SILENT;
    clack_compose_stroke(kbd, &stroke);
}
