/* The CKBD stage: its settings, and the states that Alt and Ctrl drive.
 *
 * Alt may go down in the middle of a sequence, to reach a character by Ctrl+Alt or by number. So
 * Prepare_CC and Alt_nnn remember the state that they interrupted, and return to it. */
#include "code_page.h"
#include "compose.h"
#include "short_cut.h"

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

/* Makes the event type the number's character, in the state that Alt interrupted. */
static void send_number(struct clack_compose *compose, struct clack_event *event)
{
    uint8_t byte = (uint8_t)compose->number;
    clack_compose_go(compose, compose->state_before_alt);
    if (byte == 0 || compose->digits == NUMBER_WAS_SENT)
        return;
    event->character = compose->leading_zero ? clack_from_windows_1252(byte)
                                             : clack_from_code_page(compose->kbd, byte);
    bool listening = compose->kbd->listening;
    event->flags = CLACK_EVENT_COMPOSED | (listening ? event->flags & CLACK_EVENT_UP : 0);
    clack_sequence_step(compose, event);
}

static void press_digit(struct clack_compose *compose, struct clack_event *event, unsigned digit)
{
    if (compose->state != CLACK_STATE_ALT_NNN) {
        enter_under_alt(compose, CLACK_STATE_ALT_NNN);
        clear_number(compose);
    }
    clack_compose_swallow(event);
    if (compose->digits == NUMBER_WAS_SENT || (event->flags & CLACK_EVENT_REPEAT))
        return;
    if (compose->digits++ == 0)
        compose->leading_zero = digit == 0;
    compose->number = (uint16_t)(compose->number * 10 + digit);
    if (compose->digits > NUMBER_DIGITS_MAX || compose->number > 0xFF) {
        send_number(compose, event);
        enter_under_alt(compose, CLACK_STATE_ALT_NNN);
        compose->digits = NUMBER_WAS_SENT;
    }
}

static void press_alt(struct clack_compose *compose, const struct clack_event *event)
{
    const unsigned held = CLACK_MOD_SHIFT | CLACK_MOD_CTRL | CLACK_MOD_ALT | CLACK_MOD_GUI;
    /* QEMU ends SysRq with a release and a press of Alt that nobody made. */
    bool echo_of_sysrq = compose->after_sysrq && since_alt_changed(compose) < SYSRQ_ECHO_MS;
    compose->after_sysrq = false;
    compose->tap_possible = (event->modifiers & held) == CLACK_MOD_LEFT_ALT && !echo_of_sysrq;
    if (!is_under_alt(compose))
        enter_under_alt(compose, CLACK_STATE_PREPARE_CC);
}

static void release_alt(struct clack_compose *compose, struct clack_event *event)
{
    if (!is_under_alt(compose) || clack_alt_is_down(event->modifiers))
        return;
    if (compose->state == CLACK_STATE_ALT_NNN) {
        send_number(compose, event);
        return;
    }
    clack_compose_go(compose, compose->state_before_alt);
    if (compose->tap_possible && since_alt_changed(compose) < ALT_TAP_MS)
        clack_sequence_begin(compose);
}

static int alt_digit(const struct clack_compose *compose, const struct clack_event *event)
{
    if (!clack_is_keypad_block(event->key) || compose->config.no_alt_nnn ||
        !clack_alt_is_down(event->modifiers) || (event->modifiers & CLACK_MOD_CTRL))
        return CLACK_NONE;
    return clack_keypad_legend(event->key) >= '0' ? clack_keypad_legend(event->key) - '0'
                                                  : CLACK_NONE;
}

static void press_other(struct clack_compose *compose, struct clack_event *event)
{
    compose->tap_possible = false;
    compose->after_sysrq = event->key == CLACK_KEY_SYSRQ;
    if (compose->after_sysrq) {
        /* QEMU also begins SysRq with a release of Alt, which has just passed for a tap. */
        clack_compose_go(compose, CLACK_STATE_NORMAL);
        compose->stored = CLACK_NONE;
    }
    if (event->flags & CLACK_EVENT_SILENT)
        return;

    int digit = alt_digit(compose, event);
    if (digit != CLACK_NONE) {
        press_digit(compose, event, (unsigned)digit);
    } else if (compose->state == CLACK_STATE_ALT_NNN && compose->digits != NUMBER_WAS_SENT) {
        clear_number(compose);
        clack_compose_swallow(event);
    } else {
        if (is_under_alt(compose))
            clack_compose_go(compose, compose->state_before_alt);
        clack_sequence_step(compose, event);
    }
}

