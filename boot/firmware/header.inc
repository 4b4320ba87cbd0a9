; What the boot image knows of the ROM. Offsets count from the start of the ROM, and of its copy.

INSTALL_ENTRY   equ 0x40        ; far call into the ROM: returns the copy's segment in AX
DISKS_ENTRY     equ 0x43        ; far call into the copy: see disks.asm
DISKS_TO_TRY_AT equ 0x46        ; a near pointer to disks.asm's variable
LAYOUT_NAME_AT  equ 0x48        ; a near pointer to text that ends with NUL

FIRST_DISK      equ 0x80
DISKS_MAX       equ 16
HARD_DISK_COUNT equ 0x475

; INT 16h with this in EAX returns the segment of a copy that is installed. A BIOS leaves the top
; half of EAX alone. Change it whenever this file changes.
FIND_COPY       equ 'Clk2'
