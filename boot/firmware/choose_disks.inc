; Part of boot_image.asm: which hard disks to boot.
;
; The BIOS knows the boot order, and INT 18h asks it to go on. But it has only one place in that order
; for all hard disks, and the image may have used it up. So the image tries them itself.

DISKS_MAX       equ 16

; Returns a bit for each in AX.
choose_disks:
    push ds
    pop es
    mov dl, FIRST_DISK
.next_disk:
    mov al, [HARD_DISK_COUNT]
    add al, FIRST_DISK
    cmp dl, al
    jae .choose
    call read_boot_sector
    jnz .skip
    push dx
    call is_data_disk
    pop dx
    mov bx, system_disks
    jnz .add
    mov bx, data_disks
.add:
    mov ax, dx
    and ax, DISKS_MAX - 1
    bts [bx], ax
.skip:
    inc dl
    cmp dl, FIRST_DISK + DISKS_MAX
    jb .next_disk
.choose:
    mov ax, [system_disks]
    test ax, ax
    jz .no_system
    ; After a floppy, the hard disks' place is still free. If the first of them has a system, the BIOS
    ; can tell whether that or a CD comes first.
    cmp byte [own_drive], FIRST_DISK
    jae .done
    test al, 1
    jz .done
    call find_bootable_cd
    mov ax, [system_disks]
    jnz .done
    xor ax, ax
    ret
.no_system:
    cmp word [data_disks], 0
    je .none
    call find_bootable_cd
    jz .none
    call find_bootable_floppy
    jz .none
    mov ax, [data_disks]        ; It may be a boot manager that is not known here.
    ret
.none:
    mov si, no_hard_disk
    call print
    xor ax, ax
.done:
    ret

no_hard_disk:   db "Clack: there is no hard disk to boot.", 13, 10, 0
system_disks:   dw 0
data_disks:     dw 0