static bool is_alt_key(const struct clack_compose *compose, const struct clack_event *event)
{
    if (event->key == CLACK_KEY_RIGHT_ALT && (compose->kbd->layout->flags & CLACK_LAYOUT_ALTGR))
        return false;
    return (event->key == CLACK_KEY_LEFT_ALT || event->key == CLACK_KEY_RIGHT_ALT) &&
           event->character != CLACK_SYMBOL_COMPOSE;
}

/* Sees each key after the layout. A NULL event drops whatever is half typed. */
static bool compose_handle(struct clack_stage *stage, struct clack_event *event)
{
    struct clack_compose *compose = (struct clack_compose *)stage;
    const struct clack_compose_config *config = &compose->config;
    struct clack *kbd = compose->kbd;

    if (!event) {
        compose->stored = CLACK_NONE;
        clack_compose_go(compose, CLACK_STATE_NORMAL);
    } else if (is_alt_key(compose, event)) {
        if (event->flags & CLACK_EVENT_UP)
            release_alt(compose, event);
        else
            press_alt(compose, event);
        compose->alt_changed_ms = kbd->now_ms;
    } else if (!(event->flags & CLACK_EVENT_UP)) {
        press_other(compose, event);
    }

    if (config->extkey &&
        (compose->state == CLACK_STATE_NORMAL || compose->state == CLACK_STATE_EXTKEY))
        clack_compose_go(compose,
                         kbd->modifiers & CLACK_MOD_CTRL ? CLACK_STATE_EXTKEY : CLACK_STATE_NORMAL);

    bool wants_every_key = compose->state != CLACK_STATE_NORMAL || config->extkey ||
                           config->dead[0] || compose->after_sysrq;
    clack_attend(kbd, CLACK_ATTEND_COMPOSE, wants_every_key);
    return false;
}

void clack_compose_init(struct clack_compose *compose, struct clack *kbd)
{
    clack_lock(kbd);
    clack_zero(compose, sizeof *compose);
    compose->stage.handle = compose_handle;
    compose->kbd = kbd;
    kbd->compose = &compose->stage;
    kbd->compose_key = CLACK_KEY_NONE;
    clack_short_cut_prepare(kbd);
    compose_handle(&compose->stage, NULL);
    clack_unlock(kbd);
}

void clack_compose_get(struct clack_compose *compose, struct clack_compose_config *config)
{
    clack_lock(compose->kbd);
    clack_move(config, &compose->config, sizeof *config);
    clack_unlock(compose->kbd);
}

enum clack_status clack_compose_set(struct clack_compose *compose,
                                    const struct clack_compose_config *config)
{
    if ((unsigned)config->mode > CLACK_COMPOSE_OFF)
        return CLACK_INVALID;
    for (unsigned i = 0; i < CLACK_DEAD_CHARACTERS_MAX && config->dead[i] != 0; i++) {
        uint16_t dead = config->dead[i];
        if (dead == ' ' || clack_is_control(dead) || !clack_is_unicode(dead))
            return CLACK_INVALID;
    }
    if (config->table && !clack_table_is_valid(config->table))
        return CLACK_BAD_TABLE;

    struct clack *kbd = compose->kbd;
    clack_lock(kbd);
    clack_move(&compose->config, config, sizeof *config);
    kbd->compose_key = config->mode == CLACK_COMPOSE_OFF ? CLACK_KEY_NONE : config->compose_key;
    clack_short_cut_prepare(kbd);
    compose_handle(&compose->stage, NULL);
    clack_unlock(kbd);
    return CLACK_OK;
}

enum clack_compose_state clack_compose_current(const struct clack_compose *compose)
{
    return (enum clack_compose_state)CLACK_LOAD(compose->state);
}

#endif
