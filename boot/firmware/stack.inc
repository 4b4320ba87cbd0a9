; C code runs on the firmware's own stack, with interrupts off, and calls nothing outside. So it is
; never entered twice. Whatever waits or calls another interrupt happens in assembly, on the caller's
; stack. C takes its arguments in EAX and EDX.

AREA_SEGMENT    equ 0x40
BIOS_SEGMENT    equ 0xF000

; In the flags that an interrupt has pushed.
CARRY_FLAG      equ 0x01
ZERO_FLAG       equ 0x40
CALLERS_FLAGS   equ 6           ; from BP, after an int and a push of BP

extern own_stack, callers_stack

; Only a few registers need saving, but INT 16h changes AX and BX in the copy that PUSHAD makes.
%macro enter_c 0
    cli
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

; IBM's BIOS does this before it calls a program's hook, so some hooks keep no registers.
%macro enter_interrupt 0
    pusha
    push ds
    push es
    push word AREA_SEGMENT
    pop ds
%endmacro

%macro leave_interrupt 0
    pop es
    pop ds
    popa
%endmacro
