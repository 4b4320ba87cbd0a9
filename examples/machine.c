/* Ports, COM1 and two interrupts, in 32 or 64 bits. */
#include "machine.h"

enum {
    COM1 = 0x3F8,
    COM1_STATUS = 0x3FD,
    READY_TO_SEND = 0x20,
    PIC = 0x20,
    END_OF_INTERRUPT = 0x20,
    FIRST_VECTOR = 0x20,
    PIT = 0x40,
    PIT_COMMAND = 0x43,
    TICK_DIVISOR = 1193 * TICK_MS
};

/* The compiler saves the registers, and returns with IRET. */
#define INTERRUPT_ENTRY __attribute__((interrupt, target("general-regs-only")))

static void (*handlers[2])(void);

uint8_t port_in(void *context, uint16_t port)
{
    uint8_t value;
    (void)context;
    __asm__ volatile("inb %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

void port_out(void *context, uint16_t port, uint8_t value)
{
    (void)context;
    __asm__ volatile("outb %0, %1" : : "a"(value), "Nd"(port));
}

/* NOLINTBEGIN(clang-diagnostic-*): Clang only warns that saving every register is slow. */
static INTERRUPT_ENTRY void irq_0_entry(void *frame)
{
    (void)frame;
    handlers[0]();
    port_out(0, PIC, END_OF_INTERRUPT);
}

static INTERRUPT_ENTRY void irq_1_entry(void *frame)
{
    (void)frame;
    handlers[1]();
    port_out(0, PIC, END_OF_INTERRUPT);
}
/* NOLINTEND(clang-diagnostic-*) */

static void route_irq(unsigned irq, void (*stub)(void *frame))
{
    static uint8_t masked = 0xFF;
    /* A gate is two words in either mode: the second holds the top of a 64-bit address. */
    static uintptr_t idt[FIRST_VECTOR + 2][2];
    uint64_t entry = (uintptr_t)stub;
    uint64_t gate = (entry & 0xFFFF) | 0x08 << 16 | ((entry & 0xFFFF0000) | 0x8E00) << 32;
    idt[FIRST_VECTOR + irq][0] = (uintptr_t)gate;
    idt[FIRST_VECTOR + irq][1] = (uintptr_t)((sizeof(uintptr_t) == 4 ? gate : entry) >> 32);
    struct __attribute__((packed)) {
        uint16_t limit;
        void *base;
    } pointer = {sizeof idt - 1, idt};
    __asm__ volatile("lidt %0" : : "m"(pointer) : "memory");

    /* Start the PIC at vector 0x20, with only our interrupts unmasked. */
    masked &= (uint8_t) ~(1u << irq);
    const uint8_t pic_words[] = {FIRST_VECTOR, 0x04, 0x01, masked};
    port_out(0, PIC, 0x11);
    for (unsigned i = 0; i < sizeof pic_words; i++)
        port_out(0, PIC + 1, pic_words[i]);
}

void route_irq_1(void (*handler)(void))
{
    handlers[1] = handler;
    route_irq(1, irq_1_entry);
}

void route_timer(void (*handler)(void))
{
    handlers[0] = handler;
    port_out(0, PIT_COMMAND, 0x34); /* channel 0, as a rate generator */
    port_out(0, PIT, TICK_DIVISOR & 0xFF);
    port_out(0, PIT, TICK_DIVISOR >> 8);
    route_irq(0, irq_0_entry);
}

void wait_for_interrupt(void)
{
    __asm__ volatile("sti; hlt; cli" : : : "memory");
}

void put_byte(char byte)
{
    if (byte == '\n')
        put_byte('\r');
    while (!(port_in(0, COM1_STATUS) & READY_TO_SEND)) {
    }
    port_out(0, COM1, (uint8_t)byte);
}

void print(const char *text)
{
    while (*text != '\0')
        put_byte(*text++);
}
