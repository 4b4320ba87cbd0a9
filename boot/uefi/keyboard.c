/* A keyboard as Clack's host: it ticks Clack, and moves its events to the keyboard's readers. */
#include "keyboard.h"
#include "keystrokes.h"
#include "layouts.h"

static const struct clack_compose_config compose_config = {.mode = FIRMWARE_COMPOSE};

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

static void take_event(struct keyboard *keyboard, const struct clack_event *event)
{
    EFI_KEY_DATA stroke;
    if (layouts_take_chord(&keyboard->clack, event) ||
        !keystroke_of(&keyboard->clack, event, &stroke) ||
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
    layouts_share(&keyboard->clack, &keyboard->last_group);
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
    boot_services->SignalEvent(keyboard->health_check);
}

void keyboard_reset(struct keyboard *keyboard, bool restart)
{
    keyboard_poll(keyboard);
    if (restart) {
        keyboard->bus->stop(keyboard);
        clack_release_all(&keyboard->clack);
        clack_set_locks(&keyboard->clack, 0);
        if (!keyboard->bus->start(keyboard))
            keyboard_give_up(keyboard);
    }
    clack_compose_set(&keyboard->compose, &compose_config); /* drops a half-typed sequence */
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
    clack_compose_set(&keyboard->compose, &compose_config);
    clack_listen(&keyboard->clack, true); /* for partial keystrokes */
    layouts_share(&keyboard->clack, &keyboard->last_group);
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
    /* A key that held another group must not leave the other keyboards in it. */
    clack_release_all(&keyboard->clack);
    layouts_share(&keyboard->clack, &keyboard->last_group);
    notifications_close(&keyboard->notifications);
    boot_services->RestoreTPL(level);
}
