/* The mouse on the 8042's second port: its set-up, and its packets. */
#include "../../kbd/mouse.h"
#include "ps2.h"

#if CLACK_HAS_PS2 && CLACK_HAS_RECORDS

enum {
    MOUSE_DISABLE = 0xF5,
    MOUSE_ID_WHEEL = 3,
    MOUSE_ID_FIVE_BUTTONS = 4,

    PACKET_BUTTONS = 0x07,
    PACKET_ALWAYS_SET = 0x08,
    PACKET_X_NEGATIVE = 0x10,
    PACKET_Y_NEGATIVE = 0x20,
    PACKET_OVERFLOW = 0xC0,
    PACKET_GAP_MS = 500,

    /* The top two bits of a five-button mouse's fourth byte. */
    FOURTH_IS_HWHEEL = 1,
    FOURTH_IS_WHEEL = 2,

    SCRIPT_AFTER_RESET = 1,
    SCRIPT_ENABLE = 10,
    SCRIPT_STOP = 11
};

static const struct {
    uint8_t code, parameter;
} mouse_script[] = {
    {PS2_RESET, PS2_NO_PARAMETER},
    /* These three rates in a row wake a wheel, and the ID then says so. */
    [SCRIPT_AFTER_RESET] = {PS2_SET_RATE, 200},
    {PS2_SET_RATE, 100},
    {PS2_SET_RATE, 80},
    {PS2_READ_ID, PS2_NO_PARAMETER},
    /* These wake buttons 4 and 5. */
    {PS2_SET_RATE, 200},
    {PS2_SET_RATE, 200},
    {PS2_SET_RATE, 80},
    {PS2_READ_ID, PS2_NO_PARAMETER},
    {PS2_SET_RATE, 100},
    [SCRIPT_ENABLE] = {PS2_ENABLE, PS2_NO_PARAMETER},
    [SCRIPT_STOP] = {MOUSE_DISABLE, PS2_NO_PARAMETER},
};

/* The script */

static void run_script(struct clack_ps2 *ps2, unsigned step)
{
    struct clack_ps2_mouse *port = ps2->mouse;
    port->script_step = (uint8_t)step;
    port->length = 0;
    ps2->mouse_busy = true;
    clack_command_start(&port->command, mouse_script[step].code, mouse_script[step].parameter);
}

static void end_script(struct clack_ps2 *ps2, bool found)
{
    struct clack_ps2_mouse *port = ps2->mouse;
    port->command.step = COMMAND_IDLE;
    /* The controller may still be expecting a byte for the mouse; mouse_transmit cancels that. */
    ps2->mouse_busy = ps2->mouse_addressed;
    CLACK_STORE(port->mouse->button_count, !found ? 0 : port->id == MOUSE_ID_FIVE_BUTTONS ? 5 : 3);
}

static void next_in_script(struct clack_ps2 *ps2)
{
    unsigned step = ps2->mouse->script_step;
    if (step < SCRIPT_ENABLE)
        run_script(ps2, step + 1);
    else
        end_script(ps2, step == SCRIPT_ENABLE);
}

/* A mouse that fails a step may still work as a plain one. One that fails everything is absent. */
static void retry_or_skip(struct clack_ps2 *ps2, bool after_resend)
{
    struct clack_ps2_mouse *port = ps2->mouse;
    bool heard = after_resend || port->script_step > 0;
    if (heard && port->command.step < COMMAND_AWAIT_REPLY &&
        clack_command_retry(&port->command, after_resend))
        return;
    CLACK_COUNT_ERROR(ps2->kbd, failed_commands);
    if (port->command.step >= COMMAND_AWAIT_REPLY)
        next_in_script(ps2);
    else if (heard && port->script_step < SCRIPT_ENABLE)
        run_script(ps2, SCRIPT_ENABLE);
    else
        end_script(ps2, false);
}

