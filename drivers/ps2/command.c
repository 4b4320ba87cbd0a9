/* Steps, retries and timeouts of a device command. */
#include "command.h"

#if CLACK_HAS_PS2

/* Linux's figures, but for a reset's ACK: an empty port must be known within a second. */
enum {
    ACK_PATIENCE_MS = 200,
    RESET_ACK_PATIENCE_MS = 400,
    SLOW_ACK_PATIENCE_MS = 600, /* for an ID, and from the third try on: it may just be slow */
    REPLY_PATIENCE_MS = 500,
    SELF_TEST_PATIENCE_MS = 4000,
    RETRIES_MAX = 4
};

static void go_to_step(struct clack_ps2_command *command, unsigned step)
{
    bool reset = command->code == PS2_RESET;
    command->step = (uint8_t)step;
    if (step == COMMAND_AWAIT_REPLY)
        command->patience_ms = reset ? SELF_TEST_PATIENCE_MS : REPLY_PATIENCE_MS;
    else if (command->tries > 1 || command->code == PS2_READ_ID)
        command->patience_ms = SLOW_ACK_PATIENCE_MS;
    else
        command->patience_ms = reset ? RESET_ACK_PATIENCE_MS : ACK_PATIENCE_MS;
}

void clack_command_start(struct clack_ps2_command *command, uint8_t code, uint8_t parameter)
{
    command->code = code;
    command->parameter = parameter;
    command->tries = 0;
    go_to_step(command, COMMAND_SEND_CODE);
}

void clack_command_send(struct clack_ps2 *ps2, struct clack_ps2_command *command)
{
    clack_8042_write(ps2, I8042_DATA_PORT,
                     command->step == COMMAND_SEND_CODE ? command->code : command->parameter);
    go_to_step(command, command->step + 1u);
}

bool clack_command_acknowledge(struct clack_ps2_command *command)
{
    bool last = command->step != COMMAND_AWAIT_CODE_ACK || command->parameter == PS2_NO_PARAMETER;
    go_to_step(command, last ? COMMAND_AWAIT_REPLY : COMMAND_SEND_PARAMETER);
    return last;
}

bool clack_command_retry(struct clack_ps2_command *command, bool after_resend)
{
    if (command->tries == RETRIES_MAX)
        return false;
    /* After silence nobody knows which byte the device expects, and a parameter that is refused
     * again and again is being taken for a command. Starting over is right either way. */
    bool same_byte = after_resend && command->tries < RETRIES_MAX / 2;
    command->tries++;
    go_to_step(command, same_byte ? command->step - 1u : COMMAND_SEND_CODE);
    return true;
}

bool clack_command_expires(struct clack_ps2_command *command, unsigned elapsed_ms)
{
    if (command->step == COMMAND_IDLE)
        return false;
    if (elapsed_ms >= command->patience_ms)
        return true;
    command->patience_ms = (uint16_t)(command->patience_ms - elapsed_ms);
    return false;
}

#endif
