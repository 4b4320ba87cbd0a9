; Part of boot_image.asm: which hard disks to boot.
;
; The BIOS knows the boot order, and INT 18h asks it to go on. But it has only one place in that order
; for all hard disks, and the image may have used it up. So the image tries them itself.

; Returns a bit for each in EAX: the systems, and above them the data disks.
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
    call is_data_disk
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
    ; After a floppy, the hard disks' place is still free. If the first of them has a system, the BIOS
    ; can tell whether that or a CD comes first.
    cmp byte [own_drive], FIRST_DISK
    jae .look_further
    test byte [system_disks], 1
    jz .look_further
    call find_bootable_cd
    jnz .look_further
    xor eax, eax
    ret
.look_further:
    ; A data disk may yet have a system that is not known here. It is the last hope.
    cmp word [data_disks], 0
    je .chosen
    call find_bootable_cd
    jz .no_data_disks
    call find_bootable_floppy
    jnz .chosen
.no_data_disks:
    mov word [data_disks], 0
.chosen:
    cmp dword [system_disks], 0
    jne .done
    mov si, no_hard_disk
    call print
.done:
    mov eax, [system_disks]
    ret

no_hard_disk:   db "Clack: there is no hard disk to boot.", 13, 10, 0
system_disks:   dw 0
data_disks:     dw 0            ; It must follow, since the two are read as one.
