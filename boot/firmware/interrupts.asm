; Where keys come in: INT 9 from the 8042, and INT 8 and 15h from the BIOS's USB keyboards.

%include "stack.inc"
bits 16

DATA_PORT       equ 0x60
STATUS_PORT     equ 0x64
FROM_MOUSE      equ 0x20

PIC_PORT        equ 0x20
END_OF_INTERRUPT equ 0x20
READ_REQUESTS   equ 0x0A        ; what programs expect that port to show
READ_IN_SERVICE equ 0x0B
TIMER_IRQ       equ 0x01
KEYBOARD_IRQ    equ 0x02

OFFER_BYTE      equ 0x4F        ; INT 15h's function
BIOS_SEGMENT    equ 0xF000
AREA_SEGMENT    equ 0x40
PAUSED_AT       equ 0x18
PAUSED          equ 0x08

; These match firmware.h.
CALL_BREAK      equ 0x01
CALL_PRINT      equ 0x02
CALL_SYSRQ_DOWN equ 0x04
CALL_SYSRQ_UP   equ 0x08
CALL_PAUSE      equ 0x10
CALL_REBOOT     equ 0x20

global timer_entry, keyboard_entry, system_entry, old_timer
extern firmware_tick, firmware_scan_byte, firmware_store_words, pending_calls
extern enable_keyboard, memory_map_entry, old_system

section .data
old_timer: dd 0

; IBM's BIOS does this before it calls a program's hook, so some hooks keep no registers.
%macro save_registers 0
    pusha
    push ds
    push es
    push word AREA_SEGMENT
    pop ds
%endmacro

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
    save_registers
    jmp make_calls

keyboard_entry:
    cli
    save_registers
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
    ; falls through

; take_call BIT, NEXT: goes on if the call is pending, and clears it.
%macro take_call 2
    test byte [cs:pending_calls], %1
    jz %2
    and byte [cs:pending_calls], ~%1
%endmacro

; Ends an interrupt that has used save_registers, after the calls that its keys asked for.
make_calls:
    cmp byte [cs:pending_calls], 0
    je .done
    take_call CALL_REBOOT, .break
    jmp BIOS_SEGMENT:0xFFF0
.break:
    take_call CALL_BREAK, .print
    int 0x1B
    enter_c
    call dword firmware_store_words
    leave_c
.print:
    take_call CALL_PRINT, .sysrq_down
    int 0x05
.sysrq_down:
    take_call CALL_SYSRQ_DOWN, .sysrq_up
    mov ax, 0x8500
    int 0x15
.sysrq_up:
    take_call CALL_SYSRQ_UP, .pause
    mov ax, 0x8501
    int 0x15
.pause:
    take_call CALL_PAUSE, .done
    push word AREA_SEGMENT
    pop ds
.paused:
    sti
    hlt
    test byte [PAUSED_AT], PAUSED
    jnz .paused
.done:
    pop es
    pop ds
    popa
    iret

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
    push bp
    mov bp, sp
    and byte [bp + CALLERS_FLAGS], ~CARRY_FLAG  ; tells the BIOS to drop the byte
    pop bp
    iret

; Sets ZF if the BIOS is offering a byte that it is about to decode. A program with its own INT 9
; makes the same call, and must keep its bytes.
is_offer_from_bios:
    push ax
    push bp
    mov bp, sp
    mov ax, [bp + 10]           ; the caller's segment, above four words and its offset
    mov bp, cs
    cmp ax, BIOS_SEGMENT
    je .done
    cmp ax, bp
    je .own
    ; A hook that calls the old handler hides the caller. But the BIOS polls USB in the timer's
    ; interrupt, and a program reads its bytes in the keyboard's.
    mov al, READ_IN_SERVICE
    out PIC_PORT, al
    in al, PIC_PORT
    and al, TIMER_IRQ | KEYBOARD_IRQ
    cmp al, TIMER_IRQ
    mov al, READ_REQUESTS
    out PIC_PORT, al
    jmp .done
.own:
    test ax, ax                 ; clears ZF
.done:
    pop bp
    pop ax
    ret

section .note.GNU-stack noalloc noexec nowrite progbits
