/* What a display needs to draw the active buffer. */
#include "buffer.h"

bool clack_screen_take_change(struct clack_screen *screen)
{
    bool changed = screen->changed;
    screen->changed = false;
    return changed;
}

bool clack_screen_get_view(const struct clack_screen *screen, struct clack_screen_view *view)
{
    const struct clack_screen_buffer *buffer = screen->active;
    if (!buffer)
        return false;
    view->window = buffer->window;
    view->cursor = buffer->cursor;
    view->cursor_shape = buffer->cursor_shape;
    return true;
}

const struct clack_screen_cell *clack_screen_row(const struct clack_screen *screen, int row)
{
    const struct clack_screen_buffer *buffer = screen->active;
    if (!buffer || row < 0 || row >= rect_size(buffer->window).y)
        return NULL;
    return screen_cell_at(buffer, buffer->window.left, buffer->window.top + row);
}
