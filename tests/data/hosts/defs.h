void consoleintr(int (*getc)(void));
