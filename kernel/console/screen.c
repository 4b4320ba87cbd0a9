/* Screen buffers come and go: their memory, their handles and who may use them. */
#include "kernel/text.h"
#include "lib/bytes.h"
#include "screen_buffer.h"

enum {
    DEFAULT_CURSOR_SIZE = 25
};

#define ANY_ACCESS (SCREEN_READ | SCREEN_WRITE)
#define ANY_SHARE  (SCREEN_SHARE_READ | SCREEN_SHARE_WRITE)

struct opening {
    struct screen_buffer *buffer; /* NULL if the handle is free */
    uint32_t access;
    unsigned share;
};

unsigned screen_changes;

/* One more than there are buffers, so that a resize has somewhere to copy to. */
static struct screen_cell cell_memory[SCREEN_BUFFERS_MAX + 1][SCREEN_CELLS_MAX];
static struct screen_cell *spare_cells;
static struct screen_buffer buffers[SCREEN_BUFFERS_MAX];
static struct opening openings[SCREEN_HANDLES_MAX + 1];
static struct screen_buffer *active;
static screen_handle standard_handles[STANDARD_ERROR + 1];
static char title_text[SCREEN_TITLE_MAX + 1];
static unsigned births;
static void (*switch_hook)(void);

void screen_init(void (*on_switch)(void))
{
    clack_zero(openings, sizeof openings);
    for (size_t i = 0; i < SCREEN_BUFFERS_MAX; i++)
        buffers[i] = (struct screen_buffer){.cells = cell_memory[i]};
    spare_cells = cell_memory[SCREEN_BUFFERS_MAX];
    active = NULL;
    switch_hook = on_switch;
    title_text[0] = '\0';

    screen_handle first = SCREEN_NO_HANDLE;
    screen_create(ANY_ACCESS, ANY_SHARE, SCREEN_TEXT_MODE, &first);
    active = openings[first].buffer;
    standard_handles[STANDARD_INPUT] = SCREEN_INPUT_HANDLE;
    standard_handles[STANDARD_OUTPUT] = first;
    standard_handles[STANDARD_ERROR] = first;
}

const struct screen_buffer *screen_active(void)
{
    return active;
}

enum screen_result screen_access(screen_handle handle, uint32_t access,
                                 struct screen_buffer **buffer)
{
    if (handle < 1 || handle > SCREEN_HANDLES_MAX || !openings[handle].buffer)
        return SCREEN_BAD_HANDLE;
    if (access & ~openings[handle].access)
        return SCREEN_DENIED;
    screen_changes += (access & SCREEN_WRITE) != 0;
    *buffer = openings[handle].buffer;
    return SCREEN_OK;
}

struct screen_cell *screen_renew_cells(struct screen_buffer *buffer, struct clack_coord size)
{
    struct screen_cell *old = buffer->cells;
    buffer->cells = spare_cells;
    buffer->size = size;
    buffer->first_row = 0;
    spare_cells = old;
    for (int i = 0; i < size.x * size.y; i++)
        buffer->cells[i] = (struct screen_cell){' ', buffer->attributes};
    return old;
}

static enum screen_result open_handle(struct screen_buffer *buffer, uint32_t access, unsigned share,
                                      screen_handle *handle)
{
    if ((access & ~ANY_ACCESS) || (share & ~ANY_SHARE))
        return SCREEN_INVALID;
    for (screen_handle unused = 1; buffer && unused <= SCREEN_HANDLES_MAX; unused++) {
        if (!openings[unused].buffer) {
            openings[unused] = (struct opening){buffer, access, share};
            *handle = unused;
            return SCREEN_OK;
        }
    }
    return SCREEN_NO_ROOM;
}

