/* Repeats, from the tick or from the keyboard, through the PCjr's filters.
 *
 * With a tick, the tick times the repeats, since emulators and USB keyboards send none. But a
 * keyboard that repeats by itself knows better than the tick whether a key is still down: some
 * keys send no release, and a keyboard can be unplugged. So there the tick repeats only while the
 * keyboard does. */
#include "repeat.h"
#include "../queue/queue.h"
#include "route.h"
#include "special.h"

enum {
    SIXTHS_PER_MS = 6,
    TYPEMATIC_DELAY_STEP_MS = 250,
    TYPEMATIC_RATES = 32,
    PCJR_LATE_REPEATS = 15,
    /* After a longer one, the host may simply not have been reading the keyboard. */
    LONGEST_TICK_MS = 100,
    /* Silence is measured in ticks, and the BIOS's take 55 ms. */
    TICK_ERROR_MS = 60,
    /* More than the longest delay that a keyboard can have. */
    LONG_SILENCE_MS = 1100
};

/* What the keyboard has sent since the press. */
enum {
    HEARD_NOTHING,
    HEARD_ONE_CODE, /* a repeat, or a second press of a key that sends no release */
    HEARD_REPEATS
};

static unsigned typematic_delay_ms(unsigned typematic)
{
    return (typematic / TYPEMATIC_RATES + 1) * TYPEMATIC_DELAY_STEP_MS;
}

static unsigned typematic_period(unsigned typematic)
{
    return ((8 + (typematic & 7)) << (typematic >> 3 & 3)) * (1000 * SIXTHS_PER_MS / 240);
}

/* The longest gap between the keyboard's own repeats. Its clock may be 20% slow. */
static unsigned longest_gap_ms(const struct clack_repeat *repeat)
{
    return typematic_period(repeat->typematic) / (SIXTHS_PER_MS - 1);
}

/* Some laptops never release their media keys, so only the keyboard may repeat those. */
static bool tick_may_repeat(const struct clack *kbd, unsigned place)
{
    unsigned key = clack_job_of(kbd, place);
    (void)kbd;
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
    unsigned count = repeat->press.count;
    unsigned key = repeat->source->last_key;
    if (count == CLACK_REPEAT_STOPPED || repeat->delay == 0 || (repeat->period == 0 && count > 0) ||
        !clack_key_repeats(kbd, key))
        return;
    /* At the top, step back one instead: the filters need only odd and even from there. */
    count = count == CLACK_REPEAT_STOPPED - 1 ? count - 1 : count + 1;
    repeat->press.count = (uint8_t)count;
    /* The records stage merges repeats. Any other reader must have caught up first. */
    if (mode_passes(repeat->mode, count) &&
        (clack_listening_records(&kbd->queue) || clack_queue_count(&kbd->queue) == 0))
        clack_route_every_step(kbd, key, CLACK_EVENT_REPEAT);
}

static unsigned time_to_wait(const struct clack_repeat *repeat)
{
    return repeat->press.count == 0 ? repeat->delay : repeat->period;
}

bool clack_repeat_from_keyboard(struct clack *kbd, struct clack_source *source)
{
    struct clack_repeat *repeat = &kbd->repeat;
    struct clack_press *press = &repeat->press;
    if (source != repeat->source)
        return true; /* A key on another keyboard has taken over the repeat. */
    if (!repeat->ticking || !tick_may_repeat(kbd, source->last_key)) {
        repeat_key(kbd);
        return true;
    }
    unsigned gap = press->silence_ms;
    bool steady = gap <= longest_gap_ms(repeat) + (press->heard ? TICK_ERROR_MS : 0);
    /* Too late to follow a repeat, and too early or too late to be the first. */
    if (source->repeats_itself && !steady &&
        (gap < typematic_delay_ms(repeat->typematic) * 7 / 8 || gap > LONG_SILENCE_MS))
        return false;
    source->repeats_itself = true;
    press->silence_ms = 0;
    press->heard = steady && press->heard ? HEARD_REPEATS : HEARD_ONE_CODE;
    if (press->heard == HEARD_ONE_CODE && press->waited >= time_to_wait(repeat) * 7 / 8) {
        press->waited = 0;
        repeat_key(kbd);
    }
    return true;
}

void clack_repeat_tick(struct clack *kbd, unsigned elapsed_ms)
{
    struct clack_repeat *repeat = &kbd->repeat;
    struct clack_press *press = &repeat->press;
    const struct clack_source *source = repeat->source;
    if (!clack_source_holds(kbd, source, source->last_key) ||
        !tick_may_repeat(kbd, source->last_key))
        return;
    if (elapsed_ms > CLACK_REPEAT_MAX_MS)
        elapsed_ms = CLACK_REPEAT_MAX_MS;
    if (press->silence_ms <= LONG_SILENCE_MS)
        press->silence_ms += elapsed_ms < LONGEST_TICK_MS ? (uint16_t)elapsed_ms : LONGEST_TICK_MS;

    unsigned waited = press->waited + elapsed_ms * SIXTHS_PER_MS;
    unsigned wait = time_to_wait(repeat);
    bool keyboard_agrees =
        !source->repeats_itself || (press->heard == HEARD_REPEATS &&
                                    press->silence_ms <= longest_gap_ms(repeat) + TICK_ERROR_MS);
    if (waited < wait || !keyboard_agrees) {
        press->waited = (uint16_t)(waited < wait ? waited : wait);
        return;
    }
    /* Carrying the lateness keeps the rate exact, but a late tick never makes two repeats. */
    press->waited = (uint16_t)(repeat->period > 0 ? (waited - wait) % repeat->period : 0);
    repeat_key(kbd);
}

/* Settings */

void clack_repeat_set_typematic(struct clack *kbd, unsigned typematic)
{
    kbd->repeat.delay = (uint16_t)(typematic_delay_ms(typematic) * SIXTHS_PER_MS);
    kbd->repeat.period = (uint16_t)typematic_period(typematic);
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
