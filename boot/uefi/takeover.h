/* Puts the driver in place of the firmware's, and takes it out again. */
#ifndef UEFI_TAKEOVER_H
#define UEFI_TAKEOVER_H

#include "services.h"

/* Says on the console what it has done. It leaves the keyboards alone, and that is no error, if
 * Clack is running already or both Shift keys are held. */
EFI_STATUS takeover_begin(void);

/* After an error the driver is still in use, and must stay in memory. */
EFI_STATUS takeover_end(void);

#endif
