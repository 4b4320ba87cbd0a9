/* Screen buffers, after the Win32 console's. They are optional, and know no hardware: you draw what
 * clack_screen_get_view and clack_screen_row give. One struct clack_screen belongs to one context
 * at a time.
 *
 * A call that fails changes nothing. Looking at a buffer needs read access, and changing it needs
 * write access. */
#ifndef CLACK_SCREEN_H
#define CLACK_SCREEN_H

#include "clack.h"
#include "clack/types_begin.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CLACK_SCREEN_BUFFERS_MAX 8
#define CLACK_SCREEN_HANDLES_MAX 16
#define CLACK_SCREEN_TITLE_MAX   79 /* bytes */

#define CLACK_SCREEN_READ        0x80000000u
#define CLACK_SCREEN_WRITE       0x40000000u
#define CLACK_SCREEN_SHARE_READ  0x1u
#define CLACK_SCREEN_SHARE_WRITE 0x2u
#define CLACK_SCREEN_TEXT_MODE   0x1u

#define CLACK_SCREEN_MODE_PROCESSED      0x01u /* Backspace, Tab, CR and LF act */
#define CLACK_SCREEN_MODE_WRAP           0x02u
#define CLACK_SCREEN_MODE_ESCAPES        0x04u /* the console parses escape sequences */
#define CLACK_SCREEN_MODE_NO_AUTO_RETURN 0x08u /* LF keeps the column */
#define CLACK_SCREEN_MODE_GRID           0x10u /* stored; draw the grid lines if you can */

/* An attribute's low byte is the VGA's. Of Win32's high bits, all are stored. */
#define CLACK_SCREEN_REVERSE 0x4000u
#define CLACK_SCREEN_GREY    0x07u

enum clack_screen_result {
    CLACK_SCREEN_OK,
    CLACK_SCREEN_BAD_HANDLE,
    CLACK_SCREEN_DENIED,
    CLACK_SCREEN_SHARING_VIOLATION,
    CLACK_SCREEN_INVALID,
    CLACK_SCREEN_NO_ROOM
};

typedef int clack_screen_handle;

#define CLACK_SCREEN_NO_HANDLE    0
#define CLACK_SCREEN_INPUT_HANDLE (-1) /* stands for the keyboard's queue */

enum clack_screen_stream {
    CLACK_SCREEN_INPUT,
    CLACK_SCREEN_OUTPUT,
    CLACK_SCREEN_ERROR
};

struct clack_screen_cell {
    uint16_t character, attributes;
};

struct clack_screen_info {
    struct clack_coord size, cursor;
    uint16_t attributes;
    struct clack_rect window;
    struct clack_coord largest_window;
};

struct clack_screen_cursor {
    uint32_t size; /* 1 to 100 percent of the cell */
    int32_t visible;
};

struct clack_screen_config {
    /* The cells are shared out equally among `buffer_count` buffers and one spare, which a resize
     * copies into. A share is the largest size that a buffer can have. */
    struct clack_screen_cell *cells;
    size_t cell_count;
    unsigned buffer_count;

    struct clack_coord largest_window; /* your display, such as 80 by 25 */

    /* Another buffer has become the active one; may be NULL. */
    void (*switched)(void *context);
    void *context;
};

/* Private. */
struct clack_screen_buffer {
    struct clack_screen_cell *cells;
    int first_row; /* The rows form a ring, so that scrolling the whole buffer copies nothing. */
    struct clack_coord size, cursor;
    struct clack_rect window;
    struct clack_screen_cursor cursor_shape;
    uint16_t attributes;
    unsigned mode;
    unsigned age; /* 0 if the buffer is free, 1 for the newest */
};

/* Private: what a handle stands for. */
struct clack_screen_opening {
    struct clack_screen_buffer *buffer; /* NULL if the handle is free */
    uint32_t access;
    unsigned share;
};

/* All members are private. */
struct clack_screen {
    struct clack_screen_config config;
    struct clack_screen_buffer buffers[CLACK_SCREEN_BUFFERS_MAX], *active;
    struct clack_screen_opening openings[CLACK_SCREEN_HANDLES_MAX + 1];
    struct clack_screen_cell *spare_cells;
    size_t cells_per_buffer;
    clack_screen_handle standard_handles[CLACK_SCREEN_ERROR + 1];
    char title[CLACK_SCREEN_TITLE_MAX + 1];
    bool changed;
};

/* Starts with one buffer as large as the display, open for everything, as standard output and
 * error. CLACK_SCREEN_INVALID: no cells, not 1 to CLACK_SCREEN_BUFFERS_MAX buffers, or a display
 * under 2 by 2. CLACK_SCREEN_NO_ROOM: a share is smaller than the display. */
enum clack_screen_result clack_screen_init(struct clack_screen *screen,
                                           const struct clack_screen_config *config);

/* Drawing */

struct clack_screen_view {
    struct clack_rect window;  /* the part of the active buffer that shows */
    struct clack_coord cursor; /* in the buffer, so it may lie outside the window */
    struct clack_screen_cursor cursor_shape;
};

/* True if the view or its cells may have changed since the last call. */
bool clack_screen_take_change(struct clack_screen *screen);

/* False if every buffer has been closed. */
bool clack_screen_get_view(const struct clack_screen *screen, struct clack_screen_view *view);

/* A row of the window, counted from 0, from its left edge to its right; NULL if there is no such
 * row. It is good until the next change. */
