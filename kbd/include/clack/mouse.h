/* The mouse: movement in, cell positions and records out. */
#ifndef CLACK_MOUSE_H
#define CLACK_MOUSE_H

struct clack_motion {
    int32_t x, y;          /* counts to the right and downwards */
    int32_t wheel, hwheel; /* steps away from the user and to the right */
    unsigned buttons;      /* CLACK_BUTTON_...: all that are down now */
};

struct clack_mouse_config {
    uint8_t cell_width;       /* counts to a cell; 8 by default */
    uint8_t cell_height;      /* 16 by default */
    uint16_t double_click_ms; /* 500 by default, 5000 at most. Double-clicks need clack_tick */
};

/* All members are private. */
struct clack_mouse {
    struct clack *kbd;
    struct clack_mouse_config config;
    struct clack_rect window;
    struct clack_motion unread;
    int32_t x, y; /* counts from the window's corner */
    struct clack_coord click_cell;
    uint32_t click_ms;
    uint8_t click_button, button_count;
};

/* Setup. Starts in the middle of an 80 by 25 window. `config` may be NULL.
 *
 * Records are queued while the records stage is listening in mouse mode. So that the mouse cannot
 * crowd out keys, moves merge, and they wait outside while the queue is a quarter full; clicks and
 * wheel steps are dropped and counted while it is half full.
 * CLACK_INVALID: the double-click time is too long. */
enum clack_status clack_mouse_init(struct clack_mouse *mouse, struct clack *kbd,
                                   const struct clack_mouse_config *config);

/* Control. The cells of the screen buffer that are on screen. The pointer stays inside them.
 * CLACK_INVALID: the rectangle is inverted. */
enum clack_status clack_mouse_set_window(struct clack_mouse *mouse, struct clack_rect window);

/* Feed. Movement from any mouse, or made up by the host. Each amount is cut to 16 bits' range. */
void clack_mouse_feed(struct clack_mouse *mouse, const struct clack_motion *motion);

/* Control. All raw movement since the last call, for graphical hosts. It needs no records. */
void clack_mouse_take_motion(struct clack_mouse *mouse, struct clack_motion *motion);

/* Control. The cell that the pointer is on. */
struct clack_coord clack_mouse_position(struct clack_mouse *mouse);

/* Any. 3 or 5 for a PS/2 mouse; 0 while the driver has found none. */
unsigned clack_mouse_buttons(const struct clack_mouse *mouse);

#endif
