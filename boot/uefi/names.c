/* The driver's name for the Shell's `drivers`, where a user finds the handle to unload. */
#include "names.h"

static EFI_STATUS EFIAPI get_driver_name(EFI_COMPONENT_NAME2_PROTOCOL *names, CHAR8 *language,
                                         CHAR16 **name)
{
    static CHAR16 driver_name[] = u"Clack Keyboard Driver";
    (void)names;
    if (!language || !name)
        return EFI_INVALID_PARAMETER;
    if (language[0] != 'e' || language[1] != 'n')
        return EFI_UNSUPPORTED;
    *name = driver_name;
    return EFI_SUCCESS;
}

static EFI_STATUS EFIAPI get_controller_name(EFI_COMPONENT_NAME2_PROTOCOL *names, EFI_HANDLE handle,
                                             EFI_HANDLE child, CHAR8 *language, CHAR16 **name)
{
    (void)names, (void)handle, (void)child, (void)language, (void)name;
    return EFI_UNSUPPORTED;
}

EFI_COMPONENT_NAME2_PROTOCOL driver_names = {get_driver_name, get_controller_name, (CHAR8 *)"en"};
