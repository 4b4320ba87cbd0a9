/* The calls of Simple Text Input and its Ex form. Both read the same queue.
 *
 * No call touches its keyboard after RestoreTPL: an unplug may be waiting to run there. */
#include "text_input.h"
#include "keystrokes.h"

enum {
    CTRL_KEYS = EFI_LEFT_CONTROL_PRESSED | EFI_RIGHT_CONTROL_PRESSED,
    CONTROL_CODE_BITS = 0x1F
};

static struct keyboard *owner_of(EFI_SIMPLE_TEXT_IN_PROTOCOL *input)
{
    return (struct keyboard *)((char *)input - offsetof(struct keyboard, input));
}

static struct keyboard *owner_of_ex(EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *input)
{
    return (struct keyboard *)((char *)input - offsetof(struct keyboard, input_ex));
}

static EFI_STATUS reset_keyboard(struct keyboard *keyboard, bool extended)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    keyboard_reset(keyboard, extended);
    EFI_STATUS status = keyboard->has_failed ? EFI_DEVICE_ERROR : EFI_SUCCESS;
    boot_services->RestoreTPL(level);
    return status;
}

static EFI_STATUS EFIAPI reset(EFI_SIMPLE_TEXT_IN_PROTOCOL *input, BOOLEAN extended)
{
    return reset_keyboard(owner_of(input), extended);
}

static EFI_STATUS EFIAPI reset_ex(EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *input, BOOLEAN extended)
{
    return reset_keyboard(owner_of_ex(input), extended);
}

/* With no keystroke, it gives the state as it is now: GRUB looks for a held Shift in that. */
static EFI_STATUS read_stroke(struct keyboard *keyboard, EFI_KEY_DATA *stroke, bool only_whole)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    keyboard_poll(keyboard); /* The caller may run at a level that keeps the timer off. */
    if (only_whole)
        stroke_queue_skip_partial(&keyboard->typed);
    bool found = stroke_queue_take(&keyboard->typed, stroke);
    if (!found)
        *stroke = (EFI_KEY_DATA){.KeyState = keyboard_state(keyboard)};
    boot_services->RestoreTPL(level);
    return found ? EFI_SUCCESS : EFI_NOT_READY;
}

static bool is_letter(CHAR16 character)
{
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

/* This form has no state, so Ctrl with a letter becomes a control code. */
static EFI_STATUS EFIAPI read_key(EFI_SIMPLE_TEXT_IN_PROTOCOL *input, EFI_INPUT_KEY *key)
{
    EFI_KEY_DATA stroke;
    if (!key)
        return EFI_INVALID_PARAMETER;
    EFI_STATUS status = read_stroke(owner_of(input), &stroke, true);
    *key = stroke.Key;
    if ((stroke.KeyState.KeyShiftState & CTRL_KEYS) && is_letter(key->UnicodeChar))
        key->UnicodeChar &= CONTROL_CODE_BITS;
    return status;
}

static EFI_STATUS EFIAPI read_key_ex(EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *input, EFI_KEY_DATA *stroke)
{
    return stroke ? read_stroke(owner_of_ex(input), stroke, false) : EFI_INVALID_PARAMETER;
}

/* The firmware calls this, at TPL_NOTIFY, while a program waits. Only a whole keystroke ends the
 * wait, and the next read must get that one. */
static void EFIAPI check_for_key(EFI_EVENT event, void *context)
{
    struct keyboard *keyboard = context;
    keyboard_poll(keyboard);
    if (stroke_queue_skip_partial(&keyboard->typed))
        boot_services->SignalEvent(event);
}

static EFI_STATUS EFIAPI set_state(EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *input,
                                   EFI_KEY_TOGGLE_STATE *state)
{
    struct keyboard *keyboard = owner_of_ex(input);
    if (!state)
        return EFI_INVALID_PARAMETER;
    if (!(*state & EFI_TOGGLE_STATE_VALID))
        return EFI_UNSUPPORTED;
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    keyboard->shows_partial = *state & EFI_KEY_STATE_EXPOSED;
    clack_set_locks(&keyboard->clack, locks_of(*state));
    keyboard_poll(keyboard);
    boot_services->RestoreTPL(level);
    return EFI_SUCCESS;
}

static EFI_STATUS EFIAPI register_notify(EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *input,
                                         EFI_KEY_DATA *pattern, EFI_KEY_NOTIFY_FUNCTION function,
                                         void **handle)
{
    if (!pattern || !function || !handle)
        return EFI_INVALID_PARAMETER;
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    EFI_STATUS status =
        notifications_add(&owner_of_ex(input)->notifications, pattern, function, handle);
    boot_services->RestoreTPL(level);
    return status;
}

static EFI_STATUS EFIAPI unregister_notify(EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *input, void *handle)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    EFI_STATUS status = notifications_remove(&owner_of_ex(input)->notifications, handle);
    boot_services->RestoreTPL(level);
    return status;
}

static EFI_STATUS create_wait_event(struct keyboard *keyboard, EFI_EVENT *event)
{
    return boot_services->CreateEvent(EVT_NOTIFY_WAIT, TPL_NOTIFY, check_for_key, keyboard, event);
}

static void close_wait_events(struct keyboard *keyboard)
{
    close_event(keyboard->input.WaitForKey);
    close_event(keyboard->input_ex.WaitForKeyEx);
}

EFI_STATUS text_input_install(struct keyboard *keyboard)
{
    keyboard->input = (EFI_SIMPLE_TEXT_IN_PROTOCOL){.Reset = reset, .ReadKeyStroke = read_key};
    keyboard->input_ex = (EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL){
        .Reset = reset_ex,
        .ReadKeyStrokeEx = read_key_ex,
        .SetState = set_state,
        .RegisterKeyNotify = register_notify,
        .UnregisterKeyNotify = unregister_notify,
    };
    EFI_STATUS status = create_wait_event(keyboard, &keyboard->input.WaitForKey);
    if (!EFI_ERROR(status))
        status = create_wait_event(keyboard, &keyboard->input_ex.WaitForKeyEx);
    if (!EFI_ERROR(status))
        status = boot_services->InstallMultipleProtocolInterfaces(
            &keyboard->handle, &text_input_guid, &keyboard->input, &text_input_ex_guid,
            &keyboard->input_ex, NULL);
    if (EFI_ERROR(status))
        close_wait_events(keyboard);
    return status;
}

EFI_STATUS text_input_uninstall(struct keyboard *keyboard)
{
    EFI_STATUS status = boot_services->UninstallMultipleProtocolInterfaces(
        keyboard->handle, &text_input_guid, &keyboard->input, &text_input_ex_guid,
        &keyboard->input_ex, NULL);
    if (!EFI_ERROR(status))
        close_wait_events(keyboard);
    return status;
}

struct keyboard *keyboard_on(EFI_HANDLE handle)
{
    EFI_SIMPLE_TEXT_IN_PROTOCOL *input = protocol_of(handle, &text_input_guid);
    return input && input->ReadKeyStroke == read_key ? owner_of(input) : NULL;
}
