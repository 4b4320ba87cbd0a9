/* A Unix-like kernel's view of the queue: the bytes that xterm would send. */
#ifndef CLACK_TERMINAL_H
#define CLACK_TERMINAL_H

/* Start it as all zeros. The reader may change the settings between any two reads. */
struct clack_terminal {
    bool application_cursor; /* Up is ESC O A, not ESC [ A. Set it when output has ESC [ ? 1 h */
    bool code_page;          /* characters are bytes of the active code page, not UTF-8 */
    bool alt_sets_top_bit;   /* Alt adds 0x80 to an ASCII character, in place of an ESC before it */
    bool backspace_is_08;    /* Backspace is 08 and Ctrl+Backspace 7F, not the other way round */
    /* For a console that knows no escape sequences. Keys with no character, such as Up and F1, are
     * skipped, Alt puts no ESC before a character, and Shift+Tab is Tab. */
    bool characters_only;

    /* Private: the rest of a key's bytes. */
    uint8_t length, next;
    char bytes[8];
};

/* Read, one reader at a time. The next byte, or CLACK_NONE. Never waits. Enter is CR, Ctrl+Space is
 * NUL and Ctrl+Break is 03. Keys that xterm has no bytes for are skipped. Before clack_init, on
 * all zeros, it gives CLACK_NONE. */
int clack_terminal_read(struct clack_terminal *terminal, struct clack *kbd);

#endif
