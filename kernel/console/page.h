/* A screen buffer of its own for a full-screen command. On COM1 it is the alternate screen. */
#ifndef PAGE_H
#define PAGE_H

#include "format.h"
#include "clack_screen.h"

/* Activates a blank page under a title bar, with `hint` along the bottom. */
bool page_open(const char *title, const char *hint);

/* The shell's screen comes back as it was. */
void page_close(void);

/* Text beyond the page's edge is clipped. */
PRINTF_LIKE(4) void page_print(int x, int y, uint16_t attributes, const char *format, ...);

#endif
