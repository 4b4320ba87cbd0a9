/* What the screen's files share. */
#ifndef CLACK_SCREEN_BUFFER_H
#define CLACK_SCREEN_BUFFER_H

#include "../../kbd/include/clack_screen.h"

#include "../../kbd/include/clack/types_begin.h"
#include "../bytes.h"
#include "../linkage.h"

CLACK_INTERNAL enum clack_screen_result clack_screen_access(struct clack_screen *screen,
                                                            clack_screen_handle handle,
                                                            uint32_t access,
                                                            struct clack_screen_buffer **buffer);

/* Gives the buffer blank cells of a new size, and returns its old ones, good until the
 * next call. */
CLACK_INTERNAL struct clack_screen_cell *
clack_screen_renew_cells(struct clack_screen *screen, struct clack_screen_buffer *buffer,
                         struct clack_coord size);

CLACK_INTERNAL void clack_screen_show_cursor(struct clack_screen_buffer *buffer);

static inline struct clack_screen_cell *screen_cell_at(const struct clack_screen_buffer *buffer,
                                                       int x, int y)
{
    return &buffer->cells[(buffer->first_row + y) % buffer->size.y * buffer->size.x + x];
}

static inline bool screen_contains(const struct clack_screen_buffer *buffer,
                                   struct clack_coord place)
{
    return place.x >= 0 && place.y >= 0 && place.x < buffer->size.x && place.y < buffer->size.y;
}

static inline struct clack_coord rect_size(struct clack_rect rect)
{
    return (struct clack_coord){(int16_t)(rect.right - rect.left + 1),
                                (int16_t)(rect.bottom - rect.top + 1)};
}

static inline int smaller(int a, int b)
{
    return a < b ? a : b;
}

static inline int larger(int a, int b)
{
    return a > b ? a : b;
}

#endif
