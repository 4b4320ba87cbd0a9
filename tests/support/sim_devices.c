/* The simulated keyboard and mouse. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim_devices.h"

enum {
    ACK = 0xFA,
    RESEND = 0xFE,
    KEYBOARD_BUFFER = 16
};

/* a, b, q, Esc, backslash, F7, both Shifts, both Ctrls, Caps, Num, keypad 8, Up, keypad Enter,
 * Pause */
const uint8_t sim_keys[16] = {0x1E, 0x30, 0x10, 0x01, 0x2B, 0x41, 0x2A, 0x36,
                              0x1D, 0x9D, 0x3A, 0x45, 0x48, 0xC8, 0x9C, 0xC5};
static const uint8_t set_2_codes[16] = {0x1C, 0x32, 0x15, 0x76, 0x5D, 0x83, 0x12, 0x59,
                                        0x14, 0x14, 0x58, 0x77, 0x75, 0x75, 0x5A, 0x77};
static const uint8_t set_3_codes[16] = {0x1C, 0x32, 0x15, 0x08, 0x5C, 0x37, 0x12, 0x59,
                                        0x11, 0x58, 0x14, 0x76, 0x75, 0x63, 0x79, 0x62};

uint8_t sim_translate(uint8_t byte)
{
    const uint8_t *found = memchr(set_2_codes, byte, sizeof set_2_codes);
    if (found)
        return sim_keys[found - set_2_codes] & 0x7F;
    return byte == 0 ? 0xFF : byte == 1 ? 0x43 : byte == 2 ? 0x41 : byte == 3 ? 0x3F : byte;
}

static void push(struct sim_bytes *bytes, uint8_t byte)
{
    if (bytes->count < sizeof bytes->bytes)
        bytes->bytes[bytes->count++] = byte;
}

static uint8_t pop(struct sim_bytes *bytes)
{
    uint8_t byte = bytes->bytes[0];
    memmove(bytes->bytes, bytes->bytes + 1, --bytes->count);
    return byte;
}

void sim_push(struct sim_bytes *bytes, const char *hex)
{
    for (char *end; *hex != '\0'; hex = end)
        push(bytes, (uint8_t)strtoul(hex, &end, 16));
}

void sim_send(struct sim_device *device, const char *hex)
{
    sim_push(&device->data, hex);
}

const char *sim_heard(struct sim_device *device)
{
    static char text[3 * sizeof device->heard.bytes + 1];
    text[1] = '\0';
    for (size_t i = 0; i < device->heard.count; i++)
        sprintf(text + 3 * i, " %02X", device->heard.bytes[i]);
    device->heard.count = 0;
    return text + 1;
}

static void push_code(struct sim_bytes *code, uint8_t prefix, size_t index, bool down)
{
    if (prefix != 0 && sim.set != 3)
        push(code, prefix);
    if (sim.set == 1) {
        push(code, (sim_keys[index] & 0x7F) | (down ? 0 : 0x80));
        return;
    }
    if (!down)
        push(code, 0xF0);
    push(code, sim.set == 2 ? set_2_codes[index] : set_3_codes[index]);
}

static size_t index_of(uint8_t key)
{
    return (size_t)((const uint8_t *)memchr(sim_keys, key, sizeof sim_keys) - sim_keys);
}

void sim_key(uint8_t key, bool down)
{
    struct sim_device *keyboard = &sim.keyboard;
    struct sim_bytes code = {{0}, 0};
    if (key == CLACK_KEY_PAUSE && sim.set != 3) {
        for (int half = 0; down && half < 2; half++) {
            push_code(&code, 0xE1, index_of(CLACK_KEY_LEFT_CTRL), half == 0);
            push_code(&code, 0, index_of(CLACK_KEY_NUM_LOCK), half == 0);
        }
    } else if (down || sim.set != 3 || sim.set_3_releases || strchr("\x2A\x36\x1D\x3A", key)) {
        bool fake_shift = key == CLACK_KEY_UP && (sim.leds & 2) && sim.set != 3;
        if (fake_shift && down)
            push_code(&code, 0xE0, index_of(CLACK_KEY_LEFT_SHIFT), true);
        push_code(&code, key & 0x80 ? 0xE0 : 0, index_of(key), down);
        if (fake_shift && !down)
            push_code(&code, 0xE0, index_of(CLACK_KEY_LEFT_SHIFT), false);
    }
    if (!keyboard->plugged || !keyboard->enabled || sim.is_stopped ||
        keyboard->self_test_ends_us != 0)
        return;
    /* After an overrun, nothing more is stored until the buffer has drained. */
    sim.overrun &= keyboard->data.count > 0;
    if (!sim.overrun && keyboard->data.count + code.count > KEYBOARD_BUFFER) {
        sim.overrun = true;
        push(&keyboard->data, sim.set == 1 ? 0xFF : 0x00);
    }
    for (unsigned i = 0; !sim.overrun && i < code.count; i++)
        push(&keyboard->data, code.bytes[i]);
}

static void begin_self_test(struct sim_device *device)
{
    device->data.count = 0;
    device->awaiting = 0;
    device->enabled = device == &sim.keyboard;
    device->self_test_ends_us = sim.now_us + 1000ull * device->self_test_ms + 1;
    if (device == &sim.mouse) {
        sim.mouse_id = 0;
        return;
    }
    sim.set = sim.stays_in_set ? sim.set : 2;
    sim.leds = 0;
    sim.typematic = 0x2B;
    sim.set_3_releases = false;
}

