/* The screen buffers, by the rules of the Win32 console. */
#include "clack_screen.h"
#include "../support/rig.h"

#define ANY_ACCESS (CLACK_SCREEN_READ | CLACK_SCREEN_WRITE)
#define AT(x, y)   ((struct clack_coord){x, y})
#define RECT(...)  ((struct clack_rect){__VA_ARGS__})

enum {
    WIDTH = 12,
    HEIGHT = 7,
    BUFFERS = 4,
    SHARE = 40000
};

static struct clack_screen screens;
static struct clack_screen_cell memory[(BUFFERS + 1) * SHARE];

static clack_screen_handle screen;
static unsigned switches;

static void count_switch(void *context)
{
    (void)context;
    switches++;
}

/* A small buffer, whose window is its top left 6 by 3. */
static int set_up(void **state)
{
    (void)state;
    struct clack_screen_config config = {
        memory, sizeof memory / sizeof memory[0], BUFFERS, {80, 25}, count_switch, NULL};
    assert_ok(clack_screen_init(&screens, &config));
    switches = 0;
    screen = clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT);
    assert_ok(clack_screen_set_window(&screens, screen, true, RECT(0, 0, 5, 2)));
    assert_ok(clack_screen_resize(&screens, screen, AT(WIDTH, HEIGHT)));
    return 0;
}

static struct clack_screen_info info_of(clack_screen_handle handle)
{
    struct clack_screen_info info;
    assert_ok(clack_screen_get_info(&screens, handle, &info));
    return info;
}

static struct clack_screen_view view(void)
{
    struct clack_screen_view now;
    assert_true(clack_screen_get_view(&screens, &now));
    return now;
}

static void assert_window(struct clack_rect expected)
{
    struct clack_rect window = info_of(screen).window;
    assert_memory_equal(&window, &expected, sizeof expected);
}

static clack_screen_handle create(uint32_t access, unsigned share)
{
    clack_screen_handle handle;
    assert_ok(clack_screen_create(&screens, access, share, CLACK_SCREEN_TEXT_MODE, &handle));
    return handle;
}

static void put(const char *text)
{
    for (; *text != '\0'; text++)
        assert_ok(clack_screen_put(&screens, screen, (uint16_t)*text));
}

static const char *row_text(int16_t y)
{
    static char text[WIDTH + 1];
    uint16_t characters[WIDTH];
    size_t count = WIDTH;
    assert_ok(clack_screen_read_run(&screens, screen, CLACK_SCREEN_CHARACTERS, characters, AT(0, y),
                                    &count));
    for (size_t i = 0; i < WIDTH; i++)
        text[i] = (char)characters[i];
    return text;
}

TEST(create_takes_the_active_windows_size_and_attributes)
{
    clack_screen_set_attributes(&screens, screen, 0x1E);
    clack_screen_handle other = create(ANY_ACCESS, 0);
    struct clack_screen_info info = info_of(other);
    struct clack_screen_cursor cursor;
    unsigned mode;
    clack_screen_get_cursor(&screens, other, &cursor);
    clack_screen_get_mode(&screens, other, &mode);
    assert_true(info.size.x == 6 && info.size.y == 3 && info.attributes == 0x1E);
    assert_true(cursor.size == 25 && cursor.visible && mode == 3 && sizeof info == 22);

    assert_int_equal(clack_screen_create(&screens, ANY_ACCESS, 0, 2, &other), CLACK_SCREEN_INVALID);
    assert_int_equal(clack_screen_create(&screens, 1, 0, CLACK_SCREEN_TEXT_MODE, &other),
                     CLACK_SCREEN_INVALID);
    assert_int_equal(clack_screen_create(&screens, 0, 4, CLACK_SCREEN_TEXT_MODE, &other),
                     CLACK_SCREEN_INVALID);
    for (int i = 2; i < BUFFERS; i++)
        create(0, 0);
    assert_int_equal(clack_screen_create(&screens, 0, 0, CLACK_SCREEN_TEXT_MODE, &other),
                     CLACK_SCREEN_NO_ROOM);
    assert_int_equal(other, CLACK_SCREEN_NO_HANDLE);
}

