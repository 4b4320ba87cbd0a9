/* Ports, COM1 and IRQ 1, in 32 or 64 bits. */
#include "machine.h"

enum {
    COM1 = 0x3F8,
    COM1_STATUS = 0x3FD,
    READY_TO_SEND = 0x20,
    PIC = 0x20,
    IRQ_1_VECTOR = 0x21
};

void irq_1_entry(void);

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

void route_irq_1(void)
{
    /* A gate is two words in either mode: the second holds the top of a 64-bit address. */
    static uintptr_t idt[IRQ_1_VECTOR + 1][2];
    uint32_t entry = (uint32_t)(uintptr_t)irq_1_entry;
    uint64_t gate = (entry & 0xFFFF) | 0x08 << 16 | (uint64_t)((entry & 0xFFFF0000) | 0x8E00) << 32;
    idt[IRQ_1_VECTOR][0] = (uintptr_t)gate;
    idt[IRQ_1_VECTOR][1] = sizeof(uintptr_t) == 4 ? (uintptr_t)(gate >> 32) : 0;
    struct __attribute__((packed)) {
        uint16_t limit;
        void *base;
    } pointer = {sizeof idt - 1, idt};
    __asm__ volatile("lidt %0" : : "m"(pointer) : "memory");

    /* Start the PIC at vector 0x20, with only IRQ 1 unmasked. */
    static const uint8_t pic_words[] = {0x20, 0x04, 0x01, 0xFD};
    port_out(0, PIC, 0x11);
    for (unsigned i = 0; i < sizeof pic_words; i++)
        port_out(0, PIC + 1, pic_words[i]);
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
