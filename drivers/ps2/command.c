/* Steps, retries and timeouts of a device command. */
#include "command.h"

#if CLACK_HAS_PS2

/* A device that is only slow gets its time in the second try. The rest are for lost bytes, so they
 * are short, and all five take less than a second. */
enum {
    SECOND_ACK_PATIENCE_MS = 350,
    LATER_ACK_PATIENCE_MS = 50,
    REPLY_PATIENCE_MS = 200,
    SELF_TEST_PATIENCE_MS = 4000,
    RETRIES_MAX = 4
};

static void go_to_step(struct clack_ps2_command *command, unsigned step)
{
    command->step = (uint8_t)step;
    command->waited_ms = 0;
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

bool clack_command_expires(struct clack_ps2_command *command, unsigned elapsed_ms,
                           unsigned first_ack_ms)
{
    unsigned patience_ms = command->tries == 0 ? first_ack_ms : LATER_ACK_PATIENCE_MS;
    if (command->step >= COMMAND_AWAIT_REPLY)
        patience_ms = command->code == PS2_RESET ? SELF_TEST_PATIENCE_MS : REPLY_PATIENCE_MS;
    else if (command->tries == 1 && first_ack_ms >= PS2_ACK_PATIENCE_MS)
        patience_ms = SECOND_ACK_PATIENCE_MS;
    if (command->step == COMMAND_IDLE)
        return false;
    if (elapsed_ms >= patience_ms || command->waited_ms + elapsed_ms >= patience_ms)
        return true;
    command->waited_ms = (uint16_t)(command->waited_ms + elapsed_ms);
    return false;
}

#endif
