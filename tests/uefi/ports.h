/* The probe's own way to COM1 and the 8042, past the firmware. */
#ifndef PROBE_PORTS_H
#define PROBE_PORTS_H

#include <stdint.h>

enum {
    COM1 = 0x3F8,
    COM1_STATUS = COM1 + 5,
    KEYBOARD_DATA = 0x60,
    KEYBOARD_STATUS = 0x64
};

static inline uint8_t port_in(uint16_t port)
{
    uint8_t value;
    __asm__ volatile("inb %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static inline void port_out(uint16_t port, uint8_t value)
{
    __asm__ volatile("outb %0, %1" : : "a"(value), "Nd"(port));
}

static inline void put(char character)
{
    while (!(port_in(COM1_STATUS) & 0x20))
        ;
    port_out(COM1, character);
}

static inline char get(void)
{
    while (!(port_in(COM1_STATUS) & 0x01))
        ;
    return (char)port_in(COM1);
}

#endif
