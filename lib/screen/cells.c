/* Reads and writes a screen buffer's cells. Every coordinate is clipped here before it is used. */
#include "buffer.h"

enum {
    TAB_WIDTH = 8
};

/* A rectangle whose edges cannot overflow when they are moved. */
struct area {
    int left, top, right, bottom;
};

static struct area area_of(struct clack_rect rect)
{
    return (struct area){rect.left, rect.top, rect.right, rect.bottom};
}

static struct area whole(struct clack_coord size)
{
    return (struct area){0, 0, size.x - 1, size.y - 1};
}

static struct area overlap(struct area a, struct area b)
{
    return (struct area){larger(a.left, b.left), larger(a.top, b.top), smaller(a.right, b.right),
                         smaller(a.bottom, b.bottom)};
}

static struct area moved(struct area area, int dx, int dy)
{
    return (struct area){area.left + dx, area.top + dy, area.right + dx, area.bottom + dy};
}

static bool is_empty(struct area area)
{
    return area.right < area.left || area.bottom < area.top;
}

/* Runs */

static enum clack_screen_result clip_run(struct clack_screen *screen, clack_screen_handle handle,
                                         uint32_t access, struct clack_coord start, size_t *count,
                                         struct clack_screen_buffer **buffer)
{
    enum clack_screen_result result = clack_screen_access(screen, handle, access, buffer);
    size_t left = 0;
    if (result == CLACK_SCREEN_OK && screen_contains(*buffer, start))
        left = (size_t)((*buffer)->size.y - start.y) * (size_t)(*buffer)->size.x - (size_t)start.x;
    *count = *count < left ? *count : left;
    return result;
}

static uint16_t *in_run(const struct clack_screen_buffer *buffer, enum clack_screen_part part,
                        struct clack_coord start, size_t index)
{
    int offset = start.x + (int)index;
    struct clack_screen_cell *cell =
        screen_cell_at(buffer, offset % buffer->size.x, start.y + offset / buffer->size.x);
    return part == CLACK_SCREEN_CHARACTERS ? &cell->character : &cell->attributes;
}

enum clack_screen_result clack_screen_fill(struct clack_screen *screen, clack_screen_handle handle,
                                           enum clack_screen_part part, uint16_t value,
                                           struct clack_coord start, size_t *count)
{
    struct clack_screen_buffer *buffer = NULL;
    enum clack_screen_result result =
        clip_run(screen, handle, CLACK_SCREEN_WRITE, start, count, &buffer);
    for (size_t i = 0; i < *count; i++)
        *in_run(buffer, part, start, i) = value;
    return result;
}

enum clack_screen_result clack_screen_write_run(struct clack_screen *screen,
                                                clack_screen_handle handle,
                                                enum clack_screen_part part, const uint16_t *values,
                                                struct clack_coord start, size_t *count)
{
    struct clack_screen_buffer *buffer = NULL;
    enum clack_screen_result result =
        clip_run(screen, handle, CLACK_SCREEN_WRITE, start, count, &buffer);
    for (size_t i = 0; i < *count; i++)
        *in_run(buffer, part, start, i) = values[i];
    return result;
}

enum clack_screen_result clack_screen_read_run(struct clack_screen *screen,
                                               clack_screen_handle handle,
                                               enum clack_screen_part part, uint16_t *values,
                                               struct clack_coord start, size_t *count)
{
    struct clack_screen_buffer *buffer = NULL;
    enum clack_screen_result result =
        clip_run(screen, handle, CLACK_SCREEN_READ, start, count, &buffer);
    for (size_t i = 0; i < *count; i++)
        values[i] = *in_run(buffer, part, start, i);
    return result;
}

/* Rectangles */

/* Copies from `in` to the buffer, or from the buffer to `out`. */
static enum clack_screen_result copy_rect(struct clack_screen *screen, clack_screen_handle handle,
                                          const struct clack_screen_cell *in,
                                          struct clack_screen_cell *out, struct clack_coord size,
                                          struct clack_coord origin, struct clack_rect *region)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, in ? CLACK_SCREEN_WRITE : CLACK_SCREEN_READ, &buffer);
    if (result != CLACK_SCREEN_OK)
        return result;
    if ((!in && !out) || is_empty(area_of(*region)) || origin.x < 0 || origin.y < 0 ||
        origin.x >= size.x || origin.y >= size.y)
        return CLACK_SCREEN_INVALID;

    int dx = region->left - origin.x;
    int dy = region->top - origin.y;
    struct area area =
        overlap(overlap(area_of(*region), whole(buffer->size)), moved(whole(size), dx, dy));
    if (is_empty(area))
        area = (struct area){0, 0, -1, -1};
    for (int y = area.top; y <= area.bottom; y++) {
        for (int x = area.left; x <= area.right; x++) {
            int index = (y - dy) * size.x + x - dx;
            if (in)
                *screen_cell_at(buffer, x, y) = in[index];
            else
                out[index] = *screen_cell_at(buffer, x, y);
        }
    }
    *region = (struct clack_rect){(int16_t)area.left, (int16_t)area.top, (int16_t)area.right,
                                  (int16_t)area.bottom};
    return CLACK_SCREEN_OK;
}