enum screen_result screen_create(uint32_t access, unsigned share, unsigned flags,
                                 screen_handle *handle)
{
    struct screen_buffer *buffer = NULL;
    for (size_t i = SCREEN_BUFFERS_MAX; i-- > 0;) {
        if (buffers[i].birth == 0)
            buffer = &buffers[i];
    }
    *handle = SCREEN_NO_HANDLE;
    enum screen_result result =
        flags == SCREEN_TEXT_MODE ? open_handle(buffer, access, share, handle) : SCREEN_INVALID;
    if (result != SCREEN_OK)
        return result;

    struct clack_coord size = active ? rect_size(active->window) : screen_largest_window();
    *buffer = (struct screen_buffer){
        .cells = buffer->cells,
        .window = {0, 0, (int16_t)(size.x - 1), (int16_t)(size.y - 1)},
        .cursor_shape = {DEFAULT_CURSOR_SIZE, true},
        .attributes = active ? active->attributes : GREY_ON_BLACK,
        .mode = SCREEN_MODE_PROCESSED | SCREEN_MODE_WRAP,
        .birth = ++births,
    };
    screen_renew_cells(buffer, size);
    return SCREEN_OK;
}

static bool shares_allow(unsigned share, uint32_t access)
{
    return (!(access & SCREEN_READ) || (share & SCREEN_SHARE_READ)) &&
           (!(access & SCREEN_WRITE) || (share & SCREEN_SHARE_WRITE));
}

enum screen_result screen_open_active(uint32_t access, unsigned share, screen_handle *handle)
{
    *handle = SCREEN_NO_HANDLE;
    if (!active)
        return SCREEN_BAD_HANDLE;
    for (const struct opening *other = openings; other <= openings + SCREEN_HANDLES_MAX; other++) {
        if (other->buffer == active &&
            (!shares_allow(other->share, access) || !shares_allow(share, other->access)))
            return SCREEN_SHARING_VIOLATION;
    }
    return open_handle(active, access, share, handle);
}

static void switch_to(struct screen_buffer *buffer)
{
    if (buffer == active)
        return;
    active = buffer;
    screen_changes++;
    if (switch_hook)
        switch_hook();
}

enum screen_result screen_close(screen_handle handle)
{
    struct screen_buffer *buffer;
    enum screen_result result = screen_access(handle, 0, &buffer);
    if (result != SCREEN_OK)
        return result;
    openings[handle].buffer = NULL;
    /* The number will be used again, and output must not follow it to another buffer. */
    for (size_t i = 0; i < CLACK_COUNT(standard_handles); i++) {
        if (standard_handles[i] == handle)
            standard_handles[i] = SCREEN_NO_HANDLE;
    }
    for (size_t i = 0; i < CLACK_COUNT(openings); i++) {
        if (openings[i].buffer == buffer)
            return SCREEN_OK;
    }
    buffer->birth = 0;
    struct screen_buffer *newest = NULL;
    for (size_t i = 0; i < SCREEN_BUFFERS_MAX; i++) {
        if (buffers[i].birth > (newest ? newest->birth : 0))
            newest = &buffers[i];
    }
    if (buffer == active)
        switch_to(newest);
    return SCREEN_OK;
}

enum screen_result screen_activate(screen_handle handle)
{
    struct screen_buffer *buffer;
    enum screen_result result = screen_access(handle, SCREEN_WRITE, &buffer);
    if (result == SCREEN_OK)
        switch_to(buffer);
    return result;
}

screen_handle screen_standard(enum screen_standard which)
{
    return (unsigned)which <= STANDARD_ERROR ? standard_handles[which] : SCREEN_NO_HANDLE;
}

enum screen_result screen_set_standard(enum screen_standard which, screen_handle handle)
{
    struct screen_buffer *buffer;
    if ((unsigned)which > STANDARD_ERROR)
        return SCREEN_INVALID;
    bool fits = which == STANDARD_INPUT ? handle == SCREEN_INPUT_HANDLE
                                        : screen_access(handle, 0, &buffer) == SCREEN_OK;
    if (!fits && handle != SCREEN_NO_HANDLE)
        return SCREEN_BAD_HANDLE;
    standard_handles[which] = handle;
    return SCREEN_OK;
}

const char *screen_title(void)
{
    return title_text;
}

enum screen_result screen_set_title(const char *title)
{
    size_t length = text_length(title);
    if (length > SCREEN_TITLE_MAX)
        return SCREEN_NO_ROOM;
    clack_move(title_text, title, length + 1);
    return SCREEN_OK;
}
