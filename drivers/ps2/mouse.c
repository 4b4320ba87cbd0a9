/* The mouse on the 8042's second port: its set-up, and its packets. */
#include "setup.h"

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
    SCRIPT_SIDEWAYS = 9,
    SCRIPT_LAST_RATE = 12,
    SCRIPT_ENABLE,
    SCRIPT_STOP,

    /* Synaptics pads reset first, and acknowledge afterwards. One that takes even longer is found
     * as if it had been plugged in. */
    RESET_ACK_PATIENCE_MS = 970,
    PORT_BIT_PATIENCE_MS = 6,
    PORT_TEST_PATIENCE_MS = 100,
    MOUSE_ANNOUNCEMENTS_MAX = 4, /* as for the keyboard: a mouse may answer with a reset */
    MOUSE_REPLUG_PAUSE_MS = 1000
};

static const struct {
    uint8_t code, parameter;
} mouse_script[] = {
    {PS2_RESET, PS2_NO_PARAMETER},
    /* These three rates in a row wake a wheel, and the ID then says so. */
    {PS2_SET_RATE, 200}, /* SCRIPT_AFTER_RESET */
    {PS2_SET_RATE, 100},
    {PS2_SET_RATE, 80},
    {PS2_READ_ID, PS2_NO_PARAMETER},
    /* These wake buttons 4 and 5. */
    {PS2_SET_RATE, 200},
    {PS2_SET_RATE, 200},
    {PS2_SET_RATE, 80},
    {PS2_READ_ID, PS2_NO_PARAMETER},
    /* These wake the IntelliMouse Explorer 4.0's sideways scrolling. */
    {PS2_SET_RATE, 200}, /* SCRIPT_SIDEWAYS */
    {PS2_SET_RATE, 80},
    {PS2_SET_RATE, 40},
    {PS2_SET_RATE, 100},               /* SCRIPT_LAST_RATE */
    {PS2_ENABLE, PS2_NO_PARAMETER},    /* SCRIPT_ENABLE */
    {MOUSE_DISABLE, PS2_NO_PARAMETER}, /* SCRIPT_STOP */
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
    port->found = found;
    clack_mouse_set_button_count(port->mouse, !found                              ? 0
                                              : port->id == MOUSE_ID_FIVE_BUTTONS ? 5
                                                                                  : 3);
}

static void next_in_script(struct clack_ps2 *ps2)
{
    unsigned step = ps2->mouse->script_step;
    if (step + 1 == SCRIPT_SIDEWAYS && ps2->mouse->id != MOUSE_ID_FIVE_BUTTONS)
        run_script(ps2, SCRIPT_LAST_RATE);
    else if (step < SCRIPT_ENABLE)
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
    CLACK_PS2_COUNT(ps2, failed_commands);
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
        CLACK_PS2_COUNT(ps2, resends);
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
    if (clack_8042_status(clack_ps2_host(ps2)) & I8042_BUSY)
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
            motion.buttons |=
                clack_mouse_held_buttons(port->mouse) & (CLACK_BUTTON_4 | CLACK_BUTTON_5);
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
    ps2->mouse->length = 0;
    if (ps2->mouse->announcements == MOUSE_ANNOUNCEMENTS_MAX)
        return;
    ps2->mouse->announcements++;
    CLACK_PS2_COUNT(ps2, replugs);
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
            CLACK_PS2_COUNT(ps2, bad_mouse_packets);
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
        port->announcements = 0;
        if (port->damaged)
            CLACK_PS2_COUNT(ps2, bad_mouse_packets);
        else
            report(port, port->packet);
    }
}

static void mouse_receive(struct clack_ps2 *ps2, uint8_t status, uint8_t byte)
{
    if (status & I8042_PARITY)
        CLACK_PS2_COUNT(ps2, parity_errors);
    else if (status & I8042_TIMEOUT)
        CLACK_PS2_COUNT(ps2, timeout_errors);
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
    bool held_up = clack_command_is_unsent(&port->command) && ps2->current != 0;
    unsigned patience_ms =
        port->command.code == PS2_RESET ? RESET_ACK_PATIENCE_MS : PS2_ACK_PATIENCE_MS;
    if (!held_up && clack_command_expires(&port->command, elapsed_ms, patience_ms)) {
        CLACK_PS2_COUNT(ps2, missing_replies);
        retry_or_skip(ps2, false);
    }
    if (elapsed_ms < (unsigned)(MOUSE_REPLUG_PAUSE_MS - port->quiet_ms)) {
        port->quiet_ms = (uint16_t)(port->quiet_ms + elapsed_ms);
    } else {
        port->quiet_ms = MOUSE_REPLUG_PAUSE_MS;
        port->announcements = 0;
    }
    if (port->length != 0 && port->quiet_ms > PACKET_GAP_MS) {
        CLACK_PS2_COUNT(ps2, bad_mouse_packets);
        port->length = 0;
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
    else if (ps2->mouse->found)
        run_script(ps2, SCRIPT_STOP);
}

/* Some controllers take a few milliseconds to move the bit. */
static bool mouse_bit_becomes(struct clack_ps2 *ps2, int wanted)
{
    for (unsigned reading = 0; reading < PORT_BIT_PATIENCE_MS; reading++) {
        int config = clack_8042_steady_config(ps2);
        if (config == CLACK_NONE || (config & I8042_MOUSE_OFF) == wanted)
            return config != CLACK_NONE;
        clack_8042_await_reply(ps2, 1); /* none is due: this only waits */
    }
    return false;
}

/* With a second port, the commands that turn it off and on move its bit in the configuration. Some
 * SiS chips never set the bit, but pass the port's test. */
static bool has_mouse_port(struct clack_ps2 *ps2)
{
    if (!clack_ps2_quiesce(ps2))
        return false;
    if (!mouse_bit_becomes(ps2, I8042_MOUSE_OFF)) {
        clack_8042_command(ps2, I8042_TEST_MOUSE_PORT);
        int result = clack_8042_await_reply(ps2, PORT_TEST_PATIENCE_MS);
        if (result != 0 && result != PS2_ACK && result != 0xFF)
            return false;
    }
    return clack_8042_command(ps2, I8042_ENABLE_MOUSE) && mouse_bit_becomes(ps2, 0);
}

enum clack_status clack_ps2_mouse_init(struct clack_ps2_mouse *port, struct clack_ps2 *ps2,
                                       struct clack_mouse *mouse)
{
    if (!ps2->running)
        return CLACK_NO_CONTROLLER;
    clack_lock(clack_ps2_host(ps2));
    ps2->foreign_bytes = 0;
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
    clack_ps2_wake_keyboard(ps2);
    if (status == CLACK_NO_MOUSE && port->found)
        status = CLACK_OK;
    clack_unlock(clack_ps2_host(ps2));
    return status;
}

#endif
