; The little that the firmware says to the 8042 and the keyboard. The BIOS has set them up.

%include "ports.inc"
bits 16

BUSY            equ 0x02
NO_CONTROLLER   equ 0xFF
ENABLE_KEYBOARD equ 0xAE

LED_FLAGS       equ 0x497       ; INT 9 notes the keyboard's replies here
ACK_SEEN        equ 0x10
RESEND_SEEN     equ 0x20
TRIES           equ 3

global controller_is_missing, enable_keyboard, send_command

section .text
; Sets ZF if it is. Changes AL.
controller_is_missing:
    in al, STATUS_PORT
    cmp al, NO_CONTROLLER
    ret

; Each wait ends after 65,536 port reads, of about a microsecond each. Changes AL and CX.
await_controller:
    xor cx, cx
.again:
    in al, STATUS_PORT
    test al, BUSY
    loopnz .again
    ret

; Changes AL and CX.
enable_keyboard:
    call await_controller
    mov al, ENABLE_KEYBOARD
    out STATUS_PORT, al
    ret

; Sends the command in AL, and its parameter in AH. As on IBM's BIOS, the replies go through INT 9,
; so no key is lost among them. If a program has taken INT 9, the wait simply runs out.
send_command:
    pusha
    push ds
    push word 0
    pop ds
    mov bx, ax
    call controller_is_missing
    jz .done
    call send_byte
    mov bl, bh
    call send_byte
    and byte [LED_FLAGS], ~(ACK_SEEN | RESEND_SEEN)
.done:
    pop ds
    popa
    ret

; The byte is in BL.
send_byte:
    mov dl, TRIES
.try:
    and byte [LED_FLAGS], ~(ACK_SEEN | RESEND_SEEN)
    call await_controller
    mov al, bl
    out DATA_PORT, al
    sti
    xor cx, cx
.await_reply:
    in al, STATUS_PORT          ; only to let time pass
    test byte [LED_FLAGS], ACK_SEEN | RESEND_SEEN
    loopz .await_reply
    cli
    test byte [LED_FLAGS], RESEND_SEEN
    jz .done
    dec dl
    jnz .try
.done:
    ret

section .note.GNU-stack noalloc noexec nowrite progbits
