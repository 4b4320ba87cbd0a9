/* Moves what a key has typed from the library's queue into the BIOS's ring. */
#include "firmware.h"

enum {
    READ_ENHANCED = 0x1000,
    NEW_KEY_MARK = 0xF0,
    BELL_HERTZ = 1760,
    BELL_MS = 62
};

/* In the ring, a word that AH=00h must hide has a mark, which AH=10h has taken off. */
static uint16_t as_stored(uint16_t word)
{
    static const uint8_t new_keys[] = {0x01, 0x0E, 0x1A, 0x1B, 0x1C, 0x27, 0x28, 0x29,
                                       0x2B, 0x33, 0x34, 0x35, 0x37, 0x4A, 0x4C, 0x4E};
    for (unsigned i = 0; (word & 0xFF) == 0 && i < sizeof new_keys; i++) {
        if (word >> 8 == new_keys[i])
            word |= NEW_KEY_MARK;
    }
    return word;
}

void store_words(void)
{
    for (;;) {
        struct clack_registers registers = {.ax = READ_ENHANCED};
        if (clack_int16(&keyboard, &registers) != CLACK_OK)
            return;
        if (!ring_put(as_stored(registers.ax)))
            speaker_start(NULL, BELL_HERTZ, BELL_MS);
    }
}
