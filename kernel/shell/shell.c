/* The prompt: one line editor, fed by the keyboard and by COM1. */
#include "shell.h"
#include "drivers/pc/pc.h"
#include "kernel/files.h"
#include "kernel/input.h"
#include "kernel/key_note.h"
#include "kernel/text.h"
#include "lib/utf8.h"

enum {
    PAGE_UP = CLACK_EXTENDED(0x49),
    PAGE_DOWN = CLACK_EXTENDED(0x51),
    END = CLACK_EXTENDED(0x4F),
    F12 = CLACK_EXTENDED(0x86),
    SHIFT_F12 = CLACK_EXTENDED(0x88),
    CLEAR_LINE = 0x1B,
    PAGE_ROWS = 12,
    WHEEL_ROWS = 3,
    /* After a byte on COM1 the keyboard waits, so that no key definition can spoil a script's line:
     * long in the middle of a line, and after one just long enough for the next to begin. */
    WAIT_IN_LINE_MS = 2000,
    WAIT_AFTER_LINE_MS = 20,
    /* A keyboard can pass every check at start-up, and still send nothing. */
    SILENCE_BEFORE_REPORT_MS = 20000
};

static struct clack_editor editor;
static char line[SHELL_LINE_SIZE];
static char history[4096];

static bool line_changed, keyboard_has_typed, serial_overflowed, serial_is_typing;
static uint32_t keyboard_resumes_ms, started_ms;
static bool report_is_due = true; /* until the first input */

static void echo(void *context, const char *text, size_t length)
{
    struct console_tally tally = {0};
    (void)context;
    console_write(text, length, false, &tally);
    line_changed = true;
    report_is_due = false;
}

static const char *on_tab(void *context, size_t cursor)
{
    (void)context;
    return complete_word(line, cursor, serial_is_typing);
}

static void show_and_note_prompt(void)
{
    size_t length;
    console_flush();
    show_prompt();
    const char *shown = console_unsent(&length);
    if (length > 0)
        key_note_enter_prompt(shown, length);
}

static void begin_line(void)
{
    static unsigned breaks_seen;
    if (breaks_seen != notices.count[CLACK_NOTICE_BREAK])
        silence_prompt();
    breaks_seen = notices.count[CLACK_NOTICE_BREAK];
    console_end_line();
    show_and_note_prompt();
    clack_editor_begin(&editor, console_column());
    keyboard_has_typed = false;
    serial_overflowed = false;
    notices.print_screen = false;
}

/* The half line is given up, since it was typed on the keys that went wrong. */
static void take_way_back(bool everything)
{
    clack_editor_type(&editor, END);
    console_end_line();
    restore_plain_us(everything);
    begin_line();
}

static void on_other_key(void *context, int32_t key, unsigned modifiers)
{
    (void)context;
    report_is_due = false;
    if ((key == F12 && !is_plain_us()) || key == SHIFT_F12)
        take_way_back(key == SHIFT_F12);
    else if ((modifiers & CLACK_MOD_SHIFT) && (key == PAGE_UP || key == PAGE_DOWN))
        console_scroll_back(key == PAGE_UP ? PAGE_ROWS : -PAGE_ROWS);
}

/* Lists what Tab could not choose between, and gives the line back under a new prompt. */
static void offer_choices(void)
{
    char typed[2 * VGA_COLUMNS];
    if (!completion_has_choices() || text_length(line) >= sizeof typed)
        return;
    bool by_keyboard = keyboard_has_typed || !serial_is_typing;
    format_text(typed, sizeof typed, "%s", line);
    print_choices(line);
    begin_line();
    for (const char *next = typed; *next != '\0';) {
        int32_t character = clack_utf8_next(&next);
        clack_editor_type(&editor, character == '\t' ? ' ' : character);
    }
    keyboard_has_typed = by_keyboard;
}

