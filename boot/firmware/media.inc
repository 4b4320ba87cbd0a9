; Part of boot_image.asm: what is on a disk or a CD. Each question sets ZF for yes, and changes any
; general register but DX.

buffer          equ rom         ; which is not needed any more
SECTOR_SIZE_AT  equ 11          ; in the first sector of FAT and NTFS
SHORT_JUMP      equ 0xEB        ; its first instruction, which is two bytes long
HALTS           equ 0xF4F4F4F4
PARTITIONS_AT   equ 446
SIGNATURE_AT    equ 510

PARTITION_SIZE  equ 16
ACTIVE          equ 0x80        ; its first byte
TYPE_AT         equ 4
TYPE_GPT        equ 0xEE
START_AT        equ 8

FIRST_FLOPPY    equ 0
FIRST_CD        equ 0xE0        ; on SeaBIOS and Bochs
CDS_MAX         equ 4
BOOT_RECORD     equ 17          ; its block on any CD
CATALOG_AT      equ 0x47        ; in that record
PLATFORM_AT     equ 1           ; in the catalog; 0 is the BIOS
FIRST_ENTRY_AT  equ 0x20
BOOTABLE        equ 0x88

; has TEXTS
%macro has 1
    mov si, %1
    call find_text
%endmacro

; Does drive DL start with boot code, other than this image's? Leaves that sector in the buffer.
read_boot_sector:
    push dx
    mov ax, 0x0201              ; read one sector
    mov bx, buffer
    mov cx, 1
    mov dh, 0
    int 0x13
    pop dx
    jc answer_no
    cmp word [buffer + SIGNATURE_AT], 0xAA55
    jne answer_no
    cmp dword [buffer], 0       ; a partition table alone
    je answer_no
    has own_name
    jz answer_no
answer_yes:
    cmp al, al
    ret
answer_no:
    or al, 1
    ret

; Is the buffer's boot code, from disk DL, what a tool leaves on a data disk? It stops the machine.
is_data_disk:
    has boot_managers
    jz answer_no
    has exfat
    jz answer_yes
    cmp word [buffer + SECTOR_SIZE_AT], SECTOR
    je is_data_volume

    xor bp, bp                  ; the number of partitions
    mov bx, buffer + PARTITIONS_AT
.next_partition:
    cmp byte [bx], ACTIVE
    je is_data_partition
    cmp byte [bx], 0
    jne answer_no               ; This is code, and no partition table.
    cmp byte [bx + TYPE_AT], TYPE_GPT
    je answer_no
    cmp byte [bx + TYPE_AT], 0
    je .unused
    inc bp
.unused:
    add bx, PARTITION_SIZE
    cmp bx, buffer + SIGNATURE_AT
    jb .next_partition

    has int_18h
    jz answer_no                ; If it finds no system, it gives up by itself.
    test bp, bp
    jnz answer_yes
    has parteds_code
    ret

; The same for FAT or NTFS with no partition table. Windows does not boot from one.
is_data_volume:
    has windows_code
    jnz is_only_formatted
    ret

; The same for the active partition, whose entry is at BX.
is_data_partition:
    has parteds_code
    setz [starts_anything]
    mov eax, [bx + START_AT]
    call read_block
    jc answer_no
    call is_only_formatted
    jz answer_yes
    cmp word [buffer + SIGNATURE_AT], 0xAA55
    je answer_no
    cmp byte [starts_anything], 1
    ret

; Has the first floppy drive a system? It changes DX too.
find_bootable_floppy:
    mov dl, FIRST_FLOPPY
    call read_boot_sector
    jnz answer_no
    call is_only_formatted
    jz answer_no
    jmp answer_yes

; Is the buffer's boot sector as mkfs.fat or mformat has left it, or does it jump to no code?
is_only_formatted:
    has formatters_code
    jz answer_yes
    cmp byte [buffer], SHORT_JUMP
    jne answer_no
    movzx si, byte [buffer + 1]
    cmp dword [buffer + 2 + si], 0
    je answer_yes
    cmp dword [buffer + 2 + si], HALTS
    ret

; Has any drive a CD that a BIOS can boot? It changes DX too.
find_bootable_cd:
    mov dl, FIRST_CD
.next_drive:
    mov eax, BOOT_RECORD
    call read_block
    jc .not_bootable
    has el_torito
    jnz .not_bootable
    mov eax, [buffer + CATALOG_AT]
    call read_block
    jc .not_bootable
    cmp byte [buffer + PLATFORM_AT], 0
    jne .not_bootable
    cmp byte [buffer + FIRST_ENTRY_AT], BOOTABLE
    je answer_yes
.not_bootable:
    inc dl
    cmp dl, FIRST_CD + CDS_MAX
    jb .next_drive
    jmp answer_no

; Reads block EAX of drive DL into the buffer, or sets the carry.
read_block:
    mov [request.block], eax
    call .try
    jc .try                     ; A drive first reports that its disc is new.
    ret
.try:
    push dx
    mov word [request.count], 1
    mov si, request
    mov ah, 0x42
    int 0x13
    pop dx
    ret

; Do the buffer's first 512 bytes hold one of the texts at SI? It keeps BX and BP too.
find_text:
    movzx cx, byte [si]
    inc si
    test cx, cx
    jz answer_no
    mov di, buffer
.next_place:
    pusha
    repe cmpsb
    popa
    je answer_yes
    inc di
    cmp di, buffer + SECTOR
    jb .next_place
    add si, cx
    jmp find_text

; Each text follows its length, and a length of 0 ends them.
%macro texts 1-*
%rep %0
%strlen %%length %1
    db %%length, %1
%rotate 1
%endrep
    db 0
%endmacro

own_name:       texts "ClackKbd"
boot_managers:  texts "GRUB", "LILO", "LIMINE", "SYSLINUX"
exfat:          texts "EXFAT   "
formatters_code: texts "This is not a bootable disk", `\xFC\xB9\x00\x01\xBE\x00\x7C\xBF\x00\x80`
windows_code:   texts "BOOTMGR", "NTLDR"
el_torito:      texts "EL TORITO"
int_18h:        texts `\xCD\x18`
parteds_code:   texts `\xFA\xB8\x00\x10\x8E\xD0\xBC\x00\xB0`

starts_anything: db 0           ; parted's code does not look for a partition's signature
request:        dw 16
.count:         dw 1, buffer, 0
.block:         dq 0
