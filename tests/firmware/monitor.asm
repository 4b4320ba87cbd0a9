; A boot sector for tests. It prints each word of INT 16h on COM1, in hex, and runs code from there:
; two bytes of length, then the code, which is called at 8000h. It then prints EAX and "ran".
; Once it has run some, it reads no more words, unless that code has set `echo` again.

bits 16
org 0x7C00

COM1 equ 0x3F8
CODE equ 0x8000

    jmp short start
echo:
    db 1                        ; at 7C02
start:
    xor ax, ax
    mov ds, ax
    mov es, ax
    mov ss, ax
    mov esp, 0x7C00
    mov [0x500], dl             ; the boot drive
    mov dx, COM1 + 3
    mov al, 0x03                ; eight bits
    out dx, al
    sti
    cld
    jmp .ready
.next:
    mov dx, COM1 + 5
    in al, dx
    test al, 0x01
    jnz .run
    cmp byte [echo], 0
    je .next
    mov ah, 0x11
    int 0x16
    jz .next
    mov ah, 0x10
    int 0x16
    shl eax, 16
    mov cx, 4
    call print_hex
    jmp .next
.run:
    call receive
    mov cl, al
    call receive
    mov ch, al
    mov di, CODE
.load:
    call receive
    stosb
    loop .load
    mov byte [echo], 0
    call CODE
    mov cx, 8
    call print_hex
.ready:
    mov si, ran
.print:
    lodsb
    call send
    cmp al, 10
    jne .print
    jmp .next

; CX digits from the top of EAX, and a blank.
print_hex:
    mov ebx, eax
.digit:
    rol ebx, 4
    mov al, bl
    and al, 0x0F
    add al, '0'
    cmp al, '9'
    jbe .send
    add al, 'A' - '9' - 1
.send:
    call send
    loop .digit
    mov al, ' '
send:
    mov dx, COM1 + 5
    mov ah, al
.wait:
    in al, dx
    test al, 0x20
    jz .wait
    mov dx, COM1
    mov al, ah
    out dx, al
    ret

receive:
    mov dx, COM1 + 5
    in al, dx
    test al, 0x01
    jz receive
    mov dx, COM1
    in al, dx
    ret

ran: db "ran", 10

    times 510 - ($ - $$) db 0
    dw 0xAA55
    times 1440 * 1024 - 512 db 0
