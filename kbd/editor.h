/* The editor's parts: the line with its echo, and the history. Positions are byte offsets. */
#ifndef CLACK_EDITOR_INTERNAL_H
#define CLACK_EDITOR_INTERNAL_H

#include "records.h"
#include "stream.h"

#if CLACK_HAS_STREAM

/* The Win32 input mode if the host has records at work, and otherwise all that an editor wants. */
CLACK_INTERNAL unsigned clack_editor_mode(const struct clack_editor *editor);

CLACK_INTERNAL void clack_line_echo(const struct clack_editor *editor, const char *text,
                                    size_t length);

CLACK_INTERNAL void clack_line_move(struct clack_editor *editor, size_t position);

/* Puts `text` in place of a stretch of the line, with the cursor after it. False if too long. */
CLACK_INTERNAL bool clack_line_replace(struct clack_editor *editor, size_t from, size_t to,
                                       const char *text, size_t length);

CLACK_INTERNAL void clack_history_add(struct clack_editor *editor);
CLACK_INTERNAL void clack_history_recall(struct clack_editor *editor, bool older);

#endif
#endif
