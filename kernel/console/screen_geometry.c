/* A screen buffer's size, window, cursor and modes. */
#include "screen_buffer.h"

enum {
    SIDE_MAX = 32766,
    CURSOR_SIZE_MAX = 100,
    KNOWN_MODES = 0x1F
};

struct clack_coord screen_largest_window(void)
{
    return (struct clack_coord){SCREEN_LARGEST_WIDTH, SCREEN_LARGEST_HEIGHT};
}

enum screen_result screen_get_info(screen_handle handle, struct screen_info *info)
{
    struct screen_buffer *buffer;
    enum screen_result result = screen_access(handle, SCREEN_READ, &buffer);
    if (result != SCREEN_OK)
        return result;
    *info = (struct screen_info){
        .size = buffer->size,
        .cursor = buffer->cursor,
        .attributes = buffer->attributes,
        .window = buffer->window,
        .largest_window = {(int16_t)smaller(buffer->size.x, SCREEN_LARGEST_WIDTH),
                           (int16_t)smaller(buffer->size.y, SCREEN_LARGEST_HEIGHT)},
    };
    return SCREEN_OK;
}

static void slide_window(struct clack_rect *window, int dx, int dy)
{
    *window = (struct clack_rect){(int16_t)(window->left + dx), (int16_t)(window->top + dy),
                                  (int16_t)(window->right + dx), (int16_t)(window->bottom + dy)};
}

enum screen_result screen_resize(screen_handle handle, struct clack_coord size)
{
    struct screen_buffer *buffer;
    enum screen_result result = screen_access(handle, SCREEN_WRITE, &buffer);
    if (result != SCREEN_OK)
        return result;
    struct clack_coord window = rect_size(buffer->window);
    if (size.x < window.x || size.y < window.y || size.x > SIDE_MAX || size.y > SIDE_MAX)
        return SCREEN_INVALID;
    if (size.x * size.y > SCREEN_CELLS_MAX)
        return SCREEN_NO_ROOM;

    struct screen_buffer old = *buffer;
    screen_renew_cells(buffer, size);
    for (int y = 0; y < smaller(old.size.y, size.y); y++) {
        for (int x = 0; x < smaller(old.size.x, size.x); x++)
            *screen_cell_at(buffer, x, y) = *screen_cell_at(&old, x, y);
    }
    buffer->cursor.x = (int16_t)smaller(buffer->cursor.x, size.x - 1);
    buffer->cursor.y = (int16_t)smaller(buffer->cursor.y, size.y - 1);
    slide_window(&buffer->window, smaller(0, size.x - 1 - buffer->window.right),
                 smaller(0, size.y - 1 - buffer->window.bottom));
    return SCREEN_OK;
}

enum screen_result screen_set_window(screen_handle handle, bool absolute, struct clack_rect window)
{
    struct screen_buffer *buffer;
    enum screen_result result = screen_access(handle, SCREEN_WRITE, &buffer);
    if (result != SCREEN_OK)
        return result;
    struct clack_rect base = absolute ? (struct clack_rect){0, 0, 0, 0} : buffer->window;
    int left = base.left + window.left;
    int top = base.top + window.top;
    int right = base.right + window.right;
    int bottom = base.bottom + window.bottom;
    if (left < 0 || top < 0 || right >= buffer->size.x || bottom >= buffer->size.y ||
        right <= left || bottom <= top || right - left >= SCREEN_LARGEST_WIDTH ||
        bottom - top >= SCREEN_LARGEST_HEIGHT)
        return SCREEN_INVALID;
    buffer->window =
        (struct clack_rect){(int16_t)left, (int16_t)top, (int16_t)right, (int16_t)bottom};
    return SCREEN_OK;
}

/* How far a stretch must move to take in a point. */
static int distance_outside(int point, int low, int high)
{
    return point < low ? point - low : point > high ? point - high : 0;
}

void screen_show_cursor(struct screen_buffer *buffer)
{
    struct clack_rect *window = &buffer->window;
    slide_window(window, distance_outside(buffer->cursor.x, window->left, window->right),
                 distance_outside(buffer->cursor.y, window->top, window->bottom));
}

enum screen_result screen_move_cursor(screen_handle handle, struct clack_coord position)
{
    struct screen_buffer *buffer;
    enum screen_result result = screen_access(handle, SCREEN_WRITE, &buffer);
    if (result != SCREEN_OK)
        return result;
    if (!screen_contains(buffer, position))
        return SCREEN_INVALID;
    buffer->cursor = position;
    screen_show_cursor(buffer);
    return SCREEN_OK;
}

enum screen_result screen_get_cursor(screen_handle handle, struct screen_cursor *cursor)
{
    struct screen_buffer *buffer;
    enum screen_result result = screen_access(handle, SCREEN_READ, &buffer);
    if (result == SCREEN_OK)
        *cursor = buffer->cursor_shape;
    return result;
}

enum screen_result screen_set_cursor(screen_handle handle, struct screen_cursor cursor)
{
    struct screen_buffer *buffer;
    enum screen_result result = screen_access(handle, SCREEN_WRITE, &buffer);
    if (result != SCREEN_OK)
        return result;
    if (cursor.size < 1 || cursor.size > CURSOR_SIZE_MAX)
        return SCREEN_INVALID;
    buffer->cursor_shape = cursor;
    return SCREEN_OK;
}

enum screen_result screen_get_mode(screen_handle handle, unsigned *mode)
{
    struct screen_buffer *buffer;
    enum screen_result result = screen_access(handle, SCREEN_READ, &buffer);
    if (result == SCREEN_OK)
        *mode = buffer->mode;
    return result;
}

enum screen_result screen_set_mode(screen_handle handle, unsigned mode)
{
    struct screen_buffer *buffer;
    enum screen_result result = screen_access(handle, SCREEN_WRITE, &buffer);
    if (result != SCREEN_OK)
        return result;
    if (mode & ~(unsigned)KNOWN_MODES)
        return SCREEN_INVALID;
    buffer->mode = mode;
    return SCREEN_OK;
}

enum screen_result screen_set_attributes(screen_handle handle, uint16_t attributes)
{
    struct screen_buffer *buffer;
    enum screen_result result = screen_access(handle, SCREEN_WRITE, &buffer);
    if (result == SCREEN_OK)
        buffer->attributes = attributes;
    return result;
}
