; The Multiboot header. linker.ld puts it first, where the boot loader and scripts look.

MULTIBOOT_MAGIC equ 0x1BADB002
MULTIBOOT_FLAGS equ 1 | 4       ; align the modules; there is a video request
TEXT_MODE       equ 1

section .multiboot align=4
    dd MULTIBOOT_MAGIC, MULTIBOOT_FLAGS, -(MULTIBOOT_MAGIC + MULTIBOOT_FLAGS)
    times 5 dd 0                ; load addresses, which an ELF file does not need
    dd TEXT_MODE, 80, 25, 0     ; UEFI has no text mode, so there GRUB gives a framebuffer

; Scripts find the screen's text through this.
    db "Clack screen"
global text_memory
text_memory:
    dd 0xB8000

section .note.GNU-stack noalloc noexec nowrite progbits
