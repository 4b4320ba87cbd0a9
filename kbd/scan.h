/* Scan code bytes in, key presses and releases out. */
#ifndef CLACK_SCAN_H
#define CLACK_SCAN_H

#include "state.h"

#define CLACK_SCAN_RELEASE 0x80u /* set 1: this bit makes a code a release */

/* kbd->scan_state is 0 between keys, and otherwise a sum of these. */
#define CLACK_SCAN_AFTER_E0    0x01u
#define CLACK_SCAN_AFTER_E1    0x02u
#define CLACK_SCAN_AFTER_E1_1D 0x04u
#define CLACK_SCAN_AFTER_F0    0x08u
#define CLACK_SCAN_DOUBTFUL    0x10u /* a byte went missing, so this key's code cannot be trusted */

CLACK_INTERNAL void clack_scan_decode(struct clack *kbd, uint8_t byte);

/* Forgets everything that the keyboard has sent: releases all keys and drops any prefix. */
CLACK_INTERNAL void clack_scan_restart(struct clack *kbd, unsigned set);

/* Set 2's code in set 1, as an 8042 would translate it; and set 3's key. 0 if there is none. */
CLACK_INTERNAL uint8_t clack_set2_to_set1(uint8_t code);
CLACK_INTERNAL uint8_t clack_set3_to_key(uint8_t code);

#endif
