/* A layout's dead keys, in either of their two forms. */
#ifndef CLACK_DEAD_KEYS_H
#define CLACK_DEAD_KEYS_H

#include "table.h"

/* What a dead key or step makes with a symbol, as a pair's result; or CLACK_NO_RESULT. With the
 * symbol 0 it gives its accents alone. */
CLACK_INTERNAL uint32_t clack_dead_find(const struct clack_layout *layout, int32_t first,
                                        int32_t second);

/* What a dead key or step types if it goes no further: the same as with a space after it. */
CLACK_INTERNAL uint32_t clack_dead_alone(const struct clack_layout *layout, int32_t first);

/* Where the results of several characters point. */
static inline const uint32_t *clack_dead_text(const struct clack_layout *layout)
{
    return layout->packed_dead_keys ? layout->packed_dead_keys->text
           : layout->dead_keys      ? layout->dead_keys->text
                                    : NULL;
}

/* A dead key's accent, or CLACK_NONE. */
CLACK_INTERNAL int32_t clack_dead_accent(const struct clack_layout *layout, int32_t dead_key);

#endif
