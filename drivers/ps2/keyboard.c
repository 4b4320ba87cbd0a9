/* Sorts the keyboard's bytes into errors, replies and scan codes. */
#include "keyboard.h"

#if CLACK_HAS_PS2

enum {
    KEYBOARD_SECOND_FAILURE = 0xFD,
    BYTE_NOT_RECEIVED = 0xFF, /* the controller's stand-in, with an error flag */

    /* With no tick, scan codes are the only sign that time passes. */
    MS_PER_SCAN_BYTE = 10,
    RESEND_REQUESTS_MAX = 3,

    /* Far longer than the gaps inside a scan code, and shorter than any self-test. */
    KEYBOARD_QUIET_MS = 250,

    /* A keyboard that resets itself after each command is answered only this often. A key, or a
     * pause as long as a person needs for a replug, starts the count again. */
    ANNOUNCEMENTS_MAX = 4,
    REPLUG_PAUSE_MS = 1000,

    /* For the first command, and for those whose late answers could garble all keys. An empty port
     * must still be known within a second, after up to three commands. */
    SLOW_KEYBOARD_PATIENCE_MS = 400,
    DOUBTED_PATIENCE_MS = 50
};

/* Damaged bytes */

static void lose_byte(struct clack_ps2 *ps2)
{
    CLACK_PS2_COUNT(ps2, lost_bytes);
    ps2->asked_again = 0;
    (void)clack_pending_take_answer(ps2, CLACK_NONE);
    clack_sets_restart_decoder(ps2);
    clack_port_distrust_code(ps2->kbd);
}

/* A keyboard can send its last byte again, but only until it has sent another. */
static void ask_again(struct clack_ps2 *ps2)
{
    if (ps2->asked_again < RESEND_REQUESTS_MAX && !clack_ps2_mouse_is_addressed(ps2) &&
        clack_8042_can_send(ps2)) {
        ps2->asked_again++;
        clack_8042_write(ps2, I8042_DATA_PORT, PS2_RESEND);
    } else {
        lose_byte(ps2);
    }
}

/* True if a byte with an error flag is of no further use. */
static bool take_flagged_byte(struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    if (status & I8042_PARITY) {
        CLACK_PS2_COUNT(ps2, parity_errors);
    } else {
        CLACK_PS2_COUNT(ps2, timeout_errors);
        /* Some laptops set the timeout flag on good bytes. */
        if (byte < PS2_RESEND)
            return false;
    }
    if ((status & I8042_PARITY) || byte == BYTE_NOT_RECEIVED) {
        if (ps2->presence > KEYBOARD_ABSENT)
            ask_again(ps2);
    } else if (ps2->asked_again != 0) {
        lose_byte(ps2);
    } else if (clack_command_awaits_ack(&ps2->command)) {
        clack_pending_take_silence(ps2); /* The controller could not deliver the command. */
    }
    return true;
}

/* Replies */

static void take_self_test(struct clack_ps2 *ps2)
{
    if (ps2->announcements == ANNOUNCEMENTS_MAX)
        return;
    ps2->presence = KEYBOARD_ANSWERS;
    /* Before the reset's ACK this may be a Shift being released, and the reset is still to come. */
    if (!(ps2->current & SEND_PROBE)) {
        ps2->announcements++;
        CLACK_PS2_COUNT(ps2, replugs);
        clack_pending_welcome_keyboard(ps2);
    }
}

/* A ThinkPad T14 refuses with an echo. */
static bool is_failure(uint8_t byte)
{
    return byte == PS2_FAILURE || byte == KEYBOARD_SECOND_FAILURE || byte == PS2_ECHO;
}

static bool looks_like_reply(uint8_t byte)
{
    if (byte < PS2_ECHO)
        return byte == PS2_SELF_TEST_PASSED;
    return byte == PS2_ACK || byte == PS2_RESEND || is_failure(byte);
}

