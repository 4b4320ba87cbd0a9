/* The two functions that GCC may call by itself, even in a freestanding program. The library needs
 * neither; the demo's struct initialisers do. */
#include "lib/bytes.h"

void *memcpy(void *destination, const void *source, size_t size);
void *memset(void *memory, int value, size_t size);

void *memcpy(void *destination, const void *source, size_t size)
{
    clack_move(destination, source, size);
    return destination;
}

void *memset(void *memory, int value, size_t size)
{
    volatile uint8_t *bytes = memory;
    while (size > 0)
        bytes[--size] = (uint8_t)value;
    return memory;
}
