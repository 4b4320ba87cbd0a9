/* Key notifications: functions that programs ask to have called for a keystroke. The Shell's Ctrl+C
 * is one. The console splitter has another, with which it gives all keyboards the same locks. */
#ifndef UEFI_NOTIFICATIONS_H
#define UEFI_NOTIFICATIONS_H

#include "stroke_queue.h"

struct notifications {
    struct registration *first;
    struct stroke_queue due; /* keystrokes whose functions have not been called yet */
    EFI_EVENT delivery;
};

/* On all zeros. Call notifications_close even after a failure. */
EFI_STATUS notifications_open(struct notifications *all);
void notifications_close(struct notifications *all);

/* Call these at TPL_NOTIFY. The first two are RegisterKeyNotify and UnregisterKeyNotify. */
EFI_STATUS notifications_add(struct notifications *all, const EFI_KEY_DATA *pattern,
                             EFI_KEY_NOTIFY_FUNCTION function, void **handle);
EFI_STATUS notifications_remove(struct notifications *all, void *handle);
void notifications_post(struct notifications *all, const EFI_KEY_DATA *stroke);

#endif
