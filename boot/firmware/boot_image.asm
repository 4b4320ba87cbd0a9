; clack-boot.img: a boot sector, a second sector, and the ROM. It installs the ROM and boots the next
; hard disk. It only reads. ROM_FILE comes from the command line.

%include "header.inc"
bits 16
org 0x7C00

FIRST_DISK      equ 0x80
HARD_DISK_COUNT equ 0x475
SECTOR          equ 512
FLOPPY_SECTORS  equ 2880
ROM_SEGMENT     equ (0x7C00 + 2 * SECTOR) / 16
SECTORS_TO_LOAD equ (rom_end - second_sector) / SECTOR

    jmp short start
    nop
name:
    db "ClackKbd"
    times 0x5A - ($ - $$) db 0  ; Some BIOSes write a stick's geometry here.

start:
    cli
    xor ax, ax
    mov ds, ax
    mov ss, ax
    mov sp, 0x7C00
    sti
    cld
    jmp 0:.load
.load:
    mov [own_drive], dl
    mov ah, 0x41                ; A stick's geometry is a guess, so it is read by block number.
    mov bx, 0x55AA
    int 0x13
    jc .by_geometry
    cmp bx, 0xAA55
    jne .by_geometry
    mov dl, [own_drive]
    mov si, blocks
    mov ah, 0x42
    int 0x13
    jnc second_sector
.by_geometry:
    mov dl, [own_drive]
    mov ah, 0x08
    xor di, di
    int 0x13
    jc .failed
    and cx, 0x3F
    jz .failed
    mov [sectors_per_track], cx
    movzx dx, dh
    inc dx
    mov [heads], dx
    mov si, 1
.next_sector:
    mov bp, 3                   ; tries: a floppy's motor needs time
.try:
    imul ax, si, SECTOR / 16
    add ax, 0x7C00 / 16
    mov es, ax
    mov ax, si
    xor dx, dx
    div word [sectors_per_track]
    mov cl, dl
    inc cl
    xor dx, dx
    div word [heads]
    mov ch, al
    mov dh, dl
    mov dl, [own_drive]
    xor bx, bx
    mov ax, 0x0201
    int 0x13
    jnc .loaded
    xor ah, ah
    int 0x13
    dec bp
    jnz .try
.failed:
    mov si, unreadable
    jmp stop
.loaded:
    inc si
    cmp si, SECTORS_TO_LOAD
    jbe .next_sector
    jmp second_sector

%include "print.inc"

stop:
    call print
.halt:
    hlt
    jmp .halt

unreadable:         db "Clack: cannot read its own disk.", 13, 10, 0
own_drive:          db 0
sectors_per_track:  dw 0
heads:              dw 0
blocks:             dw 16, SECTORS_TO_LOAD, 0, 0x7E00 / 16
                    dq 1

    ; Some BIOSes boot a stick only if it has an active partition. Type DA is "not a file system".
    times 446 - ($ - $$) db 0
    db 0x80, 0, 2, 0, 0xDA, 0xFE, 0xFF, 0xFF
    dd 1, FLOPPY_SECTORS - 1
    times 510 - ($ - $$) db 0
    dw 0xAA55

second_sector:
    call ROM_SEGMENT:INSTALL_ENTRY
    mov si, greeting
    call print
    mov ax, [0x16 * 4 + 2]
    mov [swap + 2], ax
    mov ds, ax
    mov si, [LAYOUT_NAME_AT]
    call print
    push word 0
    pop ds
    mov si, line_end
    call print

    mov dl, FIRST_DISK - 1
.next_disk:
    inc dl
    mov al, [HARD_DISK_COUNT]
    add al, FIRST_DISK
    mov si, nothing
    cmp dl, al
    jae stop
    push ds
    pop es
    push dx
    mov bx, rom                 ; which is not needed any more
    mov ax, 0x0201
    mov cx, 1
    mov dh, 0
    int 0x13
    pop dx
    jc .next_disk
    cmp word [rom + 510], 0xAA55
    jne .next_disk
    cmp dword [rom], 0          ; a partition table with no boot code
    je .next_disk
    mov si, rom + (name - $$)
    mov di, own_name
    mov cx, 8
    repe cmpsb
    je .next_disk               ; this image, or a copy of it

    mov si, rom
    mov di, 0x7C00
    mov cx, SECTOR
    rep movsb
    cmp dl, FIRST_DISK
    je .boot
    call far [swap]
    mov dl, FIRST_DISK
.boot:
    jmp 0:0x7C00

swap:       dw SWAP_ENTRY, 0
own_name:   db "ClackKbd"
greeting:   db "Clack: the keyboard layout is ", 0
nothing:    db "Clack: there is no hard disk to boot."
line_end:   db 13, 10, 0
    times 2 * SECTOR - ($ - $$) db 0

rom:
    incbin ROM_FILE
rom_end:
    times FLOPPY_SECTORS * SECTOR - ($ - $$) db 0
