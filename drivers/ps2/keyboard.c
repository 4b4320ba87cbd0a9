/* Sorts the keyboard's bytes into errors, replies and scan codes. */
#include "keyboard.h"

#if CLACK_HAS_PS2

enum {
    KEYBOARD_SECOND_FAILURE = 0xFD,
    BYTE_NOT_RECEIVED = 0xFF, /* the controller's stand-in, with an error flag */

    /* With no tick, scan codes are the only sign that time passes. */
    MS_PER_SCAN_BYTE = 10,
    RESEND_REQUESTS_MAX = 3
};

/* Damaged bytes */

static void lose_byte(struct clack_ps2 *ps2)
{
    CLACK_COUNT_ERROR(ps2->kbd, lost_bytes);
    ps2->asked_again = 0;
    clack_job_lose_answer(ps2);
    clack_keyboard_restart_decoder(ps2);
    ps2->kbd->scan_state = CLACK_SCAN_DOUBTFUL;
}

/* A keyboard can send its last byte again, but only until it has sent another. */
static void ask_again(struct clack_ps2 *ps2)
{
    if (ps2->asked_again < RESEND_REQUESTS_MAX && !ps2->mouse_addressed &&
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
        CLACK_COUNT_ERROR(ps2->kbd, parity_errors);
    } else {
        CLACK_COUNT_ERROR(ps2->kbd, timeout_errors);
        /* Some laptops set the timeout flag on good bytes. */
        if (byte < PS2_RESEND)
            return false;
    }
    if ((status & I8042_PARITY) || byte == BYTE_NOT_RECEIVED) {
        if (ps2->presence != KEYBOARD_ABSENT)
            ask_again(ps2);
    } else if (ps2->asked_again != 0) {
        lose_byte(ps2);
    } else if (clack_command_awaits_ack(&ps2->command)) {
        clack_job_take_silence(ps2); /* The controller could not deliver the command. */
    }
    return true;
}

/* Replies */

/* In set 1, the releases of left Shift, backslash, Yen and the Brazilian keypad's comma look like
 * replies. Linux's test tells them apart: a release needs a key that is down. */
bool clack_keyboard_is_release(const struct clack_ps2 *ps2, uint8_t byte)
{
    const struct clack *kbd = ps2->kbd;
    return kbd->scan_set == 1 && byte != PS2_ACK &&
           (clack_state_is_held(kbd, byte & ~CLACK_SCAN_RELEASE) ||
            (byte == PS2_SELF_TEST_PASSED && (kbd->scan_state & CLACK_SCAN_AFTER_E0)));
}

static void take_self_test(struct clack_ps2 *ps2)
{
    ps2->presence = KEYBOARD_ANSWERS;
    /* Before the reset's ACK this may be a Shift being released, and the reset is still to come. */
    if (ps2->job != JOB_RESET) {
        CLACK_COUNT_ERROR(ps2->kbd, replugs);
        clack_job_welcome_keyboard(ps2);
    }
}

static bool take_protocol_byte(struct clack_ps2 *ps2, uint8_t byte, bool was_asked_again)
{
    struct clack_ps2_command *command = &ps2->command;
    bool failure = byte == PS2_FAILURE || byte == KEYBOARD_SECOND_FAILURE;
    if (byte == PS2_SELF_TEST_PASSED) {
        take_self_test(ps2);
    } else if (byte != PS2_ACK && byte != PS2_RESEND && !failure) {
        return false;
    } else if (byte == PS2_RESEND && was_asked_again) {
        lose_byte(ps2);
    } else if (failure && ps2->job != 0) {
        clack_job_abandon(ps2);
    } else if (!clack_command_awaits_ack(command)) {
        CLACK_COUNT_ERROR(ps2->kbd, stray_bytes);
    } else if (byte == PS2_ACK) {
        clack_job_take_ack(ps2);
    } else {
        CLACK_COUNT_ERROR(ps2->kbd, resends);
        if (!clack_command_retry(command, true))
            clack_job_abandon(ps2);
    }
    return true;
}

void clack_keyboard_receive(struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    struct clack *kbd = ps2->kbd;
    bool was_quiet = ps2->quiet_ms >= KEYBOARD_QUIET_MS;
    bool was_asked_again = ps2->asked_again != 0;
    ps2->quiet_ms = 0;
    if ((status & (I8042_PARITY | I8042_TIMEOUT)) && take_flagged_byte(ps2, status, byte))
        return;
    ps2->asked_again = 0;
    if (ps2->presence == KEYBOARD_ABSENT) {
        ps2->presence = KEYBOARD_HEARD;
        if (ps2->job == 0)
            clack_job_welcome_keyboard(ps2);
    }

    /* Replies come out before the decoder, which keeps its state: they may split a scan code. */
    if (clack_job_take_answer(ps2, byte))
        return;
    if (byte == PS2_SELF_TEST_PASSED && was_quiet)
        kbd->scan_state = 0; /* A prefix this old does not make it a fake Shift. */
    if (!clack_keyboard_is_release(ps2, byte)) {
        if (take_protocol_byte(ps2, byte, was_asked_again))
            return;
    } else if (byte == PS2_SELF_TEST_PASSED && was_quiet) {
        /* It may as well be a replug with Shift down. Sending these again does no harm. */
        ps2->jobs |= JOB_LEDS | JOB_RATE;
    }

    /* Until the set is known, codes are decoded only to stay in step. */
    if ((ps2->jobs | ps2->job) & (JOB_RESET | JOBS_FOR_SET))
        kbd->scan_state |= CLACK_SCAN_DOUBTFUL;
    clack_scan_decode(kbd, byte);
    if (!kbd->ticking)
        clack_keyboard_age(ps2, MS_PER_SCAN_BYTE);
}

void clack_keyboard_age(struct clack_ps2 *ps2, unsigned elapsed_ms)
{
    if (clack_command_expires(&ps2->command, elapsed_ms))
        clack_job_take_silence(ps2);
    unsigned quiet_ms = ps2->quiet_ms + elapsed_ms;
    ps2->quiet_ms = quiet_ms < KEYBOARD_QUIET_MS ? (uint8_t)quiet_ms : KEYBOARD_QUIET_MS;
    if (quiet_ms < KEYBOARD_QUIET_MS)
        return;
    if (ps2->asked_again != 0)
        lose_byte(ps2);
    /* The rest of this scan code will not come: the keyboard was unplugged, or its buffer full. */
    if (ps2->job == 0)
        ps2->kbd->scan_state = 0;
}

#endif
