/* Finds the real loader, and starts it through the firmware. Shim, from version 16 on, stands in
 * for those calls. So under Secure Boot the loader is checked as if shim had started it. */
#include "loader.h"

enum {
    PATH_MAX_CHARACTERS = 511
};

struct path {
    CHAR16 text[PATH_MAX_CHARACTERS + 1];
    size_t length;
};

/* Marks an application while it is starting a loader. */
static EFI_GUID starting_guid = {
    0x2B8E40C6, 0x5A17, 0x4D93, {0x8C, 0x52, 0xC1, 0xAC, 0x71, 0xE9, 0x36, 0xB4}};
static EFI_GUID file_system_guid = EFI_SIMPLE_FILE_SYSTEM_PROTOCOL_GUID;

bool loader_is_self(void)
{
    const EFI_LOADED_IMAGE *self = protocol_of(own_image, &loaded_image_guid);
    return self && protocol_of(self->ParentHandle, &starting_guid);
}

static void append(struct path *path, CHAR16 character)
{
    character = character == '/' ? '\\' : character;
    bool is_double = character == '\\' && path->length > 0 && path->text[path->length - 1] == '\\';
    if (!is_double && path->length < PATH_MAX_CHARACTERS)
        path->text[path->length++] = character;
}

/* A file's path may come in several nodes. Their characters are not aligned. */
static void append_folder_of(struct path *path, EFI_DEVICE_PATH *node)
{
    for (; node && !IsDevicePathEnd(node); node = NextDevicePathNode(node)) {
        if (DevicePathType(node) != MEDIA_DEVICE_PATH ||
            DevicePathSubType(node) != MEDIA_FILEPATH_DP)
            continue;
        append(path, '\\');
        const uint8_t *end = (const uint8_t *)NextDevicePathNode(node);
        for (const uint8_t *at = (const uint8_t *)(node + 1); at < end && (at[0] || at[1]); at += 2)
            append(path, at[0] | at[1] << 8);
    }
    while (path->length > 0 && path->text[path->length - 1] != '\\')
        path->text[--path->length] = 0;
    append(path, '\\');
}

/* The volume's device path, with a node for the file. NULL if it has none, or memory is short. */
static EFI_DEVICE_PATH *device_path_of(EFI_HANDLE volume, struct path *path)
{
    EFI_DEVICE_PATH *start = protocol_of(volume, &device_path_guid);
    EFI_DEVICE_PATH *end = start;
    if (!start)
        return NULL;
    while (!IsDevicePathEnd(end))
        end = NextDevicePathNode(end);
    size_t volume_size = (uint8_t *)end - (uint8_t *)start;
    size_t text_size = (path->length + 1) * sizeof(CHAR16);
    uint8_t *whole = allocate(volume_size + text_size + 2 * sizeof(EFI_DEVICE_PATH));
    if (!whole)
        return NULL;
    boot_services->CopyMem(whole, start, volume_size);
    EFI_DEVICE_PATH *file = (EFI_DEVICE_PATH *)(whole + volume_size);
    file->Type = MEDIA_DEVICE_PATH;
    file->SubType = MEDIA_FILEPATH_DP;
    SetDevicePathNodeLength(file, sizeof *file + text_size);
    boot_services->CopyMem(file + 1, path->text, text_size);
    end = NextDevicePathNode(file);
    SetDevicePathEndNode(end);
    return (EFI_DEVICE_PATH *)whole;
}

static EFI_STATUS run_from(EFI_HANDLE volume, struct path *path, bool *has_started)
{
    EFI_HANDLE loader = NULL;
    EFI_DEVICE_PATH *device_path = device_path_of(volume, path);
    if (!device_path)
        return EFI_NOT_FOUND;
    EFI_STATUS status = boot_services->LoadImage(FALSE, own_image, device_path, NULL, 0, &loader);
    boot_services->FreePool(device_path);
    /* With this one error, the file has been loaded all the same. */
    if (status == EFI_SECURITY_VIOLATION && loader)
        boot_services->UnloadImage(loader);
    if (EFI_ERROR(status))
        return status;
    status = boot_services->StartImage(loader, NULL, NULL);
    *has_started = status != LOADER_IS_SELF;
    return status;
}

/* To start fast, a firmware may have connected only the disk that it boots. */
static void connect_all_disks(void)
{
    struct handles all = handles_with(NULL);
    for (UINTN i = 0; i < all.count; i++)
        boot_services->ConnectController(all.list[i], NULL, NULL, TRUE);
    handles_free(all);
}

static bool is_missing(EFI_STATUS status)
{
    return status == EFI_NOT_FOUND || status == EFI_LOAD_ERROR; /* the second is shim's word */
}

/* `status` is that of the own volume. It returns the one that says most. */
static EFI_STATUS run_from_others(EFI_HANDLE own_volume, struct path *path, EFI_STATUS status,
                                  bool *has_started)
{
    connect_all_disks();
    struct handles volumes = handles_with(&file_system_guid);
    for (UINTN i = 0; i < volumes.count && !*has_started; i++) {
        if (volumes.list[i] == own_volume)
            continue;
        EFI_STATUS other = run_from(volumes.list[i], path, has_started);
        if (*has_started || is_missing(status))
            status = other;
    }
    handles_free(volumes);
    return status;
}

EFI_STATUS loader_run(const char *name, bool *has_started)
{
    const EFI_LOADED_IMAGE *self = protocol_of(own_image, &loaded_image_guid);
    struct path path = {0};
    bool is_absolute = name[0] == '/';
    *has_started = false;
    if (!self)
        return EFI_UNSUPPORTED;
    if (!is_absolute)
        append_folder_of(&path, self->FilePath);
    for (; *name; name++)
        append(&path, (unsigned char)*name);

    boot_services->InstallMultipleProtocolInterfaces(&own_image, &starting_guid, &path, NULL);
    EFI_STATUS status = run_from(self->DeviceHandle, &path, has_started);
    if (!*has_started && is_absolute)
        status = run_from_others(self->DeviceHandle, &path, status, has_started);
    boot_services->UninstallMultipleProtocolInterfaces(own_image, &starting_guid, &path, NULL);
    return status;
}
