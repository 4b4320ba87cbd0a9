/* The demo's screen buffers, by the rules of the Win32 console. */
#include "../../kernel/console/screen_buffer.h"
#include "../support/rig.h"

#define ANY_ACCESS (SCREEN_READ | SCREEN_WRITE)
#define AT(x, y)   ((struct clack_coord){x, y})
#define RECT(...)  ((struct clack_rect){__VA_ARGS__})

enum {
    WIDTH = 12,
    HEIGHT = 7
};

static screen_handle screen;
static unsigned switches;

static void count_switch(void)
{
    switches++;
}

/* A small buffer, whose window is its top left 6 by 3. */
static int set_up(void **state)
{
    (void)state;
    screen_init(count_switch);
    switches = 0;
    screen = screen_standard(STANDARD_OUTPUT);
    assert_ok(screen_set_window(screen, true, RECT(0, 0, 5, 2)));
    assert_ok(screen_resize(screen, AT(WIDTH, HEIGHT)));
    return 0;
}

static struct screen_info info_of(screen_handle handle)
{
    struct screen_info info;
    assert_ok(screen_get_info(handle, &info));
    return info;
}

static void assert_window(struct clack_rect expected)
{
    struct clack_rect window = info_of(screen).window;
    assert_memory_equal(&window, &expected, sizeof expected);
}

static screen_handle create(uint32_t access, unsigned share)
{
    screen_handle handle;
    assert_ok(screen_create(access, share, SCREEN_TEXT_MODE, &handle));
    return handle;
}

static void put(const char *text)
{
    for (; *text != '\0'; text++)
        assert_ok(screen_put(screen, (uint16_t)*text));
}

static const char *row_text(int16_t y)
{
    static char text[WIDTH + 1];
    uint16_t characters[WIDTH];
    size_t count = WIDTH;
    assert_ok(screen_read_run(screen, SCREEN_CHARACTERS, characters, AT(0, y), &count));
    for (size_t i = 0; i < WIDTH; i++)
        text[i] = (char)characters[i];
    return text;
}

TEST(create_takes_the_active_windows_size_and_attributes)
{
    screen_set_attributes(screen, 0x1E);
    screen_handle other = create(ANY_ACCESS, 0);
    struct screen_info info = info_of(other);
    struct screen_cursor cursor;
    unsigned mode;
    screen_get_cursor(other, &cursor);
    screen_get_mode(other, &mode);
    assert_true(info.size.x == 6 && info.size.y == 3 && info.attributes == 0x1E);
    assert_true(cursor.size == 25 && cursor.visible && mode == 3 && sizeof info == 22);

    assert_int_equal(screen_create(ANY_ACCESS, 0, 2, &other), SCREEN_INVALID);
    assert_int_equal(screen_create(1, 0, SCREEN_TEXT_MODE, &other), SCREEN_INVALID);
    assert_int_equal(screen_create(0, 4, SCREEN_TEXT_MODE, &other), SCREEN_INVALID);
    for (int i = 2; i < SCREEN_BUFFERS_MAX; i++)
        create(0, 0);
    assert_int_equal(screen_create(0, 0, SCREEN_TEXT_MODE, &other), SCREEN_NO_ROOM);
    assert_int_equal(other, SCREEN_NO_HANDLE);
}

TEST(closing_the_active_buffer_activates_the_newest_left)
{
    screen_handle older = create(ANY_ACCESS, 0);
    screen_handle newer = create(ANY_ACCESS, 0);
    screen_move_cursor(newer, AT(1, 1));
    assert_ok(screen_activate(older));
    assert_ok(screen_activate(older));
    assert_int_equal(screen_active()->cursor.x, 0);
    assert_ok(screen_close(older));
    assert_int_equal(screen_active()->cursor.x, 1);
    assert_int_equal(switches, 2);
    assert_int_equal(screen_close(older), SCREEN_BAD_HANDLE);
    screen_close(newer);
    screen_close(screen);
    assert_null(screen_active());
    assert_int_equal(screen_standard(STANDARD_OUTPUT), SCREEN_NO_HANDLE);
}

