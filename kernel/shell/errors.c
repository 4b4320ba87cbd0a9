/* The one line that a failed command prints. */
#include "shell.h"

struct shell_place shell_place;
static const char *usage_name, *usage_arguments;

static PRINTF_LIKE(1) void print_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    console_print_to(CLACK_SCREEN_ERROR, format, arguments);
    va_end(arguments);
}

bool shell_error(const char *format, ...)
{
    console_end_line();
    print_error("error: ");
    if (shell_place.file)
        print_error("%s line %u: ", shell_place.file, shell_place.line);
    va_list arguments;
    va_start(arguments, format);
    console_print_to(CLACK_SCREEN_ERROR, format, arguments);
    va_end(arguments);
    print_error("\n");
    return false;
}

void shell_set_usage(const char *name, const char *arguments)
{
    usage_name = name;
    usage_arguments = arguments;
}

bool shell_usage(void)
{
    return usage_name ? shell_error("usage: %s %s", usage_name, usage_arguments)
                      : shell_error("run= needs the name of a file");
}
