/* Screen buffers come and go: their memory, their handles and who may use them. */
#include "buffer.h"

enum {
    DEFAULT_CURSOR_SIZE = 25
};

#define ANY_ACCESS (CLACK_SCREEN_READ | CLACK_SCREEN_WRITE)
#define ANY_SHARE  (CLACK_SCREEN_SHARE_READ | CLACK_SCREEN_SHARE_WRITE)

enum clack_screen_result clack_screen_init(struct clack_screen *screen,
                                           const struct clack_screen_config *config)
{
    struct clack_coord display = config->largest_window;
    if (!config->cells || config->buffer_count - 1 >= CLACK_SCREEN_BUFFERS_MAX || display.x < 2 ||
        display.y < 2)
        return CLACK_SCREEN_INVALID;
    size_t share = config->cell_count / (config->buffer_count + 1);
    if (share < (size_t)display.x * (size_t)display.y)
        return CLACK_SCREEN_NO_ROOM;

    clack_zero(screen, sizeof *screen);
    clack_move(&screen->config, config, sizeof *config);
    screen->cells_per_buffer = share;
    screen->spare_cells = config->cells;
    for (size_t i = 0; i < config->buffer_count; i++)
        screen->buffers[i].cells = config->cells + (i + 1) * share;

    clack_screen_handle first = CLACK_SCREEN_NO_HANDLE;
    clack_screen_create(screen, ANY_ACCESS, ANY_SHARE, CLACK_SCREEN_TEXT_MODE, &first);
    screen->active = screen->openings[first].buffer;
    screen->standard_handles[CLACK_SCREEN_INPUT] = CLACK_SCREEN_INPUT_HANDLE;
    screen->standard_handles[CLACK_SCREEN_OUTPUT] = first;
    screen->standard_handles[CLACK_SCREEN_ERROR] = first;
    screen->changed = true;
    return CLACK_SCREEN_OK;
}

enum clack_screen_result clack_screen_access(struct clack_screen *screen,
                                             clack_screen_handle handle, uint32_t access,
                                             struct clack_screen_buffer **buffer)
{
    if (handle < 1 || handle > CLACK_SCREEN_HANDLES_MAX || !screen->openings[handle].buffer)
        return CLACK_SCREEN_BAD_HANDLE;
    if (access & ~screen->openings[handle].access)
        return CLACK_SCREEN_DENIED;
    screen->changed |= (access & CLACK_SCREEN_WRITE) != 0;
    *buffer = screen->openings[handle].buffer;
    return CLACK_SCREEN_OK;
}

struct clack_screen_cell *clack_screen_renew_cells(struct clack_screen *screen,
                                                   struct clack_screen_buffer *buffer,
                                                   struct clack_coord size)
{
    struct clack_screen_cell *old = buffer->cells;
    buffer->cells = screen->spare_cells;
    buffer->size = size;
    buffer->first_row = 0;
    screen->spare_cells = old;
    for (int i = 0; i < size.x * size.y; i++)
        buffer->cells[i] = (struct clack_screen_cell){' ', buffer->attributes};
    return old;
}

static enum clack_screen_result open_handle(struct clack_screen *screen,
                                            struct clack_screen_buffer *buffer, uint32_t access,
                                            unsigned share, clack_screen_handle *handle)
{
    if ((access & ~ANY_ACCESS) || (share & ~ANY_SHARE))
        return CLACK_SCREEN_INVALID;
    for (clack_screen_handle unused = 1; buffer && unused <= CLACK_SCREEN_HANDLES_MAX; unused++) {
        if (!screen->openings[unused].buffer) {
            screen->openings[unused] = (struct clack_screen_opening){buffer, access, share};
            *handle = unused;
            return CLACK_SCREEN_OK;
        }
    }
    return CLACK_SCREEN_NO_ROOM;
}

enum clack_screen_result clack_screen_create(struct clack_screen *screen, uint32_t access,
                                             unsigned share, unsigned flags,
                                             clack_screen_handle *handle)
{
    struct clack_screen_buffer *buffer = NULL;
    for (size_t i = screen->config.buffer_count; i-- > 0;) {
        if (screen->buffers[i].age == 0)
            buffer = &screen->buffers[i];
    }
    *handle = CLACK_SCREEN_NO_HANDLE;
    enum clack_screen_result result = flags == CLACK_SCREEN_TEXT_MODE
                                          ? open_handle(screen, buffer, access, share, handle)
                                          : CLACK_SCREEN_INVALID;
    if (result != CLACK_SCREEN_OK || !buffer)
        return result;

    struct clack_coord size =
        screen->active ? rect_size(screen->active->window) : screen->config.largest_window;
    for (size_t i = 0; i < screen->config.buffer_count; i++)
        screen->buffers[i].age += screen->buffers[i].age != 0;
    buffer->age = 1;
    buffer->cursor = (struct clack_coord){0, 0};
    buffer->window = (struct clack_rect){0, 0, (int16_t)(size.x - 1), (int16_t)(size.y - 1)};
    buffer->cursor_shape = (struct clack_screen_cursor){DEFAULT_CURSOR_SIZE, true};
    buffer->attributes = screen->active ? screen->active->attributes : CLACK_SCREEN_GREY;
    buffer->mode = CLACK_SCREEN_MODE_PROCESSED | CLACK_SCREEN_MODE_WRAP;
    clack_screen_renew_cells(screen, buffer, size);
    return CLACK_SCREEN_OK;
}

