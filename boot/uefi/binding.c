/* Binds keyboards, and gives back to the firmware's driver those that do not work with this one. */
#include "binding.h"
#include "buses.h"
#include "names.h"
#include "text_input.h"

enum {
    /* The driver with the highest version is asked first. EDK2's have 0xA. */
    BINDING_VERSION = 0x7FFFFFFF,
    CONSOLE_PATIENCE_MS = 1000
};

static EFI_GUID binding_guid = EFI_DRIVER_BINDING_PROTOCOL_GUID;
static EFI_GUID name_guid = EFI_COMPONENT_NAME2_PROTOCOL_GUID;

/* While this is set, the driver says no to every keyboard. */
static bool is_giving_back;

struct bus *bus_of(EFI_HANDLE handle)
{
    struct bus *buses[] = {&ps2_bus, &usb_bus};
    for (size_t i = 0; i < sizeof buses / sizeof buses[0]; i++) {
        void *io = protocol_of(handle, &buses[i]->protocol);
        if (io && buses[i]->is_keyboard(handle, io))
            return buses[i];
    }
    return NULL;
}

/* Fails if a driver owns the keyboard already. */
static EFI_STATUS claim(EFI_HANDLE handle, struct bus *bus, void **io)
{
    return boot_services->OpenProtocol(handle, &bus->protocol, io, own_image, handle,
                                       EFI_OPEN_PROTOCOL_BY_DRIVER);
}

static void unclaim(EFI_HANDLE handle, struct bus *bus)
{
    boot_services->CloseProtocol(handle, &bus->protocol, own_image, handle);
}

/* Call it at TPL_CALLBACK, so that no other keyboard comes meanwhile. */
static void connect_to_firmware(EFI_HANDLE handle)
{
    struct bus *bus = bus_of(handle);
    is_giving_back = true;
    if (bus)
        bus->mute(true);
    boot_services->ConnectController(handle, NULL, NULL, TRUE);
    if (bus)
        bus->mute(false);
    is_giving_back = false;
}

void binding_connect(EFI_HANDLE handle)
{
    EFI_HANDLE first_choice[] = {own_image, NULL};
    boot_services->ConnectController(handle, first_choice, NULL, TRUE);
}

/* Whether anyone has opened a protocol in one of these ways. */
static bool is_open(EFI_HANDLE handle, EFI_GUID *guid, uint32_t ways)
{
    EFI_OPEN_PROTOCOL_INFORMATION_ENTRY *users = NULL;
    UINTN count = 0;
    bool found = false;
    if (EFI_ERROR(boot_services->OpenProtocolInformation(handle, guid, &users, &count)))
        return false;
    for (UINTN i = 0; i < count; i++)
        found = found || (users[i].Attributes & ways);
    boot_services->FreePool(users);
    return found;
}

bool is_held_by_program(EFI_HANDLE handle)
{
    return is_open(handle, &text_input_guid, EFI_OPEN_PROTOCOL_EXCLUSIVE) ||
           is_open(handle, &text_input_ex_guid, EFI_OPEN_PROTOCOL_EXCLUSIVE);
}

/* Whether the firmware's console reads this keyboard. If not, no loader would see its keys. */
static bool is_in_console(EFI_HANDLE handle)
{
    return handle == system_table->ConsoleInHandle ||
           is_open(handle, &text_input_guid,
                   EFI_OPEN_PROTOCOL_BY_DRIVER | EFI_OPEN_PROTOCOL_BY_CHILD_CONTROLLER);
}

/* Runs once soon after the start, and when the bus gives up. */
static void EFIAPI check_health(EFI_EVENT event, void *context)
{
    struct keyboard *keyboard = context;
    EFI_HANDLE handle = keyboard->handle;
    (void)event;
    if (keyboard->has_failed || (!is_in_console(handle) && !is_held_by_program(handle))) {
        boot_services->DisconnectController(handle, own_image, NULL); /* frees `keyboard` */
        connect_to_firmware(handle);
    }
}

static void destroy(struct keyboard *keyboard)
{
    struct bus *bus = keyboard->bus;
    keyboard_close(keyboard);
    close_event(keyboard->health_check);
    boot_services->SetMem(keyboard, bus->keyboard_size, 0);
    boot_services->FreePool(keyboard);
}

