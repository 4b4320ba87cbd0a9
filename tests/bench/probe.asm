; Counts the instructions of a keyboard interrupt and of an int 0x16 read. Under QEMU's
; -icount shift=0, the time stamp counter goes up by one for each instruction.
;
; The same code is a boot sector, to measure SeaBIOS, and a function in the demo kernel.
; It takes a request of two bytes on COM1, and answers with two 32-bit numbers:
;
;   F byte   feed the byte through the controller   instructions
;   N -      the same, with no byte                  (the cost of measuring)
;   R -      int 0x16 with AH=10h                    instructions, AX
;   M -      the same, with no int                   (the cost of measuring)
;   P byte   put the byte in, and leave it there
;   S -      one keyboard interrupt, if a byte waits  instructions (0 if none), bytes of stack
;   T -      one timer interrupt
;   Q -      return
;
; An emulated keyboard answers commands at once, so interrupts come back to back. S tells them apart
; by raising each with an int instruction. Only the demo has those vectors.

COM1        equ 0x3F8
PAINT       equ 0xA5
PAINT_BYTES equ 1024

%ifdef BOOT_SECTOR
bits 16
org 0x7C00
    cli
    xor ax, ax
    mov ds, ax
    mov es, ax
    mov ss, ax
    mov esp, 0x7C00
    xor edi, edi
    cld
    call probe
%else
global probe
%endif

probe:
    pushf
    pushad
    cli
    in al, 0x21
    push eax
    mov al, ~2                  ; only IRQ 1
    out 0x21, al
    mov ebx, 'redy'
    call send
.next:
    call receive
    mov bl, al
    call receive
    mov bh, al
    cmp bl, 'R'
    je .read
    cmp bl, 'M'
    je .no_read
    cmp bl, 'N'
    je .interrupt
    cmp bl, 'S'
    je .single
    cmp bl, 'T'
    je .tick
    cmp bl, 'Q'
    je .quit
    mov al, 0xD2
    out 0x64, al
    mov al, bh
    out 0x60, al
    cmp bl, 'P'
    je .answer
.interrupt:
    rdtsc
    mov ebx, eax
    sti
    nop
    cli
    rdtsc
    sub eax, ebx
    mov ebx, eax
    jmp .answer
.tick:
    int 0x20
    jmp .answer
.single:
    xor ebx, ebx
    in al, 0x64
    test al, 0x01
    jz .answer
    lea edi, [esp - PAINT_BYTES]
    mov ecx, PAINT_BYTES
    mov al, PAINT
    rep stosb
    rdtsc
    mov ebx, eax
    int 0x21
    rdtsc
    sub eax, ebx
    lea ebx, [eax - 3]          ; less the mov, the int and one rdtsc
    lea edi, [esp - PAINT_BYTES]
    mov ecx, PAINT_BYTES
    mov al, PAINT
    repe scasb
    lea esi, [ecx + 1]
    jmp .answer
.read:
    rdtsc
    mov ebx, eax
    mov ah, 0x10
    int 0x16
    jmp .read_done
.no_read:
    rdtsc
    mov ebx, eax
    mov ah, 0x10
    jmp .read_done
.read_done:
    movzx esi, ax
    rdtsc
    sub eax, ebx
    mov ebx, eax
.answer:
    call send
    mov ebx, esi
    call send
    jmp .next
.quit:
    pop eax
    out 0x21, al
    popad
    popf
    ret

receive:
    mov dx, COM1 + 5
    in al, dx
    test al, 0x01
    jz receive
    mov dx, COM1
    in al, dx
    ret

; EBX, low byte first.
send:
    mov cl, 4
.wait:
    mov dx, COM1 + 5
    in al, dx
    test al, 0x20
    jz .wait
    mov dx, COM1
    mov al, bl
    out dx, al
    shr ebx, 8
    dec cl
    jnz .wait
    ret

%ifdef BOOT_SECTOR
    times 510 - ($ - $$) db 0
    dw 0xAA55
    times 1440 * 1024 - 512 db 0
%else
section .note.GNU-stack noalloc noexec nowrite progbits
%endif
