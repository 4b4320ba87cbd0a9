/* The console's side on COM1: a copy of the output, which waits for a flush, and the input. */
#include "console.h"
#include "lib/utf8.h"

static char mirrored[1024];
static size_t mirrored_length;
static bool after_return, is_left_out, is_on_alternate_screen;

void console_flush(void)
{
    display_present();
    serial_write(mirrored, mirrored_length);
    mirrored_length = 0;
}

void console_mirror_character(int32_t character)
{
    if (is_left_out)
        return;
    if (mirrored_length + CLACK_UTF8_MAX > sizeof mirrored)
        console_flush();
    mirrored_length += clack_utf8_encode(character, mirrored + mirrored_length);
}

static void put_formatted(void *context, int32_t character)
{
    (void)context;
    console_mirror_character(character);
}

void console_mirror(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    format_to(put_formatted, NULL, format, arguments);
    va_end(arguments);
}

const char *console_unsent(size_t *length)
{
    *length = mirrored_length;
    return mirrored;
}

void console_set_mirrored(bool on)
{
    is_left_out = !on;
}

void console_use_alternate_screen(bool on)
{
    if (on != is_on_alternate_screen)
        console_mirror(on ? "\033[?1049h\033[0m\033[2J" : "\033[0m\033[?1049l");
    is_on_alternate_screen = on;
}

bool console_serial_waiting(void)
{
    if (after_return && (serial_peek() == '\n' || serial_peek() == '\0')) {
        serial_read();
        after_return = false;
    }
    return serial_peek() != CLACK_NONE;
}

int console_serial_read(void)
{
    if (!console_serial_waiting())
        return CLACK_NONE;
    int byte = serial_read();
    after_return = byte == '\r';
    return byte;
}
