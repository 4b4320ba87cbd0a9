/* A screen buffer's size, window, cursor and modes. */
#include "buffer.h"

enum {
    SIDE_MAX = 32766,
    CURSOR_SIZE_MAX = 100,
    KNOWN_MODES = 0x1F
};

enum clack_screen_result clack_screen_get_info(struct clack_screen *screen,
                                               clack_screen_handle handle,
                                               struct clack_screen_info *info)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_READ, &buffer);
    if (result != CLACK_SCREEN_OK)
        return result;
    info->size = buffer->size;
    info->cursor = buffer->cursor;
    info->attributes = buffer->attributes;
    info->window = buffer->window;
    info->largest_window.x = (int16_t)smaller(buffer->size.x, screen->config.largest_window.x);
    info->largest_window.y = (int16_t)smaller(buffer->size.y, screen->config.largest_window.y);
    return CLACK_SCREEN_OK;
}

static void slide_window(struct clack_rect *window, int dx, int dy)
{
    *window = (struct clack_rect){(int16_t)(window->left + dx), (int16_t)(window->top + dy),
                                  (int16_t)(window->right + dx), (int16_t)(window->bottom + dy)};
}

enum clack_screen_result clack_screen_resize(struct clack_screen *screen,
                                             clack_screen_handle handle, struct clack_coord size)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_WRITE, &buffer);
    if (result != CLACK_SCREEN_OK)
        return result;
    struct clack_coord window = rect_size(buffer->window);
    if (size.x < window.x || size.y < window.y || size.x > SIDE_MAX || size.y > SIDE_MAX)
        return CLACK_SCREEN_INVALID;
    if ((size_t)size.x * (size_t)size.y > screen->cells_per_buffer)
        return CLACK_SCREEN_NO_ROOM;

    struct clack_screen_buffer old;
    clack_move(&old, buffer, sizeof old);
    clack_screen_renew_cells(screen, buffer, size);
    for (int y = 0; y < smaller(old.size.y, size.y); y++) {
        for (int x = 0; x < smaller(old.size.x, size.x); x++)
            *screen_cell_at(buffer, x, y) = *screen_cell_at(&old, x, y);
    }
    buffer->cursor.x = (int16_t)smaller(buffer->cursor.x, size.x - 1);
    buffer->cursor.y = (int16_t)smaller(buffer->cursor.y, size.y - 1);
    slide_window(&buffer->window, smaller(0, size.x - 1 - buffer->window.right),
                 smaller(0, size.y - 1 - buffer->window.bottom));
    return CLACK_SCREEN_OK;
}

enum clack_screen_result clack_screen_set_window(struct clack_screen *screen,
                                                 clack_screen_handle handle, bool absolute,
                                                 struct clack_rect window)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_WRITE, &buffer);
    if (result != CLACK_SCREEN_OK)
        return result;
    struct clack_rect base = absolute ? (struct clack_rect){0, 0, 0, 0} : buffer->window;
    int left = base.left + window.left;
    int top = base.top + window.top;
    int right = base.right + window.right;
    int bottom = base.bottom + window.bottom;
    if (left < 0 || top < 0 || right >= buffer->size.x || bottom >= buffer->size.y ||
        right <= left || bottom <= top || right - left >= screen->config.largest_window.x ||
        bottom - top >= screen->config.largest_window.y)
        return CLACK_SCREEN_INVALID;
    buffer->window =
        (struct clack_rect){(int16_t)left, (int16_t)top, (int16_t)right, (int16_t)bottom};
    return CLACK_SCREEN_OK;
}

/* How far a stretch must move to take in a point. */
static int distance_outside(int point, int low, int high)
{
    return point < low ? point - low : point > high ? point - high : 0;
}

void clack_screen_show_cursor(struct clack_screen_buffer *buffer)
{
    struct clack_rect *window = &buffer->window;
    slide_window(window, distance_outside(buffer->cursor.x, window->left, window->right),
                 distance_outside(buffer->cursor.y, window->top, window->bottom));
}

enum clack_screen_result clack_screen_move_cursor(struct clack_screen *screen,
                                                  clack_screen_handle handle,
                                                  struct clack_coord position)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_WRITE, &buffer);
    if (result != CLACK_SCREEN_OK)
        return result;
    if (!screen_contains(buffer, position))
        return CLACK_SCREEN_INVALID;
    buffer->cursor = position;
    clack_screen_show_cursor(buffer);
    return CLACK_SCREEN_OK;
}

enum clack_screen_result clack_screen_get_cursor(struct clack_screen *screen,
                                                 clack_screen_handle handle,
                                                 struct clack_screen_cursor *cursor)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_READ, &buffer);
    if (result == CLACK_SCREEN_OK)
        *cursor = buffer->cursor_shape;
    return result;
}

enum clack_screen_result clack_screen_set_cursor(struct clack_screen *screen,
                                                 clack_screen_handle handle,
                                                 struct clack_screen_cursor cursor)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_WRITE, &buffer);
    if (result != CLACK_SCREEN_OK)
        return result;
    if (cursor.size < 1 || cursor.size > CURSOR_SIZE_MAX)
        return CLACK_SCREEN_INVALID;
    buffer->cursor_shape = cursor;
    return CLACK_SCREEN_OK;
}

enum clack_screen_result clack_screen_get_mode(struct clack_screen *screen,
                                               clack_screen_handle handle, unsigned *mode)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_READ, &buffer);
    if (result == CLACK_SCREEN_OK)
        *mode = buffer->mode;
    return result;
}

enum clack_screen_result clack_screen_set_mode(struct clack_screen *screen,
                                               clack_screen_handle handle, unsigned mode)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_WRITE, &buffer);
    if (result != CLACK_SCREEN_OK)
        return result;
    if (mode & ~(unsigned)KNOWN_MODES)
        return CLACK_SCREEN_INVALID;
    buffer->mode = mode;
    return CLACK_SCREEN_OK;
}

enum clack_screen_result clack_screen_set_attributes(struct clack_screen *screen,
                                                     clack_screen_handle handle,
                                                     uint16_t attributes)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_WRITE, &buffer);
    if (result == CLACK_SCREEN_OK)
        buffer->attributes = attributes;
    return result;
}
