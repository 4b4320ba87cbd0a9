/* The calls of port.h that are too long for a header. */
#include "port.h"
#include "../keys/modifiers.h"
#include "../keys/repeat.h"

#if CLACK_HAS_PS2

void clack_port_restart(struct clack *kbd, unsigned set)
{
    struct clack_source *source = clack_port_source(kbd);
    /* clack_feed_byte follows the driver's set, for a host that passes it more of the same. */
    unsigned set_bits = source->decoder & (CLACK_SCAN_SET_2 | CLACK_SCAN_SET_3);
    clack_scan_restart(kbd, source, set);
    if (CLACK_HAS_RAW_SETS && source->decoder != set_bits)
        kbd->sources[CLACK_SOURCE_BYTES].decoder = source->decoder;
}

void clack_port_restore_defaults(struct clack *kbd)
{
    kbd->keys.pressed &= (uint16_t)~CLACK_MOD_LOCKS;
    clack_keys_refresh(kbd);
    clack_repeat_set_typematic(kbd, CLACK_TYPEMATIC_DEFAULT);
}

#endif
