; The keyboard's interrupts: 08h, 09h, 15h and 16h.
;
; C code runs on the firmware's own stack, with interrupts off, and calls nothing outside. So it is
; never entered twice. Whatever waits or calls another interrupt happens here, on the caller's stack.
; C takes its arguments in EAX and EDX, and preserves EBX, ESI, EDI and EBP.

bits 16

CARRY_FLAG      equ 0x01
ZERO_FLAG       equ 0x40
CALLERS_FLAGS   equ 6           ; from BP, after an int and a push of BP

; These match firmware.h.
CALL_BREAK      equ 0x01
CALL_PRINT      equ 0x02
CALL_SYSRQ_DOWN equ 0x04
CALL_SYSRQ_UP   equ 0x08
CALL_PAUSE      equ 0x10
CALL_REBOOT     equ 0x20
ANSWER_WAIT     equ 1
ANSWER_NO_KEY   equ 3

global timer_entry, keyboard_entry, system_entry, int16_entry, old_timer, own_stack
extern firmware_tick, firmware_port_byte, firmware_bios_byte, firmware_int16, firmware_store_keys
extern pending_calls, stack_top, memory_map_entry, old_system

section .data
old_timer:      dd 0
own_stack:      dd stack_top
                dw 0
callers_stack:  dd 0
                dw 0
offering:       db 0            ; not 0 while a byte of the 8042 goes through INT 15h
answer:         db 0

; Only a few registers need saving, but INT 16h changes AX, BX and CX in the copy that PUSHAD makes.
%macro enter_c 0
    mov [cs:callers_stack], esp
    mov [cs:callers_stack + 4], ss
    lss esp, [cs:own_stack]
    push ds
    push es
    push fs
    pushad
    mov cx, cs
    mov ds, cx
    mov es, cx
    xor cx, cx
    mov fs, cx
    cld
%endmacro

%macro leave_c 0
    popad
    pop fs
    pop es
    pop ds
    lss esp, [cs:callers_stack]
%endmacro

section .text
timer_entry:
    pushf
    call far [cs:old_timer]     ; The BIOS polls its USB keyboards here, and sends the EOI.
    cli
    enter_c
    call dword firmware_tick
    leave_c
    jmp make_calls

keyboard_entry:
    cli
    push ax
    push ds
    xor ax, ax
    mov ds, ax
    in al, 0x64
    mov ah, al
    and al, 0x21
    cmp al, 0x01                ; a byte, and not the mouse's
    jne .no_byte
.read:
    in al, 0x60
    cmp word [0x15 * 4], system_entry
    jne .offer
.take:
    enter_c
    call dword firmware_port_byte
    leave_c
.done:
    mov al, 0x20
    out 0x20, al
    pop ds
    pop ax
    cmp byte [cs:pending_calls], 0
    jne make_calls
    iret
.no_byte:
    ; A program that has hooked INT 9 may have read the byte already. The port still holds it.
    test ah, 0x20
    jnz .done
    cmp word [0x09 * 4], keyboard_entry
    je .done
    or ah, 0x01
    jmp .read
.offer:
    push bx
    mov bl, ah
    mov ah, 0x4F
    inc byte [cs:offering]
    stc
    int 0x15
    cli
    dec byte [cs:offering]      ; keeps the carry
    mov ah, bl
    pop bx
    jc .take
    jmp .done

; take_call BIT, NEXT: goes on if the call is pending, and clears it.
%macro take_call 2
    test byte [cs:pending_calls], %1
    jz %2
    and byte [cs:pending_calls], ~%1
%endmacro

; Ends an interrupt, after the calls that its keys asked for.
make_calls:
    push ax
    take_call CALL_REBOOT, .break
    jmp 0xF000:0xFFF0
.break:
    take_call CALL_BREAK, .print
    int 0x1B
    cli
    enter_c
    call dword firmware_store_keys      ; the word 0000 comes after the call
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
    push ds
    push word 0
    pop ds
.paused:
    sti
    hlt
    test byte [0x418], 0x08
    jnz .paused
    pop ds
.done:
    pop ax
    iret

system_entry:
    pushf
    cmp ax, 0xE820
    je .memory_map
    cmp ah, 0x4F
    jne .not_ours
    cmp byte [cs:offering], 0
    jne .not_ours
    popf
    ; A byte from a USB keyboard that the BIOS drives. A clear carry tells the BIOS to drop it.
    cli
    enter_c
    call dword firmware_bios_byte
    leave_c
    push bp
    mov bp, sp
    and byte [bp + CALLERS_FLAGS], ~CARRY_FLAG
    pop bp
    iret
.not_ours:
    popf
    jmp far [cs:old_system]
.memory_map:
    popf
    jmp memory_map_entry

int16_entry:
    cli
    enter_c
    mov eax, esp
    call dword firmware_int16
    mov [answer], al
    leave_c
    cmp byte [cs:answer], ANSWER_WAIT
    jae .more
    iret
.more:
    jne .peeked
    sti
    hlt
    jmp int16_entry
.peeked:
    push bp
    mov bp, sp
    and byte [bp + CALLERS_FLAGS], ~ZERO_FLAG
    cmp byte [cs:answer], ANSWER_NO_KEY
    jne .done
    or byte [bp + CALLERS_FLAGS], ZERO_FLAG
    sti                         ; A caller that polls with interrupts off must still get keys.
    nop
.done:
    pop bp
    iret

section .note.GNU-stack noalloc noexec nowrite progbits