static void run_boot_files(const char *command_line)
{
    for (const char *next = command_line; (next = find_option(command_line, next, "run="));
         next++) {
        char name[2 * FILE_NAME_MAX];
        format_text(name, sizeof name, "%s", next + text_length("run="));
        char *rest = name;
        run_run(take_word(&rest));
    }
}

void shell_start(const char *command_line)
{
    static const struct clack_editor_config config = {
        .echo = echo,
        .other_key = on_other_key,
        .line = line,
        .line_size = sizeof line,
        .history = history,
        .history_size = sizeof history,
        .columns = VGA_COLUMNS,
        .complete = on_tab,
    };
    clack_editor_init(&editor, &stream, &config);
    print_greeting();
    run_boot_files(command_line);
    print_layout_advice();
    started_ms = uptime_ms;
    begin_line();
}

static void end_pause(void)
{
    bool were_on = interrupts_off();
    if (notices.paused)
        clack_release_all(&keyboard);
    interrupts_restore(were_on);
}

static enum clack_status take_serial_keys(void)
{
    bool joins_line;
    for (int32_t key; (key = serial_next_key(&joins_line)) != CLACK_NONE;) {
        end_pause();
        if (joins_line) {
            clack_editor_type(&editor, key);
            keyboard_has_typed = true;
            continue;
        }
        serial_is_typing = true;
        /* Half a line from the keyboard would spoil the command. */
        if (keyboard_has_typed && key != '\r')
            clack_editor_type(&editor, CLEAR_LINE);
        keyboard_has_typed = false;
        enum clack_status status = clack_editor_type(&editor, key);
        bool finished = status == CLACK_OK || status == CLACK_CANCELLED;
        keyboard_resumes_ms = uptime_ms + (finished ? WAIT_AFTER_LINE_MS : WAIT_IN_LINE_MS);
        if (finished)
            return status;
        serial_overflowed |= status == CLACK_FULL;
    }
    return CLACK_EMPTY;
}

static enum clack_status take_keyboard_keys(void)
{
    if (keyboard_resumes_ms - uptime_ms - 1 < WAIT_IN_LINE_MS)
        return CLACK_EMPTY;
    line_changed = false;
    serial_is_typing = false;
    enum clack_status status = clack_editor_poll(&editor);
    keyboard_has_typed |= line_changed;
    return status;
}

static void attend_to_devices(void)
{
    struct clack_motion motion;
    bool were_on = interrupts_off();
    clack_mouse_take_motion(&mouse, &motion);
    interrupts_restore(were_on);
    if (motion.wheel != 0)
        console_scroll_back(motion.wheel * WHEEL_ROWS);
    if (notices.print_screen) {
        notices.print_screen = false;
        print_screen_to_serial();
    }
}

/* Only on the screen: a script on COM1 may start late, and expects to find just one prompt. */
static void report_silence(void)
{
    report_is_due = false;
    console_set_mirrored(false);
    console_end_line();
    console_print("Nothing has been typed yet. Does the keyboard work?\n");
    print_machine_report();
    begin_line();
    console_set_mirrored(true);
}

static void use_idle_time(void)
{
    if (report_is_due && uptime_ms - started_ms >= SILENCE_BEFORE_REPORT_MS)
        report_silence();
    offer_choices();
    input_wait();
}

void shell_step(void)
{
    attend_to_devices();
    enum clack_status status = take_serial_keys();
    if (status == CLACK_EMPTY)
        status = take_keyboard_keys();
    if (status == CLACK_EMPTY) {
        use_idle_time();
        return;
    }
    key_note_leave_prompt();
    advise_on_typing(!serial_is_typing);
    completion_has_choices();
    if (status == CLACK_CANCELLED)
        silence_prompt();
    notices.broken = false;
    if (status == CLACK_OK && serial_overflowed)
        shell_error("the line is over %u bytes", SHELL_LINE_SIZE - 1);
    else if (status == CLACK_OK)
        shell_execute(line);
    begin_line();
}
