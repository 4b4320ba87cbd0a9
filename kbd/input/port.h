/* All that a driver knows of the library. A driver hands bytes and mouse movement in, and asks what
 * the keyboard's LEDs and rate should be. It knows nothing of keys. The caller holds the lock. */
#ifndef CLACK_PORT_H
#define CLACK_PORT_H

#include "mouse.h"
#include "scan.h"

static inline struct clack_source *clack_port_source(struct clack *kbd)
{
    return &kbd->sources[CLACK_SOURCE_DRIVER];
}

static inline const struct clack_host *clack_port_host(const struct clack *kbd)
{
    return kbd->host;
}

/* From now on the device is told of ticks and of changed settings. NULL ends that. */
static inline void clack_port_attach(struct clack *kbd, struct clack_device *device)
{
    kbd->device = device;
}

/* Whether the host calls clack_tick. */
static inline bool clack_port_has_tick(const struct clack *kbd)
{
    return kbd->repeat.ticking;
}

/* Bytes */

static inline void clack_port_byte(struct clack *kbd, uint8_t byte)
{
    clack_scan_byte(kbd, clack_port_source(kbd), byte);
}

/* In set 1, some releases look like a keyboard's replies. Linux's test tells them apart: a release
 * needs a key that is down. A fake Shift's release needs only its prefix. */
CLACK_INTERNAL bool clack_port_is_release(struct clack *kbd, uint8_t byte);

/* Releases this keyboard's keys, and decodes `set` from now on. */
CLACK_INTERNAL void clack_port_restart(struct clack *kbd, unsigned set);

static inline bool clack_port_is_in_code(struct clack *kbd)
{
    return clack_port_source(kbd)->prefix != 0;
}

/* The rest of the scan code that has begun will not come. */
static inline void clack_port_drop_prefix(struct clack *kbd)
{
    clack_port_source(kbd)->prefix = 0;
}

/* The next scan code may be incomplete or in the wrong set: it is decoded only to stay in step. */
static inline void clack_port_distrust_code(struct clack *kbd)
{
    clack_port_source(kbd)->prefix |= CLACK_SCAN_DOUBTFUL;
}

/* The keyboard is in set 3, and has not agreed to send releases. */
static inline void clack_port_expect_no_releases(struct clack *kbd)
{
    clack_port_source(kbd)->lacks_releases = true;
}

/* Settings */

/* The LEDs, as the parameter of command ED. That has Scroll Lock first, and USB has it last. */
static inline unsigned clack_port_leds(const struct clack *kbd)
{
    unsigned leds = clack_leds(kbd);
    return (leds << 1 | leds >> 2) & 7;
}

/* The repeat delay and rate, as the parameter of command F3. */
static inline uint8_t clack_port_typematic(const struct clack *kbd)
{
    return kbd->repeat.typematic;
}

static inline uint16_t clack_port_keyboard_id(const struct clack *kbd)
{
    return kbd->keyboard_id;
}

static inline void clack_port_set_keyboard_id(struct clack *kbd, unsigned id)
{
    CLACK_STORE(kbd->keyboard_id, (uint16_t)id);
}

/* Turns the locks off and restores the default rate, as the firmware expects to find them. */
CLACK_INTERNAL void clack_port_restore_defaults(struct clack *kbd);

#endif
