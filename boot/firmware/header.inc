; What the boot image knows of the ROM. Offsets count from the start of the ROM, and of its copy.

INSTALL_ENTRY   equ 0x03        ; far call; it preserves every register
SIGNATURE_AT    equ 0x20
SIGNATURE       equ 'Clak'
LAYOUT_NAME_AT  equ 0x24        ; a near pointer to text that ends with NUL
SWAP_ENTRY      equ 0x26        ; far call into the copy: hard disk DL becomes the first
