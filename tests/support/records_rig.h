/* The test bench with the records stage listening. */
#ifndef RECORDS_RIG_H
#define RECORDS_RIG_H

#include "rig.h"

extern struct clack_records records;

void records_rig_init(size_t capacity);

/* Drains the queue. In hex but for positions and counts, and parted by commas:
 *   +VK SCAN CHARACTER STATE, or - for a release, with xN behind it for a repeat count
 *   mX,Y BUTTONS FLAGS STATE
 *   tTYPE */
const char *read_records(void);

#define assert_records(expected) assert_string_equal(read_records(), expected)

#endif
