; INT 16h: what int16.c cannot do, since it waits or calls the BIOS.

%include "header.inc"
%include "stack.inc"
bits 16

PEEK_ENHANCED   equ 0x11
NOT_POLLING     equ 0xEC        ; Functions 0 to 3, and 10h to 13h, have none of these bits.

; These match firmware.h.
ANSWER_KEY      equ 1           ; Below it is ANSWER_DONE, and above it ANSWER_NO_KEY.
ANSWER_WAIT     equ 3           ; Above it is ANSWER_PASS_ON.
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
    test ah, NOT_POLLING
    jnz .ask_c
    push ax
    mov ah, PEEK_ENHANCED
    pushf
    call far [cs:old_int16]
    pop ax
.ask_c:
    setnz dl                    ; whether the BIOS has a key, if it was asked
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
    ja .pass_on
    cmp dl, ANSWER_KEY
    pop dx
    jae .peeked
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
.peeked:
    push bp
    mov bp, sp
    ja .no_key
    and byte [bp + CALLERS_FLAGS], ~ZERO_FLAG
    pop bp
    iret
.no_key:
    or byte [bp + CALLERS_FLAGS], ZERO_FLAG
    pop bp
    iret
.show_copy:
    xor eax, eax
    mov ax, cs
    iret

section .note.GNU-stack noalloc noexec nowrite progbits
