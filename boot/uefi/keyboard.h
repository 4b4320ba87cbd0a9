/* One keyboard that the driver has bound.
 *
 * Each has a struct clack of its own. The console splitter adds every keyboard's modifiers to each
 * keystroke, so a keyboard must report only the keys that it holds itself.
 *
 * TPL_NOTIFY is the lock: the timer and USB reports come at that level, and every other way in
 * raises to it. */
#ifndef UEFI_KEYBOARD_H
#define UEFI_KEYBOARD_H

#include "layouts.h"
#include "notifications.h"

#define KEYBOARD_TICK_MS 10

struct keyboard;

/* What differs between PS/2 and USB. The last three run at TPL_NOTIFY. */
struct bus {
    EFI_GUID protocol;    /* a driver owns the keyboard by opening this */
    size_t keyboard_size; /* of the bus's own struct, which begins with a struct keyboard */
    bool (*is_keyboard)(EFI_HANDLE handle, void *io);
    void (*mute)(bool on); /* keeps keys back while the firmware's driver stops or starts */
    bool (*start)(struct keyboard *keyboard); /* after false, only `stop` is called */
    void (*stop)(struct keyboard *keyboard);
    void (*poll)(struct keyboard *keyboard, unsigned elapsed_ms);
};

struct keyboard {
    EFI_SIMPLE_TEXT_IN_PROTOCOL input;
    EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL input_ex;
    EFI_HANDLE handle;
    struct bus *bus;
    void *io; /* the bus's protocol */

    struct clack_host host;
    struct clack clack;
    struct clack_compose compose;
    struct clack_event events[32]; /* for what one USB report can type */
    struct layout_note layout_note;

    struct stroke_queue typed;
    struct notifications notifications;
    bool shows_partial; /* EFI_KEY_STATE_EXPOSED */

    EFI_EVENT timer;
    EFI_EVENT health_check; /* may give the keyboard back to the firmware */
    bool has_failed;
};

/* Starts a keyboard that has its `handle`, `bus` and `io`, and is otherwise zeros.
 * Call keyboard_close even after a failure. */
EFI_STATUS keyboard_open(struct keyboard *keyboard);
void keyboard_close(struct keyboard *keyboard);

/* Call the rest at TPL_NOTIFY. */

/* Takes in what the device has sent, and brings its LEDs up to date. */
void keyboard_poll(struct keyboard *keyboard);

/* For a bus, after each byte or report that it has fed to Clack. */
void keyboard_collect(struct keyboard *keyboard);

/* For a bus, if it cannot go on. */
void keyboard_give_up(struct keyboard *keyboard);

/* Forgets all that was typed. With `restart`, it also starts the device again, with no key down and
 * no lock on. */
void keyboard_reset(struct keyboard *keyboard, bool restart);

/* The modifiers and locks now. */
EFI_KEY_STATE keyboard_state(const struct keyboard *keyboard);

#endif
