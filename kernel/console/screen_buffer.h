/* The inside of a screen buffer, for the screen's own files and the display. */
#ifndef SCREEN_BUFFER_H
#define SCREEN_BUFFER_H

#include "screen.h"

struct screen_buffer {
    struct screen_cell *cells;
    int first_row; /* The rows form a ring, so that scrolling the whole buffer copies nothing. */
    struct clack_coord size, cursor;
    struct clack_rect window;
    struct screen_cursor cursor_shape;
    uint16_t attributes;
    unsigned mode;
    unsigned birth; /* 0 if the buffer is free; later buffers have higher numbers */
};

/* Counts every access for writing, so that the display knows when to look. */
extern unsigned screen_changes;

/* NULL if every buffer has been closed. */
const struct screen_buffer *screen_active(void);

enum screen_result screen_access(screen_handle handle, uint32_t access,
                                 struct screen_buffer **buffer);

/* Gives the buffer blank cells of a new size, and returns its old ones, good until the
 * next call. */
struct screen_cell *screen_renew_cells(struct screen_buffer *buffer, struct clack_coord size);

void screen_show_cursor(struct screen_buffer *buffer);

static inline struct screen_cell *screen_cell_at(const struct screen_buffer *buffer, int x, int y)
{
    return &buffer->cells[(buffer->first_row + y) % buffer->size.y * buffer->size.x + x];
}

static inline bool screen_contains(const struct screen_buffer *buffer, struct clack_coord place)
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
