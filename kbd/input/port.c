/* The calls of port.h that are too long for a header. */
#include "port.h"
#include "../keys/modifiers.h"
#include "../keys/repeat.h"

#if CLACK_HAS_PS2

bool clack_port_is_release(struct clack *kbd, uint8_t byte)
{
    const struct clack_source *source = clack_port_source(kbd);
    if (clack_scan_set_of(source) != 1)
        return false;
    if (!(source->prefix & CLACK_SCAN_AFTER_E0))
        return clack_source_holds(kbd, source, byte % CLACK_SCAN_RELEASE);
    return byte == (CLACK_KEY_LEFT_SHIFT | CLACK_SCAN_RELEASE) ||
           clack_source_holds(kbd, source, byte);
}

void clack_port_restart(struct clack *kbd, unsigned set)
{
    struct clack_source *source = clack_port_source(kbd);
    /* clack_feed_byte follows the driver's set, for a host that passes it more of the same. */
    if (set != clack_scan_set_of(source)) {
        kbd->sources[CLACK_SOURCE_BYTES].scan_set = (uint8_t)set;
        kbd->sources[CLACK_SOURCE_BYTES].prefix = 0;
    }
    clack_scan_restart(kbd, source, set);
}

void clack_port_restore_defaults(struct clack *kbd)
{
    kbd->keys.toggled &= (uint16_t)~CLACK_MOD_LOCKS;
    clack_modifiers_update(kbd);
    clack_repeat_set_typematic(kbd, CLACK_TYPEMATIC_DEFAULT);
}

#endif
