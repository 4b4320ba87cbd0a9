/* The firmware as Clack's host. It never calls clack_tick, so only the keyboard repeats: programs
 * borrow INT 9 and speed up the timer, and a tick cannot know that a key is still down. */
#include "data_area.h"
#include "firmware.h"

enum {
    KEYBOARD_VECTOR = 9,
    BREAK_SEEN = 0x80,
    WARM_RESET = 0x1234
};

extern const struct clack_layout *const chosen_layout;

const char *switch_name;

static void on_notice(void *context, enum clack_notice notice)
{
    static const uint8_t calls[CLACK_NOTICE_GROUP + 1] = {
        [CLACK_NOTICE_BREAK] = CALL_BREAK,           [CLACK_NOTICE_PAUSE] = CALL_PAUSE,
        [CLACK_NOTICE_SYSRQ_DOWN] = CALL_SYSRQ_DOWN, [CLACK_NOTICE_SYSRQ_UP] = CALL_SYSRQ_UP,
        [CLACK_NOTICE_PRINT_SCREEN] = CALL_PRINT,    [CLACK_NOTICE_REBOOT] = CALL_REBOOT,
    };
    (void)context;
    if (notice == CLACK_NOTICE_PAUSE && (SHIFT_FLAGS & FLAG_PAUSED))
        return; /* A second wait inside the first would use more of the caller's stack. */
    if (notice == CLACK_NOTICE_SYSRQ_DOWN)
        pending_calls &= ~CALL_SYSRQ_UP; /* That call would come second. */
    pending_calls |= calls[notice];
    if (notice == CLACK_NOTICE_BREAK) {
        ring_clear();
        BREAK_FLAG |= BREAK_SEEN;
    } else if (notice == CLACK_NOTICE_REBOOT) {
        RESET_FLAG = WARM_RESET;
    } else if (notice == CLACK_NOTICE_PAUSE || notice == CLACK_NOTICE_RESUME) {
        flags_set_paused(notice == CLACK_NOTICE_PAUSE);
    }
}

const char *firmware_start(void)
{
    static const struct clack_host host = {.tone = speaker_start, .notify = on_notice};
    static struct clack_event queue[8]; /* for what one key types */
    clack_init(&keyboard, &host, queue, sizeof queue / sizeof queue[0]);
    if (chosen_layout)
        clack_set_layout(&keyboard, chosen_layout);
    const struct clack_groups *groups = clack_get_layout(&keyboard)->groups;
    if (groups)
        switch_name = groups->switch_name ? groups->switch_name : "Alt+Shift";
    clack_set_code_page(&keyboard, FIRMWARE_CODE_PAGE);
    clack_compose_init(&compose, &keyboard);
    clack_compose_set(&compose, &compose_config);
    MODE_FLAGS |= MODE_ENHANCED;
    return clack_get_layout(&keyboard)->name;
}

void firmware_tick(void)
{
    static uint32_t handler;
    speaker_tick();
    /* A program that takes INT 9 may get the release of the key that started it. */
    if (handler != VECTOR(KEYBOARD_VECTOR)) {
        forget_last_press();
        flags_note_lost_releases();
    }
    handler = VECTOR(KEYBOARD_VECTOR);
}
