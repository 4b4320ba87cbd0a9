; Loads a flat 32-bit kernel of up to SECTORS sectors to ADDRESS, as the porting guide says, and
; calls kernel_main at its start. Define both with -D.
org 0x7C00
    xor ax, ax
    mov ds, ax
    mov ss, ax
    mov sp, 0x9000
%include "read_sectors.asm" ; the guide's

    cli
    lgdt [gdt_pointer]
    mov eax, cr0
    or al, 1
    mov cr0, eax
    jmp 0x08:flat
bits 32
flat:
    mov ax, 0x10
    mov ds, ax
    mov es, ax
    mov ss, ax
    mov esp, 0x90000
    call ADDRESS

gdt:
    dq 0, 0x00CF9A000000FFFF, 0x00CF92000000FFFF
gdt_pointer:
    dw gdt_pointer - gdt - 1
    dd gdt

    times 510 - ($ - $$) db 0
    dw 0xAA55
