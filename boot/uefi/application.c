/* The entry point of clack-boot.efi: the driver, inside an application that starts the real loader.
 * Shim frees every file that returns, so behind shim a driver can stay in no other way. */
#include "loader.h"
#include "takeover.h"

extern const char chosen_loader[];

enum {
    READING_TIME_US = 5 * 1000 * 1000
};

static const char *reason_for(EFI_STATUS status)
{
    if (status == EFI_SECURITY_VIOLATION || status == EFI_ACCESS_DENIED)
        return "Secure Boot refuses it";
    if (status == LOADER_IS_SELF)
        return "that is Clack itself";
    return "it is missing, or is no UEFI program";
}

EFI_STATUS EFIAPI application_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *table)
{
    bool has_started = false;
    services_init(image, table);
    if (loader_is_self())
        return LOADER_IS_SELF;
    /* With or without the keyboards, the machine must boot. */
    if (EFI_ERROR(takeover_begin()))
        print("Clack: the driver did not start. The firmware keeps the keyboards.\n");
    EFI_STATUS status = loader_run(chosen_loader, &has_started);
    if (!has_started) {
        print("Clack: cannot start ");
        print(chosen_loader);
        print(": ");
        print(reason_for(status));
        print(".\n");
        boot_services->Stall(READING_TIME_US);
    }
    /* This file's memory is freed on return, so nothing may point into it. */
    if (EFI_ERROR(takeover_end())) {
        print("Clack: a keyboard is still in use. Restarting.\n");
        boot_services->Stall(READING_TIME_US);
        table->RuntimeServices->ResetSystem(EfiResetCold, EFI_SUCCESS, 0, NULL);
    }
    return status;
}
