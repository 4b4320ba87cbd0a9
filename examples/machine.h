/* What any kernel already has. None of it is Clack's; machine.c and start.asm supply it. */
#ifndef MACHINE_H
#define MACHINE_H

#include <stdint.h>

/* Each example supplies the first, and the second if it calls route_irq_1. Interrupts are off in
 * both, except inside wait_for_interrupt. */
void kernel_main(void);
void keyboard_interrupt(void);

uint8_t port_in(void *context, uint16_t port);
void port_out(void *context, uint16_t port, uint8_t value);

/* Makes IRQ 1 call keyboard_interrupt and then send the EOI. */
void route_irq_1(void);
void wait_for_interrupt(void);

/* To COM1. */
void put_byte(char byte);
void print(const char *text);

#endif
