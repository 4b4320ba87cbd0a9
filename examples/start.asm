; The Multiboot entry and the interrupt stubs. Assembled as elf64, it enters long mode first.
; With BASE defined, the kernel runs at that address, and nothing is mapped below it.

%ifndef BASE
%define BASE 0
%endif

%ifidn __OUTPUT_FORMAT__, elf64
%define LONG_MODE
%endif

section .multiboot align=4
    dd 0x1BADB002, 0, -0x1BADB002

section .text
bits 32
global start, irq_0_entry, irq_1_entry, page_tables
extern kernel_main, keyboard_interrupt:weak, timer_interrupt:weak

start:
    lgdt [first_gdt_pointer - BASE]
%ifdef LONG_MODE
    ; Map the first 2 MiB with one large page, at 0 and at -2 GiB. Then turn on PAE, long mode and paging.
    mov eax, page_tables - BASE
    lea ecx, [eax + 0x1003]
    mov [eax], ecx
    mov [eax + 511 * 8], ecx
    lea ecx, [eax + 0x2003]
    mov [eax + 0x1000], ecx
    mov [eax + 0x1000 + 510 * 8], ecx
    mov dword [eax + 0x2000], 0x83
    mov cr3, eax
    mov eax, 0x20
    mov cr4, eax
    mov ecx, 0xC0000080
    rdmsr
    or ah, 1
    wrmsr
    mov eax, cr0
    bts eax, 31
    mov cr0, eax
%endif
    jmp 0x08:.flat - BASE
.flat:
%ifdef LONG_MODE
bits 64
    mov rax, .at_base
    jmp rax
.at_base:
    lgdt [rel gdt_pointer]
    mov rsp, stack_top
%if BASE != 0
    mov qword [rel page_tables], 0
    mov rax, cr3
    mov cr3, rax
%endif
%else
    mov esp, stack_top
%endif
    mov ax, 0x10
    mov ds, ax
    mov es, ax
    mov ss, ax
    call kernel_main
.stop:
    hlt
    jmp .stop

; The arguments are the registers that C may change.
%macro interrupt_stub 1-*
%rep %0
    push %1
%rotate 1
%endrep
    call HANDLER
    mov al, 0x20                ; EOI
    out 0x20, al
%rep %0
%rotate -1
    pop %1
%endrep
%endmacro

%macro interrupt_entry 1
%define HANDLER %1
%ifdef LONG_MODE
    interrupt_stub rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    iretq
%else
    interrupt_stub eax, ecx, edx
    iret
%endif
%endmacro

irq_0_entry:
    interrupt_entry timer_interrupt
irq_1_entry:
    interrupt_entry keyboard_interrupt

section .data
gdt:
    dq 0
%ifdef LONG_MODE
    dq 0x00AF9A000000FFFF
%else
    dq 0x00CF9A000000FFFF
%endif
    dq 0x00CF92000000FFFF
first_gdt_pointer:
    dw first_gdt_pointer - gdt - 1
    dd gdt - BASE
%ifdef LONG_MODE
gdt_pointer:
    dw first_gdt_pointer - gdt - 1
    dq gdt
%endif

section .bss align=4096
page_tables:
%ifdef LONG_MODE
    resb 3 * 4096
%endif
    resb 8192
stack_top:

section .note.GNU-stack noalloc noexec nowrite progbits