TEST(init_checks_the_memory_that_it_is_given)
{
    struct clack_screen other;
    struct clack_screen_config config = {memory, 2 * 80 * 25 - 1, 1, {80, 25}, NULL, NULL};
    assert_int_equal(clack_screen_init(&other, &config), CLACK_SCREEN_NO_ROOM);
    config.cell_count++;
    assert_ok(clack_screen_init(&other, &config));
    assert_int_equal(
        clack_screen_resize(&other, clack_screen_standard(&other, CLACK_SCREEN_OUTPUT), AT(80, 26)),
        CLACK_SCREEN_NO_ROOM);
    config.buffer_count = 0;
    assert_int_equal(clack_screen_init(&other, &config), CLACK_SCREEN_INVALID);
    config.buffer_count = CLACK_SCREEN_BUFFERS_MAX + 1;
    assert_int_equal(clack_screen_init(&other, &config), CLACK_SCREEN_INVALID);
}

TEST(the_view_follows_the_window_and_reports_each_change_once)
{
    put("a\nb\nc\nd");
    assert_true(clack_screen_take_change(&screens));
    info_of(screen);
    assert_false(clack_screen_take_change(&screens));
    assert_int_equal(view().window.top, 1);
    assert_int_equal(clack_screen_row(&screens, 0)->character, 'b');
    assert_int_equal(clack_screen_row(&screens, 2)->character, 'd');
    assert_null(clack_screen_row(&screens, 3));
    assert_null(clack_screen_row(&screens, -1));
}

TEST(closing_the_active_buffer_activates_the_newest_left)
{
    clack_screen_handle older = create(ANY_ACCESS, 0);
    clack_screen_handle newer = create(ANY_ACCESS, 0);
    clack_screen_move_cursor(&screens, newer, AT(1, 1));
    assert_ok(clack_screen_activate(&screens, older));
    assert_ok(clack_screen_activate(&screens, older));
    assert_int_equal(view().cursor.x, 0);
    assert_ok(clack_screen_close(&screens, older));
    assert_int_equal(view().cursor.x, 1);
    assert_int_equal(switches, 2);
    assert_int_equal(clack_screen_close(&screens, older), CLACK_SCREEN_BAD_HANDLE);
    clack_screen_close(&screens, newer);
    clack_screen_close(&screens, screen);
    struct clack_screen_view none;
    assert_false(clack_screen_get_view(&screens, &none));
    assert_null(clack_screen_row(&screens, 0));
    assert_int_equal(clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT), CLACK_SCREEN_NO_HANDLE);
}

TEST(changing_needs_write_access_and_looking_read_access)
{
    clack_screen_handle reader = create(CLACK_SCREEN_READ, 0);
    clack_screen_handle writer = create(CLACK_SCREEN_WRITE, 0);
    struct clack_screen_cell cell = {'x', 7};
    struct clack_screen_cursor cursor = {10, true};
    struct clack_screen_info info;
    unsigned mode;
    const enum clack_screen_result results[] = {
        clack_screen_activate(&screens, reader),
        clack_screen_resize(&screens, reader, AT(9, 9)),
        clack_screen_set_window(&screens, reader, false, RECT(0, 0, 0, 0)),
        clack_screen_move_cursor(&screens, reader, AT(0, 0)),
        clack_screen_set_cursor(&screens, reader, cursor),
        clack_screen_set_mode(&screens, reader, 0),
        clack_screen_set_attributes(&screens, reader, 0),
        clack_screen_put(&screens, reader, 'x'),
        clack_screen_fill(&screens, reader, CLACK_SCREEN_CHARACTERS, 'x', AT(0, 0), &(size_t){1}),
        clack_screen_write_rect(&screens, reader, &cell, AT(1, 1), AT(0, 0), &RECT(0, 0, 0, 0)),
        clack_screen_scroll(&screens, reader, RECT(0, 0, 1, 1), NULL, AT(1, 1), cell),
        clack_screen_get_info(&screens, writer, &info),
        clack_screen_get_cursor(&screens, writer, &cursor),
        clack_screen_get_mode(&screens, writer, &mode),
        clack_screen_read_rect(&screens, writer, &cell, AT(1, 1), AT(0, 0), &RECT(0, 0, 0, 0)),
    };
    for (size_t i = 0; i < COUNT(results); i++)
        assert_int_equal(results[i], CLACK_SCREEN_DENIED);
    assert_int_equal(clack_screen_put(&screens, CLACK_SCREEN_INPUT_HANDLE, 'x'),
                     CLACK_SCREEN_BAD_HANDLE);
    assert_int_equal(clack_screen_put(&screens, CLACK_SCREEN_HANDLES_MAX + 1, 'x'),
                     CLACK_SCREEN_BAD_HANDLE);
}

