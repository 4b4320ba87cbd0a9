/* The Component Name protocol. */
#ifndef UEFI_NAMES_H
#define UEFI_NAMES_H

#include "services.h"

extern EFI_COMPONENT_NAME2_PROTOCOL driver_names;

#endif
