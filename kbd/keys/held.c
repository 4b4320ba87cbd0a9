/* Keeps each source's held keys, and tells new presses from repeats. */
#include "keys.h"
#include "repeat.h"
#include "route.h"
#include "special.h"

/* Notes a key as held or not. False if it already was. */
static CLACK_HOT bool mark_key(struct clack_source *source, unsigned key, bool down)
{
    uint32_t *word = &source->held[(size_t)key / 32];
    uint32_t bit = (uint32_t)1 << key % 32;
    uint32_t before = *word;
    if (!(before & bit) != down)
        return false;
    CLACK_STORE(*word, before ^ bit);
    return true;
}

/* Sets 1 and 2 have codes of their own for Alt+PrintScreen (SysRq) and Ctrl+Pause (Break), but
 * set 3 and USB do not. And a key must be released under the name by which it was pressed. */
static CLACK_HOT unsigned name_for_chord(const struct clack *kbd, const struct clack_source *source,
                               unsigned key)
{
    if (key < CLACK_KEY_SYSRQ)
        return key;
    bool print = key == CLACK_KEY_PRINT_SCREEN || key == CLACK_KEY_SYSRQ;
    if (!print && key != CLACK_KEY_PAUSE && key != CLACK_KEY_BREAK)
        return key;
    unsigned alone = print ? CLACK_KEY_PRINT_SCREEN : CLACK_KEY_PAUSE;
    unsigned in_chord = print ? CLACK_KEY_SYSRQ : CLACK_KEY_BREAK;
    if (clack_source_holds(source, in_chord))
        return in_chord;
    if (clack_source_holds(source, alone))
        return alone;
    return kbd->keys.modifiers & (print ? CLACK_MOD_ALT : CLACK_MOD_CTRL) ? in_chord : key;
}

static CLACK_HOT void start_press(struct clack *kbd, struct clack_source *source, unsigned key)
{
    clack_repeat_start(kbd, source, key);
    clack_route_press(kbd, key, 0);
}

/* A make code for a key that is already down. A keyboard repeats only its last key, so for any
 * other the release was lost or never sent. */
static CLACK_RARE void press_again(struct clack *kbd, struct clack_source *source, unsigned key)
{
    bool is_new = key != source->last_key || !clack_repeat_from_keyboard(kbd, source);
    if (is_new && clack_key_repeats(kbd, key))
        start_press(kbd, source, key);
}

void clack_keys_press(struct clack *kbd, struct clack_source *source, unsigned key)
{
    key = name_for_chord(kbd, source, key);
    if (mark_key(source, key, true))
        start_press(kbd, source, key);
    else
        press_again(kbd, source, key);
}

void clack_keys_release(struct clack *kbd, struct clack_source *source, unsigned key)
{
    key = name_for_chord(kbd, source, key);
    /* Laptops also send releases of keys that they never pressed. */
    if (mark_key(source, key, false) && clack_release_matters(kbd, key))
        clack_route_release(kbd, key);
}

void clack_keys_release_source(struct clack *kbd, struct clack_source *source)
{
    /* What is half typed belongs to the keyboard that was used last. */
    if (source == kbd->repeat.source)
        clack_special_cancel(kbd);
    /* The user did not make these releases, so they complete no tap and no chord. */
    bool interrupted = kbd->repeat.press.interrupted;
    kbd->repeat.press.interrupted = true;
    for (unsigned word = 0; word < CLACK_COUNT(source->held); word++) {
        while (source->held[word] != 0) {
            unsigned key = word * 32 + (unsigned)__builtin_ctz(source->held[word]);
            CLACK_STORE(source->held[word], source->held[word] & (source->held[word] - 1));
            if (clack_release_matters(kbd, key))
                clack_route_release(kbd, key);
        }
    }
    kbd->repeat.press.interrupted = interrupted || source == kbd->repeat.source;
}