TEST(share_flags_decide_who_else_may_open)
{
    clack_screen_handle owner = create(ANY_ACCESS, CLACK_SCREEN_SHARE_READ);
    clack_screen_handle guest;
    clack_screen_activate(&screens, owner);
    assert_int_equal(clack_screen_open_active(&screens, CLACK_SCREEN_WRITE, 3, &guest),
                     CLACK_SCREEN_SHARING_VIOLATION);
    assert_int_equal(
        clack_screen_open_active(&screens, CLACK_SCREEN_READ, CLACK_SCREEN_SHARE_READ, &guest),
        CLACK_SCREEN_SHARING_VIOLATION);
    assert_ok(clack_screen_open_active(&screens, CLACK_SCREEN_READ, 3, &guest));
    clack_screen_close(&screens, owner);
    assert_int_equal(info_of(guest).size.x, 6);
}

TEST(standard_handles_and_the_title_can_be_set)
{
    clack_screen_handle other = create(ANY_ACCESS, 0);
    assert_ok(clack_screen_set_standard(&screens, CLACK_SCREEN_ERROR, other));
    assert_int_equal(clack_screen_set_standard(&screens, CLACK_SCREEN_ERROR, 9),
                     CLACK_SCREEN_BAD_HANDLE);
    assert_int_equal(clack_screen_set_standard(&screens, CLACK_SCREEN_INPUT, other),
                     CLACK_SCREEN_BAD_HANDLE);
    assert_int_equal(clack_screen_standard(&screens, CLACK_SCREEN_ERROR), other);
    assert_int_equal(clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT), screen);

    char title[CLACK_SCREEN_TITLE_MAX + 2] = "";
    memset(title, 't', CLACK_SCREEN_TITLE_MAX + 1);
    assert_ok(clack_screen_set_title(&screens, title + 1));
    assert_int_equal(clack_screen_set_title(&screens, title), CLACK_SCREEN_NO_ROOM);
    assert_string_equal(clack_screen_title(&screens), title + 1);
}

TEST(the_window_stays_inside_the_buffer)
{
    static const struct clack_rect bad[] = {{-1, 0, 4, 2},       {0, -1, 4, 2}, {0, 0, 12, 2},
                                            {0, 0, 4, 7},        {3, 0, 3, 2},  {0, 2, 4, 2},
                                            {32767, 0, 32767, 2}};
    assert_ok(clack_screen_set_window(&screens, screen, false, RECT(2, 1, 3, 1)));
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_int_equal(clack_screen_set_window(&screens, screen, true, bad[i]),
                         CLACK_SCREEN_INVALID);
    assert_int_equal(clack_screen_set_window(&screens, screen, false, RECT(0, 4, 0, 4)),
                     CLACK_SCREEN_INVALID);
    assert_window(RECT(2, 1, 8, 3));
    clack_screen_resize(&screens, screen, AT(100, 20));
    assert_int_equal(clack_screen_set_window(&screens, screen, true, RECT(0, 0, 80, 5)),
                     CLACK_SCREEN_INVALID);
    assert_true(info_of(screen).largest_window.x == 80 && info_of(screen).largest_window.y == 20);
}

