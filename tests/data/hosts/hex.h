#include "machine.h"

static inline void print_hex(int byte)
{
    put_byte("0123456789ABCDEF"[byte / 16]);
    put_byte("0123456789ABCDEF"[byte % 16]);
    put_byte(' ');
}
