; INT 16h: what int16.c cannot do, since it waits or calls the BIOS.

%include "header.inc"
%include "stack.inc"
bits 16

PEEK            equ 0x01
PEEK_ENHANCED   equ 0x11
NOT_POLLING     equ 0xEC        ; Functions 0 to 3, and 10h to 13h, have none of these bits.

; These match firmware.h.
ANSWER_DONE     equ 0
ANSWER_KEY      equ 1
ANSWER_WAIT     equ 3
ANSWER_PASS_ON  equ 4
SAVED_DX        equ 20          ; in struct saved_registers

global int16_entry, old_int16
extern firmware_int16, pending_command, send_command

section .data
old_int16:  dd 0

section .text
int16_entry:
    cmp eax, FIND_COPY
    je .show_copy
    push dx
    ; The BIOS and earlier ROMs work whenever they are asked for a key: they light the LEDs, poll a
    ; serial console, and let interrupts in. So they are still asked.
    mov dl, 0                   ; whether the BIOS has a key
    test ah, NOT_POLLING
    jnz .ask_c
    push ax
    cmp ah, PEEK
    mov ah, PEEK                ; An old ROM may know only this one.
    jbe .ask_bios
    mov ah, PEEK_ENHANCED       ; The other would drop keys, such as F11, that this caller wants.
.ask_bios:
    pushf
    call far [cs:old_int16]
    setnz dl
    pop ax
.ask_c:
    enter_c
    mov eax, esp
    movzx edx, dl
    call dword firmware_int16
    mov [esp + SAVED_DX], al    ; so that the answer is in DL
    leave_c
    cmp word [cs:pending_command], 0
    jne .send
.answer:
    cmp dl, ANSWER_WAIT
    je .wait
    cmp dl, ANSWER_PASS_ON
    je .pass_on
    cmp dl, ANSWER_DONE
    je .done
    push bp
    mov bp, sp
    add bp, 2                   ; past DX
    or byte [bp + CALLERS_FLAGS], ZERO_FLAG
    cmp dl, ANSWER_KEY
    jne .peeked
    and byte [bp + CALLERS_FLAGS], ~ZERO_FLAG
.peeked:
    pop bp
.done:
    pop dx
    iret
.send:
    push ax
    xor ax, ax
    xchg ax, [cs:pending_command]
    call send_command
    pop ax
    jmp .answer
.wait:
    pop dx
    sti
    hlt
    jmp int16_entry
.pass_on:
    pop dx
    jmp far [cs:old_int16]
.show_copy:
    xor eax, eax
    mov ax, cs
    iret

section .note.GNU-stack noalloc noexec nowrite progbits
