void kbd_init(void);
void kbd_tick(void);
void kbd_print_stats(void);
