/* Fills the IDT, and reports CPU exceptions. */
#include "idt.h"
#include "console/console.h"
#include "drivers/pc/pc.h"
#include "lib/bytes.h"

enum {
    EXCEPTION_COUNT = 32,
    VECTOR_COUNT = IRQ_FIRST_VECTOR + 16,
    BIOS_KEYBOARD_VECTOR = 0x16, /* among the exceptions, but the CPU has none with this number */
    CODE_SELECTOR = 0x08,
    INTERRUPT_GATE = 0x8E00 /* present, ring 0, 32 bits, turns interrupts off */
};

struct gate {
    uint16_t offset_low, selector, kind, offset_high;
};

struct exception_frame {
    unsigned edi, esi, ebp, esp, ebx, edx, ecx, eax;
    unsigned vector, error_code, eip, cs, eflags;
};

typedef void entry_point(void);
extern entry_point *const exception_entries[EXCEPTION_COUNT];
entry_point timer_entry, keyboard_entry, serial_entry, mouse_entry, int16_entry;
entry_point spurious_master_entry, spurious_slave_entry;
_Noreturn void report_exception(const struct exception_frame *frame);

static struct gate idt[VECTOR_COUNT];

static void set_gate(unsigned vector, entry_point *entry)
{
    uintptr_t address = (uintptr_t)entry;
    idt[vector] =
        (struct gate){(uint16_t)address, CODE_SELECTOR, INTERRUPT_GATE, (uint16_t)(address >> 16)};
}

void idt_init(void)
{
    for (unsigned vector = 0; vector < EXCEPTION_COUNT; vector++)
        set_gate(vector, exception_entries[vector]);
    set_gate(BIOS_KEYBOARD_VECTOR, int16_entry);
    set_gate(IRQ_FIRST_VECTOR + IRQ_TIMER, timer_entry);
    set_gate(IRQ_FIRST_VECTOR + IRQ_KEYBOARD, keyboard_entry);
    set_gate(IRQ_FIRST_VECTOR + IRQ_SERIAL, serial_entry);
    set_gate(IRQ_FIRST_VECTOR + IRQ_MOUSE, mouse_entry);
    set_gate(IRQ_FIRST_VECTOR + IRQ_SPURIOUS_MASTER, spurious_master_entry);
    set_gate(IRQ_FIRST_VECTOR + IRQ_SPURIOUS_SLAVE, spurious_slave_entry);

    struct __attribute__((packed)) {
        uint16_t limit;
        const struct gate *base;
    } pointer = {sizeof idt - 1, idt};
    __asm__ volatile("lidt %0" : : "m"(pointer) : "memory");
}

void report_exception(const struct exception_frame *frame)
{
    static const char *const names[] = {
        "divide error",
        "debug",
        "non-maskable interrupt",
        "breakpoint",
        "overflow",
        "bound range exceeded",
        "invalid opcode",
        "no coprocessor",
        "double fault",
        "coprocessor overrun",
        "invalid TSS",
        "segment not present",
        "stack fault",
        "general protection fault",
        "page fault",
        "reserved",
        "x87 error",
        "alignment check",
        "machine check",
        "SIMD error",
    };
    /* pusha saved ESP after the vector and all behind it had been pushed. */
    unsigned esp = frame->esp + sizeof *frame - offsetof(struct exception_frame, vector);
    console_take_over();
    console_print("CPU exception %u: %s (error code %04X)\n", frame->vector,
                  frame->vector < CLACK_COUNT(names) ? names[frame->vector] : "reserved",
                  frame->error_code);
    console_print("EIP=%08X EFL=%08X ESP=%08X EBP=%08X\n", frame->eip, frame->eflags, esp,
                  frame->ebp);
    console_print("EAX=%08X EBX=%08X ECX=%08X EDX=%08X\n", frame->eax, frame->ebx, frame->ecx,
                  frame->edx);
    console_print("ESI=%08X EDI=%08X\nThe machine is halted.\n", frame->esi, frame->edi);
    console_flush();
    cpu_stop();
}
