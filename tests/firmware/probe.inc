; Macros for the code that monitor.asm runs. DS is 0 there, and CS is 0 in its handlers too.

NOTES_SIZE  equ 0x5000          ; in bytes; the notes follow it
OLD_VECTORS equ 0x0700

; Adds a word to the probe's result.
%macro note 1
    pushf
    push word %1
    push bx
    push bp
    mov bp, sp
    add word [cs:NOTES_SIZE], 2
    mov bx, [cs:NOTES_SIZE]
    mov bp, [bp + 4]
    mov [cs:NOTES_SIZE + bx], bp
    pop bp
    pop bx
    add sp, 2
    popf
%endmacro

%macro note_byte 1
    push ax
    mov al, %1
    mov ah, 0
    note ax
    pop ax
%endmacro

; Notes every word that waits, as the enhanced functions give it; or, with 0, the old ones.
%macro note_words 0-1 0x10
%%next:
    mov ah, %1 + 1
    int 0x16
    jz %%done
    mov ah, %1
    int 0x16
    note ax
    jmp %%next
%%done:
%endmacro

; The controller passes this byte on as if it came from the keyboard.
%macro put 1
    mov al, 0xD2
    out 0x64, al
    mov al, %1
    out 0x60, al
%endmacro

; The same for several bytes, each with its interrupt.
%macro send 1-*
%rep %0
    cli
    put %1
    sti
    nop
%rotate 1
%endrep
%endmacro

%macro ticks 1
    mov cx, %1
%%next:
    hlt
    loop %%next
%endmacro

; The same, but it reads after each. A repeat may be dropped while a word is unread.
%macro read_for 1
    mov cx, %1
%%next:
    note_words
    hlt
    loop %%next
    note_words
%endmacro

%macro timer_divisor 1
    mov al, 0x34
    out 0x43, al
    mov al, %1 & 0xFF
    out 0x40, al
    mov al, %1 >> 8
    out 0x40, al
%endmacro

%macro end_of_interrupt 0
    push ax
    mov al, 0x20
    out 0x20, al
    pop ax
%endmacro

; take VECTOR, HANDLER
%macro take 2
    push dword [%1 * 4]
    pop dword [OLD_VECTORS + %1 * 4]
    mov dword [%1 * 4], %2
%endmacro

%macro give_back 1
    push dword [OLD_VECTORS + %1 * 4]
    pop dword [%1 * 4]
%endmacro

%macro chain 1
    jmp far [cs:OLD_VECTORS + %1 * 4]
%endmacro

%macro call_old 1
    pushf
    call far [cs:OLD_VECTORS + %1 * 4]
%endmacro

; A game's INT 9, which keeps every byte to itself.
%macro game_handler 0
    push ax
    in al, 0x60
    pop ax
    end_of_interrupt
    iret
%endmacro
