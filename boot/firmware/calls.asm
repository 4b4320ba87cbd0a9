; The end of INT 8 and INT 9: the interrupts that special keys call, and the wait of Pause.

%include "stack.inc"
bits 16

TICKS           equ 0x6C        ; in the data area
HELD_FLAGS      equ 0x18
PAUSED          equ 0x08
FROM_TIMER      equ 8
WAKES_PER_TICK_MAX equ 64

; These match firmware.h.
CALL_BREAK      equ 0x01
CALL_PRINT      equ 0x02
CALL_SYSRQ_DOWN equ 0x04
CALL_SYSRQ_UP   equ 0x08
CALL_PAUSE      equ 0x10
CALL_REBOOT     equ 0x20

global make_calls
extern pending_calls

; take_call BIT, NEXT: goes on if the call is pending, and clears it.
%macro take_call 2
    test byte [cs:pending_calls], %1
    jz %2
    and byte [cs:pending_calls], ~%1
%endmacro

section .text
; Jump here after enter_interrupt and the EOI, with the interrupt's number in DI. It returns from it.
make_calls:
    push di
    take_call CALL_REBOOT, .break
    jmp BIOS_SEGMENT:0xFFF0
.break:
    take_call CALL_BREAK, .print
    int 0x1B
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
    pop di
    take_call CALL_PAUSE, .done
    call wait_while_paused
.done:
    leave_interrupt
    iret

wait_while_paused:
    push word AREA_SEGMENT
    pop ds
.clock_runs:
    mov cx, WAKES_PER_TICK_MAX
.wait:
    test byte [HELD_FLAGS], PAUSED
    jz .done
    mov ax, [TICKS]
    sti
    hlt
    cmp di, FROM_TIMER
    jne .wait
    cmp ax, [TICKS]
    jne .clock_runs
    loop .wait
    ; This wait may be inside a hook on INT 8 that does not call the BIOS again until it ends.
    ; Only the BIOS's tick could bring the USB key that ends it.
    and byte [HELD_FLAGS], ~PAUSED
.done:
    ret

section .note.GNU-stack noalloc noexec nowrite progbits
