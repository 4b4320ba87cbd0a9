/* Runs the keyboard's commands one at a time, and works out what their answers mean. */
#include "pending.h"

#if CLACK_HAS_PS2

enum {
    KEYBOARD_SET_LEDS = 0xED,
    KEYBOARD_SCAN_SET = 0xF0, /* its parameter is a set, or 0 to ask */
    KEYBOARD_ALL_KEYS_RELEASE = 0xFA,

    USUAL_ID = 0x83AB,
    USUAL_ID_TRANSLATED = 0x41AB
};

void clack_pending_assume_id(struct clack_ps2 *ps2)
{
    bool translated = clack_sets_are_translated(ps2);
    clack_port_set_keyboard_id(ps2->kbd, translated ? USUAL_ID_TRANSLATED : USUAL_ID);
}

static unsigned parameter_of_command(struct clack_ps2 *ps2)
{
    if (ps2->current == SEND_LEDS)
        return clack_port_leds(ps2->kbd);
    if (ps2->current & SEND_SET_COMMANDS)
        return clack_sets_begin_command(ps2);
    return ps2->current == SEND_RATE ? clack_port_typematic(ps2->kbd) : PS2_NO_PARAMETER;
}

bool clack_pending_transmit(struct clack_ps2 *ps2)
{
    static const uint8_t code_of_command[] = {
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
    if (ps2->current == 0 && ps2->pending != 0) {
        unsigned number = (unsigned)__builtin_ctz(ps2->pending);
        ps2->current = (uint8_t)(1u << number);
        ps2->pending ^= ps2->current;
        clack_command_start(&ps2->command, code_of_command[number],
                            (uint8_t)parameter_of_command(ps2));
    }
    if (clack_command_is_unsent(&ps2->command) && clack_8042_can_send(ps2))
        clack_command_send(ps2, &ps2->command);
    return ps2->current != 0;
}

static void finish_command(struct clack_ps2 *ps2)
{
    /* These commands empty the keyboard's buffer, and any release in it. If that has cut a scan
     * code in two, its end may or may not still come. */
    if (ps2->current < SEND_LEDS) {
        bool cut = clack_port_is_in_code(ps2->kbd);
        clack_sets_restart_decoder(ps2);
        if (cut)
            clack_port_distrust_code(ps2->kbd);
    }
    if ((ps2->current & SEND_SET_COMMANDS) && clack_sets_device_set(ps2) == 3)
        ps2->pending |= SEND_SET_3_RELEASES;
    ps2->current = 0;
    ps2->command.step = COMMAND_IDLE;
}

void clack_pending_abandon(struct clack_ps2 *ps2)
{
    CLACK_PS2_COUNT(ps2, failed_commands);
    /* It may still be waiting for the parameter, and until then it does not scan. Any whole command
     * ends that. Unlike F4, these two do not empty its buffer. */
    if (ps2->presence == KEYBOARD_ANSWERS && ps2->command.parameter != PS2_NO_PARAMETER)
        ps2->pending |= ps2->current == SEND_RATE ? SEND_LEDS : SEND_RATE;
    if (ps2->presence > KEYBOARD_HEARD)
        ps2->presence--;
    finish_command(ps2);
}

void clack_pending_take_silence(struct clack_ps2 *ps2)
{
    CLACK_PS2_COUNT(ps2, missing_replies);
    if (ps2->command.step >= COMMAND_AWAIT_REPLY) {
        finish_command(ps2); /* An AT keyboard has no ID to send, and Hyper-V no set. */
    } else if (ps2->presence <= KEYBOARD_HEARD) {
        /* Some keyboards fail a reset, yet obey these. Trying everything would take too long. */
        ps2->presence += ps2->presence == KEYBOARD_UNASKED;
        ps2->pending &= SEND_ENABLE | SEND_LEDS;
        clack_pending_abandon(ps2);
    } else if (ps2->current == SEND_READ_ID || !clack_command_retry(&ps2->command, false)) {
        clack_pending_abandon(ps2);
    }
}

/* A keyboard that has just been plugged in is scanning in set 2, with its LEDs off. It gets no
 * enable command, which would only empty its buffer of the first keys, and no ID request, whose
 * answer could not be told from typing. */
void clack_pending_welcome_keyboard(struct clack_ps2 *ps2)
{
    clack_sets_welcome_keyboard(ps2);
    /* It has forgotten any command that was under way. */
    ps2->pending |= SEND_LEDS | SEND_RATE | (ps2->current & SEND_ENABLE);
    ps2->current = 0;
    ps2->command.step = COMMAND_IDLE;
    clack_pending_assume_id(ps2);
    clack_sets_restart_decoder(ps2);
}

void clack_pending_take_ack(struct clack_ps2 *ps2)
{
    bool last = clack_command_acknowledge(&ps2->command);
    if (last || ps2->presence != KEYBOARD_DOUBTED)
        ps2->presence = KEYBOARD_ANSWERS;
    if (!last)
        return;
    clack_sets_take_last_ack(ps2);
    if (!(ps2->current & SEND_WITH_ANSWER))
        finish_command(ps2);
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
        finish_command(ps2);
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
        finish_command(ps2);
        return;
    }
    for (unsigned i = 0; i < sizeof first_bytes; i++) {
        if (byte == first_bytes[i]) {
            ps2->command.parameter = first_bytes[i];
            ps2->command.step = COMMAND_AWAIT_SECOND_REPLY;
        }
    }
}

bool clack_pending_take_answer(struct clack_ps2 *ps2, int byte)
{
    if (ps2->command.step < COMMAND_AWAIT_REPLY)
        return false;
    if (ps2->current == SEND_QUERY_SET)
        return take_named_set(ps2, byte);
    if (ps2->current == SEND_READ_ID)
        take_id_byte(ps2, byte);
    else if (byte == PS2_SELF_TEST_PASSED)
        finish_command(ps2);
    else
        return false;
    return true;
}

#endif
#endif
