/* Small helpers around the firmware's services. */
#include "services.h"

EFI_HANDLE own_image;
EFI_SYSTEM_TABLE *system_table;
EFI_BOOT_SERVICES *boot_services;

EFI_GUID device_path_guid = EFI_DEVICE_PATH_PROTOCOL_GUID;
EFI_GUID loaded_image_guid = EFI_LOADED_IMAGE_PROTOCOL_GUID;
EFI_GUID text_input_guid = EFI_SIMPLE_TEXT_INPUT_PROTOCOL_GUID;
EFI_GUID text_input_ex_guid = EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL_GUID;

void services_init(EFI_HANDLE image, EFI_SYSTEM_TABLE *table)
{
    own_image = image;
    system_table = table;
    boot_services = table->BootServices;
}

void *allocate(size_t size)
{
    void *memory = NULL;
    if (EFI_ERROR(boot_services->AllocatePool(EfiBootServicesData, size, &memory)))
        return NULL;
    boot_services->SetMem(memory, size, 0);
    return memory;
}

void *protocol_of(EFI_HANDLE handle, EFI_GUID *guid)
{
    void *protocol = NULL;
    return EFI_ERROR(boot_services->HandleProtocol(handle, guid, &protocol)) ? NULL : protocol;
}

struct handles handles_with(EFI_GUID *guid)
{
    struct handles found = {NULL, 0};
    EFI_STATUS status = boot_services->LocateHandleBuffer(guid ? ByProtocol : AllHandles, guid,
                                                          NULL, &found.count, &found.list);
    return EFI_ERROR(status) ? (struct handles){NULL, 0} : found;
}

void handles_free(struct handles handles)
{
    if (handles.list)
        boot_services->FreePool(handles.list);
}

void close_event(EFI_EVENT event)
{
    if (event)
        boot_services->CloseEvent(event);
}

void print(const char *text)
{
    /* A Driver#### entry can run before there is a console. */
    SIMPLE_TEXT_OUTPUT_INTERFACE *console = system_table->ConOut;
    for (; console && *text; text++) {
        CHAR16 character[] = {(unsigned char)*text, 0};
        CHAR16 line_end[] = {'\r', '\n', 0};
        console->OutputString(console, *text == '\n' ? line_end : character);
    }
}
