/* What each key does in the line editor. */
#include "../stream/stream.h"
#include "history.h"

#if CLACK_HAS_STREAM

/* Keys with no character, by DOS's scan codes. */
enum {
    EDIT_NUL = CLACK_EXTENDED(0x03),
    EDIT_HOME = CLACK_EXTENDED(0x47),
    EDIT_UP = CLACK_EXTENDED(0x48),
    EDIT_LEFT = CLACK_EXTENDED(0x4B),
    EDIT_RIGHT = CLACK_EXTENDED(0x4D),
    EDIT_END = CLACK_EXTENDED(0x4F),
    EDIT_DOWN = CLACK_EXTENDED(0x50),
    EDIT_INSERT = CLACK_EXTENDED(0x52),
    EDIT_DELETE = CLACK_EXTENDED(0x53),
    EDIT_CTRL_LEFT = CLACK_EXTENDED(0x73),
    EDIT_CTRL_RIGHT = CLACK_EXTENDED(0x74),
    EDIT_CTRL_END = CLACK_EXTENDED(0x75),
    EDIT_CTRL_HOME = CLACK_EXTENDED(0x77)
};

enum clack_status clack_editor_init(struct clack_editor *editor, struct clack_stream *stream,
                                    const struct clack_editor_config *config)
{
    if (!config->line || config->line_size < 2 || (config->columns > 0 && config->columns < 4))
        return CLACK_INVALID;
    clack_zero(editor, sizeof *editor);
    editor->stream = stream;
    clack_move(&editor->config, config, sizeof *config);
    clack_editor_begin(editor, 0);
    return CLACK_OK;
}

void clack_editor_begin(struct clack_editor *editor, unsigned column)
{
    unsigned insert_bits = clack_editor_mode(editor) & (CLACK_MODE_EXTENDED | CLACK_MODE_INSERT);
    editor->config.line[0] = '\0';
    editor->length = 0;
    editor->cursor = 0;
    editor->cell = column;
    editor->history_at = editor->history_used;
    editor->overwrite = insert_bits == CLACK_MODE_EXTENDED;
    editor->draft = NULL;
    editor->after_take_back = false;
    editor->secret = false;
    editor->finished = false;
}

static size_t character_before(const struct clack_editor *editor)
{
    size_t position = editor->cursor;
    while (position > 0 && clack_utf8_continues(editor->config.line[--position])) {
    }
    return position;
}

static size_t character_after(const struct clack_editor *editor)
{
    size_t position = editor->cursor;
    while (position < editor->length && clack_utf8_continues(editor->config.line[++position])) {
    }
    return position;
}

static size_t word_before(const struct clack_editor *editor)
{
    size_t position = editor->cursor;
    while (position > 0 && editor->config.line[position - 1] == ' ')
        position--;
    while (position > 0 && editor->config.line[position - 1] != ' ')
        position--;
    return position;
}

static size_t word_after(const struct clack_editor *editor)
{
    size_t position = editor->cursor;
    while (position < editor->length && editor->config.line[position] != ' ')
        position++;
    while (editor->config.line[position] == ' ')
        position++;
    return position;
}

static void erase(struct clack_editor *editor, size_t from, size_t to)
{
    if (from < to)
        clack_line_replace(editor, from, to, "", 0);
}

static enum clack_status add_character(struct clack_editor *editor, int32_t character, bool insert)
{
    char text[CLACK_UTF8_MAX];
    size_t length = clack_utf8_encode(character, text);
    size_t to = insert ? editor->cursor : character_after(editor);
    if (clack_line_replace(editor, editor->cursor, to, text, length))
        return CLACK_EMPTY;
    clack_line_echo(editor, "\a", 1);
    return CLACK_FULL;
}

static bool complete_for_tab(struct clack_editor *editor)
{
    const struct clack_editor_config *config = &editor->config;
    bool may_ask = config->complete && (clack_editor_mode(editor) & CLACK_MODE_ECHO);
    const char *text = may_ask ? config->complete(config->context, editor->cursor) : NULL;
    size_t length = text ? clack_text_length(text) : 0;
    if (length > 0 && !clack_line_replace(editor, editor->cursor, editor->cursor, text, length))
        clack_line_echo(editor, "\a", 1);
    return text != NULL;
}

static enum clack_status finish_line(struct clack_editor *editor, enum clack_status status)
{
    clack_line_move(editor, editor->length);
    if (status == CLACK_CANCELLED) {
        clack_line_echo(editor, "^C", 2);
        clack_editor_begin(editor, 0);
    } else if (!editor->secret && (clack_editor_mode(editor) & CLACK_MODE_ECHO)) {
        clack_history_add(editor); /* What was not echoed may be a password. */
    }
    clack_line_echo(editor, "\r\n", 2);
    editor->finished = true;
    return status;
}

