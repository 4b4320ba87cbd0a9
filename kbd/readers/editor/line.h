/* The editor's line with its echo. Positions are byte offsets. */
#ifndef CLACK_EDITOR_LINE_H
#define CLACK_EDITOR_LINE_H

#include "../../queue/queue.h"

/* The Win32 input mode if the host has the records stage, and otherwise all that an editor wants.
 */
static inline unsigned clack_editor_mode(const struct clack_editor *editor)
{
    const struct clack_records *records = clack_queue_records(&editor->stream->kbd->queue);
    return records ? CLACK_LOAD(records->mode)
                   : CLACK_MODE_PROCESSED | CLACK_MODE_LINE | CLACK_MODE_ECHO;
}

/* Volatile, or the compiler calls strlen for it. */
static inline size_t clack_text_length(const volatile char *text)
{
    size_t length = 0;
    while (text[length] != '\0')
        length++;
    return length;
}

CLACK_INTERNAL void clack_line_echo(const struct clack_editor *editor, const char *text,
                                    size_t length);

CLACK_INTERNAL void clack_line_move(struct clack_editor *editor, size_t position);

/* Puts `text` in place of a stretch of the line, with the cursor after it. False if too long. */
CLACK_INTERNAL bool clack_line_replace(struct clack_editor *editor, size_t from, size_t to,
                                       const char *text, size_t length);

#endif