TEST(changing_needs_write_access_and_looking_read_access)
{
    screen_handle reader = create(SCREEN_READ, 0);
    screen_handle writer = create(SCREEN_WRITE, 0);
    struct screen_cell cell = {'x', 7};
    struct screen_cursor cursor = {10, true};
    struct screen_info info;
    unsigned mode;
    const enum screen_result results[] = {
        screen_activate(reader),
        screen_resize(reader, AT(9, 9)),
        screen_set_window(reader, false, RECT(0, 0, 0, 0)),
        screen_move_cursor(reader, AT(0, 0)),
        screen_set_cursor(reader, cursor),
        screen_set_mode(reader, 0),
        screen_set_attributes(reader, 0),
        screen_put(reader, 'x'),
        screen_fill(reader, SCREEN_CHARACTERS, 'x', AT(0, 0), &(size_t){1}),
        screen_write_rect(reader, &cell, AT(1, 1), AT(0, 0), &RECT(0, 0, 0, 0)),
        screen_scroll(reader, RECT(0, 0, 1, 1), NULL, AT(1, 1), cell),
        screen_get_info(writer, &info),
        screen_get_cursor(writer, &cursor),
        screen_get_mode(writer, &mode),
        screen_read_rect(writer, &cell, AT(1, 1), AT(0, 0), &RECT(0, 0, 0, 0)),
    };
    for (size_t i = 0; i < COUNT(results); i++)
        assert_int_equal(results[i], SCREEN_DENIED);
    assert_int_equal(screen_put(SCREEN_INPUT_HANDLE, 'x'), SCREEN_BAD_HANDLE);
    assert_int_equal(screen_put(SCREEN_HANDLES_MAX + 1, 'x'), SCREEN_BAD_HANDLE);
}

TEST(share_flags_decide_who_else_may_open)
{
    screen_handle owner = create(ANY_ACCESS, SCREEN_SHARE_READ);
    screen_handle guest;
    screen_activate(owner);
    assert_int_equal(screen_open_active(SCREEN_WRITE, 3, &guest), SCREEN_SHARING_VIOLATION);
    assert_int_equal(screen_open_active(SCREEN_READ, SCREEN_SHARE_READ, &guest),
                     SCREEN_SHARING_VIOLATION);
    assert_ok(screen_open_active(SCREEN_READ, 3, &guest));
    screen_close(owner);
    assert_int_equal(info_of(guest).size.x, 6);
}

TEST(standard_handles_and_the_title_can_be_set)
{
    screen_handle other = create(ANY_ACCESS, 0);
    assert_ok(screen_set_standard(STANDARD_ERROR, other));
    assert_int_equal(screen_set_standard(STANDARD_ERROR, 9), SCREEN_BAD_HANDLE);
    assert_int_equal(screen_set_standard(STANDARD_INPUT, other), SCREEN_BAD_HANDLE);
    assert_int_equal(screen_standard(STANDARD_ERROR), other);
    assert_int_equal(screen_standard(STANDARD_OUTPUT), screen);

    char title[SCREEN_TITLE_MAX + 2] = "";
    memset(title, 't', SCREEN_TITLE_MAX + 1);
    assert_ok(screen_set_title(title + 1));
    assert_int_equal(screen_set_title(title), SCREEN_NO_ROOM);
    assert_string_equal(screen_title(), title + 1);
}

TEST(the_window_stays_inside_the_buffer)
{
    static const struct clack_rect bad[] = {{-1, 0, 4, 2},       {0, -1, 4, 2}, {0, 0, 12, 2},
                                            {0, 0, 4, 7},        {3, 0, 3, 2},  {0, 2, 4, 2},
                                            {32767, 0, 32767, 2}};
    assert_ok(screen_set_window(screen, false, RECT(2, 1, 3, 1)));
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_int_equal(screen_set_window(screen, true, bad[i]), SCREEN_INVALID);
    assert_int_equal(screen_set_window(screen, false, RECT(0, 4, 0, 4)), SCREEN_INVALID);
    assert_window(RECT(2, 1, 8, 3));
    screen_resize(screen, AT(100, 20));
    assert_int_equal(screen_set_window(screen, true, RECT(0, 0, 80, 5)), SCREEN_INVALID);
    assert_true(info_of(screen).largest_window.x == 80 && info_of(screen).largest_window.y == 20);
}

