; INT 13h: swaps two hard disks. Many boot sectors, and DOS, work only from the first.

bits 16

FIRST_DISK equ 0x80

global swap_disks

section .data
old_disk:   dd 0
other_disk: db 0

section .text
; Far call, with the other disk in DL and DS = 0.
swap_disks:
    mov [cs:other_disk], dl
    push dword [0x13 * 4]
    pop dword [cs:old_disk]
    mov word [0x13 * 4], disk_entry
    mov [0x13 * 4 + 2], cs
    retf

swap_number:
    cmp dl, FIRST_DISK
    je .swap
    cmp dl, [cs:other_disk]
    jne .done
.swap:
    xor dl, [cs:other_disk]
    xor dl, FIRST_DISK
.done:
    ret

disk_entry:
    call swap_number
    cmp ah, 0x08                ; These two return a result in DL.
    je .pass_on
    cmp ah, 0x15
    je .pass_on
    push bp
    mov bp, sp
    push word [bp + 6]          ; the caller's flags
    mov bp, [bp]
    call far [cs:old_disk]
    push bp
    mov bp, sp
    pushf
    pop word [bp + 8]
    pop bp
    add sp, 2
    call swap_number
    iret
.pass_on:
    jmp far [cs:old_disk]

section .note.GNU-stack noalloc noexec nowrite progbits
