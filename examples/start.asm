; The Multiboot entry and the IRQ 1 stub. Assembled as elf64, it enters long mode first.

%ifidn __OUTPUT_FORMAT__, elf64
%define LONG_MODE
%endif

section .multiboot align=4
    dd 0x1BADB002, 0, -0x1BADB002

section .text
bits 32
global start, irq_1_entry
extern kernel_main, keyboard_interrupt:weak

start:
    lgdt [gdt_pointer]
%ifdef LONG_MODE
    ; Map the first 2 MiB with one large page, then turn on PAE, long mode and paging.
    mov dword [page_tables], page_tables + 0x1003
    mov dword [page_tables + 0x1000], page_tables + 0x2003
    mov dword [page_tables + 0x2000], 0x83
    mov eax, page_tables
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
    jmp 0x08:.flat
%ifdef LONG_MODE
bits 64
%endif
.flat:
    mov ax, 0x10
    mov ds, ax
    mov es, ax
    mov ss, ax
    mov esp, stack_top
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
    call keyboard_interrupt
    mov al, 0x20                ; EOI
    out 0x20, al
%rep %0
%rotate -1
    pop %1
%endrep
%endmacro

irq_1_entry:
%ifdef LONG_MODE
    interrupt_stub rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    iretq
%else
    interrupt_stub eax, ecx, edx
    iret
%endif

section .data
gdt:
    dq 0
%ifdef LONG_MODE
    dq 0x00AF9A000000FFFF
%else
    dq 0x00CF9A000000FFFF
%endif
    dq 0x00CF92000000FFFF
gdt_pointer:
    dw gdt_pointer - gdt - 1
    dd gdt

section .bss align=4096
%ifdef LONG_MODE
page_tables:
    resb 3 * 4096
%endif
    resb 4096
stack_top:

section .note.GNU-stack noalloc noexec nowrite progbits
