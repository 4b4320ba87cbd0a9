/* The scan code decoder: bytes in, key presses and releases out. Each source has its own state. */
#ifndef CLACK_SCAN_H
#define CLACK_SCAN_H

#include "../keys/keys.h"
#include "scan_sets.h"

#define CLACK_SCAN_RELEASE        0x80u /* set 1: this bit makes a code a release */
#define CLACK_SCAN_RELEASE_PREFIX 0xF0u /* sets 2 and 3 */

/* A source's `decoder` is a sum of these. */
#define CLACK_SCAN_AFTER_E0    0x01u
#define CLACK_SCAN_AFTER_E1    0x02u
#define CLACK_SCAN_AFTER_E1_1D 0x04u
#define CLACK_SCAN_AFTER_F0    0x08u
#define CLACK_SCAN_DOUBTFUL    0x10u /* a byte went missing, so this key's code cannot be trusted */
#define CLACK_SCAN_IN_CODE     0x1Fu /* any of the above */
#define CLACK_SCAN_SET_2       0x20u
#define CLACK_SCAN_SET_3       0x40u
#define CLACK_SCAN_NO_RELEASES 0x80u /* set 3: most keys may send no release */

#define CLACK_SCAN_RAW_SETS (CLACK_HAS_RAW_SETS ? CLACK_SCAN_SET_2 | CLACK_SCAN_SET_3 : 0)

/* Prefixes, and the codes that need them or look like them. `code` is the byte as set 1 has it. */
CLACK_INTERNAL void clack_scan_other(struct clack *kbd, struct clack_source *source, unsigned byte,
                                     unsigned code);

static inline void clack_scan_decode(struct clack *kbd, struct clack_source *source, unsigned byte)
{
    unsigned code = byte;
    if (source->decoder != 0) {
        /* Read again, so that the test above need not keep a copy. */
        unsigned state = CLACK_LOAD(source->decoder);
        if (state & CLACK_SCAN_RAW_SETS) {
            if (byte == CLACK_SCAN_RELEASE_PREFIX) {
                source->decoder = (uint8_t)(state | CLACK_SCAN_AFTER_F0);
                return;
            }
            code = clack_set2_to_set1((uint8_t)byte) |
                   (state & CLACK_SCAN_AFTER_F0 ? CLACK_SCAN_RELEASE : 0);
            source->decoder = (uint8_t)(state &= ~CLACK_SCAN_AFTER_F0);
        }
        if (state != CLACK_SCAN_SET_2) {
            clack_scan_other(kbd, source, byte, code);
            return;
        }
    }
    /* A key's number is its code in set 1. No prefix or reply has the code of a key with a row. */
    unsigned key = code % CLACK_SCAN_RELEASE;
    if (CLACK_HAS_REMAPPING && clack_layout_row(key) != 0)
        clack_keys_set(kbd, source, key, code < CLACK_SCAN_RELEASE);
    else if (CLACK_HAS_REMAPPING && key - 1 < CLACK_KEY_PAD_DECIMAL)
        clack_keys_change(kbd, source, key, code < CLACK_SCAN_RELEASE);
    else
        clack_scan_other(kbd, source, byte, code);
}

/* The same, after the host's filter has seen the byte. */
CLACK_INTERNAL void clack_scan_byte(struct clack *kbd, struct clack_source *source, unsigned byte);

/* The same, inline, for the most common callers. */
static inline void clack_scan_byte_inline(struct clack *kbd, struct clack_source *source,
                                          unsigned byte)
{
    if (!CLACK_HAS_REMAPPING || kbd->host->filter)
        clack_scan_byte(kbd, source, byte);
    else
        clack_scan_decode(kbd, source, byte);
}

/* Forgets everything that a source has sent: releases its keys and drops any prefix. */
CLACK_INTERNAL void clack_scan_restart(struct clack *kbd, struct clack_source *source,
                                       unsigned set);

#endif
