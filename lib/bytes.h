/* Memory helpers. The volatile stores stop compilers from turning the loops back into
 * libc calls. */
#ifndef CLACK_LIB_BYTES_H
#define CLACK_LIB_BYTES_H

#ifndef CLACK_H /* which has found these types already */
#include <stddef.h>
#include <stdint.h>
#endif

#define CLACK_COUNT(array) (sizeof(array) / sizeof((array)[0]))

static inline void clack_zero(void *memory, size_t size)
{
    volatile uint8_t *bytes = (uint8_t *)memory;
    while (size > 0)
        bytes[--size] = 0;
}

/* The two areas may overlap. */
static inline void clack_move(void *destination, const void *source, size_t size)
{
    volatile uint8_t *to = (uint8_t *)destination;
    const uint8_t *from = (const uint8_t *)source;
    if ((size_t)destination < (size_t)source) {
        for (size_t i = 0; i < size; i++)
            to[i] = from[i];
    } else {
        while (size-- > 0)
            to[size] = from[size];
    }
}

#endif
