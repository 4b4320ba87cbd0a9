/* The probe's own way to COM1 and the 8042, past the firmware. */
#ifndef PROBE_PORTS_H
#define PROBE_PORTS_H

#include "drivers/pc/io.h"

enum {
    COM1 = 0x3F8,
    COM1_STATUS = COM1 + 5,
    KEYBOARD_DATA = 0x60,
    KEYBOARD_STATUS = 0x64
};

static inline void put(char character)
{
    while (!(inb(COM1_STATUS) & 0x20))
        ;
    outb(COM1, character);
}

static inline char get(void)
{
    while (!(inb(COM1_STATUS) & 0x01))
        ;
    return (char)inb(COM1);
}

#endif
