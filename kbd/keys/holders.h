/* Which source holds which key. A key is down while any source holds it.
 *
 * A byte for each key, with a bit for each source, is the fastest form. A minimal build has a
 * bitmap for each source instead, which is a quarter of the size. */
#ifndef CLACK_HOLDERS_H
#define CLACK_HOLDERS_H

#include "../base/build.h"

#ifdef CLACK_MINIMAL

enum {
    CLACK_SOURCE_DRIVER,
    CLACK_SOURCE_BYTES,
    CLACK_SOURCE_KEYS = CLACK_SOURCE_BYTES
};

static inline bool clack_source_holds(const struct clack *kbd, const struct clack_source *source,
                                      unsigned key)
{
    (void)kbd;
    return CLACK_LOAD(source->held[key / 32]) >> key % 32 & 1;
}

static inline void clack_source_mark(struct clack *kbd, struct clack_source *source, unsigned key,
                                     bool down)
{
    (void)kbd;
    uint32_t *word = &source->held[key / 32];
    CLACK_STORE(*word, (*word & ~((uint32_t)1 << key % 32)) | (uint32_t)down << key % 32);
}

static inline bool clack_is_held(const struct clack *kbd, unsigned key)
{
    return clack_source_holds(kbd, &kbd->sources[0], key) ||
           clack_source_holds(kbd, &kbd->sources[1], key);
}

#else

enum {
    CLACK_SOURCE_DRIVER, /* the PS/2 driver */
    CLACK_SOURCE_BYTES,  /* clack_feed_byte */
    CLACK_SOURCE_KEYS,   /* clack_feed_key */
    CLACK_SOURCE_USB     /* every clack_feed_hid, once hid.c has merged them */
};

/* Only the feeder calls this one, so it needs no atomic load. */
static inline bool clack_source_holds(const struct clack *kbd, const struct clack_source *source,
                                      unsigned key)
{
    return kbd->holders.of_key[key] & source->bit;
}

static inline void clack_source_mark(struct clack *kbd, struct clack_source *source, unsigned key,
                                     bool down)
{
    uint8_t *holders = kbd->holders.of_key + (size_t)key;
    CLACK_STORE(*holders, (uint8_t)(down ? *holders | source->bit : *holders & ~source->bit));
}

static inline bool clack_is_held(const struct clack *kbd, unsigned key)
{
    return CLACK_LOAD(kbd->holders.of_key[key]) != 0;
}

#endif
#endif
