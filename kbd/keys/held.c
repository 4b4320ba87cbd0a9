/* Keeps each source's held keys, and tells new presses from repeats. */
#include "keys.h"
#include "modifiers.h"
#include "special.h"

/* Sets 1 and 2 have codes of their own for Alt+PrintScreen (SysRq) and Ctrl+Pause (Break), but
 * set 3 and USB do not. And a key must be released under the name by which it was pressed. */
static unsigned name_for_chord(const struct clack *kbd, const struct clack_source *source,
                               unsigned key)
{
    bool print = key == CLACK_KEY_PRINT_SCREEN || key == CLACK_KEY_SYSRQ;
    if (!print && key != CLACK_KEY_PAUSE && key != CLACK_KEY_BREAK)
        return key;
    unsigned alone = print ? CLACK_KEY_PRINT_SCREEN : CLACK_KEY_PAUSE;
    unsigned in_chord = print ? CLACK_KEY_SYSRQ : CLACK_KEY_BREAK;
    if (clack_source_holds(kbd, source, in_chord))
        return in_chord;
    if (clack_source_holds(kbd, source, alone))
        return alone;
    return kbd->keys.modifiers & (print ? CLACK_MOD_ALT : CLACK_MOD_CTRL) ? in_chord : key;
}

/* A keyboard repeats only its last key, so for any other the release was lost or never sent. */
void clack_keys_press_again(struct clack *kbd, struct clack_source *source, unsigned key)
{
    bool is_new = key != source->last_key || !clack_repeat_from_keyboard(kbd, source);
    if (is_new && clack_key_repeats(kbd, key)) {
        clack_repeat_start(kbd, source, key);
        clack_route_every_step(kbd, key, 0);
    }
}

void clack_keys_change(struct clack *kbd, struct clack_source *source, unsigned key, bool down)
{
    clack_keys_set(kbd, source, key < CLACK_KEY_SYSRQ ? key : name_for_chord(kbd, source, key),
                   down);
}

/* False if someone needs to hear of each release. Otherwise this is ten times as fast. */
static bool release_all_at_once(struct clack *kbd, const struct clack_source *source)
{
#ifdef CLACK_MINIMAL
    (void)kbd;
    (void)source;
    return false;
#else
    if (kbd->keys.releases_matter || clack_source_holds(kbd, source, CLACK_KEY_SYSRQ))
        return false;
    uint32_t bits = source->bit * 0x01010101u;
#ifndef __OPTIMIZE_SIZE__
#pragma GCC unroll 16
#endif
    for (unsigned i = 0; i < CLACK_COUNT(kbd->holders.words); i++) {
        if (kbd->holders.words[i] & bits)
            CLACK_STORE(kbd->holders.words[i], kbd->holders.words[i] & ~bits);
    }
    clack_drop_released_modifiers(kbd);
    return true;
#endif
}

void clack_keys_release_source(struct clack *kbd, struct clack_source *source)
{
    /* What is half typed belongs to the keyboard that was used last. */
    if (source == kbd->repeat.source)
        clack_special_cancel(kbd);
    /* The user did not make these releases, so they complete no tap and no chord. */
    bool interrupted = kbd->repeat.press.interrupted || source == kbd->repeat.source;
    kbd->repeat.press.interrupted = true;
    if (!release_all_at_once(kbd, source)) {
        for (unsigned key = 1; key <= 0xFF; key++) {
            if (clack_source_holds(kbd, source, key))
                clack_keys_change(kbd, source, key, false);
        }
    }
    kbd->repeat.press.interrupted = interrupted;
}
