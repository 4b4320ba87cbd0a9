; Part of boot_image.asm: which hard disks to boot.
;
; The BIOS knows the boot order, and INT 18h asks it to go on. But it has only one place in that order
; for all hard disks, and the image may have used it up. So the image tries them itself.

buffer          equ rom         ; which is not needed any more
PARTITIONS_AT   equ 446
PARTITION_SIZE  equ 16
TYPE_AT         equ 4           ; in a partition; its first byte says whether it is active
TYPE_GPT        equ 0xEE
DISKS_MAX       equ 16
FIRST_CD        equ 0xE0        ; on SeaBIOS and Bochs
CDS_MAX         equ 4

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
    push dx
    call look_at_disk
    pop dx
    mov ax, dx
    and ax, DISKS_MAX - 1
    bts [bx], ax
    inc dl
    cmp dl, FIRST_DISK + DISKS_MAX
    jb .next_disk
.choose:
    mov ax, [system_disks]
    test ax, ax
    jz .no_system
    cmp byte [own_drive], FIRST_DISK
    jae .done
    ; After a floppy the hard disks' place is still free, so the BIOS can rank them and a CD.
    call find_bootable_cd
    mov ax, [system_disks]
    jnz .done
    xor ax, ax
    ret
.no_system:
    call find_bootable_cd
    jz .none
    mov ax, [data_disks]        ; It may be a boot manager that is not known here.
    test ax, ax
    jnz .done
.none:
    mov si, no_hard_disk
    call print
    xor ax, ax
.done:
    ret

; Returns in BX the set that disk DL belongs to.
look_at_disk:
    mov ax, 0x0201              ; read one sector
    mov bx, buffer
    mov cx, 1
    mov dh, 0
    int 0x13
    jc .other
    cmp word [buffer + 510], 0xAA55
    jne .other
    cmp dword [buffer], 0       ; a partition table with no boot code
    je .other
    mov si, own_name
    call find_text
    jz .other                   ; this image, or a copy of it

    ; Tools that format a data disk leave boot code on it, which only stops the machine.
    mov si, formatted_by_mkfs
    call find_text
    jz .data
    mov si, boot_managers
    call find_text
    jz .system
    xor al, al
    mov si, buffer + PARTITIONS_AT
.next_partition:
    cmp byte [si], 0
    jne .system                 ; It is active, or this is no partition table.
    cmp byte [si + TYPE_AT], TYPE_GPT
    je .system
    or al, [si + TYPE_AT]
    add si, PARTITION_SIZE
    cmp si, buffer + 510
    jb .next_partition
    test al, al
    jnz .data
.system:
    mov bx, system_disks
    ret
.data:
    mov bx, data_disks
    ret
.other:
    mov bx, other_disks
    ret

; Sets ZF if the buffer's first 512 bytes hold one of the texts at SI. Each follows its length, and a
; length of 0 ends them.
find_text:
    movzx cx, byte [si]
    inc si
    cmp cx, 1
    jb .done
    mov di, buffer
.next_place:
    pusha
    repe cmpsb
    popa
    je .done
    inc di
    cmp di, buffer + SECTOR
    jb .next_place
    add si, cx
    jmp find_text
.done:
    ret

; Sets ZF if a drive has a CD with an El Torito boot record.
find_bootable_cd:
    mov dl, FIRST_CD
.next_drive:
    mov bp, 2                   ; tries: a drive first reports that its disc is new
.try:
    push dx
    mov word [boot_record + 2], 1
    mov si, boot_record
    mov ah, 0x42
    int 0x13
    pop dx
    jnc .was_read
    dec bp
    jnz .try
    jmp .not_bootable
.was_read:
    mov si, el_torito
    call find_text
    jz .done
.not_bootable:
    inc dl
    cmp dl, FIRST_CD + CDS_MAX
    jb .next_drive
    test dl, dl                 ; clears ZF
.done:
    ret

%macro texts 1-*
%rep %0
%strlen %%length %1
    db %%length, %1
%rotate 1
%endrep
    db 0
%endmacro

own_name:           texts "ClackKbd"
formatted_by_mkfs:  texts "This is not a bootable disk"
boot_managers:      texts "GRUB", "LILO", "LIMINE" ; They need no active partition.
el_torito:          texts "EL TORITO"
no_hard_disk:       db "Clack: there is no hard disk to boot.", 13, 10, 0
boot_record:        dw 16, 1, buffer, 0
                    dq 17       ; its block on any CD
system_disks:       dw 0
data_disks:         dw 0
other_disks:        dw 0
