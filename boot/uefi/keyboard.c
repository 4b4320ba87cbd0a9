/* A keyboard as Clack's host: it ticks Clack, and moves its events to the keyboard's readers. */
#include "keyboard.h"
#include "keystrokes.h"

enum {
    /* The console splitter may be calling each keyboard in turn, and must finish that first. */
    GIVE_BACK_DELAY_MS = 100
};

static void on_notice(void *context, enum clack_notice notice)
{
    (void)context;
    /* EDK2 asks for a warm reset, but OVMF hangs in one if the machine has no 8042. */
    if (notice == CLACK_NOTICE_REBOOT)
        system_table->RuntimeServices->ResetSystem(EfiResetCold, EFI_SUCCESS, 0, NULL);
}

static EFI_KEY_TOGGLE_STATE partial_flag(const struct keyboard *keyboard)
{
    return keyboard->shows_partial ? EFI_KEY_STATE_EXPOSED : 0;
}

EFI_KEY_STATE keyboard_state(const struct keyboard *keyboard)
{
    EFI_KEY_STATE state = key_state_of(&keyboard->clack);
    state.KeyToggleState |= partial_flag(keyboard);
    return state;
}

/* On some layouts the two Shift keys have just turned Caps Lock on. The chord becomes a partial
 * keystroke, from which the console splitter gives the other keyboards the same locks. */
static void finish_chord(struct clack *kbd, struct clack_event *event)
{
    event->modifiers &= ~CLACK_MOD_CAPS_LOCK;
    event->flags |= CLACK_EVENT_SILENT;
    clack_set_locks(kbd, event->modifiers & CLACK_MOD_LOCKS);
}

static void share_layout(struct keyboard *keyboard)
{
    layouts_share(&keyboard->clack, &keyboard->compose, &keyboard->layout_note);
}

static void take_event(struct keyboard *keyboard, struct clack_event *event)
{
    EFI_KEY_DATA stroke;
    if (layouts_take_chord(&keyboard->clack, event))
        finish_chord(&keyboard->clack, event);
    if (!keystroke_of(&keyboard->clack, event, &stroke) ||
        (is_partial(&stroke) && !keyboard->shows_partial))
        return;
    stroke.KeyState.KeyToggleState |= partial_flag(keyboard);
    notifications_post(&keyboard->notifications, &stroke);
    /* Repeats must not pile up behind a slow loader. */
    if (!(event->flags & CLACK_EVENT_REPEAT) || !stroke_queue_has_whole(&keyboard->typed))
        stroke_queue_put(&keyboard->typed, &stroke);
}

/* Notifications are due when a key is pressed, not when it is read. So no event waits in Clack. */
void keyboard_collect(struct keyboard *keyboard)
{
    for (struct clack_event event; clack_read_event(&keyboard->clack, &event);)
        take_event(keyboard, &event);
    /* The empty queue's slots still hold the end of what was typed, which may be a passphrase. */
    boot_services->SetMem(keyboard->events, sizeof keyboard->events, 0);
    share_layout(keyboard);
}

static void poll_bus(struct keyboard *keyboard, unsigned elapsed_ms)
{
    if (!keyboard->has_failed)
        keyboard->bus->poll(keyboard, elapsed_ms);
}

void keyboard_poll(struct keyboard *keyboard)
{
    poll_bus(keyboard, 0);
}

static void EFIAPI on_timer(EFI_EVENT event, void *context)
{
    struct keyboard *keyboard = context;
    (void)event;
    /* The device goes first: a release that is already waiting must stop the repeat. */
    poll_bus(keyboard, KEYBOARD_TICK_MS);
    clack_tick(&keyboard->clack, KEYBOARD_TICK_MS);
    keyboard_collect(keyboard);
}

void keyboard_give_up(struct keyboard *keyboard)
{
    keyboard->has_failed = true;
    boot_services->SetTimer(keyboard->health_check, TimerRelative, TIMER_MS(GIVE_BACK_DELAY_MS));
}

static void restart_device(struct keyboard *keyboard)
{
    keyboard->bus->stop(keyboard);
    clack_release_all(&keyboard->clack);
    clack_set_locks(&keyboard->clack, 0);
    /* Taking the layout anew ends the locks that are its own, such as Shift Lock. */
    keyboard->layout_note = (struct layout_note){0};
    share_layout(keyboard);
    if (!keyboard->bus->start(keyboard))
        keyboard_give_up(keyboard);
}

static void drop_half_typed_sequence(struct clack_compose *compose)
{
    struct clack_compose_config config;
    clack_compose_get(compose, &config);
    clack_compose_set(compose, &config);
}

void keyboard_reset(struct keyboard *keyboard, bool restart)
{
    keyboard_poll(keyboard);
    if (restart)
        restart_device(keyboard);
    drop_half_typed_sequence(&keyboard->compose);
    clack_flush(&keyboard->clack);
    stroke_queue_clear(&keyboard->typed);
    stroke_queue_clear(&keyboard->notifications.due);
}

static void init_clack(struct keyboard *keyboard)
{
    keyboard->host = (struct clack_host){.notify = on_notice, .no_pause = true};
    clack_init(&keyboard->clack, &keyboard->host, keyboard->events,
               sizeof keyboard->events / sizeof keyboard->events[0]);
    clack_compose_init(&keyboard->compose, &keyboard->clack);
    clack_listen(&keyboard->clack, true); /* for partial keystrokes */
    share_layout(keyboard);
}

EFI_STATUS keyboard_open(struct keyboard *keyboard)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    init_clack(keyboard);
    EFI_STATUS status = keyboard->bus->start(keyboard) ? EFI_SUCCESS : EFI_DEVICE_ERROR;
    if (!EFI_ERROR(status))
        status = notifications_open(&keyboard->notifications);
    if (!EFI_ERROR(status))
        status = boot_services->CreateEvent(EVT_TIMER | EVT_NOTIFY_SIGNAL, TPL_NOTIFY, on_timer,
                                            keyboard, &keyboard->timer);
    if (!EFI_ERROR(status))
        status =
            boot_services->SetTimer(keyboard->timer, TimerPeriodic, TIMER_MS(KEYBOARD_TICK_MS));
    boot_services->RestoreTPL(level);
    return status;
}

void keyboard_close(struct keyboard *keyboard)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    close_event(keyboard->timer);
    keyboard->bus->stop(keyboard);
    notifications_close(&keyboard->notifications);
    boot_services->RestoreTPL(level);
}
