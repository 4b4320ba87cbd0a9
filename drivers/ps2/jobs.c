/* The commands that the keyboard is due, one at a time, and what their answers mean. */
#include "keyboard.h"

#if CLACK_HAS_PS2

enum {
    KEYBOARD_SET_LEDS = 0xED,
    KEYBOARD_SCAN_SET = 0xF0, /* its parameter is a set, or 0 to ask */
    KEYBOARD_ALL_KEYS_RELEASE = 0xFA,

    KEYBOARD_ID_FIRST = 0xAB,
    KEYBOARD_ID_FIRST_NCD = 0xAC,
    KEYBOARD_FIRST_PREFIX = 0xE0
};

static bool is_translated(const struct clack_ps2 *ps2)
{
    return !CLACK_HAS_RAW_SETS || (ps2->config & I8042_TRANSLATE);
}

void clack_keyboard_restart_decoder(struct clack_ps2 *ps2)
{
    clack_scan_restart(ps2->kbd, is_translated(ps2) ? 1 : ps2->device_set);
}

static uint8_t set_to_select(const struct clack_ps2 *ps2)
{
    return ps2->wanted_set == 0 || is_translated(ps2) ? 2 : ps2->wanted_set;
}

static void start_next_job(struct clack_ps2 *ps2)
{
    static const uint8_t code_of_job[] = {
        PS2_RESET,
        PS2_READ_ID,
        KEYBOARD_SCAN_SET,
        KEYBOARD_SCAN_SET,
        KEYBOARD_ALL_KEYS_RELEASE,
        PS2_ENABLE,
        KEYBOARD_SET_LEDS,
        PS2_SET_RATE,
    };
    unsigned number = (unsigned)__builtin_ctz(ps2->jobs);
    ps2->job = (uint8_t)(1u << number);
    ps2->jobs ^= ps2->job;

    unsigned parameter = PS2_NO_PARAMETER;
    if (ps2->job == JOB_LEDS) {
        unsigned locks = ps2->kbd->modifiers;
        parameter = (locks & CLACK_MOD_SCROLL_LOCK ? 1 : 0) | (locks & CLACK_MOD_NUM_LOCK ? 2 : 0) |
                    (locks & CLACK_MOD_CAPS_LOCK ? 4 : 0);
    } else if (ps2->job == JOB_RATE) {
        parameter = ps2->kbd->repeat.typematic;
    } else if (ps2->job & JOBS_FOR_SET) {
        parameter = ps2->job == JOB_SELECT_SET ? set_to_select(ps2) : 0;
        ps2->claimed_set = 0;
    }
    clack_command_start(&ps2->command, code_of_job[number], (uint8_t)parameter);
}

static void finish_job(struct clack_ps2 *ps2)
{
    /* These commands empty the keyboard's buffer, and any release in it. If that has cut a scan
     * code in two, its end may or may not still come. */
    if (ps2->job & ~(JOB_READ_ID | JOB_LEDS | JOB_RATE)) {
        bool cut = ps2->kbd->scan_state != 0;
        clack_keyboard_restart_decoder(ps2);
        ps2->kbd->scan_state = cut ? CLACK_SCAN_DOUBTFUL : 0;
    }
    if ((ps2->job & JOBS_FOR_SET) && ps2->device_set == 3) {
        ps2->jobs |= JOB_SET_3_RELEASES;
        ps2->kbd->set_3_may_not_release = true;
    }
    ps2->job = 0;
    ps2->command.step = COMMAND_IDLE;
}

void clack_job_abandon(struct clack_ps2 *ps2)
{
    CLACK_COUNT_ERROR(ps2->kbd, failed_commands);
    /* It may still be waiting for the parameter, and until then it does not scan. */
    if (ps2->command.parameter != PS2_NO_PARAMETER && ps2->presence == KEYBOARD_ANSWERS)
        ps2->jobs |= JOB_ENABLE;
    finish_job(ps2);
}

void clack_job_take_silence(struct clack_ps2 *ps2)
{
    CLACK_COUNT_ERROR(ps2->kbd, missing_replies);
    /* An AT keyboard has no ID to send. And asking twice might bring two, the second as keys. */
    if (ps2->command.step >= COMMAND_AWAIT_REPLY ||
        (ps2->job == JOB_READ_ID && ps2->presence == KEYBOARD_ANSWERS)) {
        finish_job(ps2);
    } else if (ps2->presence != KEYBOARD_ANSWERS) {
        /* Some keyboards fail a reset, yet obey these. Trying everything would take too long. */
        ps2->jobs &= JOB_ENABLE | JOB_LEDS;
        clack_job_abandon(ps2);
    } else if (!clack_command_retry(&ps2->command, false)) {
        clack_job_abandon(ps2);
    }
}

bool clack_keyboard_transmit(struct clack_ps2 *ps2)
{
    if (ps2->asked_again != 0)
        return true;
    if (ps2->job == 0 && ps2->jobs != 0)
        start_next_job(ps2);
    if (clack_command_is_unsent(&ps2->command) && clack_8042_can_send(ps2))
        clack_command_send(ps2, &ps2->command);
    return ps2->job != 0;
}

