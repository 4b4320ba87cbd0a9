/* The scan code decoder: bytes in, key presses and releases out. Each source has its own state. */
#ifndef CLACK_SCAN_H
#define CLACK_SCAN_H

#include "../keys/keys.h"

#define CLACK_SCAN_RELEASE  0x80u /* set 1: this bit makes a code a release */
#define CLACK_SCAN_EXTENDED 0xE0u /* the lowest byte that can be more than a code */

/* A source's `decoder` is a sum of these. It is 0 between two codes of set 1. */
#define CLACK_SCAN_AFTER_E0    0x01u
#define CLACK_SCAN_AFTER_E1    0x02u
#define CLACK_SCAN_AFTER_E1_1D 0x04u
#define CLACK_SCAN_AFTER_F0    0x08u
#define CLACK_SCAN_DOUBTFUL    0x10u /* a byte went missing, so this key's code cannot be trusted */
#define CLACK_SCAN_IN_CODE     0x1Fu /* any of the above */
#define CLACK_SCAN_SET_2       0x20u
#define CLACK_SCAN_SET_3       0x40u
#define CLACK_SCAN_NO_RELEASES 0x80u /* set 3: most keys may send no release */

/* Any byte, in any state. */
CLACK_INTERNAL void clack_scan_step(struct clack *kbd, struct clack_source *source, unsigned byte);

/* Offers the byte to the host's filter first. */
CLACK_INTERNAL void clack_scan_filtered(struct clack *kbd, struct clack_source *source, unsigned byte);

static CLACK_HOT void clack_scan_decode(struct clack *kbd, struct clack_source *source, unsigned byte)
{
    /* A key's number is its code in set 1, so a code of one byte needs no decoding. */
    if (source->decoder != 0 || byte - 1 >= CLACK_SCAN_EXTENDED - 1)
        clack_scan_step(kbd, source, byte);
    else
        clack_keys_change(kbd, source, byte % CLACK_SCAN_RELEASE, byte < CLACK_SCAN_RELEASE);
}

static CLACK_HOT void clack_scan_byte(struct clack *kbd, struct clack_source *source, unsigned byte)
{
    if (kbd->host->filter)
        clack_scan_filtered(kbd, source, byte);
    else
        clack_scan_decode(kbd, source, byte);
}

/* Forgets everything that a source has sent: releases its keys and drops any prefix. */
CLACK_INTERNAL void clack_scan_restart(struct clack *kbd, struct clack_source *source, unsigned set);

#endif
