; The option ROM's header, and its move to the top of base memory. A ROM cannot be written to, and
; the C code needs its data and its stack in the same segment as its constants.

%include "header.inc"
%include "hook.inc"
bits 16

EBDA_SEGMENT    equ 0x40E       ; of the extended BIOS data area, whose first byte is its size in KiB
BASE_MEMORY_KIB equ 0x413
EBDA_KIB_MAX    equ 64

extern firmware_start, image_size, resident_kib, stack_top, own_stack, switch_name
extern timer_entry, keyboard_entry, system_entry, int16_entry, old_timer, old_system, old_int16
extern controller_is_missing, reserved_from, take_disks, disks_to_try

section .header progbits alloc exec write align=1
    dw 0xAA55
rom_sectors:
    db 0                        ; tools/option_rom.py fills it in
    jmp near start_as_rom
    times 0x1A - ($ - $$) db 0
    dw plug_and_play - $$

    ; A BIOS lets a ROM give its memory back only if it has this header.
    align 16, db 0
plug_and_play:
    db "$PnP", 1, 2             ; version 1, and twice 16 bytes long
    dw 0                        ; no further header
    db 0
    db -('$' + 'P' + 'n' + 'P' + 1 + 2 + 0x09 + 0xC0) & 0xFF
    times 8 db 0                ; no ID, and no names
    db 0x09, 0, 0               ; a keyboard
    db 0xC0                     ; It may be copied to RAM, and shrink there.
    times 10 db 0               ; It boots nothing.

    times INSTALL_ENTRY - ($ - $$) db 0
    jmp near start_from_disk
    jmp near take_disks
    dw disks_to_try
layout_name:
    dw 0

%macro save_registers 0
    pushf
    push ds
    push es
    push fs
    pushad
    mov bp, sp
%endmacro
SAVED_AX equ 28                 ; from BP

section .text
start_as_rom:
    save_registers
    mov dl, 1
    call install_once
    mov word [bp + SAVED_AX], 0 ; for Plug and Play: no device
    ; Nothing runs here any more. With no size and no signature, the upper memory is free again.
    mov byte [cs:rom_sectors], 0
    mov word [cs:0], 0
    jmp return

start_from_disk:
    save_registers
    mov dl, 0
    call install_once
    mov [bp + SAVED_AX], ax
return:
    popad
    pop fs
    pop es
    pop ds
    popf
    retf

; DL says whether other ROMs may follow. Returns the copy's segment in AX.
install_once:
    mov eax, FIND_COPY
    int 0x16
    test eax, 0xFFFF0000
    jz .done                    ; A second copy would fight the first for the keyboard.
    cli
    cld
    push word 0
    pop fs
    imul ax, [fs:BASE_MEMORY_KIB], 1024 / 16
    sub word [fs:BASE_MEMORY_KIB], resident_kib
    imul bx, [fs:BASE_MEMORY_KIB], 1024 / 16
    test dl, dl
    jz .copy
    call move_ebda
.copy:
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
    ret

; A ROM that needs memory moves the EBDA down and grows it. It expects the EBDA to lie just above base
; memory, so if it lay there, at AX, it goes below the firmware. The old one stays, since the BIOS or an
; earlier ROM may have pointers into it.
move_ebda:
    cmp ax, [fs:EBDA_SEGMENT]
    jne .done
    mov ds, ax
    movzx cx, byte [0]
    jcxz .done
    cmp cx, EBDA_KIB_MAX
    ja .done
    sub [fs:BASE_MEMORY_KIB], cx
    imul ax, [fs:BASE_MEMORY_KIB], 1024 / 16
    mov [fs:EBDA_SEGMENT], ax
    mov es, ax
    xor si, si
    xor di, di
    imul cx, 1024 / 2
    rep movsw
.done:
    ret

; Returns CS in AX.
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
    movzx eax, word [fs:BASE_MEMORY_KIB]
    shl eax, 10
    mov [reserved_from], eax

    hook 0x08, timer_entry, old_timer
    hook 0x15, system_entry, old_system
    hook 0x16, int16_entry, old_int16
    call controller_is_missing
    jz .hooked
    hook 0x09, keyboard_entry
.hooked:
    cmp word [switch_name], 0
    je .done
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
.done:
    mov ax, cs
    retf

%include "print.inc"

before_layouts: db "Clack: to switch between ", 0
before_switch:  db ": ", 0
line_end:       db 13, 10, 0

section .note.GNU-stack noalloc noexec nowrite progbits
