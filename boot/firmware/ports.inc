; The 8042's ports.

DATA_PORT       equ 0x60
STATUS_PORT     equ 0x64
