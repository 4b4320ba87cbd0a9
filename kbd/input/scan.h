/* The scan code decoder: bytes in, key presses and releases out. Each source has its own state. */
#ifndef CLACK_SCAN_H
#define CLACK_SCAN_H

#include "../base/stroke.h"
#include "../keys/keys.h"

#define CLACK_SCAN_RELEASE 0x80u /* set 1: this bit makes a code a release */

/* A source's `prefix` is a sum of these, or 0 between two scan codes. */
#define CLACK_SCAN_AFTER_E0    0x01u
#define CLACK_SCAN_AFTER_E1    0x02u
#define CLACK_SCAN_AFTER_E1_1D 0x04u
#define CLACK_SCAN_AFTER_F0    0x08u
#define CLACK_SCAN_DOUBTFUL    0x10u /* a byte went missing, so this key's code cannot be trusted */

/* Takes the next byte from a keyboard. The host's filter sees it first. */
CLACK_INTERNAL void clack_scan_byte(struct clack *kbd, struct clack_source *source, uint8_t byte);

/* Forgets everything that a source has sent: releases its keys and drops any prefix. */
CLACK_INTERNAL void clack_scan_restart(struct clack *kbd, struct clack_source *source,
                                       unsigned set);

#if CLACK_HAS_RAW_SETS

#define CLACK_HIGHEST_SET 3

#define clack_scan_set_of(source) ((source)->scan_set)

/* The code that an 8042 would translate a code of set 2 into; or the key of a code of set 3. 0 if
 * there is none. */
CLACK_INTERNAL unsigned clack_translate_code(unsigned set, uint8_t code);

#else
#define CLACK_HIGHEST_SET               1
#define clack_scan_set_of(source)       1u
#define clack_translate_code(set, code) 0u
#endif

#endif
