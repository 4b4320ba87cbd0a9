/* A ring of UEFI keystrokes. Start it as all zeros, and use it at TPL_NOTIFY. */
#ifndef UEFI_STROKE_QUEUE_H
#define UEFI_STROKE_QUEUE_H

#include "services.h"

#define STROKE_QUEUE_SIZE 128

struct stroke_queue {
    EFI_KEY_DATA slots[STROKE_QUEUE_SIZE];
    size_t front, count;
};

/* A full queue drops its oldest keystroke, as EDK2's does. */
void stroke_queue_put(struct stroke_queue *queue, const EFI_KEY_DATA *stroke);

/* False if it is empty. */
bool stroke_queue_take(struct stroke_queue *queue, EFI_KEY_DATA *stroke);

/* Drops the partial keystrokes at the front. True if a whole one is left there. */
bool stroke_queue_skip_partial(struct stroke_queue *queue);

/* True if a keystroke that is not partial waits anywhere in it. */
bool stroke_queue_has_whole(const struct stroke_queue *queue);

void stroke_queue_clear(struct stroke_queue *queue);

#endif
