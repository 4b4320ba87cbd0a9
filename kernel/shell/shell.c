/* The prompt: one line editor, fed by the keyboard and by COM1. */
#include "shell.h"
#include "drivers/pc/pc.h"
#include "kernel/files.h"
#include "kernel/input.h"
#include "kernel/text.h"
#include "kernel/usb.h"
#include "lib/utf8.h"

enum {
    PAGE_UP = CLACK_EXTENDED(0x49),
    PAGE_DOWN = CLACK_EXTENDED(0x51),
    CLEAR_LINE = 0x1B,
    PAGE_ROWS = 12,
    WHEEL_ROWS = 3,
    /* After a byte on COM1 the keyboard waits, so that no key definition can spoil a script's line:
     * long in the middle of a line, and after one just long enough for the next to begin. */
    WAIT_IN_LINE_MS = 2000,
    WAIT_AFTER_LINE_MS = 20
};

static struct clack_editor editor;
static char line[SHELL_LINE_SIZE];
static char history[4096];

static bool line_changed, keyboard_has_typed, serial_overflowed, serial_is_typing;
static uint32_t keyboard_resumes_ms;

static void echo(void *context, const char *text, size_t length)
{
    struct console_tally tally = {0};
    (void)context;
    console_write(text, length, false, &tally);
    line_changed = true;
}

static void on_other_key(void *context, int32_t key, unsigned modifiers)
{
    (void)context;
    if ((modifiers & CLACK_MOD_SHIFT) && (key == PAGE_UP || key == PAGE_DOWN))
        console_scroll_back(key == PAGE_UP ? PAGE_ROWS : -PAGE_ROWS);
}

static const char *on_tab(void *context, size_t cursor)
{
    (void)context;
    return complete_word(line, cursor, serial_is_typing);
}

static void begin_line(void)
{
    static unsigned breaks_seen;
    if (breaks_seen != notices.count[CLACK_NOTICE_BREAK])
        silence_prompt();
    breaks_seen = notices.count[CLACK_NOTICE_BREAK];
    console_end_line();
    show_prompt();
    clack_editor_begin(&editor, console_column());
    keyboard_has_typed = false;
    serial_overflowed = false;
    notices.print_screen = false;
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

static void greet(void)
{
    console_print("Clack " CLACK_VERSION
                  ": a keyboard layer for x86 kernels. Three things to try:\n\n"
                  "  1. Tap left Alt, then type e and ^ to compose ê. Hold a key, and it repeats.\n"
                  "  2. Make F10 list the files:   print $e[0;68;\"dir\";13p\n"
                  "  3. See another layout:        layout de    and then    keyboard\n\n"
                  "help lists the commands, and exit switches off.\n\n");
    if (layout_switch_name())
        console_print("The layout is %s. To switch: %s.\n\n", clack_get_layout(&keyboard)->name,
                      layout_switch_name());
    if (input_keyboard_status() != CLACK_OK && !usb_has_keyboard())
        console_print("Keyboard: %s. The shell also takes lines from COM1.\n",
                      clack_status_text(input_keyboard_status()));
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
    greet();
    run_boot_files(command_line);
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
    for (int32_t key; (key = serial_next_key()) != CLACK_NONE;) {
        end_pause();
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

void shell_step(void)
{
    attend_to_devices();
    enum clack_status status = take_serial_keys();
    if (status == CLACK_EMPTY)
        status = take_keyboard_keys();
    if (status == CLACK_EMPTY) {
        offer_choices();
        input_wait();
        return;
    }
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