const struct clack_screen_cell *clack_screen_row(const struct clack_screen *screen, int row);

/* Buffers and handles */

/* A new buffer has the size of the active window, and the active buffer's attributes. */
enum clack_screen_result clack_screen_create(struct clack_screen *screen, uint32_t access,
                                             unsigned share, unsigned flags,
                                             clack_screen_handle *handle);

/* Another handle to the active buffer, if its sharing allows. */
enum clack_screen_result clack_screen_open_active(struct clack_screen *screen, uint32_t access,
                                                  unsigned share, clack_screen_handle *handle);

/* A buffer goes with its last handle; if it was active, the newest that is left takes over. */
enum clack_screen_result clack_screen_close(struct clack_screen *screen,
                                            clack_screen_handle handle);
enum clack_screen_result clack_screen_activate(struct clack_screen *screen,
                                               clack_screen_handle handle);

clack_screen_handle clack_screen_standard(const struct clack_screen *screen,
                                          enum clack_screen_stream which);
enum clack_screen_result clack_screen_set_standard(struct clack_screen *screen,
                                                   enum clack_screen_stream which,
                                                   clack_screen_handle handle);

const char *clack_screen_title(const struct clack_screen *screen);
enum clack_screen_result clack_screen_set_title(struct clack_screen *screen, const char *title);

/* Size, window, cursor and modes */

enum clack_screen_result clack_screen_get_info(struct clack_screen *screen,
                                               clack_screen_handle handle,
                                               struct clack_screen_info *info);

/* The size may not be less than the window's. Text keeps its place; nothing is wrapped again. */
enum clack_screen_result clack_screen_resize(struct clack_screen *screen,
                                             clack_screen_handle handle, struct clack_coord size);

/* If not `absolute`, each edge is added to the window's. The result must lie in the buffer, and be
 * from two cells each way up to the largest window. */
enum clack_screen_result clack_screen_set_window(struct clack_screen *screen,
                                                 clack_screen_handle handle, bool absolute,
                                                 struct clack_rect window);

/* The window moves as little as it must to show the cursor. */
enum clack_screen_result clack_screen_move_cursor(struct clack_screen *screen,
                                                  clack_screen_handle handle,
                                                  struct clack_coord position);
enum clack_screen_result clack_screen_get_cursor(struct clack_screen *screen,
                                                 clack_screen_handle handle,
                                                 struct clack_screen_cursor *cursor);
enum clack_screen_result clack_screen_set_cursor(struct clack_screen *screen,
                                                 clack_screen_handle handle,
                                                 struct clack_screen_cursor cursor);

enum clack_screen_result clack_screen_get_mode(struct clack_screen *screen,
                                               clack_screen_handle handle, unsigned *mode);
enum clack_screen_result clack_screen_set_mode(struct clack_screen *screen,
                                               clack_screen_handle handle, unsigned mode);
enum clack_screen_result clack_screen_set_attributes(struct clack_screen *screen,
                                                     clack_screen_handle handle,
                                                     uint16_t attributes);

/* Cells */

enum clack_screen_part {
    CLACK_SCREEN_CHARACTERS,
    CLACK_SCREEN_ATTRIBUTES
};

/* A run goes on in the next row and stops at the buffer's end. `*count` is its length, and comes
 * back as the cells done: 0 if `start` is outside. */
enum clack_screen_result clack_screen_fill(struct clack_screen *screen, clack_screen_handle handle,
                                           enum clack_screen_part part, uint16_t value,
                                           struct clack_coord start, size_t *count);
enum clack_screen_result clack_screen_write_run(struct clack_screen *screen,
                                                clack_screen_handle handle,
                                                enum clack_screen_part part, const uint16_t *values,
                                                struct clack_coord start, size_t *count);
enum clack_screen_result clack_screen_read_run(struct clack_screen *screen,
                                               clack_screen_handle handle,
                                               enum clack_screen_part part, uint16_t *values,
                                               struct clack_coord start, size_t *count);

/* `cells` is an array of `size`, and its cell at `origin` goes with the region's corner. `*region`
 * comes back clipped to both; if nothing is left, its right edge is left of its left one. */
enum clack_screen_result clack_screen_write_rect(struct clack_screen *screen,
                                                 clack_screen_handle handle,
                                                 const struct clack_screen_cell *cells,
                                                 struct clack_coord size, struct clack_coord origin,
                                                 struct clack_rect *region);
enum clack_screen_result clack_screen_read_rect(struct clack_screen *screen,
                                                clack_screen_handle handle,
                                                struct clack_screen_cell *cells,
                                                struct clack_coord size, struct clack_coord origin,
                                                struct clack_rect *region);

/* Moves `source` so that its corner is at `destination`, and fills what it uncovers. Only cells
 * inside `clip`, which may be NULL, change. A fill of all zeros is a blank in the
 * current colours. */
enum clack_screen_result clack_screen_scroll(struct clack_screen *screen,
                                             clack_screen_handle handle, struct clack_rect source,
                                             const struct clack_rect *clip,
                                             struct clack_coord destination,
                                             struct clack_screen_cell fill);

/* Writes at the cursor as a teletype does, under the buffer's modes. */
enum clack_screen_result clack_screen_put(struct clack_screen *screen, clack_screen_handle handle,
                                          uint16_t character);

#ifdef __cplusplus
}
#endif

#include "clack/types_end.h"

#endif
