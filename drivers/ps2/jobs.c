/* Runs the keyboard's commands one at a time, and works out what their answers mean. */
#include "jobs.h"

#if CLACK_HAS_PS2

enum {
    KEYBOARD_SET_LEDS = 0xED,
    KEYBOARD_SCAN_SET = 0xF0, /* its parameter is a set, or 0 to ask */
    KEYBOARD_ALL_KEYS_RELEASE = 0xFA,

    USUAL_ID = 0x83AB,
    USUAL_ID_TRANSLATED = 0x41AB
};

static bool is_translated(const struct clack_ps2 *ps2)
{
    return !CLACK_HAS_RAW_SETS || (ps2->config & I8042_TRANSLATE);
}

void clack_job_restart_decoder(struct clack_ps2 *ps2)
{
    clack_port_restart(ps2->kbd, is_translated(ps2) ? 1 : CLACK_DEVICE_SET(ps2));
#if CLACK_HAS_RAW_SETS
    if (!is_translated(ps2) && ps2->device_set == 3 && !ps2->releases_are_on)
        clack_port_expect_no_releases(ps2->kbd);
#endif
}

void clack_job_assume_id(struct clack_ps2 *ps2)
{
    clack_port_set_keyboard_id(ps2->kbd, is_translated(ps2) ? USUAL_ID_TRANSLATED : USUAL_ID);
#if CLACK_HAS_RAW_SETS
    ps2->id_was_read = false;
#endif
}

static unsigned parameter_of_job(struct clack_ps2 *ps2)
{
    unsigned locks = clack_port_modifiers(ps2->kbd);
    if (ps2->job == JOB_LEDS)
        return (locks & CLACK_MOD_SCROLL_LOCK ? 1 : 0) | (locks & CLACK_MOD_NUM_LOCK ? 2 : 0) |
               (locks & CLACK_MOD_CAPS_LOCK ? 4 : 0);
#if CLACK_HAS_RAW_SETS
    if (ps2->job == JOB_SELECT_SET)
        return ps2->wanted_set == 0 || is_translated(ps2) ? 2 : ps2->wanted_set;
    if (ps2->job == JOB_QUERY_SET)
        return ps2->claimed_set = 0;
#endif
    return ps2->job == JOB_RATE ? clack_port_typematic(ps2->kbd) : PS2_NO_PARAMETER;
}

bool clack_job_transmit(struct clack_ps2 *ps2)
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
    if (ps2->asked_again != 0)
        return true;
    if (ps2->job == 0 && ps2->jobs != 0) {
        unsigned number = (unsigned)__builtin_ctz(ps2->jobs);
        ps2->job = (uint8_t)(1u << number);
        ps2->jobs ^= ps2->job;
        clack_command_start(&ps2->command, code_of_job[number], (uint8_t)parameter_of_job(ps2));
    }
    if (clack_command_is_unsent(&ps2->command) && clack_8042_can_send(ps2))
        clack_command_send(ps2, &ps2->command);
    return ps2->job != 0;
}

static void finish_job(struct clack_ps2 *ps2)
{
    /* These commands empty the keyboard's buffer, and any release in it. If that has cut a scan
     * code in two, its end may or may not still come. */
    if (CLACK_HAS_RAW_SETS && ps2->job < JOB_LEDS) {
        bool cut = clack_port_is_in_code(ps2->kbd);
        clack_job_restart_decoder(ps2);
        if (cut)
            clack_port_distrust_code(ps2->kbd);
    }
    if ((ps2->job & JOBS_FOR_SET) && CLACK_DEVICE_SET(ps2) == 3)
        ps2->jobs |= JOB_SET_3_RELEASES;
    ps2->job = 0;
    ps2->command.step = COMMAND_IDLE;
}

void clack_job_abandon(struct clack_ps2 *ps2)
{
    CLACK_PS2_COUNT(ps2, failed_commands);
    /* It may still be waiting for the parameter, and until then it does not scan. Any whole command
     * ends that. Unlike F4, these two do not empty its buffer. */
    if (ps2->presence == KEYBOARD_ANSWERS && ps2->command.parameter != PS2_NO_PARAMETER)
        ps2->jobs |= ps2->job == JOB_RATE ? JOB_LEDS : JOB_RATE;
    if (ps2->presence > KEYBOARD_HEARD)
        ps2->presence--;
    finish_job(ps2);
}