static void take_mouse_reply(struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    struct clack_ps2_mouse *port = ps2->mouse;
    struct clack_ps2_command *command = &port->command;
    bool awaits_ack = clack_command_awaits_ack(command);
    bool is_id = byte == 0 || byte == MOUSE_ID_WHEEL || byte == MOUSE_ID_FIVE_BUTTONS;

    if (awaits_ack && byte == PS2_RESEND) {
        CLACK_COUNT_ERROR(ps2->kbd, resends);
        retry_or_skip(ps2, !(status & I8042_TIMEOUT));
    } else if (awaits_ack && byte == PS2_ACK) {
        if (clack_command_acknowledge(command) && command->code != PS2_RESET &&
            command->code != PS2_READ_ID)
            next_in_script(ps2);
    } else if (command->code == PS2_RESET && byte == PS2_SELF_TEST_PASSED) {
        command->step = COMMAND_AWAIT_SECOND_REPLY;
    } else if (is_id && (command->step == COMMAND_AWAIT_SECOND_REPLY ||
                         (command->code == PS2_READ_ID && !clack_command_is_unsent(command)))) {
        /* Some mice send their ID without an ACK. */
        port->id = byte;
        next_in_script(ps2);
    }
}

static void mouse_transmit(struct clack_ps2 *ps2)
{
    struct clack_ps2_command *command = &ps2->mouse->command;
    if (!ps2->mouse_addressed) {
        if (!clack_command_is_unsent(command) || !clack_8042_can_send(ps2))
            return;
        clack_8042_write(ps2, I8042_STATUS_PORT, I8042_SEND_TO_MOUSE);
    }
    /* If the controller is still digesting that, the next tick or interrupt goes on from here. */
    if (clack_8042_status(ps2->kbd->host) & I8042_BUSY)
        return;
    if (clack_command_is_unsent(command))
        clack_command_send(ps2, command);
    else
        clack_8042_write(ps2, I8042_STATUS_PORT, I8042_ENABLE_MOUSE);
    ps2->mouse_busy = command->step != COMMAND_IDLE;
}

/* Packets */

static int32_t signed_field(unsigned value, unsigned bits)
{
    unsigned sign = 1u << (bits - 1);
    return (int32_t)(value & (sign - 1)) - (int32_t)(value & sign);
}

/* As in Linux, a zero byte is no movement, whatever its sign bit says. */
static int32_t distance(uint8_t byte, bool negative)
{
    return byte != 0 && negative ? byte - 0x100 : byte;
}

static void report(struct clack_ps2_mouse *port, const uint8_t *packet)
{
    struct clack_motion motion;
    motion.x = distance(packet[1], packet[0] & PACKET_X_NEGATIVE);
    motion.y = -distance(packet[2], packet[0] & PACKET_Y_NEGATIVE);
    motion.wheel = 0;
    motion.hwheel = 0;
    motion.buttons = packet[0] & PACKET_BUTTONS;

    unsigned kind = packet[3] >> 6;
    if (port->id == MOUSE_ID_WHEEL) {
        motion.wheel = -signed_field(packet[3], 8);
    } else if (port->id == MOUSE_ID_FIVE_BUTTONS) {
        if (kind == FOURTH_IS_HWHEEL || kind == FOURTH_IS_WHEEL) {
            *(kind == FOURTH_IS_WHEEL ? &motion.wheel : &motion.hwheel) =
                -signed_field(packet[3], 6);
            motion.buttons |= port->mouse->unread.buttons & (CLACK_BUTTON_4 | CLACK_BUTTON_5);
        } else {
            motion.wheel = -signed_field(packet[3], 4);
            motion.buttons |= packet[3] >> 1 & (CLACK_BUTTON_4 | CLACK_BUTTON_5);
        }
    }
    clack_mouse_move(port->mouse, &motion);
}

static void welcome_mouse(struct clack_ps2 *ps2)
{
    static const uint8_t nothing_pressed[4] = {PACKET_ALWAYS_SET, 0, 0, 0};
    CLACK_COUNT_ERROR(ps2->kbd, replugs);
    report(ps2->mouse, nothing_pressed);
    ps2->mouse->id = 0;
    run_script(ps2, SCRIPT_AFTER_RESET);
}

