/* Reports a CPU exception, and halts. */
#include "console/console.h"
#include "drivers/pc/pc.h"
#include "lib/bytes.h"

/* What the stubs in boot/interrupts.asm leave on the stack. */
struct exception_frame {
    unsigned edi, esi, ebp, esp, ebx, edx, ecx, eax;
    unsigned vector, error_code, eip, cs, eflags;
};

_Noreturn void report_exception(const struct exception_frame *frame);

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
