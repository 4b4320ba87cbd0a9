struct intr_frame;
void intr_register_ext(unsigned char vector, void (*handler)(struct intr_frame *),
                       const char *name);
