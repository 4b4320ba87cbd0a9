/* The codes of scan sets 2 and 3. */
#ifndef CLACK_SCAN_SETS_H
#define CLACK_SCAN_SETS_H

#include "../base/build.h"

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
