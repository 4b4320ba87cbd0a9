/* Finds and starts the real loader. */
#ifndef UEFI_LOADER_H
#define UEFI_LOADER_H

#include "services.h"

/* A path that starts with a slash is tried on this file's volume, and then on every other. Any
 * other path starts in this file's folder. It returns if no loader starts, or when the loader ends.
 */
EFI_STATUS loader_run(const char *name, bool *has_started);

/* True if loader_run has started this copy of the application. The copy must then return
 * LOADER_IS_SELF at once, or it would start itself for ever. */
bool loader_is_self(void);
#define LOADER_IS_SELF EFI_ALREADY_STARTED

#endif
