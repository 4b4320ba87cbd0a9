/* The firmware's services, as this driver uses them. */
#ifndef UEFI_SERVICES_H
#define UEFI_SERVICES_H

/* Firmware uses Microsoft's calling convention, whatever the compiler's own is. */
#define GNU_EFI_USE_MS_ABI
#include <efi.h>

#include "clack.h"

/* SetTimer counts in steps of 100 ns. */
#define TIMER_MS(ms) ((UINT64)(ms)*10000)

extern EFI_HANDLE own_image;
extern EFI_SYSTEM_TABLE *system_table;
extern EFI_BOOT_SERVICES *boot_services;

extern EFI_GUID device_path_guid, loaded_image_guid, text_input_guid, text_input_ex_guid;

/* Each entry point calls this first. */
void services_init(EFI_HANDLE image, EFI_SYSTEM_TABLE *table);

/* Zeroed memory, or NULL. */
void *allocate(size_t size);

/* A handle's protocol, or NULL. */
void *protocol_of(EFI_HANDLE handle, EFI_GUID *guid);

/* Every handle with a protocol, or every handle at all if `guid` is NULL. */
struct handles {
    EFI_HANDLE *list;
    UINTN count;
};
struct handles handles_with(EFI_GUID *guid);
void handles_free(struct handles handles);

void close_event(EFI_EVENT event); /* which may be NULL */

/* ASCII text, on the firmware's console. */
void print(const char *text);

#endif
