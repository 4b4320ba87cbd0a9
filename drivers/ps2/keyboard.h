/* The keyboard on the 8042's first port. */
#ifndef CLACK_PS2_KEYBOARD_H
#define CLACK_PS2_KEYBOARD_H

#include "command.h"

#if CLACK_HAS_PS2

/* Commands that are due, as bits of ps2->jobs. The lowest runs first. */
enum {
    JOB_RESET = 0x01,
    JOB_READ_ID = 0x02,
    JOB_SELECT_SET = 0x04,
    JOB_QUERY_SET = 0x08,
    JOB_SET_3_RELEASES = 0x10,
    JOB_ENABLE = 0x20,
    JOB_LEDS = CLACK_CHANGED_LEDS,
    JOB_RATE = CLACK_CHANGED_RATE,

    JOBS_FOR_SET = CLACK_HAS_RAW_SETS ? JOB_SELECT_SET | JOB_QUERY_SET : 0
};

/* ps2->presence */
enum {
    KEYBOARD_ABSENT,
    KEYBOARD_HEARD,  /* it has sent something, but has not obeyed a command */
    KEYBOARD_ANSWERS /* so silence is a lost byte, and worth a retry */
};

/* Far longer than the gaps inside a scan code, and shorter than any self-test. */
#define KEYBOARD_QUIET_MS 250u

/* keyboard.c */

/* A byte from the keyboard's port, with the status that came with it. */
CLACK_INTERNAL void clack_keyboard_receive(struct clack_ps2 *ps2, uint8_t status, uint8_t byte);

/* Time that has passed with no byte waiting. */
CLACK_INTERNAL void clack_keyboard_age(struct clack_ps2 *ps2, unsigned elapsed_ms);

CLACK_INTERNAL bool clack_keyboard_is_release(const struct clack_ps2 *ps2, uint8_t byte);

/* jobs.c */

/* Writes the next byte that is due, if the controller can take it. False if none is due. */
CLACK_INTERNAL bool clack_keyboard_transmit(struct clack_ps2 *ps2);

/* Tells the decoder which set now comes out of the controller, and releases every key. */
CLACK_INTERNAL void clack_keyboard_restart_decoder(struct clack_ps2 *ps2);

CLACK_INTERNAL void clack_job_welcome_keyboard(struct clack_ps2 *ps2);
CLACK_INTERNAL void clack_job_take_ack(struct clack_ps2 *ps2);
CLACK_INTERNAL void clack_job_take_silence(struct clack_ps2 *ps2);
CLACK_INTERNAL void clack_job_abandon(struct clack_ps2 *ps2);

/* A byte is gone for good. If a command was waiting for it, no key may take its place. */
CLACK_INTERNAL void clack_job_lose_answer(struct clack_ps2 *ps2);

/* True if the byte is what a command was waiting for after its last ACK. */
CLACK_INTERNAL bool clack_job_take_answer(struct clack_ps2 *ps2, uint8_t byte);

#endif
#endif
