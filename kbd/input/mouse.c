/* Turns mouse movement into cell positions, clicks, double-clicks and wheel records. */
#include "mouse.h"
#include "../keys/keys.h"
#include "../queue/records.h"

#if CLACK_HAS_RECORDS

enum {
    DEFAULT_CELL_WIDTH = 8,
    DEFAULT_CELL_HEIGHT = 16,
    DEFAULT_DOUBLE_CLICK_MS = 500,
    LONGEST_DOUBLE_CLICK_MS = 5000,
    WHEEL_DELTA = 120,
    ALL_BUTTONS = 0x1F,
    AMOUNT_MAX = 0x7FFF,
    UNREAD_MAX = 0x3FFFFFFF
};

static int32_t clamp(int32_t value, int32_t low, int32_t high)
{
    return value < low ? low : value > high ? high : value;
}

/* Adds an amount to the raw total, and returns it cut to size. */
static int32_t accumulate(int32_t *total, int32_t amount)
{
    amount = clamp(amount, -AMOUNT_MAX, AMOUNT_MAX);
    *total = clamp(*total + amount, -UNREAD_MAX, UNREAD_MAX);
    return amount;
}

static void slide(struct clack_mouse *mouse, int32_t dx, int32_t dy)
{
    int32_t columns = mouse->window.right - mouse->window.left + 1;
    int32_t rows = mouse->window.bottom - mouse->window.top + 1;
    mouse->x = clamp(mouse->x + dx, 0, columns * mouse->config.cell_width - 1);
    mouse->y = clamp(mouse->y + dy, 0, rows * mouse->config.cell_height - 1);
}

static struct clack_coord cell_of(const struct clack_mouse *mouse)
{
    struct clack_coord cell;
    cell.x = (int16_t)(mouse->window.left + mouse->x / mouse->config.cell_width);
    cell.y = (int16_t)(mouse->window.top + mouse->y / mouse->config.cell_height);
    return cell;
}

static bool same_cell(struct clack_coord a, struct clack_coord b)
{
    return a.x == b.x && a.y == b.y;
}

static void post(const struct clack_mouse *mouse, uint32_t flags, int32_t wheel_steps)
{
    struct clack_records *records = clack_listening_records(&mouse->kbd->queue);
    if (!records)
        return;
    int32_t delta = clamp(wheel_steps * WHEEL_DELTA, -AMOUNT_MAX, AMOUNT_MAX);
    struct clack_record record;
    record.type = CLACK_RECORD_MOUSE;
    record.event.mouse.position = cell_of(mouse);
    record.event.mouse.buttons = (uint32_t)delta << 16 | mouse->unread.buttons;
    record.event.mouse.control_state = clack_control_state(mouse->kbd->keys.modifiers);
    record.event.mouse.flags = flags;
    clack_records_post_mouse(records, &record);
}

/* Notes a press, and says whether it is the second of a double-click. A third starts afresh. */
static bool is_double_click(struct clack_mouse *mouse, unsigned pressed)
{
    const struct clack *kbd = mouse->kbd;
    bool second = kbd->repeat.ticking && pressed == mouse->click_button &&
                  same_cell(cell_of(mouse), mouse->click_cell) &&
                  kbd->now_ms - mouse->click_ms <= mouse->config.double_click_ms;
    mouse->click_button = second ? 0 : (uint8_t)pressed;
    mouse->click_cell = cell_of(mouse);
    mouse->click_ms = kbd->now_ms;
    return second;
}

void clack_mouse_move(struct clack_mouse *mouse, const struct clack_motion *motion)
{
    struct clack_coord before = cell_of(mouse);
    slide(mouse, accumulate(&mouse->unread.x, motion->x), accumulate(&mouse->unread.y, motion->y));
    if (!same_cell(before, cell_of(mouse)))
        post(mouse, CLACK_MOUSE_MOVED, 0);

    unsigned buttons = motion->buttons & ALL_BUTTONS;
    /* Alt+click and Alt+wheel are shortcuts, not taps on Alt. */
    if ((buttons & ~mouse->unread.buttons) || motion->wheel != 0 || motion->hwheel != 0)
        clack_keys_interrupt_taps(mouse->kbd);
    if (buttons != mouse->unread.buttons) {
        unsigned pressed = buttons & ~mouse->unread.buttons;
        mouse->unread.buttons = buttons;
        post(mouse, pressed && is_double_click(mouse, pressed) ? CLACK_MOUSE_DOUBLE_CLICK : 0, 0);
    }
    if (motion->wheel != 0)
        post(mouse, CLACK_MOUSE_WHEELED, accumulate(&mouse->unread.wheel, motion->wheel));
    if (motion->hwheel != 0)
        post(mouse, CLACK_MOUSE_HWHEELED, accumulate(&mouse->unread.hwheel, motion->hwheel));
}

enum clack_status clack_mouse_init(struct clack_mouse *mouse, struct clack *kbd,
                                   const struct clack_mouse_config *config)
{
    if (config && config->double_click_ms > LONGEST_DOUBLE_CLICK_MS)
        return CLACK_INVALID;
    clack_zero(mouse, sizeof *mouse);
    mouse->kbd = kbd;
    if (config)
        mouse->config = *config;
    if (mouse->config.cell_width == 0)
        mouse->config.cell_width = DEFAULT_CELL_WIDTH;
    if (mouse->config.cell_height == 0)
        mouse->config.cell_height = DEFAULT_CELL_HEIGHT;
    if (mouse->config.double_click_ms == 0)
        mouse->config.double_click_ms = DEFAULT_DOUBLE_CLICK_MS;
    mouse->window.right = 79;
    mouse->window.bottom = 24;
    slide(mouse, 80 * mouse->config.cell_width / 2, 25 * mouse->config.cell_height / 2);
    return CLACK_OK;
}

enum clack_status clack_mouse_set_window(struct clack_mouse *mouse, struct clack_rect window)
{
    if (window.right < window.left || window.bottom < window.top)
        return CLACK_INVALID;
    clack_lock(mouse->kbd->host);
    mouse->window = window;
    slide(mouse, 0, 0);
    clack_unlock(mouse->kbd->host);
    return CLACK_OK;
}

void clack_mouse_feed(struct clack_mouse *mouse, const struct clack_motion *motion)
{
    clack_lock(mouse->kbd->host);
    clack_mouse_move(mouse, motion);
    clack_unlock(mouse->kbd->host);
}

void clack_mouse_take_motion(struct clack_mouse *mouse, struct clack_motion *motion)
{
    clack_lock(mouse->kbd->host);
    clack_move(motion, &mouse->unread, sizeof *motion);
    clack_zero(&mouse->unread, sizeof mouse->unread);
    mouse->unread.buttons = motion->buttons;
    clack_unlock(mouse->kbd->host);
}

struct clack_coord clack_mouse_position(struct clack_mouse *mouse)
{
    clack_lock(mouse->kbd->host);
    struct clack_coord cell = cell_of(mouse);
    clack_unlock(mouse->kbd->host);
    return cell;
}

unsigned clack_mouse_buttons(const struct clack_mouse *mouse)
{
    return CLACK_LOAD(mouse->button_count);
}

#endif
