; INT 15h AX=E820h: moves the border between free and reserved memory below the firmware.

bits 16

BASE        equ 0               ; in an entry; both have 64 bits
LENGTH      equ 8
KIND        equ 16
FREE        equ 1

global memory_map_entry, old_system
extern resident_size

section .data
old_system: dd 0                ; the BIOS's own INT 15h

section .text
memory_map_entry:
    pushf
    call far [cs:old_system]
    push bp
    mov bp, sp
    jc .failed
    and byte [bp + 6], ~1       ; the caller's carry
    cmp dword [es:di + BASE + 4], 0
    jne .done
    push eax
    xor eax, eax
    mov ax, cs
    shl eax, 4
    sub eax, [es:di + BASE]     ; how far above the entry's start the firmware is
    jbe .starts_above
    cmp dword [es:di + KIND], FREE
    jne .restore
    cmp eax, [es:di + LENGTH]
    jae .restore
    mov [es:di + LENGTH], eax
    jmp .restore
.starts_above:
    neg eax
    cmp eax, resident_size
    ja .restore
    cmp dword [es:di + KIND], FREE
    je .restore
    sub [es:di + BASE], eax
    add [es:di + LENGTH], eax
.restore:
    pop eax
    jmp .done
.failed:
    or byte [bp + 6], 1
.done:
    pop bp
    iret

section .note.GNU-stack noalloc noexec nowrite progbits
