/* One segment holds the code, the data and the stack. */
STACK_SIZE = 512;

SECTIONS {
    . = 0;
    .image : { KEEP(*(.header)) *(.text .text.*) *(.rodata .rodata.*) *(.data .data.*) }
    image_size = .;
    .bss : { *(COMMON) *(.bss .bss.*) }
    stack_bottom = .;
    resident_size = ALIGN(. + STACK_SIZE, 1024);
    resident_kib = resident_size / 1024;
    stack_top = resident_size;
    /DISCARD/ : { *(.note .note.*) *(.comment) *(.eh_frame) *(.debug*) }
}

ASSERT(resident_size < 0x10000, "the layout is too large: the firmware must fit in 63 KiB")
