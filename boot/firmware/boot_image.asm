; clack-boot.img: a boot sector, a second stage, and the ROM. It installs the ROM, and boots what would
; have booted without it. It only reads. ROM_FILE comes from the command line.

%include "header.inc"
bits 16
org 0x7C00

SECTOR          equ 512
FLOPPY_SECTORS  equ 2880
ROM_SECTOR      equ 3
ROM_SEGMENT     equ (0x7C00 + ROM_SECTOR * SECTOR) / 16
SECTORS_TO_LOAD equ (last_sector - $$) / SECTOR
END_MARK        equ 'End.'

    jmp short start
    nop
    db "ClackKbd"               ; media.inc knows the image by this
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
    jnc second_stage
.by_geometry:
    mov dl, [own_drive]
    mov ah, 0x08
    xor di, di
    int 0x13
    jc .failed
    and cx, 0x3F
    jz .failed
    movzx dx, dh
    inc dx
    mov [heads], dx
    mov di, floppy_formats
.with_format:
    mov [sectors_per_track], cx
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
.other_format:
    ; The BIOS has described the drive, and the floppy in it may have fewer sectors.
    movzx cx, byte [di]
    inc di
    test cx, cx
    jnz .with_format
.failed:
    mov si, unreadable
    call print
    int 0x18                    ; the BIOS's next device
.loaded:
    inc si
    cmp si, SECTORS_TO_LOAD
    jbe .next_sector
    cmp dword [es:0], END_MARK
    jne .other_format
    jmp second_stage

%include "print.inc"

floppy_formats:     db 18, 15, 9, 0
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

second_stage:
    call ROM_SEGMENT:INSTALL_ENTRY
    mov [take_disks + 2], ax
    mov si, greeting
    call print
    mov ds, [take_disks + 2]
    mov si, [LAYOUT_NAME_AT]
    call print
    push word 0
    pop ds
    mov si, line_end
    call print

    mov dl, [own_drive]
    call far [take_disks]
    call choose_disks
    mov es, [take_disks + 2]
    mov di, [es:DISKS_TO_TRY_AT]
    stosd
    int 0x18

%include "choose_disks.inc"
%include "media.inc"

take_disks: dw DISKS_ENTRY, 0
greeting:   db "Clack: the keyboard layout is ", 0
line_end:   db 13, 10, 0
    times ROM_SECTOR * SECTOR - ($ - $$) db 0

rom:
    incbin ROM_FILE
last_sector:
    dd END_MARK
    times FLOPPY_SECTORS * SECTOR - ($ - $$) db 0
