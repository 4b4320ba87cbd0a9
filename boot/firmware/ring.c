/* The BIOS's ring of words. Its bounds are read each time, since programs move it. */
#include "data_area.h"
#include "firmware.h"

static unsigned after(unsigned place)
{
    return place + 2 >= RING_END ? RING_START : place + 2;
}

int32_t ring_front(void)
{
    return RING_HEAD == RING_TAIL ? CLACK_NONE : AREA_WORD(RING_HEAD);
}

void ring_drop_front(void)
{
    RING_HEAD = (uint16_t)after(RING_HEAD);
}

bool ring_put(uint16_t word)
{
    unsigned next = after(RING_TAIL);
    if (next == RING_HEAD)
        return false;
    AREA_WORD(RING_TAIL) = word;
    RING_TAIL = (uint16_t)next;
    return true;
}

void ring_clear(void)
{
    RING_HEAD = RING_START;
    RING_TAIL = RING_START;
}
