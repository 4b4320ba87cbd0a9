/* The keyboard's set-up, and the calls that reset it or ask for its state. */
#include "../base/code_page.h"
#include "../keys/groups.h"
#include "../keys/keys.h"
#include "../keys/repeat.h"

enum clack_status clack_init(struct clack *kbd, const struct clack_host *host,
                             struct clack_event *queue, size_t capacity)
{
    if (!queue || capacity == 0 || capacity > CLACK_QUEUE_MAX || !host->lock != !host->unlock)
        return CLACK_INVALID;
    clack_zero(kbd, sizeof *kbd);
    kbd->host = host;
    kbd->layout = &clack_default_layout;
    clack_whole_layout(kbd) = &clack_default_layout;
    kbd->queue.slots = queue;
    kbd->queue.capacity = (uint16_t)capacity;
    for (unsigned i = 0; i < CLACK_SOURCE_COUNT; i++) {
        kbd->sources[i].bit = (uint8_t)(1u << i);
        kbd->sources[i].scan_set = 1;
    }
    kbd->keys.held_end = kbd->keys.held;
    kbd->repeat.source = kbd->sources;
    clack_repeat_set_typematic(kbd, CLACK_TYPEMATIC_DEFAULT);
    clack_code_page_init(kbd);
    return CLACK_OK;
}

#if CLACK_HAS_HID
/* What the USB keyboards' last reports held does not count any more. */
static void forget_usb_keys(struct clack *kbd)
{
    kbd->usb.extra_count = 0;
    kbd->usb.epoch++;
}
#else
#define forget_usb_keys(kbd) ((void)0)
#endif

void clack_release_all(struct clack *kbd)
{
    clack_lock(kbd->host);
    for (unsigned i = 0; i < CLACK_SOURCE_COUNT; i++)
        clack_keys_release_source(kbd, &kbd->sources[i]);
    forget_usb_keys(kbd);
    clack_unlock(kbd->host);
}

unsigned clack_modifiers(const struct clack *kbd)
{
    return CLACK_LOAD(kbd->keys.modifiers);
}
