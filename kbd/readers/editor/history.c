/* The history: NUL-terminated lines, oldest first. */
#include "history.h"

#if CLACK_HAS_STREAM

static size_t entry_before(const struct clack_editor *editor, size_t entry)
{
    do {
        entry--;
    } while (entry > 0 && editor->config.history[entry - 1] != '\0');
    return entry;
}

/* Copies the line behind the newest entry, dropping the oldest ones to make room. */
static bool copy_line_behind(struct clack_editor *editor)
{
    char *history = editor->config.history;
    size_t needed = editor->length + 1;
    if (!history || needed > editor->config.history_size)
        return false;
    size_t dropped = 0;
    while (editor->history_used - dropped + needed > editor->config.history_size)
        dropped += clack_text_length(history + dropped) + 1;
    editor->history_used -= dropped;
    if (dropped > 0)
        clack_move(history, history + dropped, editor->history_used);
    clack_move(history + editor->history_used, editor->config.line, needed);
    return true;
}

static bool repeats_newest(const struct clack_editor *editor)
{
    if (editor->history_used == 0)
        return false;
    const char *newest = editor->config.history + entry_before(editor, editor->history_used);
    for (size_t i = 0; newest[i] == editor->config.line[i]; i++) {
        if (newest[i] == '\0')
            return true;
    }
    return false;
}

void clack_history_add(struct clack_editor *editor)
{
    if (editor->length > 0 && !repeats_newest(editor) && copy_line_behind(editor))
        editor->history_used += editor->length + 1;
}

/* While the user browses, the line that was being typed waits in space that is free: behind the
 * newest entry, or at the end of the line's own buffer. It never pushes an entry out. */
static void put_draft_aside(struct clack_editor *editor)
{
    const struct clack_editor_config *config = &editor->config;
    size_t needed = editor->length + 1;
    editor->draft_is_behind_line =
        editor->secret || editor->history_used + needed > config->history_size;
    if (!editor->draft_is_behind_line)
        editor->draft = config->history + editor->history_used;
    else if (2 * needed <= config->line_size)
        editor->draft = config->line + config->line_size - needed;
    else
        editor->draft = NULL;
    if (editor->draft)
        clack_move(editor->draft, config->line, needed);
}

void clack_history_recall(struct clack_editor *editor, bool older)
{
    const char *history = editor->config.history;
    bool browsing = editor->history_at < editor->history_used;
    if (older ? editor->history_at == 0 : !browsing)
        return;
    if (!browsing)
        put_draft_aside(editor);
    if (older)
        editor->history_at = entry_before(editor, editor->history_at);
    else
        editor->history_at += clack_text_length(history + editor->history_at) + 1;
    const char *entry = editor->history_at < editor->history_used ? history + editor->history_at
                        : editor->draft                           ? editor->draft
                                                                  : "";
    clack_line_replace(editor, 0, editor->length, entry, clack_text_length(entry));
}

#endif