void clack_job_take_silence(struct clack_ps2 *ps2)
{
    CLACK_PS2_COUNT(ps2, missing_replies);
    if (ps2->command.step >= COMMAND_AWAIT_REPLY) {
        finish_job(ps2); /* An AT keyboard has no ID to send, and Hyper-V no set. */
    } else if (ps2->presence <= KEYBOARD_HEARD) {
        /* Some keyboards fail a reset, yet obey these. Trying everything would take too long. */
        ps2->presence += ps2->presence == KEYBOARD_UNASKED;
        ps2->jobs &= JOB_ENABLE | JOB_LEDS;
        clack_job_abandon(ps2);
    } else if (ps2->job == JOB_READ_ID || !clack_command_retry(&ps2->command, false)) {
        clack_job_abandon(ps2);
    }
}

/* A keyboard that has just been plugged in is scanning in set 2, with its LEDs off. It gets no
 * enable command, which would only empty its buffer of the first keys, and no ID request, whose
 * answer could not be told from typing. */
void clack_job_welcome_keyboard(struct clack_ps2 *ps2)
{
#if CLACK_HAS_RAW_SETS
    if (!is_translated(ps2) && (ps2->wanted_set % 2 != 0 || ps2->device_set != 2))
        ps2->jobs |= JOBS_FOR_SET;
    ps2->device_set = 2;
    ps2->releases_are_on = false;
#endif
    /* It has forgotten any command that was under way. */
    ps2->jobs |= JOB_LEDS | JOB_RATE | (ps2->job & JOB_ENABLE);
    ps2->job = 0;
    ps2->command.step = COMMAND_IDLE;
    clack_job_assume_id(ps2);
    clack_job_restart_decoder(ps2);
}

void clack_job_take_ack(struct clack_ps2 *ps2)
{
    bool last = clack_command_acknowledge(&ps2->command);
    if (last || ps2->presence != KEYBOARD_DOUBTED)
        ps2->presence = KEYBOARD_ANSWERS;
#if CLACK_HAS_RAW_SETS
    if (last && ps2->job == JOB_SELECT_SET)
        ps2->device_set = ps2->command.parameter;
    if (last && (ps2->job & (JOB_SELECT_SET | JOB_SET_3_RELEASES)))
        ps2->releases_are_on = ps2->job == JOB_SET_3_RELEASES;
#endif
    if (last && !(ps2->job & (JOBS_FOR_PROBE | (JOBS_FOR_SET & JOB_QUERY_SET))))
        finish_job(ps2);
}

#if CLACK_HAS_RAW_SETS

/* The answer may or may not have been translated. If it went missing, this byte is a key, and a
 * wrong set would garble all that follow. So a set other than the one selected must be named twice.
 */
static bool take_named_set(struct clack_ps2 *ps2, int byte)
{
    static const uint8_t translated_names[] = {0, 0x43, 0x41, 0x3F};
    uint8_t set = 3;
    while (set > 0 && byte != set && byte != translated_names[set])
        set--;
    if (set == 0 && byte != CLACK_NONE)
        return false;
    bool confirmed = set != 0 && (set == ps2->device_set || set == ps2->claimed_set);
    ps2->claimed_set = set;
    if (confirmed)
        ps2->device_set = set;
    if (confirmed || !clack_command_retry(&ps2->command, false))
        finish_job(ps2);
    return true;
}

/* Only init asks for the ID, and it drops all keys, so no other byte can do harm. */
static void take_id_byte(struct clack_ps2 *ps2, int byte)
{
    /* The usual first byte, and those of NCD Sun, Trust and NMB SGI keyboards. */
    static const uint8_t first_bytes[] = {0xAB, 0xAC, 0x2B, 0x5D, 0x60, 0x47};
    if (ps2->command.step == COMMAND_AWAIT_SECOND_REPLY) {
        ps2->id_was_read = byte != CLACK_NONE;
        if (ps2->id_was_read)
            clack_port_set_keyboard_id(ps2->kbd, (unsigned)byte << 8 | ps2->command.parameter);
        finish_job(ps2);
        return;
    }
    for (unsigned i = 0; i < sizeof first_bytes; i++) {
        if (byte == first_bytes[i]) {
            ps2->command.parameter = first_bytes[i];
            ps2->command.step = COMMAND_AWAIT_SECOND_REPLY;
        }
    }
}

bool clack_job_take_answer(struct clack_ps2 *ps2, int byte)
{
    if (ps2->command.step < COMMAND_AWAIT_REPLY)
        return false;
    if (ps2->job == JOB_QUERY_SET)
        return take_named_set(ps2, byte);
    if (ps2->job == JOB_READ_ID)
        take_id_byte(ps2, byte);
    else if (byte == PS2_SELF_TEST_PASSED)
        finish_job(ps2);
    else
        return false;
    return true;
}

#endif
#endif
