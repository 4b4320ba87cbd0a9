/* The codes of scan sets 2 and 3. */
#ifndef CLACK_SCAN_SETS_H
#define CLACK_SCAN_SETS_H

#include "../base/build.h"

/* Set 2's code in set 1, as an 8042 would translate it; and set 3's key. 0 if there is none. */
CLACK_INTERNAL uint8_t clack_set2_to_set1(uint8_t code);
CLACK_INTERNAL uint8_t clack_set3_to_key(uint8_t code);

#endif
