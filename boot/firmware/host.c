/* The firmware as Clack's host: bytes and ticks go in, and words come out into the BIOS's ring. */
#include "data_area.h"
#include "drivers/pc/io.h"
#include "firmware.h"

enum {
    STATUS_PORT = 0x64,
    STATUS_BYTE_WAITING = 0x01,
    HALF_TICK_US = 27463,
    BELL_HERTZ = 1760,
    BELL_MS = 62,
    BREAK_SEEN = 0x80,
    WARM_RESET = 0x1234,
    NEW_KEY_MARK = 0xF0
};

extern const struct clack_layout *const chosen_layout;

uint8_t pending_calls;
const char *switch_name;

static struct clack_ps2 ps2;
static struct clack_event queue[8]; /* for what one key types */

/* Once it runs, only IRQ 1 reads port 60h. Otherwise the tick would take bytes from a program that
 * has its own handler. The interrupt leaves the status and the byte here for the driver. */
static bool is_running;
static uint16_t delivery;

static uint8_t port_in(void *context, uint16_t port)
{
    (void)context;
    unsigned delivered = delivery;
    if (delivered == 0)
        return inb(port) & (is_running ? ~STATUS_BYTE_WAITING : 0xFF);
    if (port == STATUS_PORT)
        return (uint8_t)(delivered >> 8);
    delivery = 0;
    return (uint8_t)delivered;
}

static void port_out(void *context, uint16_t port, uint8_t value)
{
    (void)context;
    outb(port, value);
}

static void on_notice(void *context, enum clack_notice notice)
{
    static const uint8_t calls[CLACK_NOTICE_GROUP + 1] = {
        [CLACK_NOTICE_BREAK] = CALL_BREAK,           [CLACK_NOTICE_PAUSE] = CALL_PAUSE,
        [CLACK_NOTICE_SYSRQ_DOWN] = CALL_SYSRQ_DOWN, [CLACK_NOTICE_SYSRQ_UP] = CALL_SYSRQ_UP,
        [CLACK_NOTICE_PRINT_SCREEN] = CALL_PRINT,    [CLACK_NOTICE_REBOOT] = CALL_REBOOT,
    };
    (void)context;
    if (notice == CLACK_NOTICE_PAUSE && (SHIFT_FLAGS & FLAG_PAUSED))
        return; /* A second wait inside the first would use more of the caller's stack. */
    pending_calls |= calls[notice];
    if (notice == CLACK_NOTICE_BREAK) {
        ring_clear();
        BREAK_FLAG |= BREAK_SEEN;
    } else if (notice == CLACK_NOTICE_REBOOT) {
        RESET_FLAG = WARM_RESET;
    } else if (notice == CLACK_NOTICE_PAUSE || notice == CLACK_NOTICE_RESUME) {
        flags_set_paused(notice == CLACK_NOTICE_PAUSE);
    }
}

uint64_t firmware_start(void)
{
    static const struct clack_host host = {
        .port_in = port_in, .port_out = port_out, .tone = speaker_start, .notify = on_notice};
    static const struct clack_ps2_config config = {.leave_mouse = true};
    static const struct clack_compose_config compose_config = {.mode = FIRMWARE_COMPOSE};
    clack_init(&keyboard, &host, queue, sizeof queue / sizeof queue[0]);
    if (chosen_layout)
        clack_set_layout(&keyboard, chosen_layout);
    const struct clack_groups *groups = clack_get_layout(&keyboard)->groups;
    if (groups)
        switch_name = groups->switch_name ? groups->switch_name : "Alt+Shift";
    clack_set_code_page(&keyboard, FIRMWARE_CODE_PAGE);
    clack_compose_init(&compose, &keyboard);
    clack_compose_set(&compose, &compose_config);
    flags_start();
    bool has_8042 = clack_ps2_init(&ps2, &keyboard, &config) != CLACK_NO_CONTROLLER;
    is_running = true;
    return (uint64_t)has_8042 << 32 | (uintptr_t)clack_get_layout(&keyboard)->name;
}

/* In the ring, a word that AH=00h must hide has a mark, which AH=10h has taken off. */
static uint16_t as_stored(uint16_t word)
{
    static const uint8_t new_keys[] = {0x01, 0x0E, 0x1A, 0x1B, 0x1C, 0x27, 0x28, 0x29,
                                       0x2B, 0x33, 0x34, 0x35, 0x37, 0x4A, 0x4C, 0x4E};
    for (unsigned i = 0; i < sizeof new_keys; i++) {
        if (word >> 8 == new_keys[i])
            word |= NEW_KEY_MARK;
    }
    return word;
}

static bool store_next_key(void)
{
    struct clack_registers registers = {.ax = 0x1000};
    if ((pending_calls & CALL_BREAK) || clack_int16(&keyboard, &registers) != CLACK_OK)
        return false;
    if (!ring_put((registers.ax & 0xFF) != 0 ? registers.ax : as_stored(registers.ax)))
        speaker_start(NULL, BELL_HERTZ, BELL_MS);
    return true;
}

void firmware_store_keys(void)
{
    while (store_next_key()) {
    }
}

static void finish_byte(uint8_t byte, bool was_composing)
{
    /* Fast path: outside a sequence, a plain key gives one word at most, and its release none. */
    if (!flags_export(byte) || was_composing)
        firmware_store_keys();
    else if (byte < SCAN_RELEASE)
        store_next_key();
}

void firmware_port_byte(uint16_t status_and_byte)
{
    bool was_composing = clack_compose_current(&compose) != CLACK_STATE_NORMAL;
    flags_import();
    delivery = status_and_byte;
    clack_ps2_interrupt(&ps2);
    finish_byte((uint8_t)status_and_byte, was_composing);
}

void firmware_bios_byte(uint8_t byte)
{
    flags_import();
    clack_feed_byte(&keyboard, byte);
    flags_export(byte);
    firmware_store_keys();
}

/* Through INT 16h, since clack_set_typing would also send the keyboard its rate again. */
static void set_repeat_mode(enum clack_repeat_mode mode)
{
    struct clack_registers registers = {.ax = (uint16_t)(0x0300 | mode)};
    clack_int16(&keyboard, &registers);
}

/* A key may repeat 30 times a second, which is faster than the tick. So each tick counts as two. */
void firmware_tick(void)
{
    static unsigned microseconds;
    struct clack_typing typing;
    bool reader_is_behind = ring_front() != CLACK_NONE && !(pending_calls & CALL_BREAK);
    speaker_tick();
    flags_import();
    clack_get_typing(&keyboard, &typing);
    /* The library cannot see the ring, so it would let repeats pile up there. */
    if (reader_is_behind)
        set_repeat_mode(CLACK_REPEAT_OFF);
    for (unsigned half = 0; half < 2; half++) {
        microseconds += HALF_TICK_US;
        clack_tick(&keyboard, microseconds / 1000);
        microseconds %= 1000;
        firmware_store_keys();
    }
    set_repeat_mode(typing.mode);
}
