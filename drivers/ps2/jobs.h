/* The commands that the keyboard is due. */
#ifndef CLACK_PS2_JOBS_H
#define CLACK_PS2_JOBS_H

#include "command.h"

#if CLACK_HAS_PS2

/* The bits of ps2->jobs. The lowest runs first. */
enum {
    JOB_RESET = 0x01,
    JOB_READ_ID = 0x02,
    JOB_SELECT_SET = 0x04,
    JOB_QUERY_SET = 0x08,
    JOB_SET_3_RELEASES = 0x10,
    JOB_ENABLE = 0x20,
    JOB_LEDS = CLACK_CHANGED_LEDS,
    JOB_RATE = CLACK_CHANGED_RATE,

    JOBS_FOR_SET = CLACK_HAS_RAW_SETS ? JOB_SELECT_SET | JOB_QUERY_SET : 0,
    JOBS_FOR_PROBE = CLACK_HAS_RAW_SETS ? JOB_RESET | JOB_READ_ID : 0
};

/* ps2->presence */
enum {
    KEYBOARD_UNASKED,
    KEYBOARD_ABSENT,
    KEYBOARD_HEARD,   /* it sends, but may obey nothing: silence is not retried */
    KEYBOARD_DOUBTED, /* it has just failed a command, and gets one more */
    KEYBOARD_ANSWERS
};

#if CLACK_HAS_RAW_SETS
#define CLACK_DEVICE_SET(ps2) ((ps2)->device_set)
#else
#define CLACK_DEVICE_SET(ps2) 2u
#endif

/* Writes the next byte that is due, if the controller can take it. False if none is due. */
CLACK_INTERNAL bool clack_job_transmit(struct clack_ps2 *ps2);

/* Tells the decoder which set now comes out of the controller, and releases every key. */
CLACK_INTERNAL void clack_job_restart_decoder(struct clack_ps2 *ps2);

/* Gives the keyboard the ID that nearly all have, without asking it. */
CLACK_INTERNAL void clack_job_assume_id(struct clack_ps2 *ps2);

CLACK_INTERNAL void clack_job_welcome_keyboard(struct clack_ps2 *ps2);
CLACK_INTERNAL void clack_job_take_ack(struct clack_ps2 *ps2);
CLACK_INTERNAL void clack_job_take_silence(struct clack_ps2 *ps2);
CLACK_INTERNAL void clack_job_abandon(struct clack_ps2 *ps2);

/* True if the byte is what a command was waiting for after its last ACK. CLACK_NONE stands for a
 * byte that was lost. */
#if CLACK_HAS_RAW_SETS
CLACK_INTERNAL bool clack_job_take_answer(struct clack_ps2 *ps2, int byte);
#else
#define clack_job_take_answer(ps2, byte) false
#endif

#endif
#endif
