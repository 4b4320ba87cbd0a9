; The boot image's resident part. It renumbers the hard disks as if its own were not there, and boots
; them in turn.

%include "header.inc"
%include "hook.inc"
bits 16

BOOT_SECTOR_AT equ 0x7C00

global take_disks, disks_to_try

section .data
old_disk:       dd 0
old_next_boot:  dd 0
disks_to_try:   dd 0            ; two rounds of 16 bits, one for each disk
own_disk:       db 0            ; the BIOS's number for it
last_disk:      db 0
booted_disk:    db FIRST_DISK   ; once own_disk has gone to the end

section .text
; Far call, with the image's drive in DL. Then INT 18h boots each of disks_to_try, and goes on to the
; BIOS's next device when none is left. Changes AX, DL and FS.
take_disks:
    push ds
    push cs
    pop ds
    call renumber               ; This may not be the image's first boot.
    mov byte [booted_disk], FIRST_DISK
    push word 0
    pop fs
    mov al, [fs:HARD_DISK_COUNT]
    add al, FIRST_DISK - 1
    mov [last_disk], al
    cmp dl, FIRST_DISK
    jb .no_hard_disk
    cmp dl, al
    jbe .own
.no_hard_disk:
    mov dl, al                  ; Then no number changes.
.own:
    mov [own_disk], dl
    cmp dword [old_disk], 0
    jne .done
    hook 0x13, disk_entry, old_disk
    hook 0x18, boot_next, old_next_boot
.done:
    pop ds
    retf

; INT 18h, which a boot sector calls if it finds no system.
boot_next:
    mov byte [cs:booted_disk], FIRST_DISK
    bsf eax, [cs:disks_to_try]
    jnz .boot
    ; The BIOS gets its own numbers back. It may give the first to a CD.
    mov al, [cs:last_disk]
    mov [cs:own_disk], al
    jmp far [cs:old_next_boot]
.boot:
    btr [cs:disks_to_try], eax
    and al, DISKS_MAX - 1
    add [cs:booted_disk], al
    xor ax, ax
    mov ds, ax
    mov es, ax
    mov ss, ax
    mov esp, BOOT_SECTOR_AT
    sti
    cld
    mov ax, 0x0201              ; read one sector
    mov bx, BOOT_SECTOR_AT
    mov cx, 1
    mov dx, FIRST_DISK
    int 0x13
    jc boot_next
    mov ax, 0xAA55
    mov dx, FIRST_DISK
    jmp 0:BOOT_SECTOR_AT

; Turns a program's drive number, in DL, into the BIOS's.
renumber:
    ; Many boot sectors, and DOS, work only from the first disk. So it swaps with the booted one.
    cmp dl, FIRST_DISK
    je .first
    cmp dl, [cs:booted_disk]
    jne .skip_own
    mov dl, FIRST_DISK
    jmp .skip_own
.first:
    mov dl, [cs:booted_disk]
.skip_own:
    ; The image's disk goes to the end, and those after it move up.
    cmp dl, [cs:own_disk]
    jb .done
    cmp dl, [cs:last_disk]
    ja .done
    je .own
    inc dl
    ret
.own:
    mov dl, [cs:own_disk]
.done:
    ret

; INT 13h
disk_entry:
    cmp ah, 0x08                ; These two return a result in DL.
    je .pass_on
    cmp ah, 0x15
    je .pass_on
    push dx
    call renumber
    push bp
    mov bp, sp
    push word [bp + 8]          ; the caller's flags
    mov bp, [bp]
    call far [cs:old_disk]
    push bp
    mov bp, sp
    pushf
    pop word [bp + 10]          ; the same place, with one more push
    mov dl, [bp + 4]            ; from the DX that was pushed
    pop bp
    add sp, 4
    iret
.pass_on:
    call renumber
    jmp far [cs:old_disk]

section .note.GNU-stack noalloc noexec nowrite progbits
