; The two stacks that stack.inc switches between, as far pointers.

global own_stack, callers_stack
extern stack_top

section .data
own_stack:      dd stack_top
                dw 0            ; install.asm fills in the segment
callers_stack:  dd 0
                dw 0

section .note.GNU-stack noalloc noexec nowrite progbits
