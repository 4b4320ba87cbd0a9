; Where keys come in: INT 9 from the 8042, and INT 8 and 15h from the BIOS's USB keyboards.

%include "ports.inc"
%include "stack.inc"
bits 16

FROM_MOUSE      equ 0x20
PIC_PORT        equ 0x20
END_OF_INTERRUPT equ 0x20

MODE_FLAGS      equ 0x96        ; in the data area
PREFIXES        equ 0x03
NO_KEY          equ 0x80        ; the release of key 0

OFFER_BYTE      equ 0x4F        ; INT 15h's function
INT_OPCODE      equ 0xCD
HOOK_WORDS_MAX  equ 96          ; what all hooks together may have pushed

global timer_entry, keyboard_entry, system_entry, old_timer
extern firmware_tick, firmware_scan_byte, make_calls
extern enable_keyboard, memory_map_entry, old_system

section .data
old_timer: dd 0

section .text
; Takes the byte in AL, as INT 15h has left it: a clear carry means that a hook has dropped it.
take_byte:
    setnc ah
    enter_c
    movzx edx, ah
    movzx eax, al
    call dword firmware_scan_byte
    leave_c
    ret

timer_entry:
    pushf
    call far [cs:old_timer]     ; The BIOS polls its USB keyboards here, and sends the EOI.
    enter_c
    call dword firmware_tick
    leave_c
    enter_interrupt
    mov di, 8
    jmp make_calls

keyboard_entry:
    cli
    enter_interrupt
    in al, STATUS_PORT
    test al, FROM_MOUSE
    jnz .done
    in al, DATA_PORT            ; A hook may have read it already. The port still holds it.
    mov ah, OFFER_BYTE
    stc
    int 0x15
    call take_byte
    call enable_keyboard        ; Hooks turn it off, and leave this to the BIOS.
.done:
    mov al, END_OF_INTERRUPT
    out PIC_PORT, al
    mov di, 9
    jmp make_calls

system_entry:
    pushf
    cmp ax, 0xE820
    je .memory_map
    cmp ah, OFFER_BYTE
    jne .pass_on
    call is_offer_from_bios
    jz .take
.pass_on:
    popf
    jmp far [cs:old_system]
.memory_map:
    popf
    jmp memory_map_entry
.take:
    call far [cs:old_system]    ; with the flags that were pushed above
    call take_byte
    ; A clear carry tells the BIOS to drop the byte. But a hook that has called this one may set it
    ; again, so the byte becomes one that types nothing. Inside a code it stays, or the BIOS would
    ; clear the prefix.
    push bp
    push ds
    push word AREA_SEGMENT
    pop ds
    test byte [MODE_FLAGS], PREFIXES
    jnz .drop
    mov al, NO_KEY
.drop:
    pop ds
    mov bp, sp
    and byte [bp + CALLERS_FLAGS], ~CARRY_FLAG
    pop bp
    iret

; Sets ZF if the BIOS is offering a byte that it is about to decode. A program with its own INT 9 makes
; the same call, and must keep its bytes. So this looks for a return address in the BIOS, just after
; an `int 0x15`. It is not always the first on the stack, since a hook may have called its old handler.
is_offer_from_bios:
    push bx
    push cx
    push ds
    push word BIOS_SEGMENT
    pop ds
    mov bx, sp
    add bx, 5 * 2               ; past those three, this call, and the flags
    mov cx, cs
    cmp [ss:bx + 2], cx
    je .no                      ; Fast path: keyboard_entry takes its byte itself.
    mov cx, HOOK_WORDS_MAX
.next_word:
    cmp bx, -4
    ja .no                      ; the end of the stack's segment
    cmp word [ss:bx + 2], BIOS_SEGMENT
    jne .not_here
    push bx
    mov bx, [ss:bx]
    cmp byte [bx - 2], INT_OPCODE
    jne .compared
    cmp byte [bx - 1], 0x15
.compared:
    pop bx
    je .done
.not_here:
    add bx, 2
    loop .next_word
.no:
    or cl, 1                    ; clears ZF
.done:
    pop ds
    pop cx
    pop bx
    ret

section .note.GNU-stack noalloc noexec nowrite progbits
