; INT 15h AX=E820h: moves the border between free and reserved memory below the firmware.

bits 16

BASE        equ 0               ; in an entry; both have 64 bits
LENGTH      equ 8
KIND        equ 16
FREE        equ 1

global memory_map_entry, old_system, reserved_from
extern resident_size

section .data
old_system:     dd 0            ; the BIOS's own INT 15h
reserved_from:  dd 0            ; the address of the firmware, or of the EBDA below it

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
    mov eax, [cs:reserved_from]
    sub eax, [es:di + BASE]     ; how far above the entry's start that is
    jbe .starts_above
    cmp dword [es:di + KIND], FREE
    jne .restore
    cmp eax, [es:di + LENGTH]
    jae .restore
    mov [es:di + LENGTH], eax
    jmp .restore
.starts_above:
    cmp dword [es:di + KIND], FREE
    je .restore
    xor eax, eax
    mov ax, cs
    shl eax, 4
    add eax, resident_size      ; where the firmware ends
    cmp eax, [es:di + BASE]
    jb .restore
    mov eax, [cs:reserved_from]
    sub eax, [es:di + BASE]
    add [es:di + BASE], eax
    sub [es:di + LENGTH], eax
.restore:
    pop eax
    jmp .done
.failed:
    or byte [bp + 6], 1
.done:
    pop bp
    iret

section .note.GNU-stack noalloc noexec nowrite progbits