void sim_unplug(struct sim_device *device)
{
    device->plugged = false;
    device->replies.count = 0;
    device->data.count = 0;
    sim.after_release_prefix = false;
}

void sim_plug(struct sim_device *device)
{
    device->plugged = true;
    begin_self_test(device);
}

int device_next_byte(struct sim_device *device)
{
    if (!device->plugged || sim.now_us < device->silent_until_us)
        return -1;
    if (device->self_test_ends_us != 0 && sim.now_us >= device->self_test_ends_us) {
        device->self_test_ends_us = 0;
        if (device->self_test_code != 0)
            push(&device->replies, device->self_test_code);
        if (device->self_test_code != 0 && device == &sim.mouse)
            push(&device->replies, 0x00);
    }
    /* It does not scan between a command and its parameter. */
    if (device->replies.count == 0 && (device->data.count == 0 || device->awaiting != 0))
        return -1;
    uint8_t byte = pop(device->replies.count > 0 ? &device->replies : &device->data);
    if (byte != RESEND)
        device->last_sent = byte;
    return byte;
}

static void acknowledge(struct sim_device *device)
{
    while (device->before_ack.count > 0)
        push(&device->replies, pop(&device->before_ack));
    if (device->lose_acks > 0)
        device->lose_acks--;
    else
        push(&device->replies, ACK);
}

static void keyboard_parameter(struct sim_device *keyboard, uint8_t command, uint8_t value)
{
    if (command == 0xF0 && sim.echoes_set_parameter) {
        push(&keyboard->replies, 0xEE);
        return;
    }
    acknowledge(keyboard);
    if (sim.resets_after_commands)
        begin_self_test(keyboard);
    if (command == 0xED) {
        sim.leds = value;
    } else if (command == 0xF3) {
        sim.typematic = value;
    } else if (value == 0) {
        if (!sim.never_names_set)
            push(&keyboard->replies, sim.set);
    } else {
        keyboard->data.count = 0;
        sim.set = sim.stays_in_set ? sim.set : value;
    }
}

static void keyboard_command(struct sim_device *keyboard, uint8_t command)
{
    if (command < 0xED) {
        push(&keyboard->replies, RESEND);
        return;
    }
    acknowledge(keyboard);
    if (command == 0xED || command == 0xF0 || command == 0xF3)
        keyboard->awaiting = command;
    for (size_t i = 0; command == 0xF2 && i < sizeof sim.id && sim.id[i] != 0; i++)
        push(&keyboard->replies, sim.id[i]);
    if (command == 0xF4 || command == 0xF5 || command == 0xFA)
        keyboard->data.count = 0;
    if (command == 0xF4 || command == 0xF5)
        keyboard->enabled = command == 0xF4;
    sim.set_3_releases |= command == 0xFA;
    sim.is_stopped &= command != 0xF4;
    if (command == 0xF2 && sim.id_silences_ms != 0)
        keyboard->self_test_ends_us = sim.now_us + 1000ull * sim.id_silences_ms;
}

static void mouse_rate(uint8_t rate)
{
    acknowledge(&sim.mouse);
    memmove(sim.rates, sim.rates + 1, 2);
    sim.rates[2] = rate;
    if (memcmp(sim.rates, "\xC8\x64\x50", 3) == 0 && sim.best_mouse_id >= 3)
        sim.mouse_id = 3;
    if (memcmp(sim.rates, "\xC8\xC8\x50", 3) == 0 && sim.mouse_id == 3)
        sim.mouse_id = sim.best_mouse_id;
    sim.scrolls_sideways |= memcmp(sim.rates, "\xC8\x50\x28", 3) == 0 && sim.mouse_id == 4;
}

static void mouse_command(struct sim_device *mouse, uint8_t command)
{
    if (command != 0xF2 || !sim.bare_mouse_id)
        acknowledge(mouse);
    if (command == 0xF2)
        push(&mouse->replies, sim.mouse_id);
    if (command == 0xF3)
        mouse->awaiting = command;
    if (command == 0xF4 || command == 0xF5)
        mouse->enabled = command == 0xF4;
}

static bool happens(unsigned *times_left)
{
    return *times_left > 0 && (*times_left)-- > 0;
}

void device_receive(struct sim_device *device, uint8_t byte)
{
    bool is_command = device->awaiting == 0 || byte >= 0xED;
    push(&device->heard, byte);
    if (device->self_test_ends_us != 0 || (is_command && memchr(device->ignored, byte, 4) && byte))
        return;
    device->silent_until_us = sim.now_us + 1000ull * device->reply_delay_ms;
    bool refused = is_command && byte != 0 && memchr(device->refused, byte, 4);
    if (byte == RESEND && !refused) {
        memmove(device->replies.bytes + 1, device->replies.bytes, sizeof device->replies.bytes - 1);
        device->replies.bytes[0] = device->last_sent;
        device->replies.count += device->replies.count < sizeof device->replies.bytes;
    } else if (!refused && happens(&device->lose_commands)) {
        return;
    } else if (refused || happens(&device->refuse_bytes)) {
        push(&device->replies, RESEND);
    } else if (byte == 0xFF) {
        acknowledge(device);
        begin_self_test(device);
        if (device == &sim.mouse)
            device->silent_until_us += 1000ull * sim.mouse_reset_ack_ms;
    } else {
        uint8_t command = device->awaiting;
        device->awaiting = 0;
        if (device == &sim.mouse)
            is_command ? mouse_command(device, byte) : mouse_rate(byte);
        else
            is_command ? keyboard_command(device, byte) : keyboard_parameter(device, command, byte);
    }
}