TEST(resizing_keeps_the_text_and_pulls_the_window_and_cursor_in)
{
    put("\n\n\n\n\n\n\n\n\n");
    screen_move_cursor(screen, AT(0, 1));
    put("kept");
    screen_move_cursor(screen, AT(11, 6));
    assert_int_equal(screen_resize(screen, AT(5, 7)), SCREEN_INVALID);
    assert_int_equal(screen_resize(screen, AT(32767, 3)), SCREEN_INVALID);
    assert_int_equal(screen_resize(screen, AT(1000, 1000)), SCREEN_NO_ROOM);
    assert_ok(screen_resize(screen, AT(8, 4)));
    assert_window(RECT(2, 1, 7, 3));
    assert_true(info_of(screen).cursor.x == 7 && info_of(screen).cursor.y == 3);
    assert_ok(screen_resize(screen, AT(WIDTH, HEIGHT)));
    assert_string_equal(row_text(1), "kept        ");
}

TEST(the_cursor_has_limits_and_draws_the_window_after_it)
{
    assert_int_equal(screen_set_cursor(screen, (struct screen_cursor){0, true}), SCREEN_INVALID);
    assert_int_equal(screen_set_cursor(screen, (struct screen_cursor){101, true}), SCREEN_INVALID);
    assert_ok(screen_set_cursor(screen, (struct screen_cursor){100, false}));
    assert_int_equal(screen_move_cursor(screen, AT(WIDTH, 0)), SCREEN_INVALID);
    assert_int_equal(screen_move_cursor(screen, AT(0, -1)), SCREEN_INVALID);
    assert_ok(screen_move_cursor(screen, AT(7, 5)));
    assert_window(RECT(2, 3, 7, 5));
}

TEST(runs_wrap_and_stop_at_the_end)
{
    uint16_t values[3] = {'a', 'b', 'c'};
    size_t count = 1000;
    assert_ok(screen_fill(screen, SCREEN_ATTRIBUTES, 0x4E, AT(10, 5), &count));
    assert_int_equal(count, 14);
    count = 3;
    assert_ok(screen_write_run(screen, SCREEN_CHARACTERS, values, AT(11, 5), &count));
    assert_string_equal(row_text(6), "bc          ");
    screen_read_run(screen, SCREEN_ATTRIBUTES, values, AT(9, 5), &count);
    assert_memory_equal(values, ((uint16_t[]){0x07, 0x4E, 0x4E}), sizeof values);
    assert_ok(screen_fill(screen, SCREEN_CHARACTERS, 'x', AT(WIDTH, 0), &count));
    assert_int_equal(count, 0);
}

TEST(output_modes_change_what_the_teletype_does)
{
    put("a\tb\bc\rd\nefghijklmnopq");
    assert_string_equal(row_text(0), "d       c   ");
    assert_string_equal(row_text(2), "q           ");
    assert_int_equal(screen_set_mode(screen, 0x20), SCREEN_INVALID);
    screen_set_mode(screen, SCREEN_MODE_PROCESSED | SCREEN_MODE_NO_AUTO_RETURN);
    put("\n0123456789abcdef");
    assert_string_equal(row_text(3), " 0123456789f");
    screen_set_mode(screen, 0);
    put("\r");
    assert_string_equal(row_text(3), " 0123456789\r");
}

static int16_t random_coordinate(void)
{
    static const int16_t extremes[] = {INT16_MIN, INT16_MAX, -100, 100};
    return (int16_t)(random_below(12) == 0 ? extremes[random_below(4)] : (int)random_below(18) - 3);
}

static struct clack_rect random_rect(void)
{
    return RECT(random_coordinate(), random_coordinate(), random_coordinate(), random_coordinate());
}

static bool inside(struct clack_rect rect, int x, int y)
{
    return x >= rect.left && x <= rect.right && y >= rect.top && y <= rect.bottom;
}

static struct screen_cell model[HEIGHT][WIDTH];