TEST(resizing_keeps_the_text_and_pulls_the_window_and_cursor_in)
{
    put("\n\n\n\n\n\n\n\n\n");
    clack_screen_move_cursor(&screens, screen, AT(0, 1));
    put("kept");
    clack_screen_move_cursor(&screens, screen, AT(11, 6));
    assert_int_equal(clack_screen_resize(&screens, screen, AT(5, 7)), CLACK_SCREEN_INVALID);
    assert_int_equal(clack_screen_resize(&screens, screen, AT(32767, 3)), CLACK_SCREEN_INVALID);
    assert_int_equal(clack_screen_resize(&screens, screen, AT(1000, 1000)), CLACK_SCREEN_NO_ROOM);
    assert_ok(clack_screen_resize(&screens, screen, AT(8, 4)));
    assert_window(RECT(2, 1, 7, 3));
    assert_true(info_of(screen).cursor.x == 7 && info_of(screen).cursor.y == 3);
    assert_ok(clack_screen_resize(&screens, screen, AT(WIDTH, HEIGHT)));
    assert_string_equal(row_text(1), "kept        ");
}

TEST(the_cursor_has_limits_and_draws_the_window_after_it)
{
    assert_int_equal(
        clack_screen_set_cursor(&screens, screen, (struct clack_screen_cursor){0, true}),
        CLACK_SCREEN_INVALID);
    assert_int_equal(
        clack_screen_set_cursor(&screens, screen, (struct clack_screen_cursor){101, true}),
        CLACK_SCREEN_INVALID);
    assert_ok(clack_screen_set_cursor(&screens, screen, (struct clack_screen_cursor){100, false}));
    assert_int_equal(clack_screen_move_cursor(&screens, screen, AT(WIDTH, 0)),
                     CLACK_SCREEN_INVALID);
    assert_int_equal(clack_screen_move_cursor(&screens, screen, AT(0, -1)), CLACK_SCREEN_INVALID);
    assert_ok(clack_screen_move_cursor(&screens, screen, AT(7, 5)));
    assert_window(RECT(2, 3, 7, 5));
}

TEST(runs_wrap_and_stop_at_the_end)
{
    uint16_t values[3] = {'a', 'b', 'c'};
    size_t count = 1000;
    assert_ok(
        clack_screen_fill(&screens, screen, CLACK_SCREEN_ATTRIBUTES, 0x4E, AT(10, 5), &count));
    assert_int_equal(count, 14);
    count = 3;
    assert_ok(clack_screen_write_run(&screens, screen, CLACK_SCREEN_CHARACTERS, values, AT(11, 5),
                                     &count));
    assert_string_equal(row_text(6), "bc          ");
    clack_screen_read_run(&screens, screen, CLACK_SCREEN_ATTRIBUTES, values, AT(9, 5), &count);
    assert_memory_equal(values, ((uint16_t[]){0x07, 0x4E, 0x4E}), sizeof values);
    assert_ok(
        clack_screen_fill(&screens, screen, CLACK_SCREEN_CHARACTERS, 'x', AT(WIDTH, 0), &count));
    assert_int_equal(count, 0);
}

