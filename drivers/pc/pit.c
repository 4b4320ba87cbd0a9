/* The 8254 timer: the tick, a clock, and the speaker. */
#include "io.h"
#include "pc.h"

enum {
    PIT_HERTZ = 1193182,
    COUNTS_PER_MS = PIT_HERTZ / 1000,
    TICK_DIVISOR = PIT_HERTZ * TICK_MS / 1000,

    TICK_CHANNEL = 0x40,
    SPEAKER_CHANNEL = 0x42,
    MODE_PORT = 0x43,
    LATCH_TICK_CHANNEL = 0x00,
    TICK_AS_RATE_GENERATOR = 0x34,
    SPEAKER_AS_SQUARE_WAVE = 0xB6,

    SPEAKER_PORT = 0x61,
    SPEAKER_ON = 0x03
};

static unsigned tone_ticks_left;

static void program_channel(uint8_t mode, uint16_t channel, unsigned divisor)
{
    outb(MODE_PORT, mode);
    outb(channel, (uint8_t)divisor);
    outb(channel, (uint8_t)(divisor >> 8));
}

void pit_init(void)
{
    program_channel(TICK_AS_RATE_GENERATOR, TICK_CHANNEL, TICK_DIVISOR);
}

uint32_t pit_milliseconds(void *context)
{
    static uint32_t wraps;
    static unsigned previous;
    (void)context;
    outb(MODE_PORT, LATCH_TICK_CHANNEL);
    unsigned count = inb(TICK_CHANNEL);
    count |= (unsigned)inb(TICK_CHANNEL) << 8;
    wraps += count > previous;
    previous = count;
    return wraps * TICK_MS + (TICK_DIVISOR - count) / COUNTS_PER_MS;
}

void speaker_start(void *context, unsigned hertz, unsigned milliseconds)
{
    (void)context;
    /* One more, because the first tick may come at once. */
    unsigned ticks = milliseconds / TICK_MS + 1;
    if (ticks < tone_ticks_left)
        return;
    tone_ticks_left = ticks;
    program_channel(SPEAKER_AS_SQUARE_WAVE, SPEAKER_CHANNEL, PIT_HERTZ / hertz);
    outb(SPEAKER_PORT, inb(SPEAKER_PORT) | SPEAKER_ON);
}

void speaker_tick(void)
{
    if (tone_ticks_left > 0 && --tone_ticks_left == 0)
        outb(SPEAKER_PORT, inb(SPEAKER_PORT) & ~SPEAKER_ON);
}
