; The option ROM's header, and its move to the top of base memory. A ROM cannot be written to, and
; the C code needs its data and its stack in the same segment as its constants.

%include "header.inc"
bits 16

BASE_MEMORY_KIB equ 0x413

extern firmware_start, image_size, resident_kib, stack_top, own_stack, swap_disks, switch_name
extern timer_entry, keyboard_entry, system_entry, int16_entry, old_timer, old_system

section .header progbits alloc exec write align=1
    dw 0xAA55
    db 0                        ; the size in sectors, which tools/option_rom.py fills in
    jmp near install
    times SIGNATURE_AT - ($ - $$) db 0
    dd SIGNATURE
layout_name:
    dw 0
    jmp near swap_disks

; hook VECTOR, ENTRY
%macro hook 2
    mov word [fs:%1 * 4], %2
    mov [fs:%1 * 4 + 2], cs
%endmacro

section .text
install:
    pushf
    pushad
    push ds
    push es
    push fs
    cli
    cld
    push word 0
    pop fs
    mov es, [fs:0x16 * 4 + 2]
    cmp dword [es:SIGNATURE_AT], SIGNATURE
    je .done                    ; a second copy would fight the first for the keyboard

    sub word [fs:BASE_MEMORY_KIB], resident_kib
    imul bx, [fs:BASE_MEMORY_KIB], 1024 / 16
    mov es, bx
    push cs
    pop ds
    xor si, si
    xor di, di
    mov cx, image_size
    rep movsb
    mov cx, stack_top
    sub cx, di
    xor al, al
    rep stosb
    push cs
    push word .done
    push es
    push word start_copy
    retf
.done:
    pop fs
    pop es
    pop ds
    popad
    popf
    retf

start_copy:
    push cs
    pop ds
    mov [own_stack + 4], cs
    mov bx, ss
    mov esi, esp
    lss esp, [own_stack]
    call dword firmware_start
    mov ss, bx
    mov esp, esi
    mov [layout_name], ax

    mov ecx, [fs:0x08 * 4]
    mov [old_timer], ecx
    mov ecx, [fs:0x15 * 4]
    mov [old_system], ecx
    hook 0x08, timer_entry
    hook 0x15, system_entry
    hook 0x16, int16_entry
    test dl, dl                 ; is there an 8042?
    jz .done
    hook 0x09, keyboard_entry
.done:
    cmp word [switch_name], 0
    je .silent
    ; Whoever starts in a layout with no Latin letters must learn the way out.
    mov si, before_layouts
    call print
    mov si, [layout_name]
    call print
    mov si, before_switch
    call print
    mov si, [switch_name]
    call print
    mov si, line_end
    call print
.silent:
    retf

%include "print.inc"

before_layouts: db "Clack: to switch between ", 0
before_switch:  db ": ", 0
line_end:       db 13, 10, 0

section .note.GNU-stack noalloc noexec nowrite progbits
