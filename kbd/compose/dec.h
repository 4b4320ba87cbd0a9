/* The default compose table. */
#ifndef CLACK_DEC_H
#define CLACK_DEC_H

#include "../base/build.h"

#if CLACK_HAS_COMPOSE
/* A pair's result as in struct clack_pair, or 0. */
CLACK_INTERNAL uint32_t clack_dec_find(int32_t first, int32_t second);
#endif

#endif