TEST(output_modes_change_what_the_teletype_does)
{
    put("a\tb\bc\rd\nefghijklmnopq");
    assert_string_equal(row_text(0), "d       c   ");
    assert_string_equal(row_text(2), "q           ");
    assert_int_equal(clack_screen_set_mode(&screens, screen, 0x20), CLACK_SCREEN_INVALID);
    clack_screen_set_mode(&screens, screen,
                          CLACK_SCREEN_MODE_PROCESSED | CLACK_SCREEN_MODE_NO_AUTO_RETURN);
    put("\n0123456789abcdef");
    assert_string_equal(row_text(3), " 0123456789f");
    clack_screen_set_mode(&screens, screen, 0);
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

static struct clack_screen_cell model[HEIGHT][WIDTH];

static void scroll_both(void)
{
    struct clack_screen_cell before[HEIGHT][WIDTH];
    struct clack_rect source = random_rect();
    struct clack_rect clip = random_below(2) ? random_rect() : RECT(0, 0, WIDTH, HEIGHT);
    struct clack_coord to = AT(random_coordinate(), random_coordinate());
    struct clack_screen_cell fill = {(uint16_t)random_below(2), 0};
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
                model[y][x] = fill.character ? fill : (struct clack_screen_cell){' ', 0x07};
        }
    }
    assert_ok(clack_screen_scroll(
        &screens, screen, source,
        clip.right == WIDTH && clip.bottom == HEIGHT && clip.left == 0 && clip.top == 0 ? NULL
                                                                                        : &clip,
        to, fill));
}

static void copy_both(bool write)
{
    struct clack_coord size = AT((int16_t)(1 + random_below(9)), (int16_t)(1 + random_below(9)));
    struct clack_coord origin = AT((int16_t)(random_below(6) - 1), (int16_t)(random_below(6) - 1));
    struct clack_rect region = random_rect();
    size_t bytes = sizeof(struct clack_screen_cell) * (size_t)(size.x * size.y);
    struct clack_screen_cell *cells = malloc(bytes);
    struct clack_screen_cell expected[81];
    for (int i = 0; i < size.x * size.y; i++)
        expected[i] = cells[i] =
            (struct clack_screen_cell){(uint16_t)random_below(9999), (uint16_t)i};

    struct clack_rect array = RECT(0, 0, (int16_t)(size.x - 1), (int16_t)(size.y - 1));
    bool valid = inside(array, origin.x, origin.y) && inside(region, region.left, region.top);
    struct clack_rect used = valid ? RECT(0, 0, -1, -1) : region;
    for (int y = 0; valid && y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            int column = x - region.left + origin.x;
            int row = y - region.top + origin.y;
            if (!inside(region, x, y) || !inside(array, column, row))
                continue;
            struct clack_screen_cell *theirs = &expected[row * size.x + column];
            *(write ? &model[y][x] : theirs) = write ? *theirs : model[y][x];
            used = used.right < 0 ? RECT(x, y, x, y) : RECT(used.left, used.top, x, y);
        }
    }
    assert_int_equal(write ? clack_screen_write_rect(&screens, screen, cells, size, origin, &region)
                           : clack_screen_read_rect(&screens, screen, cells, size, origin, &region),
                     valid ? CLACK_SCREEN_OK : CLACK_SCREEN_INVALID);
    assert_memory_equal(&region, &used, sizeof used);
    assert_memory_equal(cells, expected, bytes);
    free(cells);
}

TEST(rectangles_agree_with_a_cell_by_cell_model)
{
    struct clack_screen_cell actual[HEIGHT][WIDTH];
    put("\n\n\n\n\n\n\n\n\n"); /* turns the ring of rows */
    for (int cell = 0; cell < WIDTH * HEIGHT; cell++)
        model[cell / WIDTH][cell % WIDTH] = (struct clack_screen_cell){' ', 0x07};
    random_seed(3);
    for (unsigned step = 0; step < 200000; step++) {
        unsigned choice = random_below(4);
        choice == 0 ? scroll_both() : copy_both(choice > 1);
        clack_screen_read_rect(&screens, screen, actual[0], AT(WIDTH, HEIGHT), AT(0, 0),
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
        cmocka_unit_test_setup(init_checks_the_memory_that_it_is_given, set_up),
        cmocka_unit_test_setup(the_view_follows_the_window_and_reports_each_change_once, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
