/* For a higher-half kernel, define BASE before this script is read. */
BASE = DEFINED(BASE) ? BASE : 0;
ENTRY(start)

SECTIONS {
    . = BASE + 1M;
    .text : AT(1M) { KEEP(*(.multiboot)) *(.text .text.*) *(.rodata .rodata.*) }
    .data ALIGN(4K) : { *(.data .data.*) }
    .bss : { *(.bss .bss.*) }
    /DISCARD/ : { *(.note .note.*) *(.comment) *(.eh_frame) }
}
