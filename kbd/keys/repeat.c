/* Repeats, from the tick or from the keyboard, through the PCjr's filters.
 *
 * With a tick, the tick times the repeats and the keyboard's own are dropped: USB keyboards make
 * none, and an emulator's come at the desktop's rate, whatever it was told. With no tick, the
 * keyboard's own are used.
 *
 * Some laptop keys never send a release, and the tick would repeat those for ever. So a key that
 * may be one of them repeats only while its keyboard does, until it has once been seen to come up.
 */
#include "repeat.h"
#include "../layout/layout.h"
#include "held.h"
#include "jobs.h"
#include "typing.h"

enum {
    SIXTHS_PER_MS = 6,
    TYPEMATIC_DELAY_STEP_MS = 250,
    TYPEMATIC_RATES = 32,
    PCJR_LATE_REPEATS = 15,
    /* After a longer one, the host may simply not have been reading the keyboard. */
    LONGEST_TICK_MS = 100,
    /* Silence is measured in ticks, and the BIOS's take 55 ms. */
    TICK_ERROR_MS = 60,
    /* Slower than a keyboard's default rate, and faster than a finger. */
    FASTEST_TAPS_MS = 125,
    /* More than the longest delay that a keyboard can have. */
    LONG_SILENCE_MS = 1100
};

static unsigned typematic_delay_ms(unsigned typematic)
{
    return (typematic / TYPEMATIC_RATES + 1) * TYPEMATIC_DELAY_STEP_MS;
}

static unsigned typematic_period(unsigned typematic)
{
    return ((8 + (typematic & 7)) << (typematic >> 3 & 3)) * (1000 * SIXTHS_PER_MS / 240);
}

/* The keys that type, with the modifiers among them. */
static bool is_typing_key(unsigned key)
{
    return key <= CLACK_KEY_CAPS_LOCK || clack_is_character_key(key) ||
           clack_standard_symbol(key, CLACK_MOD_NUM_LOCK) != CLACK_NONE;
}

/* Nearly all of the keys with no release in systemd's hwdb are function, media or cursor keys.
 * Insert is left out, since a wrong guess would toggle it. */
static bool may_lack_release(const struct clack_source *source, unsigned place)
{
    return !is_typing_key(place) && place != CLACK_KEY_INSERT &&
           !(source->came_up[place / 8] >> place % 8 & 1);
}

/* False if that is left to the keyboard. A media key repeats only on a keyboard that repeats. */
static bool tick_times_repeats(const struct clack *kbd, const struct clack_held_key *held)
{
    const struct clack_source *source = kbd->repeat.source;
    unsigned key = held->job.key;
    if (!kbd->repeat.ticking)
        return false;
    if (source->repeats_itself)
        return source->last.gap_ms != 0 || !may_lack_release(source, held->place);
    return is_typing_key(key) || key <= CLACK_KEY_F12 ||
           (key >= CLACK_KEY_HOME && key <= CLACK_KEY_DELETE);
}

