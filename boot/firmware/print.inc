; Shows the text at DS:SI, which ends with NUL. The ROM and the boot image each have a copy.
print:
    lodsb
    test al, al
    jz .done
    mov ah, 0x0E
    mov bx, 0x0007
    int 0x10
    jmp print
.done:
    ret
