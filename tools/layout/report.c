/* Errors, and notes of what a table leaves out. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "generator.h"

static char notes[NOTES_MAX][160];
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

void note(const char *format, ...)
{
    char text[sizeof notes[0]];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < note_count; i++) {
        if (strcmp(notes[i], text) == 0)
            return;
    }
    if (note_count == NOTES_MAX)
        notes_overflowed = true;
    else
        memcpy(notes[note_count++], text, sizeof text);
}

void print_notes(FILE *out, const char *prefix)
{
    for (size_t i = 0; i < note_count; i++)
        fprintf(out, "%snot expressed: %s\n", prefix, notes[i]);
    if (notes_overflowed)
        fprintf(out, "%snot expressed: more of the same kinds\n", prefix);
}
