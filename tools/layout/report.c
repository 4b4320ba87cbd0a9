/* Errors, and notes of what a table leaves out. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "generator.h"

static char notes[NOTES_MAX][256];
static size_t note_count;
static bool notes_overflowed;

void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("clack-layout: error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

static void record(const char *kind, const char *format, va_list arguments)
{
    char text[sizeof notes[0]];
    int length = snprintf(text, sizeof text, "%s", kind);
    vsnprintf(text + length, sizeof text - (size_t)length, format, arguments);
    for (size_t i = 0; i < note_count; i++) {
        if (strcmp(notes[i], text) == 0)
            return;
    }
    if (note_count == NOTES_MAX)
        notes_overflowed = true;
    else
        memcpy(notes[note_count++], text, sizeof text);
}

void note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record("not expressed: ", format, arguments);
    va_end(arguments);
}

void remark(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record("", format, arguments);
    va_end(arguments);
}

void forget_notes(void)
{
    note_count = 0;
    notes_overflowed = false;
}

void print_notes(FILE *out, const char *prefix)
{
    for (size_t i = 0; i < note_count; i++)
        fprintf(out, "%s%s\n", prefix, notes[i]);
    if (notes_overflowed)
        fprintf(out, "%snot expressed: more of the same kinds\n", prefix);
}

void append(char *text, size_t size, const char *format, ...)
{
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
    if ((size_t)length >= size - used)
        fail("\"%.40s...\" is longer than %zu bytes", text, size - 1);
}