static void scroll_both(void)
{
    struct screen_cell before[HEIGHT][WIDTH];
    struct clack_rect source = random_rect();
    struct clack_rect clip = random_below(2) ? random_rect() : RECT(0, 0, WIDTH, HEIGHT);
    struct clack_coord to = AT(random_coordinate(), random_coordinate());
    struct screen_cell fill = {(uint16_t)random_below(2), 0};
    memcpy(before, model, sizeof model);
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            int from_x = x - to.x + source.left;
            int from_y = y - to.y + source.top;
            if (!inside(clip, x, y))
                continue;
            if (inside(source, from_x, from_y) &&
                inside(RECT(0, 0, WIDTH - 1, HEIGHT - 1), from_x, from_y))
                model[y][x] = before[from_y][from_x];
            else if (inside(source, x, y))
                model[y][x] = fill.character ? fill : (struct screen_cell){' ', 0x07};
        }
    }
    assert_ok(screen_scroll(
        screen, source,
        clip.right == WIDTH && clip.bottom == HEIGHT && clip.left == 0 && clip.top == 0 ? NULL
                                                                                        : &clip,
        to, fill));
}

static void copy_both(bool write)
{
    struct clack_coord size = AT((int16_t)(1 + random_below(9)), (int16_t)(1 + random_below(9)));
    struct clack_coord origin = AT((int16_t)(random_below(6) - 1), (int16_t)(random_below(6) - 1));
    struct clack_rect region = random_rect();
    size_t bytes = sizeof(struct screen_cell) * (size_t)(size.x * size.y);
    struct screen_cell *cells = malloc(bytes);
    struct screen_cell expected[81];
    for (int i = 0; i < size.x * size.y; i++)
        expected[i] = cells[i] = (struct screen_cell){(uint16_t)random_below(9999), (uint16_t)i};

    struct clack_rect array = RECT(0, 0, (int16_t)(size.x - 1), (int16_t)(size.y - 1));
    bool valid = inside(array, origin.x, origin.y) && inside(region, region.left, region.top);
    struct clack_rect used = valid ? RECT(0, 0, -1, -1) : region;
    for (int y = 0; valid && y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            int column = x - region.left + origin.x;
            int row = y - region.top + origin.y;
            if (!inside(region, x, y) || !inside(array, column, row))
                continue;
            struct screen_cell *theirs = &expected[row * size.x + column];
            *(write ? &model[y][x] : theirs) = write ? *theirs : model[y][x];
            used = used.right < 0 ? RECT(x, y, x, y) : RECT(used.left, used.top, x, y);
        }
    }
    assert_int_equal(write ? screen_write_rect(screen, cells, size, origin, &region)
                           : screen_read_rect(screen, cells, size, origin, &region),
                     valid ? SCREEN_OK : SCREEN_INVALID);
    assert_memory_equal(&region, &used, sizeof used);
    assert_memory_equal(cells, expected, bytes);
    free(cells);
}

TEST(rectangles_agree_with_a_cell_by_cell_model)
{
    struct screen_cell actual[HEIGHT][WIDTH];
    put("\n\n\n\n\n\n\n\n\n"); /* turns the ring of rows */
    for (int cell = 0; cell < WIDTH * HEIGHT; cell++)
        model[cell / WIDTH][cell % WIDTH] = (struct screen_cell){' ', 0x07};
    random_seed(3);
    for (unsigned step = 0; step < 200000; step++) {
        unsigned choice = random_below(4);
        choice == 0 ? scroll_both() : copy_both(choice > 1);
        screen_read_rect(screen, actual[0], AT(WIDTH, HEIGHT), AT(0, 0),
                         &RECT(0, 0, WIDTH, HEIGHT));
        assert_memory_equal(actual, model, sizeof model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(create_takes_the_active_windows_size_and_attributes, set_up),
        cmocka_unit_test_setup(closing_the_active_buffer_activates_the_newest_left, set_up),
        cmocka_unit_test_setup(changing_needs_write_access_and_looking_read_access, set_up),
        cmocka_unit_test_setup(share_flags_decide_who_else_may_open, set_up),
        cmocka_unit_test_setup(standard_handles_and_the_title_can_be_set, set_up),
        cmocka_unit_test_setup(the_window_stays_inside_the_buffer, set_up),
        cmocka_unit_test_setup(resizing_keeps_the_text_and_pulls_the_window_and_cursor_in, set_up),
        cmocka_unit_test_setup(the_cursor_has_limits_and_draws_the_window_after_it, set_up),
        cmocka_unit_test_setup(runs_wrap_and_stop_at_the_end, set_up),
        cmocka_unit_test_setup(output_modes_change_what_the_teletype_does, set_up),
        cmocka_unit_test_setup(rectangles_agree_with_a_cell_by_cell_model, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
