/* A small printf. It knows %s (UTF-8), %c (any Unicode character), %d, %u, %X and %%, with a
 * width, and the flags 0 and -. Control characters in %s and %c come out as ^X, so text from a
 * user or a file can never run as an escape sequence. */
#ifndef FORMAT_H
#define FORMAT_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))

typedef void format_sink(void *context, int32_t character);

void format_to(format_sink *sink, void *context, const char *format, va_list arguments);

/* What does not fit is cut off. */
PRINTF_LIKE(3) void format_text(char *text, size_t size, const char *format, ...);

/* The same, after what the text already has. */
PRINTF_LIKE(3) void format_more(char *text, size_t size, const char *format, ...);

#endif
