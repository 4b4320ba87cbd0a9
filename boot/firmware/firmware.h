/* What the firmware's C and assembly share. It is compiled with -m16, and FS is 0. */
#ifndef FIRMWARE_H
#define FIRMWARE_H

#include "clack.h"

/* Interrupts that C wants called. interrupts.asm calls them once it is back on the caller's stack.
 */
enum {
    CALL_BREAK = 0x01,
    CALL_PRINT = 0x02,
    CALL_SYSRQ_DOWN = 0x04,
    CALL_SYSRQ_UP = 0x08,
    CALL_PAUSE = 0x10,
    CALL_REBOOT = 0x20
};

extern uint8_t pending_calls;

/* For install.asm to show, once firmware_start has run. NULL if the layout has no groups. */
extern const char *switch_name;

enum {
    SCAN_RELEASE = 0x80 /* in a scan code byte */
};

/* As PUSHAD stores them. */
struct saved_registers {
    uint32_t edi, esi, ebp, esp;
    uint16_t bx, ebx_high, dx, edx_high, cx, ecx_high, ax, eax_high;
};

enum answer {
    ANSWER_DONE,
    ANSWER_WAIT,  /* halt, then call again */
    ANSWER_KEY,   /* clear ZF */
    ANSWER_NO_KEY /* set ZF */
};

/* Returns the layout's name in EAX, and in EDX whether there is an 8042. */
uint64_t firmware_start(void);

void firmware_tick(void);
void firmware_port_byte(uint16_t status_and_byte);
void firmware_bios_byte(uint8_t byte);
void firmware_store_keys(void);
enum answer firmware_int16(struct saved_registers *saved);

/* state.c */

extern struct clack keyboard;
extern struct clack_compose compose;

/* ring.c: the BIOS's buffer of words, which programs also read and write by themselves. */

int32_t ring_front(void); /* CLACK_NONE if it is empty */
void ring_drop_front(void);
bool ring_put(uint16_t word);
void ring_clear(void);

/* flags.c: the shift flags in the data area. */

void flags_start(void);

/* Tells the library what programs have written there. */
void flags_import(void);

/* Writes what this scan code byte has changed. True if it is a plain key of the main block. */
bool flags_export(uint8_t byte);
void flags_set_paused(bool paused);

/* speaker.c */

void speaker_start(void *context, unsigned hertz, unsigned milliseconds);
void speaker_tick(void);

#endif