static EFI_STATUS create(EFI_HANDLE handle, struct bus *bus, void *io)
{
    struct keyboard *keyboard = allocate(bus->keyboard_size);
    if (!keyboard)
        return EFI_OUT_OF_RESOURCES;
    keyboard->handle = handle;
    keyboard->bus = bus;
    keyboard->io = io;
    EFI_STATUS status = keyboard_open(keyboard);
    if (!EFI_ERROR(status))
        status = boot_services->CreateEvent(EVT_TIMER | EVT_NOTIFY_SIGNAL, TPL_CALLBACK,
                                            check_health, keyboard, &keyboard->health_check);
    if (!EFI_ERROR(status))
        status = boot_services->SetTimer(keyboard->health_check, TimerRelative,
                                         TIMER_MS(CONSOLE_PATIENCE_MS));
    if (!EFI_ERROR(status))
        status = text_input_install(keyboard);
    if (EFI_ERROR(status))
        destroy(keyboard);
    return status;
}

static EFI_STATUS EFIAPI supported(EFI_DRIVER_BINDING_PROTOCOL *binding, EFI_HANDLE handle,
                                   EFI_DEVICE_PATH *remaining_path)
{
    struct bus *bus = is_giving_back ? NULL : bus_of(handle);
    void *io = NULL;
    (void)binding, (void)remaining_path;
    EFI_STATUS status = bus ? claim(handle, bus, &io) : EFI_UNSUPPORTED;
    if (!EFI_ERROR(status))
        unclaim(handle, bus);
    return status;
}

/* After a failure here, the firmware goes on to the next driver, which is its own. */
static EFI_STATUS EFIAPI start(EFI_DRIVER_BINDING_PROTOCOL *binding, EFI_HANDLE handle,
                               EFI_DEVICE_PATH *remaining_path)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_CALLBACK);
    struct bus *bus = bus_of(handle);
    void *io = NULL;
    (void)binding, (void)remaining_path;
    EFI_STATUS status = bus ? claim(handle, bus, &io) : EFI_UNSUPPORTED;
    if (!EFI_ERROR(status)) {
        status = create(handle, bus, io);
        if (EFI_ERROR(status))
            unclaim(handle, bus);
    }
    boot_services->RestoreTPL(level);
    return status;
}

static EFI_STATUS EFIAPI stop(EFI_DRIVER_BINDING_PROTOCOL *binding, EFI_HANDLE handle,
                              UINTN child_count, EFI_HANDLE *children)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_CALLBACK);
    struct keyboard *keyboard = keyboard_on(handle);
    (void)binding, (void)child_count, (void)children;
    EFI_STATUS status = keyboard ? text_input_uninstall(keyboard) : EFI_DEVICE_ERROR;
    if (!EFI_ERROR(status)) {
        struct bus *bus = keyboard->bus;
        destroy(keyboard);
        unclaim(handle, bus);
    }
    boot_services->RestoreTPL(level);
    return status;
}

static EFI_DRIVER_BINDING_PROTOCOL binding = {supported, start, stop, BINDING_VERSION, NULL, NULL};

EFI_STATUS binding_install(void)
{
    binding.ImageHandle = binding.DriverBindingHandle = own_image;
    return boot_services->InstallMultipleProtocolInterfaces(&own_image, &binding_guid, &binding,
                                                            &name_guid, &driver_names, NULL);
}

static struct handles own_keyboards(void)
{
    struct handles inputs = handles_with(&text_input_guid);
    struct handles own = {inputs.list, 0};
    for (UINTN i = 0; i < inputs.count; i++) {
        if (keyboard_on(inputs.list[i]))
            own.list[own.count++] = inputs.list[i];
    }
    return own;
}

/* All leave the console before any comes back, as in takeover.c. */
static bool give_all_back(struct handles own)
{
    bool all_stopped = true;
    for (UINTN i = 0; i < own.count; i++) {
        if (is_held_by_program(own.list[i]))
            return false;
    }
    for (UINTN i = 0; i < own.count; i++) {
        boot_services->DisconnectController(own.list[i], own_image, NULL);
        all_stopped = all_stopped && !keyboard_on(own.list[i]);
    }
    for (UINTN i = 0; i < own.count; i++) {
        if (all_stopped)
            connect_to_firmware(own.list[i]);
        else
            binding_connect(own.list[i]);
    }
    return all_stopped;
}

EFI_STATUS binding_uninstall(void)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_CALLBACK);
    EFI_STATUS status = EFI_ACCESS_DENIED;
    struct handles own = own_keyboards();
    if (give_all_back(own))
        status = boot_services->UninstallMultipleProtocolInterfaces(
            own_image, &binding_guid, &binding, &name_guid, &driver_names, NULL);
    handles_free(own);
    boot_services->RestoreTPL(level);
    return status;
}
