/* What any kernel already has. None of it is Clack's; machine.c and start.asm supply it. */
#ifndef MACHINE_H
#define MACHINE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    TICK_MS = 10
};

/* Each example supplies this. Interrupts are off, except inside wait_for_interrupt. */
void kernel_main(void);

uint8_t port_in(void *context, uint16_t port);
void port_out(void *context, uint16_t port, uint8_t value);

/* These make IRQ 1, or IRQ 0, call `handler`. The EOI is sent afterwards. */
void route_irq_1(void (*handler)(void));
void route_timer(void (*handler)(void));
void wait_for_interrupt(void);

/* In paging.c, for a higher-half kernel. A device's registers are mapped uncached. */
uint64_t physical(const void *address);
void *map_device(void *context, unsigned long long address, size_t size);

/* To COM1. */
void put_byte(char byte);
void print(const char *text);

#ifdef __cplusplus
}
#endif

#endif