static void take_packet_byte(struct clack_ps2 *ps2, uint8_t byte, bool damaged)
{
    struct clack_ps2_mouse *port = ps2->mouse;
    if (port->length == 0) {
        /* After a lost byte, skip what cannot begin a packet. Small movements cannot: the
         * positive ones lack a bit, and the negative ones would overflow both ways. */
        if (!damaged &&
            (!(byte & PACKET_ALWAYS_SET) || (byte & PACKET_OVERFLOW) == PACKET_OVERFLOW)) {
            CLACK_COUNT_ERROR(ps2->kbd, bad_mouse_packets);
            return;
        }
        port->damaged = false;
    }
    /* A damaged byte still holds its place, so the next packet starts in step. */
    port->damaged |= damaged;
    port->packet[port->length++] = byte;
    if (port->length == 2 && port->packet[0] == PS2_SELF_TEST_PASSED && byte == 0) {
        welcome_mouse(ps2);
    } else if (port->length == (port->id == 0 ? 3 : 4)) {
        port->length = 0;
        if (port->damaged)
            CLACK_COUNT_ERROR(ps2->kbd, bad_mouse_packets);
        else
            report(port, port->packet);
    }
}

static void mouse_receive(struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    if (status & I8042_PARITY)
        CLACK_COUNT_ERROR(ps2->kbd, parity_errors);
    else if (status & I8042_TIMEOUT)
        CLACK_COUNT_ERROR(ps2->kbd, timeout_errors);
    ps2->mouse->quiet_ms = 0;
    if (ps2->mouse->command.step == COMMAND_IDLE)
        take_packet_byte(ps2, byte,
                         (status & I8042_PARITY) || ((status & I8042_TIMEOUT) && byte == 0xFF));
    else if (!(status & I8042_PARITY))
        take_mouse_reply(ps2, status, byte);
}

static void mouse_age(struct clack_ps2 *ps2, unsigned elapsed_ms)
{
    struct clack_ps2_mouse *port = ps2->mouse;
    /* A byte that is only waiting for the keyboard's turn to end is not late. */
    bool held_up = clack_command_is_unsent(&port->command) && ps2->job != 0;
    if (!held_up && clack_command_expires(&port->command, elapsed_ms)) {
        CLACK_COUNT_ERROR(ps2->kbd, missing_replies);
        retry_or_skip(ps2, false);
    }
    if (port->length == 0)
        return;
    if (elapsed_ms > (unsigned)(PACKET_GAP_MS - port->quiet_ms)) {
        CLACK_COUNT_ERROR(ps2->kbd, bad_mouse_packets);
        port->length = 0;
    } else {
        port->quiet_ms = (uint16_t)(port->quiet_ms + elapsed_ms);
    }
}

static void mouse_handle(struct clack_ps2 *ps2, unsigned what, unsigned value)
{
    if (what == MOUSE_RECEIVE)
        mouse_receive(ps2, (uint8_t)(value >> 8), (uint8_t)value);
    else if (what == MOUSE_AGE)
        mouse_age(ps2, value);
    else if (what == MOUSE_TRANSMIT)
        mouse_transmit(ps2);
    else if (ps2->mouse->mouse->button_count != 0)
        run_script(ps2, SCRIPT_STOP);
}

/* With a second port, the commands that turn it off and on move its bit in the configuration. */
static bool has_mouse_port(struct clack_ps2 *ps2)
{
    if (!clack_ps2_quiesce(ps2))
        return false;
    int off = clack_8042_steady_config(ps2);
    int on =
        clack_8042_command(ps2, I8042_ENABLE_MOUSE) ? clack_8042_steady_config(ps2) : CLACK_NONE;
    return off != CLACK_NONE && on != CLACK_NONE && (off & ~on & I8042_MOUSE_OFF);
}

enum clack_status clack_ps2_mouse_init(struct clack_ps2_mouse *port, struct clack_ps2 *ps2,
                                       struct clack_mouse *mouse)
{
    if (!ps2->running)
        return CLACK_NO_CONTROLLER;
    clack_lock(ps2->kbd);
    clack_ps2_finish_commands(ps2);
    enum clack_status status = CLACK_UNSUPPORTED;
    if (has_mouse_port(ps2)) {
        clack_zero(port, sizeof *port);
        port->handle = mouse_handle;
        port->mouse = mouse;
        ps2->mouse = port;
        ps2->config &= (uint8_t)~I8042_MOUSE_OFF;
        if (ps2->config & I8042_KEYBOARD_IRQ)
            ps2->config |= I8042_MOUSE_IRQ;
        run_script(ps2, 0);
        status = CLACK_NO_MOUSE;
    }
    clack_ps2_resume(ps2);
    clack_ps2_finish_commands(ps2);
    if (status == CLACK_NO_MOUSE && mouse->button_count != 0)
        status = CLACK_OK;
    clack_unlock(ps2->kbd);
    return status;
}

#endif
