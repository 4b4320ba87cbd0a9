/* Repeats, from the tick or from the keyboard, through the PCjr's filters. */
#include "state.h"

enum {
    SIXTHS_PER_MS = 6,
    TYPEMATIC_DELAY_STEP_MS = 250,
    TYPEMATIC_RATES = 32,
    PCJR_LATE_REPEATS = 15,
    /* After a longer one, the host may simply not have been reading the keyboard. */
    LONGEST_TICK_MS = 100,
    /* Twice the slowest period that a keyboard can have. */
    KEYBOARD_SILENCE_MS = 1100
};

bool clack_key_repeats(const struct clack *kbd, uint8_t key)
{
    key = clack_layout_remap(kbd, key);
    return !clack_modifier_of(key) && key != CLACK_KEY_PAUSE && key != CLACK_KEY_BREAK &&
           key != CLACK_KEY_SYSRQ && key != CLACK_KEY_PRINT_SCREEN;
}

/* Some laptops never release their media keys, so only the keyboard may repeat those. */
static bool tick_may_repeat(uint8_t key)
{
    return key <= CLACK_KEY_PAD_EQUALS || (key >= CLACK_KEY_HOME && key <= CLACK_KEY_DELETE) ||
           key == CLACK_KEY_PAD_ENTER || key == CLACK_KEY_PAD_DIVIDE || key == CLACK_KEY_RO ||
           key == CLACK_KEY_YEN || key == CLACK_KEY_PAD_COMMA;
}

/* Whether the mode lets through repeat number `count`, counting from 1. */
static bool mode_passes(unsigned mode, unsigned count)
{
    if (mode & CLACK_REPEAT_LATE) {
        if (count <= PCJR_LATE_REPEATS)
            return false;
        count -= PCJR_LATE_REPEATS;
    }
    return mode != CLACK_REPEAT_OFF && (!(mode & CLACK_REPEAT_HALF) || count % 2 == 1);
}

static void repeat_key(struct clack *kbd)
{
    struct clack_repeat *repeat = &kbd->repeat;
    if (repeat->count == CLACK_REPEAT_STOPPED || repeat->delay == 0 ||
        (repeat->period == 0 && repeat->count > 0) || !clack_key_repeats(kbd, repeat->key))
        return;
    /* At the top, step back one instead: the filters need only odd and even from there. */
    repeat->count = (uint8_t)(repeat->count + (repeat->count == CLACK_REPEAT_STOPPED - 1 ? -1 : 1));
    /* The records stage merges repeats. Any other reader must have caught up first. */
    bool merged = CLACK_RECORDS(kbd) && kbd->listening;
    if (mode_passes(repeat->mode, repeat->count) && (merged || clack_queue_count(&kbd->queue) == 0))
        clack_state_route(kbd, repeat->key, CLACK_EVENT_REPEAT);
}

void clack_repeat_from_keyboard(struct clack *kbd)
{
    if (kbd->ticking && tick_may_repeat(kbd->repeat.key))
        kbd->repeat.silence_ms = 1;
    else
        repeat_key(kbd);
}

void clack_repeat_tick(struct clack *kbd, unsigned elapsed_ms)
{
    struct clack_repeat *repeat = &kbd->repeat;
    if (repeat->key == CLACK_KEY_NONE || !tick_may_repeat(repeat->key))
        return;
    if (elapsed_ms > CLACK_REPEAT_MAX_MS)
        elapsed_ms = CLACK_REPEAT_MAX_MS;

    if (repeat->silence_ms > 0)
        repeat->silence_ms += elapsed_ms < LONGEST_TICK_MS ? (uint16_t)elapsed_ms : LONGEST_TICK_MS;
    /* A keyboard that was repeating and has fallen silent was unplugged with the key down. */
    if (repeat->silence_ms > KEYBOARD_SILENCE_MS) {
        clack_state_release_all(kbd);
        return;
    }

    unsigned waited = repeat->waited + elapsed_ms * SIXTHS_PER_MS;
    unsigned wait = repeat->count == 0 ? repeat->delay : repeat->period;
    if (waited < wait) {
        repeat->waited = (uint16_t)waited;
        return;
    }
    /* Carrying the lateness keeps the rate exact, but a late tick never makes two repeats. */
    repeat->waited = (uint16_t)(repeat->period > 0 ? (waited - wait) % repeat->period : 0);
    repeat_key(kbd);
}

