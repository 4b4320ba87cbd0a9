/* Shows the active screen buffer's window on the VGA. */
#ifndef DISPLAY_H
#define DISPLAY_H

#include "clack_screen.h"
#include "kernel/input.h"

extern struct clack_screen screens;

/* From now on a badge, such as "Compose", tells the state of these two in the top right corner. */
void display_show_badge(const struct clack_compose *ckbd, const volatile struct notices *noticed);

void display_present(void);

/* The mouse pointer, at a cell of the buffer; NULL hides it. */
void display_set_pointer(const struct clack_coord *cell);

#endif
