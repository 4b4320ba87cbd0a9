/* Shows the active screen buffer's window on the VGA. */
#ifndef DISPLAY_H
#define DISPLAY_H

#include "clack.h"

/* `badge`, which may be NULL, is shown over the top right corner. */
void display_present(const char *badge);

/* The mouse pointer, at a cell of the buffer; NULL hides it. */
void display_set_pointer(const struct clack_coord *cell);

#endif