static bool shares_allow(unsigned share, uint32_t access)
{
    return (!(access & CLACK_SCREEN_READ) || (share & CLACK_SCREEN_SHARE_READ)) &&
           (!(access & CLACK_SCREEN_WRITE) || (share & CLACK_SCREEN_SHARE_WRITE));
}

enum clack_screen_result clack_screen_open_active(struct clack_screen *screen, uint32_t access,
                                                  unsigned share, clack_screen_handle *handle)
{
    *handle = CLACK_SCREEN_NO_HANDLE;
    if (!screen->active)
        return CLACK_SCREEN_BAD_HANDLE;
    for (const struct clack_screen_opening *other = screen->openings;
         other <= screen->openings + CLACK_SCREEN_HANDLES_MAX; other++) {
        if (other->buffer == screen->active &&
            (!shares_allow(other->share, access) || !shares_allow(share, other->access)))
            return CLACK_SCREEN_SHARING_VIOLATION;
    }
    return open_handle(screen, screen->active, access, share, handle);
}

static void switch_to(struct clack_screen *screen, struct clack_screen_buffer *buffer)
{
    if (buffer == screen->active)
        return;
    screen->active = buffer;
    screen->changed = true;
    if (screen->config.switched)
        screen->config.switched(screen->config.context);
}

enum clack_screen_result clack_screen_close(struct clack_screen *screen, clack_screen_handle handle)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result = clack_screen_access(screen, handle, 0, &buffer);
    if (result != CLACK_SCREEN_OK)
        return result;
    screen->openings[handle].buffer = NULL;
    /* The number will be used again, and output must not follow it to another buffer. */
    for (size_t i = 0; i < CLACK_COUNT(screen->standard_handles); i++) {
        if (screen->standard_handles[i] == handle)
            screen->standard_handles[i] = CLACK_SCREEN_NO_HANDLE;
    }
    for (size_t i = 0; i < CLACK_COUNT(screen->openings); i++) {
        if (screen->openings[i].buffer == buffer)
            return CLACK_SCREEN_OK;
    }
    for (size_t i = 0; i < screen->config.buffer_count; i++)
        screen->buffers[i].age -= screen->buffers[i].age > buffer->age;
    buffer->age = 0;
    struct clack_screen_buffer *newest = NULL;
    for (size_t i = 0; i < screen->config.buffer_count; i++) {
        if (screen->buffers[i].age != 0 && (!newest || screen->buffers[i].age < newest->age))
            newest = &screen->buffers[i];
    }
    if (buffer == screen->active)
        switch_to(screen, newest);
    return CLACK_SCREEN_OK;
}

enum clack_screen_result clack_screen_activate(struct clack_screen *screen,
                                               clack_screen_handle handle)
{
    struct clack_screen_buffer *buffer;
    enum clack_screen_result result =
        clack_screen_access(screen, handle, CLACK_SCREEN_WRITE, &buffer);
    if (result == CLACK_SCREEN_OK)
        switch_to(screen, buffer);
    return result;
}

clack_screen_handle clack_screen_standard(const struct clack_screen *screen,
                                          enum clack_screen_stream which)
{
    return (unsigned)which <= CLACK_SCREEN_ERROR ? screen->standard_handles[which]
                                                 : CLACK_SCREEN_NO_HANDLE;
}

enum clack_screen_result clack_screen_set_standard(struct clack_screen *screen,
                                                   enum clack_screen_stream which,
                                                   clack_screen_handle handle)
{
    struct clack_screen_buffer *buffer;
    if ((unsigned)which > CLACK_SCREEN_ERROR)
        return CLACK_SCREEN_INVALID;
    bool fits = which == CLACK_SCREEN_INPUT
                    ? handle == CLACK_SCREEN_INPUT_HANDLE
                    : clack_screen_access(screen, handle, 0, &buffer) == CLACK_SCREEN_OK;
    if (!fits && handle != CLACK_SCREEN_NO_HANDLE)
        return CLACK_SCREEN_BAD_HANDLE;
    screen->standard_handles[which] = handle;
    return CLACK_SCREEN_OK;
}

const char *clack_screen_title(const struct clack_screen *screen)
{
    return screen->title;
}

enum clack_screen_result clack_screen_set_title(struct clack_screen *screen, const char *title)
{
    size_t length = 0;
    while (title[length] != '\0') {
        if (++length > CLACK_SCREEN_TITLE_MAX)
            return CLACK_SCREEN_NO_ROOM;
    }
    clack_move(screen->title, title, length + 1);
    return CLACK_SCREEN_OK;
}
