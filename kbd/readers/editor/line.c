/* Changes the editor's line, and keeps the screen in step with it. */
#include "line.h"

#if CLACK_HAS_STREAM

void clack_line_echo(const struct clack_editor *editor, const char *text, size_t length)
{
    if (editor->config.echo && (clack_editor_mode(editor) & CLACK_MODE_ECHO))
        editor->config.echo(editor->config.context, text, length);
}

static size_t cells_between(const struct clack_editor *editor, size_t from, size_t to)
{
    size_t cells = 0;
    for (; from < to; from++) {
        uint8_t byte = (uint8_t)editor->config.line[from];
        if (!clack_utf8_continues((char)byte))
            cells += byte < ' ' || byte == CLACK_ASCII_DELETE ? 2 : 1;
    }
    return cells;
}

/* Shows the character at a position, or a blank past the end, and returns the next position. */
static size_t show_character(struct clack_editor *editor, size_t position)
{
    if (position >= editor->length) {
        clack_line_echo(editor, " ", 1);
        editor->cell++;
        return position;
    }
    const char *text = editor->config.line + position;
    int32_t character;
    size_t length = clack_utf8_decode(text, editor->length - position, &character);
    if (length == 0 || character == CLACK_UTF8_INVALID) {
        /* The host's completion was not UTF-8. As in cells_between, a stray byte that continues a
         * character takes no cell. */
        length = 1;
        if (!clack_utf8_continues(text[0]))
            clack_line_echo(editor, "?", 1);
    } else if (!clack_is_control(character)) {
        clack_line_echo(editor, text, length);
    } else if (character >= 0x80) {
        clack_line_echo(editor, "?", 1); /* a terminal may take a C1 code for an escape */
    } else {
        char caret[2];
        caret[0] = '^';
        caret[1] = (char)(character ^ 0x40);
        clack_line_echo(editor, caret, sizeof caret);
    }
    editor->cell += cells_between(editor, position, position + length);
    return position + length;
}

static void echo_cursor_move(const struct clack_editor *editor, size_t count, char direction)
{
    char text[24];
    size_t start = sizeof text;
    if (count == 0)
        return;
    text[--start] = direction;
    for (; count > 0; count /= 10)
        text[--start] = (char)('0' + count % 10);
    text[--start] = '[';
    text[--start] = CLACK_ASCII_ESCAPE;
    clack_line_echo(editor, text + start, sizeof text - start);
}

/* Moves the screen's cursor, which is at the line's `position`, back to an earlier cell. */
static void go_back(struct clack_editor *editor, size_t position, size_t cell)
{
    size_t columns = editor->config.columns;
    /* After the last column, ANSI.SYS is on the next row but a VT100 is not yet. One more
     * character puts them both in the same place. */
    while (columns > 0 && cell < editor->cell && editor->cell % columns == 0)
        position = show_character(editor, position);

    if (columns > 0 && cell / columns < editor->cell / columns) {
        size_t from = editor->cell % columns;
        size_t to = cell % columns;
        echo_cursor_move(editor, editor->cell / columns - cell / columns, 'A');
        echo_cursor_move(editor, to > from ? to - from : from - to, to > from ? 'C' : 'D');
        editor->cell = cell;
    }
    for (; editor->cell > cell; editor->cell--)
        clack_line_echo(editor, "\b", 1);
}

void clack_line_move(struct clack_editor *editor, size_t position)
{
    if (position < editor->cursor) {
        go_back(editor, editor->cursor,
                editor->cell - cells_between(editor, position, editor->cursor));
        editor->cursor = position;
    }
    while (editor->cursor < position)
        editor->cursor = show_character(editor, editor->cursor);
}

bool clack_line_replace(struct clack_editor *editor, size_t from, size_t to, const char *text,
                        size_t length)
{
    char *line = editor->config.line;
    if (editor->length - (to - from) + length >= editor->config.line_size)
        return false;
    editor->secret |= length > 0 && !(clack_editor_mode(editor) & CLACK_MODE_ECHO);
    clack_line_move(editor, from);
    size_t old_end = editor->cell + cells_between(editor, from, editor->length);

    clack_move(line + from + length, line + to, editor->length - to + 1);
    clack_move(line + from, text, length);
    editor->length = editor->length - (to - from) + length;
    /* The line has grown over a draft that the history had put behind it. */
    if (editor->draft_is_behind_line && line + editor->length >= editor->draft)
        editor->draft = NULL;

    size_t cursor_cell = editor->cell + cells_between(editor, from, from + length);
    while (editor->cursor < editor->length || editor->cell < old_end)
        editor->cursor = show_character(editor, editor->cursor);
    go_back(editor, editor->length, cursor_cell);
    editor->cursor = from + length;
    return true;
}

#endif
