/* What the firmware's C and assembly share. It is compiled with -m16, and FS is 0.
 *
 *   INT 9 -> scan_codes.c -> presses.c -> the library -> words.c -> the ring -> int16.c
 *
 * The BIOS keeps the 8042, the LEDs and its USB keyboards. The firmware only decodes. */
#ifndef FIRMWARE_H
#define FIRMWARE_H

#include "clack.h"

/* Interrupts that C wants called. calls.asm calls them, on the caller's stack. */
enum {
    CALL_BREAK = 0x01,
    CALL_PRINT = 0x02,
    CALL_SYSRQ_DOWN = 0x04,
    CALL_SYSRQ_UP = 0x08,
    CALL_PAUSE = 0x10,
    CALL_REBOOT = 0x20
};

/* As PUSHAD stores them. */
struct saved_registers {
    uint32_t edi, esi, ebp, esp;
    uint16_t bx, ebx_high, dx, edx_high, cx, ecx_high, ax, eax_high;
};

/* How int16_entry.asm ends a call. */
enum answer {
    ANSWER_DONE,
    ANSWER_KEY,    /* clear ZF */
    ANSWER_NO_KEY, /* set ZF */
    ANSWER_WAIT,   /* halt, then call again */
    ANSWER_PASS_ON /* to the BIOS */
};

/* The assembly's ways in. */

/* Returns the layout's name. */
const char *firmware_start(void);
void firmware_tick(void);

/* A byte is dropped if a hook on INT 15h has kept it for itself. */
void firmware_scan_byte(uint8_t byte, bool was_dropped);
enum answer firmware_int16(struct saved_registers *saved, bool bios_has_key);

/* For install.asm to show, once firmware_start has run. NULL if the layout has no groups. */
extern const char *switch_name;

/* state.c */

extern struct clack keyboard;
extern struct clack_compose compose;
extern const struct clack_compose_config compose_config;
extern uint8_t pending_calls;

/* For int16_entry.asm to send: a keyboard's command below its parameter, or 0. */
extern uint16_t pending_command;

/* presses.c */

void press_key(uint8_t key);
void release_key(uint8_t key);

/* The next make code is a new press, whichever key it is. */
void forget_last_press(void);

/* flags.c: the shift flags in the data area. */

/* Tells the library what programs, or the BIOS before it, have written there. */
void flags_import(void);
void flags_export(void);
void flags_set_paused(bool paused);

/* Whether this is a Shift, Ctrl or Alt key, and the flags show it as held. */
bool flags_show_modifier(uint8_t key);

/* The next import releases every key that the flags do not show as held. */
void flags_note_lost_releases(void);

/* held_keys.c */

/* The keys that are down complete no tap and no chord when they come up. */
void interrupt_taps(void);
void forget_alt_number(void);
void end_pause(void);

bool is_shown_as_modifier(unsigned flags, uint8_t key);
void release_keys_not_shown(unsigned flags);
void press_new_modifiers(unsigned old_flags, unsigned flags);

/* words.c */

void store_words(void);

/* ring.c: the BIOS's buffer of words, which programs also read and write by themselves. */

int32_t ring_front(void); /* CLACK_NONE if it is empty */
void ring_drop_front(void);
bool ring_put(uint16_t word);
void ring_clear(void);

/* speaker.c */

void speaker_start(void *context, unsigned hertz, unsigned milliseconds);
void speaker_stop(void);
void speaker_tick(void);

#endif
