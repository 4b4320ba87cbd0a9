/* The BIOS's view of the queue: INT 16h. */
#ifndef CLACK_INT16_H
#define CLACK_INT16_H

struct clack_registers {
    uint16_t ax, bx, cx;
    bool zero_flag;
};

/* One INT 16h call. Only the registers named as results change.
 *
 *   AH      Context  Does
 *   00, 10  Read     takes a word into AX, waiting through the host's `idle`
 *   01, 11  Read     peeks: ZF=1 if there is none, else ZF=0 and AX
 *   02, 12  Any      AL = shift flags; for 12, AH = held keys as well
 *   03      Control  AL 0-4: an enum clack_repeat_mode. AL 5: set delay BH (0-3) and rate BL
 *                    (0-1F). AL 6: get them
 *   04      Control  AL 0 or 1: click off or on
 *   05      Control  appends the word CX; AL = 0, or 1 if the queue is full
 *   09      Any      AL = 3F, the functions offered
 *   0A      Read     BX = the PS/2 keyboard's ID, or 0. It may be assumed: see clack_ps2_info
 *
 * A word is the scan code above a byte of the active code page. 00 and 01 hide what an 84-key
 * keyboard could not type. Reads and peeks discard keys that have no word.
 *
 * CLACK_EMPTY: there was no word. CLACK_FULL: from 05. CLACK_INVALID: a value out of range.
 * CLACK_UNSUPPORTED: any other AH. */
enum clack_status clack_int16(struct clack *kbd, struct clack_registers *registers);

#endif