static bool move_for_key(struct clack_editor *editor, int32_t key)
{
    switch (key) {
    case EDIT_LEFT:
    case CLACK_CTRL('B'):
        clack_line_move(editor, character_before(editor));
        return true;
    case EDIT_RIGHT:
    case CLACK_CTRL('F'):
        clack_line_move(editor, character_after(editor));
        return true;
    case EDIT_CTRL_LEFT:
        clack_line_move(editor, word_before(editor));
        return true;
    case EDIT_CTRL_RIGHT:
        clack_line_move(editor, word_after(editor));
        return true;
    case EDIT_HOME:
    case CLACK_CTRL('A'):
        clack_line_move(editor, 0);
        return true;
    case EDIT_END:
    case CLACK_CTRL('E'):
        clack_line_move(editor, editor->length);
        return true;
    case EDIT_UP:
    case CLACK_CTRL('P'):
        clack_history_recall(editor, true);
        return true;
    case EDIT_DOWN:
    case CLACK_CTRL('N'):
        clack_history_recall(editor, false);
        return true;
    default:
        return false;
    }
}

static bool erase_for_key(struct clack_editor *editor, int32_t key)
{
    switch (key) {
    case CLACK_ASCII_BACKSPACE:
    case CLACK_STREAM_TAKE_BACK:
        erase(editor, character_before(editor), editor->cursor);
        return true;
    case EDIT_DELETE:
    case CLACK_CTRL('D'):
        erase(editor, editor->cursor, character_after(editor));
        return true;
    case CLACK_ASCII_DELETE: /* Ctrl+Backspace */
    case CLACK_CTRL('W'):
        erase(editor, word_before(editor), editor->cursor);
        return true;
    case EDIT_CTRL_HOME:
    case CLACK_CTRL('U'):
        erase(editor, 0, editor->cursor);
        return true;
    case EDIT_CTRL_END:
    case CLACK_CTRL('K'):
        erase(editor, editor->cursor, editor->length);
        return true;
    case CLACK_ASCII_ESCAPE:
        erase(editor, 0, editor->length);
        return true;
    default:
        return false;
    }
}

static enum clack_status edit(struct clack_editor *editor, int32_t key, unsigned modifiers)
{
    bool is_character = key > 0 && clack_is_unicode(key);
    bool after_return = editor->after_return;
    /* CKBD's result takes the place of what it took back, even when overwriting. */
    bool insert = !editor->overwrite || editor->after_take_back;
    editor->after_return = key == '\r';
    editor->after_take_back = key == CLACK_STREAM_TAKE_BACK;

    if (key == EDIT_NUL || (key == '\n' && after_return))
        return CLACK_EMPTY;
    if (key == '\r' || key == '\n')
        return finish_line(editor, CLACK_OK);
    if (move_for_key(editor, key) || erase_for_key(editor, key) ||
        (key == '\t' && complete_for_tab(editor)))
        return CLACK_EMPTY;
    if (is_character)
        return add_character(editor, key, insert);
    if (key == EDIT_INSERT)
        editor->overwrite = !editor->overwrite;
    else if (key > CLACK_EXTENDED(0) && editor->config.other_key)
        editor->config.other_key(editor->config.context, key, modifiers);
    return CLACK_EMPTY;
}

/* Without line mode there is no editing: each character is a line. */
static enum clack_status take_key(struct clack_editor *editor, int32_t key, unsigned modifiers)
{
    if (editor->finished)
        clack_editor_begin(editor, 0);
    bool ctrl_c = key == CLACK_CTRL('C') && (clack_editor_mode(editor) & CLACK_MODE_PROCESSED);
    if (ctrl_c || key == CLACK_STREAM_BREAK)
        return finish_line(editor, CLACK_CANCELLED);
    if (clack_editor_mode(editor) & CLACK_MODE_LINE)
        return edit(editor, key, modifiers);
    if (key == CLACK_STREAM_TAKE_BACK)
        key = CLACK_ASCII_BACKSPACE;
    if (key <= 0 || !clack_is_unicode(key))
        return CLACK_EMPTY;
    editor->finished = add_character(editor, key, true) != CLACK_FULL;
    return editor->finished ? CLACK_OK : CLACK_FULL;
}

#if CLACK_HAS_RECORDS
/* This only runs the handlers. The line is cancelled when the key's turn comes. */
static void run_signal_handlers(const struct clack_editor *editor)
{
    struct clack_records *records = clack_queue_records(&editor->stream->kbd->queue);
    if (records)
        clack_records_dispatch(records);
}
#else
#define run_signal_handlers(editor) ((void)0)
#endif

enum clack_status clack_editor_poll(struct clack_editor *editor)
{
    run_signal_handlers(editor);
    if (editor->finished)
        clack_editor_begin(editor, 0);
    for (int32_t key; (key = clack_stream_next(editor->stream)) != CLACK_NONE;) {
        enum clack_status status = take_key(editor, key, editor->stream->modifiers);
        if (status == CLACK_FULL)
            clack_stream_not_kept(editor->stream);
        else if (status != CLACK_EMPTY)
            return status;
    }
    return CLACK_EMPTY;
}

enum clack_status clack_editor_type(struct clack_editor *editor, int32_t key)
{
    clack_stream_out_of_reach(editor->stream);
    return take_key(editor, key, 0);
}

#endif