static void take_reply(struct clack_ps2 *ps2, uint8_t byte, bool was_asked_again)
{
    struct clack_ps2_command *command = &ps2->command;
    if (byte == PS2_SELF_TEST_PASSED) {
        take_self_test(ps2);
    } else if (byte == PS2_RESEND && was_asked_again) {
        lose_byte(ps2);
    } else if (is_failure(byte) && ps2->current != 0) {
        /* If it refuses to select a set, it would refuse the query too. */
        if (ps2->current & SEND_SET_COMMANDS)
            ps2->pending &= (uint8_t)~SEND_SET_COMMANDS;
        clack_pending_abandon(ps2);
    } else if (!clack_command_awaits_ack(command)) {
        CLACK_PS2_COUNT(ps2, stray_bytes);
        /* After E0, it was the release of a key that a laptop never pressed. */
        if (byte != PS2_ACK && ps2->current == 0)
            clack_port_drop_prefix(ps2->kbd);
    } else if (byte == PS2_ACK) {
        clack_pending_take_ack(ps2);
    } else {
        CLACK_PS2_COUNT(ps2, resends);
        if (!clack_command_retry(command, true))
            clack_pending_abandon(ps2);
    }
}

/* In set 1, some releases have the same bytes as replies. True if this is such a release. */
static bool is_release_after_all(struct clack_ps2 *ps2, uint8_t byte, bool was_quiet)
{
    bool may_be_replug = byte == PS2_SELF_TEST_PASSED && was_quiet;
    if (may_be_replug)
        clack_port_drop_prefix(ps2->kbd); /* A prefix this old does not make it a fake Shift. */
    if ((byte == PS2_ACK && clack_command_awaits_ack(&ps2->command)) ||
        !clack_port_is_release(ps2->kbd, byte))
        return false;
    /* It may as well be a replug with Shift down. Sending these again does no harm. */
    if (may_be_replug)
        ps2->pending |= SEND_LEDS | SEND_RATE;
    return true;
}

bool clack_keyboard_screen(struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    struct clack *kbd = ps2->kbd;
    bool was_quiet = ps2->quiet_ms >= KEYBOARD_QUIET_MS;
    bool was_asked_again = ps2->asked_again != 0;
    ps2->quiet_ms = 0;
    if ((status & (I8042_PARITY | I8042_TIMEOUT)) && take_flagged_byte(ps2, status, byte))
        return false;
    ps2->asked_again = 0;
    if (ps2->presence <= KEYBOARD_ABSENT) {
        ps2->presence = KEYBOARD_HEARD;
        if (ps2->current == 0)
            clack_pending_welcome_keyboard(ps2);
    }

    /* Replies come out before the decoder, which keeps its state: they may split a scan code. */
    if (clack_pending_take_answer(ps2, byte))
        return false;
    if (looks_like_reply(byte) && !is_release_after_all(ps2, byte, was_quiet)) {
        take_reply(ps2, byte, was_asked_again);
        return false;
    }

    /* Until init is done and the set is known, codes are decoded only to stay in step. */
    if (!ps2->running || ((ps2->pending | ps2->current) & SEND_SET_COMMANDS))
        clack_port_distrust_code(kbd);
    if (ps2->current == 0)
        ps2->announcements = 0;
    else if (!clack_port_has_tick(kbd))
        clack_keyboard_age(ps2, MS_PER_SCAN_BYTE);
    return true;
}

void clack_keyboard_age(struct clack_ps2 *ps2, unsigned elapsed_ms)
{
    unsigned patience_ms =
        ps2->presence == KEYBOARD_DOUBTED ? DOUBTED_PATIENCE_MS : PS2_ACK_PATIENCE_MS;
    if (ps2->presence == KEYBOARD_UNASKED ||
        (ps2->presence == KEYBOARD_ANSWERS && ps2->current < SEND_LEDS))
        patience_ms = SLOW_KEYBOARD_PATIENCE_MS;
    if (clack_command_expires(&ps2->command, elapsed_ms, patience_ms))
        clack_pending_take_silence(ps2);
    if (elapsed_ms < (unsigned)(REPLUG_PAUSE_MS - ps2->quiet_ms)) {
        ps2->quiet_ms = (uint16_t)(ps2->quiet_ms + elapsed_ms);
    } else {
        ps2->quiet_ms = REPLUG_PAUSE_MS;
        ps2->announcements = 0;
    }
    if (ps2->quiet_ms < KEYBOARD_QUIET_MS)
        return;
    if (ps2->asked_again != 0)
        lose_byte(ps2);
    /* The rest of this scan code will not come: the keyboard was unplugged, or its buffer full. */
    if ((ps2->current | ps2->pending) == 0)
        clack_port_drop_prefix(ps2->kbd);
}

#endif
