_Bool input_full(void);
void input_putc(unsigned char key);
