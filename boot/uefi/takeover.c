/* Takes the keyboards that the firmware's drivers have already, with what was typed on them. */
#include "takeover.h"
#include "binding.h"
#include "keystrokes.h"
#include "layouts.h"
#include "text_input.h"

#define BOTH_SHIFTS    (EFI_SHIFT_STATE_VALID | EFI_LEFT_SHIFT_PRESSED | EFI_RIGHT_SHIFT_PRESSED)
#define TYPE_AHEAD_MAX 32

/* Clack's own protocol, by which a second copy sees the first. It has no calls. */
static EFI_GUID running_guid = {
    0x6F1C7A52, 0x93D4, 0x4B0E, {0xA6, 0x3B, 0xC1, 0xAC, 0x4E, 0x58, 0x0D, 0x27}};

static bool is_running;

/* A keyboard, and what the firmware's driver would forget about it when it stops. */
struct old_keyboard {
    EFI_HANDLE handle;
    struct bus *bus;
    EFI_KEY_DATA typed[TYPE_AHEAD_MAX];
    size_t typed_count;
    EFI_KEY_STATE state; /* all zeros if the firmware does not tell */
};

enum outcome {
    ALL_TAKEN,
    SOME_LEFT,
    NOT_WANTED
};

static void read_old_keyboard(struct old_keyboard *old)
{
    EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *input = protocol_of(old->handle, &text_input_ex_guid);
    for (unsigned reads = 0; input && reads < STROKE_QUEUE_SIZE; reads++) {
        EFI_KEY_DATA stroke = {0};
        EFI_STATUS status = input->ReadKeyStrokeEx(input, &stroke);
        old->state = stroke.KeyState;
        if (EFI_ERROR(status))
            return;
        if (!is_partial(&stroke) && old->typed_count < TYPE_AHEAD_MAX)
            old->typed[old->typed_count++] = stroke;
    }
}

/* A key that was pressed to open a hidden boot menu must still open it. */
static void pass_on(const struct old_keyboard *old, struct keyboard *keyboard)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    if (old->state.KeyToggleState & EFI_TOGGLE_STATE_VALID)
        clack_set_locks(&keyboard->clack, locks_of(old->state.KeyToggleState));
    for (size_t i = 0; i < old->typed_count; i++)
        stroke_queue_put(&keyboard->typed, &old->typed[i]);
    boot_services->RestoreTPL(level);
}

/* All keyboards leave the console before any comes back. When one leaves, EDK2's splitter mixes up
 * the notifications of those behind it in its list, and could then not remove them again. */
static enum outcome swap_drivers(struct old_keyboard *all, size_t count)
{
    enum outcome outcome = ALL_TAKEN;
    for (size_t i = 0; i < count; i++) {
        read_old_keyboard(&all[i]);
        if ((all[i].state.KeyShiftState & BOTH_SHIFTS) == BOTH_SHIFTS)
            return NOT_WANTED;
    }
    for (size_t i = 0; i < count; i++) {
        all[i].bus->mute(true);
        boot_services->DisconnectController(all[i].handle, NULL, NULL);
        all[i].bus->mute(false);
    }
    for (size_t i = 0; i < count; i++) {
        binding_connect(all[i].handle);
        struct keyboard *keyboard = keyboard_on(all[i].handle);
        if (keyboard)
            pass_on(&all[i], keyboard);
        else
            outcome = SOME_LEFT;
    }
    return outcome;
}

/* With no splitter, loaders point straight into the firmware's driver. And EDK2's USB driver frees
 * its memory even if a program keeps it from stopping. */
static bool must_stay(EFI_HANDLE handle)
{
    return handle == system_table->ConsoleInHandle || is_held_by_program(handle);
}

static enum outcome take_keyboards(struct handles inputs)
{
    struct old_keyboard *all = allocate(inputs.count * sizeof *all);
    if (!all)
        return SOME_LEFT;
    bool some_stay = false;
    size_t count = 0;
    for (UINTN i = 0; i < inputs.count; i++) {
        struct bus *bus = bus_of(inputs.list[i]);
        if (bus && must_stay(inputs.list[i]))
            some_stay = true;
        else if (bus)
            all[count++] = (struct old_keyboard){.handle = inputs.list[i], .bus = bus};
    }
    enum outcome outcome = swap_drivers(all, count);
    boot_services->SetMem(all, count * sizeof *all, 0);
    boot_services->FreePool(all);
    return outcome == ALL_TAKEN && some_stay ? SOME_LEFT : outcome;
}

static void announce(enum outcome outcome)
{
    const struct clack_layout *layout = built_in_layout();
    print("Clack: layout ");
    print(layout->name);
    if (layout->groups) {
        print(", switched by ");
        print(layout->groups->switch_name ? layout->groups->switch_name : "Alt+Shift");
    }
    print(". For US keys, hold both Shift keys and press F1.\n");
    if (outcome == SOME_LEFT)
        print("Clack: a keyboard, or an empty PS/2 port, stays with the firmware.\n");
}

EFI_STATUS takeover_begin(void)
{
    void *first_copy = NULL;
    if (!EFI_ERROR(boot_services->LocateProtocol(&running_guid, NULL, &first_copy))) {
        print("Clack: already running. The first layout stays.\n");
        return EFI_SUCCESS;
    }
    /* At this level, no USB keyboard comes or goes meanwhile. */
    EFI_TPL level = boot_services->RaiseTPL(TPL_CALLBACK);
    EFI_STATUS status = binding_install();
    if (EFI_ERROR(status)) {
        boot_services->RestoreTPL(level);
        return status;
    }
    is_running = true;
    struct handles inputs = handles_with(&text_input_guid);
    enum outcome outcome = take_keyboards(inputs);
    handles_free(inputs);
    boot_services->RestoreTPL(level);

    boot_services->InstallMultipleProtocolInterfaces(&own_image, &running_guid, &is_running, NULL);
    if (outcome == NOT_WANTED && !EFI_ERROR(takeover_end()))
        print("Clack: off, since both Shift keys are held.\n");
    else
        announce(outcome);
    return EFI_SUCCESS;
}

EFI_STATUS takeover_end(void)
{
    if (!is_running)
        return EFI_SUCCESS;
    EFI_STATUS status = binding_uninstall();
    if (!EFI_ERROR(status)) {
        boot_services->UninstallMultipleProtocolInterfaces(own_image, &running_guid, &is_running,
                                                           NULL);
        is_running = false;
    }
    return status;
}
