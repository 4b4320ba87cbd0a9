/* The console: text and ANSI.SYS sequences, on the standard screen buffer and on COM1. */
#ifndef CONSOLE_H
#define CONSOLE_H

#include "display.h"
#include "drivers/pc/pc.h"
#include "format.h"

/* console.c */

/* After input_init. */
void console_init(void);

/* Plain text, which is never parsed for escape sequences. */
PRINTF_LIKE(1) void console_print(const char *format, ...);
void console_print_to(enum clack_screen_stream which, const char *format, va_list arguments);

/* What a stretch of console_write calls did. */
struct console_tally {
    enum clack_status refusal; /* the first */
    unsigned definitions, characters;
    bool cleared_all; /* by ESC[p; `definitions` counts from there */
};

/* UTF-8 through the escape parser. If `keys_only`, nothing reaches the screen. */
void console_write(const char *text, size_t length, bool keys_only, struct console_tally *tally);

/* Ends the stretch, so that a sequence left open cannot swallow what follows. */
void console_finish(struct console_tally *tally);

/* While this is off, ESC[6n gets no answer. */
void console_answer_requests(bool on);

void console_lock_keys(bool locked);
bool console_keys_are_locked(void);

/* Grey on black. */
void console_plain_colours(void);

/* Starts a new line if text stands on this one. */
void console_end_line(void);
unsigned console_column(void);

/* Moves the window back through earlier output, or forwards; any output brings it home. */
void console_scroll_back(int rows);

/* Gives the shell's screen back, for a last message. */
void console_take_over(void);

/* com1.c */

/* Output waits for this. The screen comes first, so it is up to date when COM1's copy arrives. */
void console_flush(void);

/* These write to COM1 alone. */
void console_mirror_character(int32_t character);
PRINTF_LIKE(1) void console_mirror(const char *format, ...);

/* What has been written for COM1 since the last flush. */
const char *console_unsent(size_t *length);

/* While this is off, COM1 gets nothing. */
void console_set_mirrored(bool on);

/* The terminal's second screen, for a page. Leave it before the machine stops or restarts. */
void console_use_alternate_screen(bool on);

/* The next byte from COM1, or CLACK_NONE. The LF of a CRLF is skipped. */
int console_serial_read(void);
bool console_serial_waiting(void);

/* sequences.c */

/* Sets these colours on COM1 alone. */
void console_mirror_colours(uint16_t attributes);

/* Runs a screen sequence. False if it was a request for the cursor's position. */
bool console_run_sequence(clack_screen_handle screen, const struct clack_sequence *sequence);

#endif
