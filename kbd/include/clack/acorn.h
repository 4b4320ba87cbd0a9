/* RISC OS's view of the queue: function-key codes, OS_Byte and soft keys. */
#ifndef CLACK_ACORN_H
#define CLACK_ACORN_H

/* All members are private. */
struct clack_acorn {
    struct clack_stream *stream;
    uint8_t blocks[8]; /* OS_Byte 221 to 228 */
    uint8_t cursor_keys, serial_is_literal, tab_code, keypad_base;
    bool after_nul;
};

/* Setup. Soft keys share the stream's store, and expand in the stream as well unless the key has
 * an ESC[...p definition. */
void clack_acorn_init(struct clack_acorn *acorn, struct clack_stream *stream);

/* Read. The next byte as OS_ReadC gives it, or CLACK_NONE. Never waits. */
int clack_acorn_read(struct clack_acorn *acorn);

/* Control. OS_Byte 4, 11, 12, 15, 18, 21, 138, 153, 181, 196, 197, 219, 221 to 228 or 238; `r1` and
 * `r2` go in and come back. 21, 138 and 153 take buffer 0 (keyboard) or 1 (serial input), which are
 * one queue here. 15 and 21 flush it, so they are Read calls too. CLACK_UNSUPPORTED: another call.
 * CLACK_INVALID: another buffer. CLACK_FULL: no room. */
enum clack_status clack_acorn_osbyte(struct clack_acorn *acorn, uint8_t r0, uint8_t *r1,
                                     uint8_t *r2);

/* Read. *Key: defines soft key 0 to 15 from a UTF-8 string with |M and <13> escapes. An empty
 * string deletes it. CLACK_BAD_KEY, CLACK_UNCLOSED_QUOTE, CLACK_RAW_CONTROL, CLACK_FINAL_BAR,
 * CLACK_NO_VARIABLES, CLACK_BAD_NUMBER, CLACK_NOT_IN_CODE_PAGE, CLACK_TOO_LONG, CLACK_FULL. */
enum clack_status clack_acorn_define(struct clack_acorn *acorn, unsigned key, const char *text);

/* Control. A soft reset: restores RISC OS's defaults, repeat included, keeps the soft keys, and
 * replaces the type-ahead with F10's code. */
void clack_acorn_reset(struct clack_acorn *acorn);

#endif
