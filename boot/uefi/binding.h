/* The driver binding, through which the firmware starts and stops the driver on each keyboard. */
#ifndef UEFI_BINDING_H
#define UEFI_BINDING_H

#include "keyboard.h"

/* From now on, keyboards that the firmware connects come to this driver. */
EFI_STATUS binding_install(void);

/* Gives every keyboard back to the firmware. If one cannot be stopped, the driver keeps them all.
 */
EFI_STATUS binding_uninstall(void);

/* Offers a keyboard that has no driver to this one first, and then to the firmware's. */
void binding_connect(EFI_HANDLE handle);

/* Whether a program has opened a keyboard for itself alone. Its driver then cannot stop. */
bool is_held_by_program(EFI_HANDLE handle);

/* The bus of a keyboard that this driver could take, or NULL. */
struct bus *bus_of(EFI_HANDLE handle);

#endif
