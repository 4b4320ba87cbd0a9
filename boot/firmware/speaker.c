/* The click and the bell. The BIOS's tick ends a tone, so a click lasts up to 70 ms. */
#include "drivers/pc/io.h"
#include "firmware.h"

enum {
    PIT_HERTZ = 1193182,
    TICK_CHANNEL = 0x40,
    SPEAKER_CHANNEL = 0x42,
    MODE_PORT = 0x43,
    LATCH_TICK_CHANNEL = 0x00,
    SPEAKER_AS_SQUARE_WAVE = 0xB6,
    SPEAKER_PORT = 0x61,
    SPEAKER_ON = 0x03,
    TICK_MS = 55,
    LAST_QUARTER = 0x40 /* of the tick's count, in its high byte */
};

static uint8_t ticks_left;

static bool tick_is_near(void)
{
    outb(MODE_PORT, LATCH_TICK_CHANNEL);
    inb(TICK_CHANNEL);
    return inb(TICK_CHANNEL) < LAST_QUARTER;
}

void speaker_start(void *context, unsigned hertz, unsigned milliseconds)
{
    (void)context;
    uint8_t port = inb(SPEAKER_PORT);
    if (ticks_left == 0 && (port & SPEAKER_ON))
        return; /* The program is using the channel, for a tone or to measure time. */
    ticks_left = (uint8_t)(milliseconds / TICK_MS + 1 + tick_is_near());
    outb(MODE_PORT, SPEAKER_AS_SQUARE_WAVE);
    outb(SPEAKER_CHANNEL, (uint8_t)(PIT_HERTZ / hertz));
    outb(SPEAKER_CHANNEL, (uint8_t)(PIT_HERTZ / hertz >> 8));
    outb(SPEAKER_PORT, port | SPEAKER_ON);
}

void speaker_stop(void)
{
    if (ticks_left > 0)
        outb(SPEAKER_PORT, inb(SPEAKER_PORT) & ~SPEAKER_ON);
    ticks_left = 0;
}

void speaker_tick(void)
{
    if (ticks_left > 1)
        ticks_left--;
    else
        speaker_stop();
}
