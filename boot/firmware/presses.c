/* Tells a new press from the keyboard's repeat. The library takes a key that is down already for a
 * repeat, but here its release may have gone to a program.
 *
 * The time comes from the BIOS's count of ticks. If a program speeds that up, a repeat may pass for
 * a press. It then types just what it would type under the plain BIOS. */
#include "data_area.h"
#include "firmware.h"

enum {
    REPEAT_TICKS_MAX = 23, /* 1.25 s: more than the longest delay that a keyboard can have */
    TAP_TICKS_MAX = 7      /* 400 ms, as in the library */
};

static uint8_t last_key; /* the only one that the keyboard can be repeating */
static uint32_t pressed_at, sent_at;

void forget_last_press(void)
{
    last_key = CLACK_KEY_NONE;
}

/* The data area shows the number that is being typed with Alt. */
static void export_alt_number(unsigned key)
{
    static const char digits[] = "789-456+1230";
    unsigned place = key - CLACK_KEY_PAD_7;
    if (clack_compose_current(&compose) != CLACK_STATE_ALT_NNN)
        ALT_NUMBER = 0;
    else if (place < sizeof digits - 1 && digits[place] >= '0')
        ALT_NUMBER = (uint8_t)(ALT_NUMBER * 10 + digits[place] - '0');
}

/* With no tick, the library would take any press of Alt for a tap, which starts a sequence. */
static bool is_slow_alt_tap(void)
{
    return TICKS - pressed_at > TAP_TICKS_MAX &&
           clack_compose_current(&compose) == CLACK_STATE_PREPARE_CC &&
           !(clack_modifiers(&keyboard) & CLACK_MOD_SHIFT); /* Alt+Shift may take any time. */
}

void release_key(uint8_t key)
{
    /* A program may keep the timer to itself, and then no tick would end the tone. */
    speaker_stop();
    bool press_was_lost = !clack_key_is_down(&keyboard, key);
    if (press_was_lost || is_slow_alt_tap())
        interrupt_taps();
    /* If this key's press has gone to a program, so may the last key's release. */
    if (press_was_lost || key == last_key)
        forget_last_press();
    clack_feed_key(&keyboard, key, false);
    export_alt_number(CLACK_KEY_NONE);
}

/* For a key that is pressed again while the library still holds it. */
static void make_up_for_lost_release(uint8_t key)
{
    if (flags_show_modifier(key)) {
        forget_alt_number(); /* The key can stay down, but its release must type nothing. */
    } else {
        interrupt_taps();
        release_key(key);
    }
}

void press_key(uint8_t key)
{
    bool is_new = key != last_key || TICKS - sent_at > REPEAT_TICKS_MAX;
    if (is_new && clack_key_is_down(&keyboard, key))
        make_up_for_lost_release(key);
    last_key = key;
    sent_at = TICKS;
    clack_feed_key(&keyboard, key, true);
    if (is_new) {
        pressed_at = sent_at;
        export_alt_number(key);
    }
}
