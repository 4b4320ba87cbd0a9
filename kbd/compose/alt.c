/* The states of CKBD that Alt drives. It hands all other keys on to sequence.c.
 *
 * Alt may go down in the middle of a sequence, to reach a character by Ctrl+Alt or by number. So
 * Prepare_CC and Alt_nnn remember the state that they interrupted, and return to it. */
#include "../base/code_page.h"
#include "compose.h"
#include "sequence.h"

#if CLACK_HAS_COMPOSE

enum {
    ALT_TAP_MS = 400,
    SYSRQ_ECHO_MS = 50,
    NUMBER_DIGITS_MAX = 3,
    NUMBER_WAS_SENT = 0xFF /* in `digits` */
};

static bool is_under_alt(const struct clack_compose *compose)
{
    return compose->state == CLACK_STATE_PREPARE_CC || compose->state == CLACK_STATE_ALT_NNN;
}

static void enter_under_alt(struct clack_compose *compose, unsigned state)
{
    if (!is_under_alt(compose))
        compose->state_before_alt = compose->state;
    clack_compose_go(compose, state);
}

/* With no tick, time stands still and every tap is a quick one. */
static uint32_t since_alt_changed(const struct clack_compose *compose)
{
    return compose->kbd->now_ms - compose->alt_changed_ms;
}

static void clear_number(struct clack_compose *compose)
{
    compose->number = 0;
    compose->digits = 0;
}

/* Makes the stroke type the number's character, in the state that Alt interrupted. */
static void send_number(struct clack_compose *compose, struct clack_stroke *stroke)
{
    uint8_t byte = (uint8_t)compose->number;
    clack_compose_go(compose, compose->state_before_alt);
    if (byte == 0 || compose->digits == NUMBER_WAS_SENT)
        return;
    stroke->character = compose->leading_zero ? clack_from_windows_1252(byte)
                                              : clack_from_code_page(compose->kbd, byte);
    bool listening = compose->kbd->queue.listening;
    stroke->flags = CLACK_EVENT_COMPOSED | (listening ? stroke->flags & CLACK_EVENT_UP : 0);
    clack_sequence_step(compose, stroke);
}

static void press_digit(struct clack_compose *compose, struct clack_stroke *stroke, unsigned digit)
{
    if (compose->state != CLACK_STATE_ALT_NNN) {
        enter_under_alt(compose, CLACK_STATE_ALT_NNN);
        clear_number(compose);
    }
    clack_stroke_silence(stroke);
    clack_repeat_stop(compose->kbd);
    if (compose->digits == NUMBER_WAS_SENT)
        return;
    if (compose->digits++ == 0)
        compose->leading_zero = digit == 0;
    compose->number = (uint16_t)(compose->number * 10 + digit);
    if (compose->digits > NUMBER_DIGITS_MAX || compose->number > 0xFF) {
        send_number(compose, stroke);
        enter_under_alt(compose, CLACK_STATE_ALT_NNN);
        compose->digits = NUMBER_WAS_SENT;
    }
}

static void press_alt(struct clack_compose *compose, const struct clack_stroke *stroke)
{
    const unsigned held = CLACK_MOD_SHIFT | CLACK_MOD_CTRL | CLACK_MOD_ALT | CLACK_MOD_GUI;
    /* QEMU ends SysRq with a release and a press of Alt that nobody made. */
    bool echo_of_sysrq = compose->after_sysrq && since_alt_changed(compose) < SYSRQ_ECHO_MS;
    compose->after_sysrq = false;
    compose->tap_possible = (stroke->modifiers & held) == CLACK_MOD_LEFT_ALT && !echo_of_sysrq &&
                            !compose->config.no_alt_tap;
    if (!is_under_alt(compose))
        enter_under_alt(compose, CLACK_STATE_PREPARE_CC);
}

static void release_alt(struct clack_compose *compose, struct clack_stroke *stroke)
{
    if (!is_under_alt(compose) || clack_alt_is_down(stroke->modifiers))
        return;
    if (compose->state == CLACK_STATE_ALT_NNN) {
        send_number(compose, stroke);
        return;
    }
    clack_compose_go(compose, compose->state_before_alt);
    if (compose->tap_possible && since_alt_changed(compose) < ALT_TAP_MS)
        clack_sequence_begin(compose, stroke);
}

static int alt_digit(const struct clack_compose *compose, const struct clack_stroke *stroke)
{
    if (!clack_is_keypad_block(stroke->key) || compose->config.no_alt_nnn ||
        !clack_alt_is_down(stroke->modifiers) || (stroke->modifiers & CLACK_MOD_CTRL))
        return CLACK_NONE;
    return clack_keypad_legend(stroke->key) >= '0' ? clack_keypad_legend(stroke->key) - '0'
                                                   : CLACK_NONE;
}

/* Keys such as Shift and SysRq, and every release. */
static void take_silent_key(struct clack_compose *compose, struct clack_stroke *stroke)
{
    bool up = stroke->flags & CLACK_EVENT_UP;
    if (clack_alt_is_down(stroke->own_modifiers)) {
        if (up)
            release_alt(compose, stroke);
        else
            press_alt(compose, stroke);
        compose->alt_changed_ms = compose->kbd->now_ms;
    } else if (!up) {
        compose->tap_possible = false;
        compose->after_sysrq =
            stroke->key == CLACK_KEY_SYSRQ && (stroke->modifiers & CLACK_MOD_ALT);
        /* QEMU also begins SysRq with a release of Alt, which has just passed for a tap. */
        if (stroke->key == CLACK_KEY_SYSRQ)
            clack_sequence_end(compose);
    }
}

static void type_under_alt(struct clack_compose *compose, struct clack_stroke *stroke)
{
    int digit = alt_digit(compose, stroke);
    compose->tap_possible = false;
    if (digit != CLACK_NONE) {
        press_digit(compose, stroke, (unsigned)digit);
    } else if (compose->state == CLACK_STATE_ALT_NNN && compose->digits != NUMBER_WAS_SENT) {
        clear_number(compose);
        clack_stroke_silence(stroke);
    } else {
        if (is_under_alt(compose))
            clack_compose_go(compose, compose->state_before_alt);
        clack_sequence_step(compose, stroke);
    }
}

void clack_ckbd_step(struct clack_compose *compose, struct clack_stroke *stroke)
{
    if (stroke->flags & CLACK_EVENT_SILENT) {
        take_silent_key(compose, stroke);
        return;
    }
    compose->after_sysrq = false;
    if (stroke->modifiers & CLACK_MOD_ALT)
        type_under_alt(compose, stroke);
    else
        clack_sequence_step(compose, stroke);
}

#endif
