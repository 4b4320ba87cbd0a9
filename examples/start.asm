; The Multiboot entry. Assembled as elf64, it enters long mode first.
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
global start
extern kernel_main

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
