/* The formatter. */
#include "format.h"
#include "kernel/text.h"
#include "lib/utf8.h"

struct field {
    format_sink *sink;
    void *context;
    int width;
    bool zeros, left;
};

static void put_visible(struct field *field, int32_t character)
{
    if (character < ' ' || character == 0x7F) {
        field->sink(field->context, '^');
        field->width--;
        character ^= 0x40;
    }
    field->sink(field->context, clack_is_control(character) ? '?' : character);
    field->width--;
}

static void pad(struct field *field, int length)
{
    while (field->width > length)
        put_visible(field, field->zeros ? '0' : ' ');
}

static void put_text(struct field *field, const char *text)
{
    int length = 0;
    for (const char *next = text; field->width > 0 && *next != '\0'; next++)
        length += !clack_utf8_continues(*next);
    if (!field->left)
        pad(field, length);
    while (*text != '\0')
        put_visible(field, clack_utf8_next(&text));
    pad(field, 0);
}

static void put_number(struct field *field, unsigned value, unsigned base, bool negative)
{
    char digits[16];
    char *start = digits + sizeof digits;
    *--start = '\0';
    do {
        *--start = "0123456789ABCDEF"[value % base];
        value /= base;
    } while (value > 0);
    if (negative)
        *--start = '-';
    put_text(field, start);
}

void format_to(format_sink *sink, void *context, const char *format, va_list arguments)
{
    while (*format != '\0') {
        if (*format != '%') {
            sink(context, clack_utf8_next(&format));
            continue;
        }
        struct field field = {sink, context, 0, format[1] == '0', format[1] == '-'};
        for (format += 1 + field.left; *format >= '0' && *format <= '9'; format++)
            field.width = field.width * 10 + *format - '0';
        char kind = *format++;
        if (kind == 's') {
            put_text(&field, va_arg(arguments, const char *));
        } else if (kind == 'c') {
            put_visible(&field, va_arg(arguments, int));
        } else if (kind == 'd') {
            int value = va_arg(arguments, int);
            put_number(&field, value < 0 ? -(unsigned)value : (unsigned)value, 10, value < 0);
        } else if (kind == 'u' || kind == 'X') {
            put_number(&field, va_arg(arguments, unsigned), kind == 'u' ? 10 : 16, false);
        } else {
            sink(context, kind);
        }
    }
}

struct text_sink {
    char *next;
    size_t room;
};

static void append(void *context, int32_t character)
{
    struct text_sink *text = context;
    if (text->room <= CLACK_UTF8_MAX)
        return;
    size_t length = clack_utf8_encode(character, text->next);
    text->next += length;
    text->room -= length;
}

static void format_into(char *text, size_t size, const char *format, va_list arguments)
{
    struct text_sink sink = {text, size};
    format_to(append, &sink, format, arguments);
    text[sink.next - text] = '\0';
}

void format_text(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    format_into(text, size, format, arguments);
    va_end(arguments);
}

void format_more(char *text, size_t size, const char *format, ...)
{
    size_t used = text_length(text);
    va_list arguments;
    va_start(arguments, format);
    format_into(text + used, size - used, format, arguments);
    va_end(arguments);
}