enum clack_screen_result clack_screen_write_rect(struct clack_screen *screen,
                                                 clack_screen_handle handle,
                                                 const struct clack_screen_cell *cells,
                                                 struct clack_coord size, struct clack_coord origin,
                                                 struct clack_rect *region)
{
    return copy_rect(screen, handle, cells, NULL, size, origin, region);
}

enum clack_screen_result clack_screen_read_rect(struct clack_screen *screen,
                                                clack_screen_handle handle,
                                                struct clack_screen_cell *cells,
                                                struct clack_coord size, struct clack_coord origin,
                                                struct clack_rect *region)
{
    return copy_rect(screen, handle, NULL, cells, size, origin, region);
}

enum clack_screen_result clack_screen_scroll(struct clack_screen *screen,
                                             clack_screen_handle handle, struct clack_rect source,
                                             const struct clack_rect *clip,
                                             struct clack_coord destination,
                                             struct clack_screen_cell fill)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_WRITE, &buffer);
    if (result != CLACK_SCREEN_OK)
        return result;
    if (fill.character == 0 && fill.attributes == 0)
        fill = (struct clack_screen_cell){' ', buffer->attributes};
    int dx = destination.x - source.left;
    int dy = destination.y - source.top;
    struct area limit = clip ? overlap(area_of(*clip), whole(buffer->size)) : whole(buffer->size);
    struct area from = overlap(area_of(source), whole(buffer->size));
    struct area to = overlap(moved(from, dx, dy), limit);

    /* Working against the direction of the move reads each cell before it is overwritten. */
    for (int row = 0; row <= to.bottom - to.top; row++) {
        int y = dy > 0 ? to.bottom - row : to.top + row;
        for (int column = 0; column <= to.right - to.left; column++) {
            int x = dx > 0 ? to.right - column : to.left + column;
            *screen_cell_at(buffer, x, y) = *screen_cell_at(buffer, x - dx, y - dy);
        }
    }
    struct area left_behind = overlap(from, limit);
    for (int y = left_behind.top; y <= left_behind.bottom; y++) {
        for (int x = left_behind.left; x <= left_behind.right; x++) {
            if (is_empty(overlap(to, (struct area){x, y, x, y})))
                *screen_cell_at(buffer, x, y) = fill;
        }
    }
    return CLACK_SCREEN_OK;
}

/* The teletype */

static void next_row(struct clack_screen_buffer *buffer)
{
    if (buffer->cursor.y < buffer->size.y - 1) {
        buffer->cursor.y++;
        return;
    }
    buffer->first_row = (buffer->first_row + 1) % buffer->size.y;
    for (int x = 0; x < buffer->size.x; x++)
        *screen_cell_at(buffer, x, buffer->cursor.y) =
            (struct clack_screen_cell){' ', buffer->attributes};
}

static void put_glyph(struct clack_screen_buffer *buffer, uint16_t character)
{
    *screen_cell_at(buffer, buffer->cursor.x, buffer->cursor.y) =
        (struct clack_screen_cell){character, buffer->attributes};
    if (buffer->cursor.x < buffer->size.x - 1) {
        buffer->cursor.x++;
    } else if (buffer->mode & CLACK_SCREEN_MODE_WRAP) {
        buffer->cursor.x = 0;
        next_row(buffer);
    }
}

static bool obey_control(struct clack_screen_buffer *buffer, uint16_t character)
{
    switch (character) {
    case '\b':
        buffer->cursor.x = (int16_t)larger(0, buffer->cursor.x - 1);
        return true;
    case '\t':
        for (int blanks = smaller(TAB_WIDTH - buffer->cursor.x % TAB_WIDTH,
                                  buffer->size.x - buffer->cursor.x);
             blanks > 0; blanks--)
            put_glyph(buffer, ' ');
        return true;
    case '\n':
        next_row(buffer);
        if (!(buffer->mode & CLACK_SCREEN_MODE_NO_AUTO_RETURN))
            buffer->cursor.x = 0;
        return true;
    case '\r':
        buffer->cursor.x = 0;
        return true;
    default:
        return character == '\a';
    }
}

enum clack_screen_result clack_screen_put(struct clack_screen *screen, clack_screen_handle handle,
                                          uint16_t character)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_WRITE, &buffer);
    if (result != CLACK_SCREEN_OK)
        return result;
    if (!(buffer->mode & CLACK_SCREEN_MODE_PROCESSED) || !obey_control(buffer, character))
        put_glyph(buffer, character);
    clack_screen_show_cursor(buffer);
    return CLACK_SCREEN_OK;
}
