; The way from the boot loader into C.
; The kernel is compiled with -mregparm=3: arguments go in EAX, EDX and ECX.

CODE_SELECTOR   equ 0x08
DATA_SELECTOR   equ 0x10
STACK_SIZE      equ 32768

section .text
global start
extern kernel_main
start:
    ; The loader's own GDT may lie anywhere, so no segment is loaded before ours is in place.
    lgdt [gdt_pointer]
    jmp CODE_SELECTOR:.flat
.flat:
    mov cx, DATA_SELECTOR
    mov ds, cx
    mov es, cx
    mov fs, cx
    mov gs, cx
    mov ss, cx
    mov esp, stack_top
    cld
    mov edx, ebx                ; the loader's information; its magic number is still in EAX
    call kernel_main

section .data
align 8
gdt:
    dq 0
    dq 0x00CF9A000000FFFF       ; ring 0 code, all 4 GiB
    dq 0x00CF92000000FFFF       ; ring 0 data, all 4 GiB
gdt_pointer:
    dw gdt_pointer - gdt - 1
    dd gdt

section .bss align=16
    resb STACK_SIZE
stack_top:

section .note.GNU-stack noalloc noexec nowrite progbits
