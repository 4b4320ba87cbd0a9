/* The entry point of clack-driver.efi, which stays in memory until it is unloaded. */
#include "takeover.h"

/* Offsets in a PE file. */
enum {
    PE_HEADER_POINTER = 0x3C,
    PE_SECTION_COUNT = 6,
    PE_OPTIONAL_HEADER_SIZE = 20,
    PE_OPTIONAL_HEADER = 24,
    PE_SECTION_SIZE = 40
};

static bool next_unload_is_grubs;

static size_t word_at(const uint8_t *bytes)
{
    return bytes[0] | (size_t)bytes[1] << 8;
}

/* GRUB keeps its modules in a section named "mods". */
static bool is_grub(EFI_HANDLE image)
{
    const EFI_LOADED_IMAGE *loaded = protocol_of(image, &loaded_image_guid);
    const uint8_t *file = loaded ? loaded->ImageBase : NULL;
    if (!file || file[0] != 'M' || file[1] != 'Z')
        return false;
    const uint8_t *header = file + word_at(file + PE_HEADER_POINTER);
    const uint8_t *name = header + PE_OPTIONAL_HEADER + word_at(header + PE_OPTIONAL_HEADER_SIZE);
    for (size_t left = word_at(header + PE_SECTION_COUNT); left > 0; left--) {
        if (name[0] == 'm' && name[1] == 'o' && name[2] == 'd' && name[3] == 's')
            return true;
        name += PE_SECTION_SIZE;
    }
    return false;
}

/* GRUB's chainloader unloads whatever returns to it, though the user wants a driver to stay. */
static EFI_STATUS EFIAPI unload(EFI_HANDLE image)
{
    (void)image;
    if (!next_unload_is_grubs)
        return takeover_end();
    next_unload_is_grubs = false;
    return EFI_ACCESS_DENIED;
}

EFI_STATUS EFIAPI driver_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *table)
{
    services_init(image, table);
    EFI_LOADED_IMAGE *loaded = protocol_of(image, &loaded_image_guid);
    /* Shim loads every file as an application, and frees it when it returns. */
    if (!loaded || loaded->ImageCodeType != EfiBootServicesCode) {
        print("Clack: this file was not loaded as a driver. Behind shim, use clack-boot.efi.\n");
        return EFI_UNSUPPORTED;
    }
    next_unload_is_grubs = is_grub(loaded->ParentHandle);
    loaded->Unload = unload;
    return takeover_begin();
}
