/* The shell's console. */
#include "console.h"
#include "drivers/pc/pc.h"
#include "glyphs.h"
#include "kernel/input.h"
#include "lib/utf8.h"

enum {
    SCROLLBACK_ROWS = 500,
    BUFFER_COUNT = 4,
    BELL_HERTZ = 880,
    BELL_MS = 100
};

static struct clack_screen_cell cells[(BUFFER_COUNT + 1) * VGA_COLUMNS * SCROLLBACK_ROWS];
static struct clack_ansi parser;
static struct console_tally *current_tally;
static clack_screen_handle shell_screen;
static char last_byte; /* that the parser has had */
static bool muted, requests_are_ignored, locked, line_is_open;
static int rows_scrolled_back;

/* Text */

static void return_from_scrollback(void)
{
    if (rows_scrolled_back != 0)
        console_scroll_back(-rows_scrolled_back);
}

static void put_character(void *screen, int32_t character)
{
    static int32_t previous;
    bool acts = character == '\r' || character == '\n' || character == '\b' || character == '\t';
    if (character == '\a') {
        bool were_on = interrupts_off();
        speaker_start(NULL, BELL_HERTZ, BELL_MS);
        interrupts_restore(were_on);
    } else if (!acts && clack_is_control(character)) {
        character = character < 0x80 ? glyphs_picture_of((uint8_t)character) : '?';
    }
    return_from_scrollback();
    clack_screen_put(&screens, *(clack_screen_handle *)screen,
                     character > 0xFFFF ? CLACK_REPLACEMENT : (uint16_t)character);
    if (character == '\n' && previous != '\r')
        console_mirror_character('\r');
    console_mirror_character(character);
    previous = character;
    if (character != '\a')
        line_is_open = character != '\n';
}

void console_print_to(enum clack_screen_stream which, const char *format, va_list arguments)
{
    clack_screen_handle screen = clack_screen_standard(&screens, which);
    format_to(put_character, &screen, format, arguments);
}

void console_print(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    console_print_to(CLACK_SCREEN_OUTPUT, format, arguments);
    va_end(arguments);
}

void console_plain_colours(void)
{
    struct clack_screen_info info = {0};
    clack_screen_get_info(&screens, clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT), &info);
    if (info.attributes == CLACK_SCREEN_GREY)
        return;
    clack_screen_set_attributes(&screens, clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT),
                                CLACK_SCREEN_GREY);
    console_mirror_colours(CLACK_SCREEN_GREY);
}

unsigned console_column(void)
{
    struct clack_screen_info info = {0};
    clack_screen_get_info(&screens, clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT), &info);
    return (unsigned)info.cursor.x;
}

void console_end_line(void)
{
    /* After a full row the screen has wrapped by itself, but COM1's line is still open. */
    if (line_is_open && console_column() == 0)
        console_mirror("\r\n");
    else if (line_is_open)
        console_print("\n");
    line_is_open = false;
}

/* The escape parser */

static void note_refusal(struct console_tally *tally, enum clack_status status)
{
    if (tally->refusal == CLACK_OK)
        tally->refusal = status;
}

static void on_text(void *context, int32_t character)
{
    (void)context;
    clack_screen_handle screen = clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT);
    current_tally->characters++;
    if (!muted)
        put_character(&screen, character);
}

static void on_sequence(void *context, const struct clack_sequence *sequence)
{
    (void)context;
    clack_screen_handle screen = clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT);
    struct clack_screen_info info;
    if (muted)
        return;
    return_from_scrollback();
    if (sequence->final == 'J')
        line_is_open = false;
    if (!console_run_sequence(screen, sequence) && !requests_are_ignored &&
        clack_screen_get_info(&screens, screen, &info) == CLACK_SCREEN_OK)
        note_refusal(current_tally, clack_ansi_report_cursor(
                                        &parser, (unsigned)(info.cursor.y - info.window.top + 1),
                                        (unsigned)(info.cursor.x - info.window.left + 1)));
}

static void on_defined(void *context)
{
    (void)context;
    bool clears_all = last_byte == '[';
    current_tally->cleared_all |= clears_all;
    current_tally->definitions = clears_all ? 0 : current_tally->definitions + 1;
}

void console_write(const char *text, size_t length, bool keys_only, struct console_tally *tally)
{
    unsigned mode = CLACK_SCREEN_MODE_ESCAPES;
    clack_screen_get_mode(&screens, clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT), &mode);
    current_tally = tally;
    muted = keys_only;
    if (mode & CLACK_SCREEN_MODE_ESCAPES) {
        for (size_t i = 0; i < length; last_byte = text[i++])
            note_refusal(tally, clack_ansi_write(&parser, text + i, 1));
        return;
    }
    for (size_t at = 0, used; at<length; at += used> 0 ? used : 1) {
        int32_t character;
        used = clack_utf8_decode(text + at, length - at, &character);
        on_text(NULL, character == CLACK_UTF8_INVALID ? CLACK_REPLACEMENT : character);
    }
}

void console_finish(struct console_tally *tally)
{
    current_tally = tally;
    note_refusal(tally, clack_ansi_finish(&parser));
}

void console_answer_requests(bool on)
{
    requests_are_ignored = !on;
}

void console_lock_keys(bool lock)
{
    locked = lock;
    clack_ansi_lock(&parser, lock);
}

bool console_keys_are_locked(void)
{
    return locked;
}

/* The screen */

void console_scroll_back(int rows)
{
    struct clack_screen_info info;
    if (clack_screen_get_info(&screens, shell_screen, &info) != CLACK_SCREEN_OK)
        return;
    if (rows > info.window.top)
        rows = info.window.top;
    if (rows < -rows_scrolled_back)
        rows = -rows_scrolled_back;
    clack_screen_set_window(&screens, shell_screen, false,
                            (struct clack_rect){0, (int16_t)-rows, 0, (int16_t)-rows});
    rows_scrolled_back += rows;
}

void console_take_over(void)
{
    console_set_mirrored(true);
    console_use_alternate_screen(false);
    clack_screen_activate(&screens, shell_screen);
    clack_screen_set_standard(&screens, CLACK_SCREEN_OUTPUT, shell_screen);
    console_end_line();
}

/* Mouse records point into the buffer that was active. */
static void on_switch(void *context)
{
    (void)context;
    bool were_on = interrupts_off();
    clack_records_keep_keys(&records);
    interrupts_restore(were_on);
}

void console_init(void)
{
    static const struct clack_ansi_config config = {
        .text = on_text,
        .sequence = on_sequence,
        .defined = on_defined,
    };
    clack_ansi_init(&parser, &stream, &config);
    locked = false;
    rows_scrolled_back = 0;
    glyphs_init(&keyboard);
    display_show_badge(&compose, &notices);
    static const struct clack_screen_config screen_config = {
        .cells = cells,
        .cell_count = sizeof cells / sizeof cells[0],
        .buffer_count = BUFFER_COUNT,
        .largest_window = {VGA_COLUMNS, VGA_ROWS},
        .switched = on_switch,
    };
    clack_screen_init(&screens, &screen_config);
    clack_screen_set_title(&screens, "Clack");
    shell_screen = clack_screen_standard(&screens, CLACK_SCREEN_OUTPUT);
    clack_screen_resize(&screens, shell_screen, (struct clack_coord){VGA_COLUMNS, SCROLLBACK_ROWS});
    clack_screen_set_mode(&screens, shell_screen,
                          CLACK_SCREEN_MODE_PROCESSED | CLACK_SCREEN_MODE_WRAP |
                              CLACK_SCREEN_MODE_ESCAPES);
}
