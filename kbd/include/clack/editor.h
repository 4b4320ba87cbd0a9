/* The line editor, after OS/2's KbdStringIn. It never waits.
 *
 *   Left, Right, Home, End      move; so do Ctrl+B, F, A and E. Ctrl+Left and Ctrl+Right by words
 *   Backspace, Delete           erase a character; so does Ctrl+D
 *   Ctrl+W, Ctrl+Backspace      erase the word before the cursor
 *   Ctrl+U, Ctrl+Home           erase to the start; Ctrl+K and Ctrl+End to the end; Esc, all
 *   Insert                      switches between insert and overwrite
 *   Up, Down                    history; so do Ctrl+P and Ctrl+N
 *   Enter; Ctrl+C, Ctrl+Break   finish; cancel
 *
 * Other control characters go into the line and are shown as ^X, so the echo of typed text never
 * holds an escape sequence. Every other character is taken to be one cell wide. */
#ifndef CLACK_EDITOR_H
#define CLACK_EDITOR_H

/* A key with no character, by the scan code that DOS gives it: CLACK_EXTENDED(0x4B) is Left. */
#define CLACK_EXTENDED(scan) (0x1000000 | (scan))

struct clack_editor_config {
    void *context;

    /* Shows UTF-8 text; may be NULL. Beside text it gets \a, \b and \r\n and, only if `columns` is
     * set, ESC[nA, ESC[nC and ESC[nD. */
    void (*echo)(void *context, const char *text, size_t length);

    /* Gets the CLACK_EXTENDED keys that the editor has no use for; may be NULL. It may call
     * clack_editor_begin and clack_editor_type. */
    void (*other_key)(void *context, int32_t key, unsigned modifiers);

    char *line; /* UTF-8, always NUL-terminated */
    size_t line_size;
    char *history; /* the oldest lines give way to new ones; may be NULL */
    size_t history_size;
    unsigned columns; /* the screen's width, or 0 if \b goes back over a wrap by itself */

    /* Called for Tab, with the cursor's offset in `line`; may be NULL. Returns UTF-8 text to insert
     * there, or NULL for the Tab itself. It is not called while echo is off. */
    const char *(*complete)(void *context, size_t cursor);
};

/* All members are private. */
struct clack_editor {
    struct clack_stream *stream;
    struct clack_editor_config config;
    size_t length, cursor;
    size_t cell; /* the screen's cursor, counted from the start of the line's first row */
    size_t history_used, history_at;
    char *draft; /* the line that was being typed, while the user browses the history */
    bool overwrite, finished, after_return, after_take_back, secret, draft_is_behind_line;
};

/* Setup. CLACK_INVALID: no line, a line of fewer than two bytes, or 1 to 3 columns. */
enum clack_status clack_editor_init(struct clack_editor *editor, struct clack_stream *stream,
                                    const struct clack_editor_config *config);

/* Read. Starts an empty line. `column` is where your prompt left the cursor, counted from 0. */
void clack_editor_begin(struct clack_editor *editor, unsigned column);

/* Read. Edits with the keys that are waiting, and stops at the end of a line; the rest waits for
 * the next one. Polling after a finished line begins another at column 0.
 * CLACK_OK: the line is finished, and has no line ending. CLACK_EMPTY: not yet. CLACK_CANCELLED. */
enum clack_status clack_editor_poll(struct clack_editor *editor);

/* Read. Edits with one Unicode character or CLACK_EXTENDED key from elsewhere, such as a serial
 * port. Returns as clack_editor_poll, or CLACK_FULL if the character did not fit. */
enum clack_status clack_editor_type(struct clack_editor *editor, int32_t key);

#endif
