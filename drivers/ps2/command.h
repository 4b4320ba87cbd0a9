/* One command to a keyboard or mouse, as a state machine, so that nothing waits for its reply. */
#ifndef CLACK_PS2_COMMAND_H
#define CLACK_PS2_COMMAND_H

#include "controller.h"

/* Bytes that both devices understand or send. */
enum {
    PS2_READ_ID = 0xF2,
    PS2_SET_RATE = 0xF3,
    PS2_ENABLE = 0xF4,
    PS2_RESET = 0xFF,
    PS2_NO_PARAMETER = 0xFF,

    PS2_SELF_TEST_PASSED = 0xAA,
    PS2_ECHO = 0xEE,
    PS2_ACK = 0xFA,
    PS2_FAILURE = 0xFC,
    PS2_RESEND = 0xFE
};

/* The keyboard's commands, as bits of ps2->pending. The lowest runs first. */
enum {
    SEND_RESET = 0x01,
    SEND_READ_ID = 0x02,
    SEND_SELECT_SET = 0x04,
    SEND_QUERY_SET = 0x08,
    SEND_SET_3_RELEASES = 0x10,
    SEND_ENABLE = 0x20,
    SEND_LEDS = CLACK_CHANGED_LEDS,
    SEND_RATE = CLACK_CHANGED_RATE
};

/* Linux's figure. */
#define PS2_ACK_PATIENCE_MS 200u

/* Each sending step is odd, and is followed by the step that awaits its ACK. */
enum clack_command_step {
    COMMAND_IDLE,
    COMMAND_SEND_CODE,
    COMMAND_AWAIT_CODE_ACK,
    COMMAND_SEND_PARAMETER,
    COMMAND_AWAIT_PARAMETER_ACK,
    COMMAND_AWAIT_REPLY = 6,
    COMMAND_AWAIT_SECOND_REPLY = 8
};

static inline bool clack_command_is_unsent(const struct clack_ps2_command *command)
{
    return command->step & 1;
}

static inline bool clack_command_awaits_ack(const struct clack_ps2_command *command)
{
    return command->step == COMMAND_AWAIT_CODE_ACK || command->step == COMMAND_AWAIT_PARAMETER_ACK;
}

static inline void clack_command_start(struct clack_ps2_command *command, uint8_t code,
                                       uint8_t parameter)
{
    command->code = code;
    command->parameter = parameter;
    command->tries = 0;
    command->step = COMMAND_SEND_CODE;
    command->waited_ms = 0;
}

/* Writes the byte that is unsent. */
CLACK_INTERNAL void clack_command_send(struct clack_ps2 *ps2, struct clack_ps2_command *command);

/* Takes an ACK. True if that was the last, and the command now awaits any reply. */
CLACK_INTERNAL bool clack_command_acknowledge(struct clack_ps2_command *command);

/* Prepares another try after a RESEND or after silence. False if there have been enough. */
CLACK_INTERNAL bool clack_command_retry(struct clack_ps2_command *command, bool after_resend);

/* Lets time pass. True if the command has now waited too long. `first_ack_ms` is how long the first
 * try may take. */
CLACK_INTERNAL bool clack_command_expires(struct clack_ps2_command *command, unsigned elapsed_ms,
                                          unsigned first_ack_ms);

#endif
