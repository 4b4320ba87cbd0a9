/* showkey: prints what each of the queue's readers gets. */
#include "drivers/pc/pc.h"
#include "kernel/input.h"
#include "lib/bytes.h"
#include "shell.h"

enum {
    INJECTED_MAX = 4096,
    RAW_BYTES_MAX = 1024,
    PEEK_AH = 0x0100
};

static volatile uint8_t raw_bytes[RAW_BYTES_MAX];
static volatile unsigned raw_written, raw_shown;

/* Each view prints one thing, and returns false if there was none. */

static bool show_word(uint16_t read_function)
{
    struct clack_registers registers = {.ax = read_function | PEEK_AH};
    bios_int16(&registers);
    if (registers.zero_flag)
        return false;
    registers.ax = read_function;
    bios_int16(&registers);
    console_print("key %04X\n", registers.ax);
    return true;
}

static bool show_bios(void)
{
    return show_word(0x1000);
}

static bool show_bios84(void)
{
    return show_word(0x0000);
}

static bool show_text(void)
{
    int32_t character = clack_read_char(&keyboard);
    if (character != CLACK_NONE)
        console_print("key U+%04X\n", (unsigned)character);
    return character != CLACK_NONE;
}

static bool show_byte(int byte)
{
    if (byte != CLACK_NONE)
        console_print("key %02X\n", (unsigned)byte);
    return byte != CLACK_NONE;
}

static bool show_dos(void)
{
    return show_byte(clack_stream_read(&stream));
}

static bool show_acorn(void)
{
    return show_byte(clack_acorn_read(&acorn));
}

static bool show_terminal(void)
{
    static struct clack_terminal terminal;
    return show_byte(clack_terminal_read(&terminal, &keyboard));
}

static bool show_record(void)
{
    struct clack_record record;
    if (clack_records_count(&records) == 0 || clack_records_read(&records, &record, 1) == 0)
        return false;
    const struct clack_key_record *key = &record.event.key;
    const struct clack_mouse_record *pointer = &record.event.mouse;
    if (record.type == CLACK_RECORD_KEY)
        console_print("key %s vk=%02X scan=%02X char=%04X state=%04X count=%u\n",
                      key->down ? "down" : "up", key->virtual_key, key->scan_code, key->character,
                      (unsigned)key->control_state, key->repeat_count);
    else if (record.type == CLACK_RECORD_MOUSE)
        console_print("mouse x=%d y=%d buttons=%08X flags=%X state=%04X\n", pointer->position.x,
                      pointer->position.y, (unsigned)pointer->buttons, (unsigned)pointer->flags,
                      (unsigned)pointer->control_state);
    return true;
}

static void keep_raw_byte(uint8_t byte)
{
    if (raw_written - raw_shown < RAW_BYTES_MAX)
        raw_bytes[raw_written++ % RAW_BYTES_MAX] = byte;
}

static bool show_scan(void)
{
    clack_flush(&keyboard);
    return raw_shown != raw_written && show_byte(raw_bytes[raw_shown++ % RAW_BYTES_MAX]);
}

#define VIEW_NAMES "bios|bios84|text|dos|acorn|events|scan|tty"
static bool (*const views[])(void) = {show_bios,  show_bios84, show_text, show_dos,
                                      show_acorn, show_record, show_scan, show_terminal};

static void show_all(bool (*show)(void))
{
    while (show()) {
    }
}

bool run_showkey(char *arguments)
{
    static unsigned bytes[INJECTED_MAX];
    int view = choose(take_word(&arguments), VIEW_NAMES);
    if (view == CLACK_NONE)
        return shell_usage();
    int count = parse_numbers(arguments, 16, 0xFF, bytes, INJECTED_MAX);
    if (count < 0)
        return false;

    bool (*show)(void) = views[view];
    viewer_begin(show == show_record, show == show_scan ? keep_raw_byte : NULL);
    console_print("showkey: ready\n");
    int injected = 0;
    for (; injected < count && input_inject((uint8_t)bytes[injected]); injected++)
        show_all(show);
    while (injected == count) {
        /* Looked at first, so that all that came before the end is still shown. */
        bool over = viewer_is_over();
        show_all(show);
        if (over)
            break;
        input_wait();
    }
    viewer_end();
    return injected == count || shell_error("the controller did not take byte %d", injected + 1);
}