static unsigned typematic_period(unsigned rate)
{
    return ((8 + (rate & 7)) << (rate >> 3)) * (1000 * SIXTHS_PER_MS / 240);
}

void clack_repeat_set_typematic(struct clack *kbd, unsigned typematic)
{
    unsigned delay_ms = (typematic / TYPEMATIC_RATES + 1) * TYPEMATIC_DELAY_STEP_MS;
    kbd->repeat.delay = (uint16_t)(delay_ms * SIXTHS_PER_MS);
    kbd->repeat.period = (uint16_t)typematic_period(typematic % TYPEMATIC_RATES);
    kbd->repeat.typematic = (uint8_t)typematic;
    clack_tell_device(kbd, CLACK_CHANGED_RATE, 0);
}

static unsigned nearest_typematic(unsigned delay_ms, unsigned period)
{
    unsigned delay = 0;
    unsigned rate = 0;
    while (delay < 3 && delay_ms > (2 * delay + 3) * TYPEMATIC_DELAY_STEP_MS / 2)
        delay++;
    while (rate < TYPEMATIC_RATES - 1 &&
           2 * period > typematic_period(rate) + typematic_period(rate + 1))
        rate++;
    return delay * TYPEMATIC_RATES + rate;
}

unsigned clack_repeat_delay_ms(const struct clack *kbd)
{
    return kbd->repeat.delay / SIXTHS_PER_MS;
}

unsigned clack_repeat_period_ms(const struct clack *kbd)
{
    return (kbd->repeat.period + SIXTHS_PER_MS / 2) / SIXTHS_PER_MS;
}

void clack_repeat_set_times(struct clack *kbd, unsigned delay_ms, unsigned period_ms)
{
    struct clack_repeat *repeat = &kbd->repeat;
    /* Setting what was just read must not round an AT rate to whole milliseconds. */
    if (period_ms != clack_repeat_period_ms(kbd))
        repeat->period = (uint16_t)(period_ms * SIXTHS_PER_MS);
    repeat->delay = (uint16_t)(delay_ms * SIXTHS_PER_MS);
    repeat->typematic = (uint8_t)nearest_typematic(delay_ms, repeat->period);
    clack_tell_device(kbd, CLACK_CHANGED_RATE, 0);
}

void clack_get_typing(struct clack *kbd, struct clack_typing *typing)
{
    clack_lock(kbd);
    typing->delay_ms = clack_repeat_delay_ms(kbd);
    typing->period_ms = clack_repeat_period_ms(kbd);
    typing->mode = (enum clack_repeat_mode)kbd->repeat.mode;
    typing->click = kbd->attention & CLACK_ATTEND_CLICK;
    clack_unlock(kbd);
}

enum clack_status clack_set_typing(struct clack *kbd, const struct clack_typing *typing)
{
    if (typing->delay_ms > CLACK_REPEAT_MAX_MS || typing->period_ms > CLACK_REPEAT_MAX_MS ||
        (unsigned)typing->mode > CLACK_REPEAT_OFF)
        return CLACK_INVALID;
    clack_lock(kbd);
    kbd->repeat.mode = (uint8_t)typing->mode;
    clack_attend(kbd, CLACK_ATTEND_CLICK, typing->click);
    clack_repeat_set_times(kbd, typing->delay_ms, typing->period_ms);
    clack_unlock(kbd);
    return CLACK_OK;
}