/* A keyboard that was repeating a key and has stopped may have been unplugged. */
static bool has_fallen_silent(const struct clack_source *source)
{
    return source->last.gap_ms != 0 &&
           source->last.silence_ms > 2 * source->last.gap_ms + TICK_ERROR_MS;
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

static void repeat_key(struct clack *kbd, const struct clack_job *job)
{
    struct clack_repeat *repeat = &kbd->repeat;
    unsigned count = repeat->press.count;
    if (repeat->press.stopped || kbd->paused || !clack_job_repeats(job) || repeat->delay == 0 ||
        (repeat->period == 0 && count > 0))
        return;
    /* At the top, step back one instead: the filters need only odd and even from there. */
    repeat->press.count = (uint8_t)(count == 0xFF ? count - 1 : count + 1);
    if (mode_passes(repeat->mode, repeat->press.count))
        clack_type_repeat(kbd, job, repeat->press.modifiers);
}

void clack_repeat_start(struct clack *kbd, struct clack_source *source,
                        const struct clack_held_key *held)
{
    /* If this press was only a guess, the key may still be held, so its delay runs on. */
    bool is_guess = source->repeats_itself && held->place == source->last.place &&
                    may_lack_release(source, held->place);
    if (!is_guess)
        kbd->repeat.press.waited = 0;
    /* The key before a modifier may take the repeat back, so what is known of it is kept. */
    if (held->job.modifiers == 0)
        kbd->repeat.press.modifiers = kbd->keys.modifiers;
    if (held->job.modifiers == 0 || source->last.silence_ms > FASTEST_TAPS_MS)
        source->last.gap_ms = 0;
    source->last.place = held->place;
    source->last.was_sent_again = is_guess;
    source->last.silence_ms = 0;
    kbd->repeat.source = source;
    kbd->repeat.press.count = 0;
    kbd->repeat.press.stopped = false;
}

void clack_repeat_note_release(struct clack_source *source, unsigned place)
{
    source->came_up[place / 8] |= (uint8_t)(1u << place % 8);
}

/* A source has sent a key that it holds. True if its release was lost, or is never sent. A
 * `doubtful` key is one that may lack a release. */
static bool is_new_press(const struct clack_source *source, const struct clack_held_key *held,
                         bool doubtful)
{
    bool is_last = held->place == source->last.place;
    bool after_long_silence = source->last.silence_ms > LONG_SILENCE_MS;
    /* A wrong guess would do such a job twice, so it takes more than a keyboard's usual delay. */
    if (!clack_job_repeats(&held->job))
        return doubtful && clack_job_was_given(held) && (!is_last || after_long_silence);
    /* A keyboard repeats only its last key, but a desktop goes on when a modifier is pressed. */
    if (!is_last)
        return (doubtful && source->last.gap_ms == 0) || after_long_silence ||
               clack_modifier_of(source->last.place) == 0;
    return after_long_silence && source->last.was_sent_again;
}

/* The tick repeats any key until it knows that the keyboard repeats by itself. */
static bool tick_has_repeated(const struct clack *kbd, const struct clack_source *source)
{
    return source == kbd->repeat.source && !source->repeats_itself &&
           !source->last.was_sent_again && kbd->repeat.press.count > 0 &&
           kbd->repeat.mode != CLACK_REPEAT_OFF;
}

bool clack_repeat_from_keyboard(struct clack *kbd, struct clack_source *source,
                                const struct clack_held_key *held)
{
    unsigned silence_ms = source->last.silence_ms;
    bool doubtful = may_lack_release(source, held->place);
    if (!(held->sources & source->bit) || source->cannot_repeat ||
        is_new_press(source, held, doubtful))
        return false;
    source->last.silence_ms = 0;
    if (!clack_job_repeats(&held->job))
        return true;

    bool is_repeat = true;
    source->last.place = held->place; /* It takes the repeat back from any modifier. */
    if (doubtful && silence_ms > FASTEST_TAPS_MS) {
        /* This is its first repeat, or a second press with no release between. The guess is a
         * press, unless the tick has already typed the key again. */
        is_repeat = tick_has_repeated(kbd, source);
        source->repeats_itself = true;
    } else if (source->last.was_sent_again && silence_ms > source->last.gap_ms) {
        /* The time before the first repeat is the delay, so only later gaps show the rate. */
        source->last.gap_ms = (uint16_t)silence_ms;
        source->repeats_itself = true;
    } else if (source == kbd->repeat.source && !tick_times_repeats(kbd, held)) {
        repeat_key(kbd, &held->job);
    }
    source->last.was_sent_again = true;
    return is_repeat;
}

void clack_repeat_tick(struct clack *kbd, unsigned elapsed_ms)
{
    struct clack_repeat *repeat = &kbd->repeat;
    if (elapsed_ms > CLACK_REPEAT_MAX_MS)
        elapsed_ms = CLACK_REPEAT_MAX_MS;
    for (unsigned i = 0; i < CLACK_SOURCE_COUNT; i++) {
        uint16_t *silence_ms = &kbd->sources[i].last.silence_ms;
        if (*silence_ms <= LONG_SILENCE_MS)
            *silence_ms += elapsed_ms < LONGEST_TICK_MS ? (uint16_t)elapsed_ms : LONGEST_TICK_MS;
    }

    const struct clack_held_key *held = clack_held_find(kbd, repeat->source->last.place);
    if (!held || !(held->sources & repeat->source->bit))
        return;
    unsigned waited = repeat->press.waited + elapsed_ms * SIXTHS_PER_MS;
    unsigned wait = repeat->press.count == 0 ? repeat->delay : repeat->period;
    if (waited < wait || !tick_times_repeats(kbd, held)) {
        repeat->press.waited = (uint16_t)(waited < wait ? waited : wait);
        return;
    }
    /* Carrying the lateness keeps the rate exact, but a late tick never makes two repeats. */
    repeat->press.waited = (uint16_t)(repeat->period > 0 ? (waited - wait) % repeat->period : 0);
    if (!has_fallen_silent(repeat->source))
        repeat_key(kbd, &held->job);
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
