/* Decides what a key does. The host's remaps come first, and then the layout. */
#include "jobs.h"
#include "../layout/layout.h"

unsigned clack_other_name(unsigned key)
{
    switch (key) {
    case CLACK_KEY_SYSRQ:
        return CLACK_KEY_PRINT_SCREEN;
    case CLACK_KEY_PRINT_SCREEN:
        return CLACK_KEY_SYSRQ;
    case CLACK_KEY_PAUSE:
        return CLACK_KEY_BREAK;
    case CLACK_KEY_BREAK:
        return CLACK_KEY_PAUSE;
    default:
        return key;
    }
}

unsigned clack_name_in_chord(unsigned key, unsigned modifiers)
{
    if (key == CLACK_KEY_PRINT_SCREEN && (modifiers & CLACK_MOD_ALT))
        return CLACK_KEY_SYSRQ;
    if (key == CLACK_KEY_PAUSE && (modifiers & CLACK_MOD_CTRL))
        return CLACK_KEY_BREAK;
    return key;
}

#if CLACK_HAS_REMAPPING

/* SysRq and Break follow the remap of PrintScreen and Pause, unless they have one of their own. */
unsigned clack_remapped_key(const struct clack *kbd, unsigned place)
{
    unsigned key = place;
    for (unsigned i = 0; i < kbd->keys.remap_count; i++) {
        unsigned from = kbd->keys.remaps[i].from;
        if (from == place)
            return kbd->keys.remaps[i].to;
        if (clack_name_in_chord(from, CLACK_MOD_CTRL | CLACK_MOD_ALT) == place)
            key = kbd->keys.remaps[i].to;
    }
    return key;
}

unsigned clack_chord_of(unsigned modifiers)
{
    return (modifiers & CLACK_MOD_SHIFT ? CLACK_MOD_SHIFT : 0) |
           (modifiers & CLACK_MOD_CTRL ? CLACK_MOD_CTRL : 0) |
           (clack_alt_is_down(modifiers) ? CLACK_MOD_ALT : 0) |
           (modifiers & CLACK_MOD_GUI ? CLACK_MOD_GUI : 0);
}

bool clack_completes_chord(const struct clack *kbd, const struct clack_job *job, unsigned chord)
{
    return clack_is_chord_key(job) && clack_chord_of(kbd->keys.modifiers | job->modifiers) == chord;
}

static bool is_compose_key(const struct clack *kbd, unsigned key)
{
    return (key == kbd->keys.compose_key || key == kbd->layout->compose_key) && kbd->compose &&
           key != CLACK_KEY_NONE;
}

#else
#define is_compose_key(kbd, key) false
#endif

static struct clack_job new_job(enum clack_job_kind kind, unsigned key, unsigned modifiers)
{
    struct clack_job job = {(uint8_t)kind, (uint8_t)key, (uint16_t)modifiers};
    return job;
}

/* Format 1 can move just one key. Ctrl+Alt+CapsLock toggles the click there too. */
static bool is_second_backspace(const struct clack *kbd, unsigned key)
{
    unsigned modifiers = kbd->keys.modifiers;
    return key == CLACK_KEY_CAPS_LOCK && (kbd->layout->flags & CLACK_LAYOUT_CAPS_BACKSPACE) &&
           !((modifiers & CLACK_MOD_CTRL) && (modifiers & CLACK_MOD_ALT));
}

static struct clack_job modifier_job(const struct clack *kbd, unsigned key)
{
    unsigned modifiers = clack_modifier_of(key);
    if (key == CLACK_KEY_RIGHT_ALT && (kbd->layout->flags & CLACK_LAYOUT_ALTGR))
        modifiers |= CLACK_MOD_ALTGR;
    return new_job(modifiers & CLACK_MOD_LOCKS ? CLACK_JOB_LOCK : CLACK_JOB_MODIFY, key, modifiers);
}

/* `symbol` is CLACK_HOLDS, CLACK_LATCHES or CLACK_LOCKS. */
static struct clack_job level_job(unsigned place, int32_t symbol)
{
    unsigned modifiers = (symbol & CLACK_LEVEL_SHIFT ? CLACK_MOD_LEFT_SHIFT : 0) |
                         (symbol & CLACK_LEVEL_ALTGR ? CLACK_MOD_ALTGR : 0) |
                         (symbol & CLACK_LEVEL_5 ? CLACK_MOD_LEVEL_5 : 0);
    enum clack_job_kind kind = symbol >= CLACK_LOCKS(0)     ? CLACK_JOB_LOCK_LEVEL
                               : symbol >= CLACK_LATCHES(0) ? CLACK_JOB_LATCH_LEVEL
                                                            : CLACK_JOB_HOLD_LEVEL;
    return new_job(kind, place, modifiers);
}

/* For a key that is no character key. `kind` says where its symbol comes from, if it types. */
static struct clack_job other_key_job(const struct clack *kbd, unsigned key,
                                      enum clack_job_kind kind)
{
    unsigned modifiers = kbd->keys.modifiers;
    if (key == CLACK_KEY_NONE)
        return new_job(CLACK_JOB_NONE, key, 0);
    if (kind == CLACK_JOB_TYPE && is_second_backspace(kbd, key))
        return new_job(kind, CLACK_KEY_BACKSPACE, 0);
    /* A key that types is no modifier, whatever its place. */
    if (clack_modifier_of(key) != 0 &&
        (kind == CLACK_JOB_STAND_IN || clack_layout_symbol(kbd->layout, key, modifiers) < 0))
        return modifier_job(kbd, key);
    return new_job(kind, clack_name_in_chord(key, modifiers), 0);
}

struct clack_job clack_job_decide(const struct clack *kbd, unsigned place, unsigned key)
{
    enum clack_job_kind kind = CLACK_JOB_TYPE;
    if (is_compose_key(kbd, key))
        return new_job(CLACK_JOB_COMPOSE, key, 0);
    int32_t symbol = clack_layout_override(kbd->layout, key, kbd->keys.modifiers);
    if (clack_is_job(symbol)) {
        if (symbol >= CLACK_HOLDS(0))
            return level_job(place, symbol);
        key = (unsigned)(symbol - CLACK_ACTS_AS(0));
        kind = CLACK_JOB_STAND_IN;
    }
    return clack_is_character_key(key) ? new_job(CLACK_JOB_TYPE, key, 0)
                                       : other_key_job(kbd, key, kind);
}

bool clack_job_repeats(const struct clack_job *job)
{
    /* PrintScreen and Pause act once, under either name. */
    return clack_job_types(job) && clack_other_name(job->key) == job->key;
}
