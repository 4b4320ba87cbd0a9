/* The interrupt descriptor table. The entry points are in boot/interrupts.asm. */
#ifndef IDT_H
#define IDT_H

void idt_init(void);

#endif
