; Takes over an interrupt.

; hook VECTOR, ENTRY, OLD: with FS = 0, and DS = CS.
%macro hook 2-3
%if %0 == 3
    push dword [fs:%1 * 4]
    pop dword [%3]
%endif
    mov word [fs:%1 * 4], %2
    mov [fs:%1 * 4 + 2], cs
%endmacro
