/* Screen buffers, after the Win32 console's. They know no hardware: display.c shows the active one.
 *
 * A call that fails changes nothing. Looking at a buffer needs read access, and changing it needs
 * write access. */
#ifndef SCREEN_H
#define SCREEN_H

#include "clack.h"

enum {
    SCREEN_BUFFERS_MAX = 4,
    SCREEN_HANDLES_MAX = 16,
    SCREEN_CELLS_MAX = 40000, /* in one buffer: 80 by 500, say */
    SCREEN_TITLE_MAX = 79,    /* bytes */
    SCREEN_LARGEST_WIDTH = 80,
    SCREEN_LARGEST_HEIGHT = 25
};

#define SCREEN_READ        0x80000000u
#define SCREEN_WRITE       0x40000000u
#define SCREEN_SHARE_READ  0x1u
#define SCREEN_SHARE_WRITE 0x2u
#define SCREEN_TEXT_MODE   0x1u

#define SCREEN_MODE_PROCESSED      0x01u /* Backspace, Tab, CR and LF act */
#define SCREEN_MODE_WRAP           0x02u
#define SCREEN_MODE_ESCAPES        0x04u /* the console parses escape sequences */
#define SCREEN_MODE_NO_AUTO_RETURN 0x08u /* LF keeps the column */
#define SCREEN_MODE_GRID           0x10u /* stored; VGA text has no grid lines */

/* An attribute's low byte is the VGA's. Of Win32's high bits, all are stored and this one shows. */
#define SCREEN_REVERSE 0x4000u
#define GREY_ON_BLACK  0x07u

enum screen_result {
    SCREEN_OK,
    SCREEN_BAD_HANDLE,
    SCREEN_DENIED,
    SCREEN_SHARING_VIOLATION,
    SCREEN_INVALID,
    SCREEN_NO_ROOM
};

typedef int screen_handle;

#define SCREEN_NO_HANDLE    0
#define SCREEN_INPUT_HANDLE (-1) /* stands for the keyboard's queue */

enum screen_standard {
    STANDARD_INPUT,
    STANDARD_OUTPUT,
    STANDARD_ERROR
};

struct screen_cell {
    uint16_t character, attributes;
};

struct screen_info {
    struct clack_coord size, cursor;
    uint16_t attributes;
    struct clack_rect window;
    struct clack_coord largest_window;
};

struct screen_cursor {
    uint32_t size; /* 1 to 100 percent of the cell */
    int32_t visible;
};

/* Starts with one 80 by 25 buffer, open for everything, as standard output and error.
 * `on_switch`, which may be NULL, is called when another buffer becomes the active one. */
void screen_init(void (*on_switch)(void));

/* Buffers and handles: screen.c */

/* A new buffer has the size of the active window, and the active buffer's attributes. */
enum screen_result screen_create(uint32_t access, unsigned share, unsigned flags,
                                 screen_handle *handle);

/* Another handle to the active buffer, if its sharing allows. */
enum screen_result screen_open_active(uint32_t access, unsigned share, screen_handle *handle);

/* A buffer goes with its last handle; if it was active, the newest that is left takes over. */
enum screen_result screen_close(screen_handle handle);
enum screen_result screen_activate(screen_handle handle);

screen_handle screen_standard(enum screen_standard which);
enum screen_result screen_set_standard(enum screen_standard which, screen_handle handle);

const char *screen_title(void);
enum screen_result screen_set_title(const char *title);

/* Size, window, cursor and modes: screen_geometry.c */

enum screen_result screen_get_info(screen_handle handle, struct screen_info *info);
struct clack_coord screen_largest_window(void);

/* The size may not be less than the window's. Text keeps its place; nothing is wrapped again. */
enum screen_result screen_resize(screen_handle handle, struct clack_coord size);

/* If not `absolute`, each edge is added to the window's. The result must lie in the buffer, and be
 * from two cells each way up to the largest window. */
enum screen_result screen_set_window(screen_handle handle, bool absolute, struct clack_rect window);

/* The window moves as little as it must to show the cursor. */
enum screen_result screen_move_cursor(screen_handle handle, struct clack_coord position);
enum screen_result screen_get_cursor(screen_handle handle, struct screen_cursor *cursor);
enum screen_result screen_set_cursor(screen_handle handle, struct screen_cursor cursor);

enum screen_result screen_get_mode(screen_handle handle, unsigned *mode);
enum screen_result screen_set_mode(screen_handle handle, unsigned mode);
enum screen_result screen_set_attributes(screen_handle handle, uint16_t attributes);

/* Cells: screen_cells.c */

enum screen_part {
    SCREEN_CHARACTERS,
    SCREEN_ATTRIBUTES
};

/* A run goes on in the next row and stops at the buffer's end. `*count` is its length, and comes
 * back as the cells done: 0 if `start` is outside. */
enum screen_result screen_fill(screen_handle handle, enum screen_part part, uint16_t value,
                               struct clack_coord start, size_t *count);
enum screen_result screen_write_run(screen_handle handle, enum screen_part part,
                                    const uint16_t *values, struct clack_coord start,
                                    size_t *count);
enum screen_result screen_read_run(screen_handle handle, enum screen_part part, uint16_t *values,
                                   struct clack_coord start, size_t *count);

/* `cells` is an array of `size`, and its cell at `origin` goes with the region's corner. `*region`
 * comes back clipped to both; if nothing is left, its right edge is left of its left one. */
enum screen_result screen_write_rect(screen_handle handle, const struct screen_cell *cells,
                                     struct clack_coord size, struct clack_coord origin,
                                     struct clack_rect *region);
enum screen_result screen_read_rect(screen_handle handle, struct screen_cell *cells,
                                    struct clack_coord size, struct clack_coord origin,
                                    struct clack_rect *region);

/* Moves `source` so that its corner is at `destination`, and fills what it uncovers. Only cells
 * inside `clip`, which may be NULL, change. A fill of all zeros is a blank in the
 * current colours. */
enum screen_result screen_scroll(screen_handle handle, struct clack_rect source,
                                 const struct clack_rect *clip, struct clack_coord destination,
                                 struct screen_cell fill);

/* Writes at the cursor as a teletype does, under the buffer's modes. */
enum screen_result screen_put(screen_handle handle, uint16_t character);

#endif