/* A keyboard that has just been plugged in is scanning in set 2, with its LEDs off. It gets no
 * enable command, which would only empty its buffer of the first keys. */
void clack_job_welcome_keyboard(struct clack_ps2 *ps2)
{
    if (!is_translated(ps2) && (set_to_select(ps2) != 2 || ps2->device_set != 2))
        ps2->jobs |= JOBS_FOR_SET;
    ps2->jobs |= JOB_LEDS | JOB_RATE | (ps2->no_probe ? 0 : JOB_READ_ID);
    /* It has forgotten any command that was under way. */
    ps2->jobs |= ps2->job & JOB_ENABLE;
    ps2->job = 0;
    ps2->command.step = COMMAND_IDLE;
    ps2->device_set = 2;
    CLACK_STORE(ps2->kbd->keyboard_id, 0);
    clack_keyboard_restart_decoder(ps2);
}

void clack_job_take_ack(struct clack_ps2 *ps2)
{
    ps2->presence = KEYBOARD_ANSWERS;
    if (!clack_command_acknowledge(&ps2->command))
        return;
    if (CLACK_HAS_RAW_SETS && ps2->job == JOB_SELECT_SET)
        ps2->device_set = ps2->command.parameter;
    if (CLACK_HAS_RAW_SETS && ps2->job == JOB_SET_3_RELEASES)
        ps2->kbd->set_3_may_not_release = false;
    if (!(ps2->job & (JOB_RESET | JOB_READ_ID | JOB_QUERY_SET)))
        finish_job(ps2);
}

/* The answer to F0 00 may or may not have been translated. 0 if this is no such answer. */
static uint8_t set_named_by(uint8_t byte)
{
    for (uint8_t set = 1; set <= 3; set++) {
        if (byte == set || byte == clack_set2_to_set1(set))
            return set;
    }
    return 0;
}

static void ask_for_set_again(struct clack_ps2 *ps2)
{
    if (!clack_command_retry(&ps2->command, false))
        finish_job(ps2);
}

/* If the answer went missing, this byte is a key, and a wrong set would garble all that follow.
 * So a set other than the one selected must be named twice. */
static void take_named_set(struct clack_ps2 *ps2, uint8_t set)
{
    if (set == ps2->device_set || set == ps2->claimed_set) {
        ps2->device_set = set;
        finish_job(ps2);
    } else {
        ps2->claimed_set = set;
        ask_for_set_again(ps2);
    }
}

void clack_job_lose_answer(struct clack_ps2 *ps2)
{
    if (ps2->command.step == COMMAND_AWAIT_SECOND_REPLY)
        finish_job(ps2);
    else if (CLACK_HAS_RAW_SETS && ps2->job == JOB_QUERY_SET &&
             ps2->command.step == COMMAND_AWAIT_REPLY)
        ask_for_set_again(ps2);
}

bool clack_job_take_answer(struct clack_ps2 *ps2, uint8_t byte)
{
    struct clack *kbd = ps2->kbd;
    /* An ID comes even if the ACK before it was lost. */
    if (ps2->command.step <
        (ps2->job == JOB_READ_ID ? COMMAND_AWAIT_CODE_ACK : COMMAND_AWAIT_REPLY))
        return false;
    if (ps2->command.step == COMMAND_AWAIT_SECOND_REPLY) {
        /* No ID ends in these. That AB was a stray release, or the keyboard has been replugged. */
        if (byte >= KEYBOARD_FIRST_PREFIX || byte == PS2_SELF_TEST_PASSED) {
            ps2->command.step = COMMAND_AWAIT_CODE_ACK;
            return false;
        }
        CLACK_STORE(kbd->keyboard_id, (uint16_t)(byte << 8 | ps2->command.parameter));
    } else if (ps2->job == JOB_READ_ID) {
        /* Straight after the ACK, AB begins an ID even if backslash is down. Later it may not. */
        bool follows_ack = ps2->command.step == COMMAND_AWAIT_REPLY;
        if (!follows_ack && byte == KEYBOARD_ID_FIRST)
            ps2->jobs |= JOB_ENABLE; /* If the guess is wrong, this will release the key. */
        if ((byte != KEYBOARD_ID_FIRST && byte != KEYBOARD_ID_FIRST_NCD) ||
            (!follows_ack && clack_keyboard_is_release(ps2, byte))) {
            ps2->command.step = COMMAND_AWAIT_CODE_ACK;
            return false;
        }
        ps2->command.parameter = byte;
        ps2->command.step = COMMAND_AWAIT_SECOND_REPLY;
        return true;
    } else if (CLACK_HAS_RAW_SETS && ps2->job == JOB_QUERY_SET && set_named_by(byte)) {
        take_named_set(ps2, set_named_by(byte));
        return true;
    } else if (ps2->job != JOB_RESET || byte != PS2_SELF_TEST_PASSED) {
        return false;
    }
    finish_job(ps2);
    return true;
}

#endif
