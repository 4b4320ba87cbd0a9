/* Tables of pairs, for compose sequences and for the dead keys of a layout in format 1. */
#ifndef CLACK_COMPOSE_TABLE_H
#define CLACK_COMPOSE_TABLE_H

#include "../base/build.h"

#define CLACK_NO_RESULT       0u
#define CLACK_RESULT_IS_MORE  0x40000000u
#define CLACK_RESULT_IS_TEXT  0x20000000u
#define CLACK_RESULT_VALUE    0x001FFFFFu
#define CLACK_RESULT_TEXT_MAX 4u

/* The result of a pair in this order, or CLACK_NO_RESULT. `table` may be NULL. */
CLACK_INTERNAL uint32_t clack_table_find(const struct clack_compose_table *table, int32_t first,
                                         int32_t second);

CLACK_INTERNAL bool clack_table_is_valid(const struct clack_compose_table *table);

/* The same search in the default table, DEC's. */
CLACK_INTERNAL uint32_t clack_dec_find(int32_t first, int32_t second);

#endif
