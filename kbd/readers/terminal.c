/* Turns keystrokes into xterm's bytes. */
#include "../base/code_page.h"
#include "../queue/queue.h"

enum {
    /* xterm's parameter for the modifiers is one more than a sum of these. */
    XTERM_SHIFT = 1,
    XTERM_ALT = 2,
    XTERM_CTRL = 4
};

static void put_byte(struct clack_terminal *terminal, unsigned byte)
{
    terminal->bytes[terminal->length++] = (char)byte;
}

/* A key ends its sequence with a letter, or is a number below 'A' that comes before a tilde. */
static unsigned sequence_code(unsigned key)
{
    /* F1 to F12, and then the keypad's block of thirteen with the grey keys that share its codes.
     */
    static const uint8_t function_keys[] = {'P', 'Q', 'R', 'S', 15, 17, 18, 19, 20, 21, 23, 24};
    static const uint8_t cursor_keys[] = {'H', 'A', 5, 0, 'D', 'E', 'C', 0, 'F', 'B', 6, 2, 3};
    static const uint8_t high_function_keys[] = {25, 26, 28, 29, 31, 32, 33, 34, 42, 43, 44};
    if (key >= CLACK_KEY_F1 && key <= CLACK_KEY_F10)
        return function_keys[key - CLACK_KEY_F1];
    if (key == CLACK_KEY_F11 || key == CLACK_KEY_F12)
        return function_keys[10 + key - CLACK_KEY_F11];
    if (key >= CLACK_KEY_F13 && key <= CLACK_KEY_F23)
        return high_function_keys[key - CLACK_KEY_F13];
    if (key == CLACK_KEY_F24)
        return 45;
    if (key == CLACK_KEY_MENU)
        return 29;
    if (key == (CLACK_KEY_PAD_5 | CLACK_KEY_IS_EXTENDED))
        return 0; /* a laptop's Fn key */
    key &= ~CLACK_KEY_IS_EXTENDED;
    return clack_is_keypad_block(key) ? cursor_keys[key - CLACK_KEY_PAD_7] : 0;
}

static void put_sequence(struct clack_terminal *terminal, unsigned code, unsigned held)
{
    bool numbered = code < 'A';
    bool short_form = !numbered && held == 0 && (code >= 'P' || terminal->application_cursor);
    put_byte(terminal, CLACK_ASCII_ESCAPE);
    put_byte(terminal, short_form ? 'O' : '[');
    if (numbered && code >= 10)
        put_byte(terminal, '0' + code / 10);
    if (numbered || held != 0)
        put_byte(terminal, numbered ? '0' + code % 10 : '1');
    if (held != 0) {
        put_byte(terminal, ';');
        put_byte(terminal, '1' + held);
    }
    put_byte(terminal, numbered ? '~' : code);
}

/* X11's control codes, with xterm's for the question mark. A character with none stays itself. */
static int32_t with_ctrl(int32_t character)
{
    if (character == ' ' || (character >= '@' && character <= '~'))
        return CLACK_CTRL(character);
    if (character == '2')
        return 0;
    if (character >= '3' && character <= '7')
        return CLACK_ASCII_ESCAPE + character - '3';
    if (character == '8' || character == '?')
        return CLACK_ASCII_DELETE;
    return character == '/' ? CLACK_CTRL('_') : character;
}

static int32_t character_of(const struct clack_terminal *terminal,
                            const struct clack_stroke *stroke, unsigned held)
{
    bool ctrl = held & XTERM_CTRL;
    int32_t character =
        ctrl || stroke->character == CLACK_NONE ? stroke->symbol : stroke->character;
    /* A layout may have put a character on that key. */
    if (stroke->key == CLACK_KEY_BACKSPACE && (character < ' ' || character == CLACK_ASCII_DELETE))
        return ctrl == terminal->backspace_is_08 ? CLACK_ASCII_DELETE : CLACK_ASCII_BACKSPACE;
    if (stroke->key == CLACK_KEY_BREAK)
        return CLACK_CTRL('C');
    if ((stroke->key & ~CLACK_KEY_IS_EXTENDED) == CLACK_KEY_ENTER && character == '\n')
        return '\r';
    if (!clack_is_unicode(character))
        return CLACK_NONE;
    bool on_keypad = clack_is_keypad_block(stroke->key) || stroke->key == CLACK_KEY_PAD_DIVIDE;
    return ctrl && !on_keypad ? with_ctrl(character) : character;
}

static unsigned held_modifiers(const struct clack_stroke *stroke)
{
    unsigned modifiers = clack_stroke_modifiers(stroke);
    /* Ctrl+Alt has been used up as AltGr, or the modifiers have been used to compose. */
    if ((stroke->flags & CLACK_EVENT_COMPOSED) ||
        ((modifiers & CLACK_MOD_ALTGR) && stroke->character > ' '))
        return 0;
    /* Shift has been used up to undo Num Lock. */
    if (clack_is_keypad_block(stroke->key) && (modifiers & CLACK_MOD_NUM_LOCK))
        modifiers &= ~CLACK_MOD_SHIFT;
    return (modifiers & CLACK_MOD_SHIFT ? XTERM_SHIFT : 0) |
           (modifiers & CLACK_MOD_CTRL ? XTERM_CTRL : 0) |
           (clack_alt_is_down(modifiers) ? XTERM_ALT : 0);
}

static void put_stroke(struct clack_terminal *terminal, const struct clack *kbd,
                       const struct clack_stroke *stroke)
{
    unsigned held = held_modifiers(stroke);
    int32_t character = character_of(terminal, stroke, held);
    if (character == CLACK_NONE) {
        if (terminal->characters_only) {
            if (stroke->key == CLACK_KEY_TAB)
                put_byte(terminal, '\t');
        } else if (stroke->key == CLACK_KEY_TAB) {
            put_byte(terminal, CLACK_ASCII_ESCAPE);
            put_byte(terminal, '[');
            put_byte(terminal, 'Z');
        } else if (sequence_code(stroke->key) != 0) {
            put_sequence(terminal, sequence_code(stroke->key), held);
        }
        return;
    }
    bool alt = held & XTERM_ALT;
    unsigned meta = alt && terminal->alt_sets_top_bit && character < 0x80 ? 0x80 : 0;
    if (alt && meta == 0 && !terminal->characters_only)
        put_byte(terminal, CLACK_ASCII_ESCAPE);
    if (terminal->code_page)
        put_byte(terminal, clack_byte_of(kbd, character) | meta);
    else
        terminal->length += (uint8_t)clack_utf8_encode(character | (int32_t)meta,
                                                       terminal->bytes + terminal->length);
}

int clack_terminal_read(struct clack_terminal *terminal, struct clack *kbd)
{
    if (!kbd->host) /* as in clack_tick */
        return CLACK_NONE;
    /* A sequence that has begun is finished even after a flush, or its start would confuse. */
    while (terminal->next == terminal->length) {
        struct clack_stroke stroke;
        clack_queue_open(kbd);
        bool found = clack_queue_take_stroke(&kbd->queue, &stroke);
        clack_queue_close(kbd);
        if (!found)
            return CLACK_NONE;
        terminal->next = 0;
        terminal->length = 0;
        put_stroke(terminal, kbd, &stroke);
    }
    return (uint8_t)terminal->bytes[terminal->next++];
}
