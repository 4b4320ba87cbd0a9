/* Shows the active screen buffer's window on the VGA. */
#ifndef DISPLAY_H
#define DISPLAY_H

#include "clack_screen.h"

extern struct clack_screen screens;

/* A badge, such as "Compose", may cover the top right corner. */
void display_present(void);

/* The mouse pointer, at a cell of the buffer; NULL hides it. */
void display_set_pointer(const struct clack_coord *cell);

#endif
