/* The keyboard's set-up, and the calls that reset it or ask for its state. */
#include "../base/code_page.h"
#include "../keys/keys.h"
#include "../keys/modifiers.h"
#include "../keys/repeat.h"
#include "../keys/special.h"

enum clack_status clack_init(struct clack *kbd, const struct clack_host *host,
                             struct clack_event *queue, size_t capacity)
{
    if (!queue || capacity == 0 || capacity > CLACK_QUEUE_MAX || !host->lock != !host->unlock)
        return CLACK_INVALID;
    clack_zero(kbd, sizeof *kbd);
    kbd->host = host;
    kbd->layout = &clack_default_layout;
    kbd->queue.slots = queue;
    kbd->queue.capacity = (uint16_t)capacity;
#ifndef CLACK_MINIMAL
    for (unsigned i = 0; i < CLACK_COUNT(kbd->sources); i++)
        kbd->sources[i].bit = (uint8_t)(1u << i);
#endif
    kbd->repeat.source = kbd->sources;
    clack_repeat_set_typematic(kbd, CLACK_TYPEMATIC_DEFAULT);
    clack_code_page_init(kbd);
    clack_keys_refresh(kbd);
    return CLACK_OK;
}

void clack_release_all(struct clack *kbd)
{
    clack_lock(kbd->host);
    /* First, so that Alt's release is not an Alt-nnn. */
    clack_special_cancel(kbd);
    for (unsigned i = 0; i < CLACK_COUNT(kbd->sources); i++)
        clack_keys_release_source(kbd, &kbd->sources[i]);
#if CLACK_HAS_HID
    kbd->usb.extra_count = 0;
    kbd->usb.epoch++;
#endif
    clack_unlock(kbd->host);
}

unsigned clack_modifiers(const struct clack *kbd)
{
    return CLACK_LOAD(kbd->keys.modifiers);
}

bool clack_key_is_down(const struct clack *kbd, uint8_t key)
{
    return clack_is_held(kbd, key);
}

uint8_t clack_leds(const struct clack *kbd)
{
    unsigned locks = clack_modifiers(kbd);
    return (uint8_t)((locks & CLACK_MOD_NUM_LOCK ? 1 : 0) | (locks & CLACK_MOD_CAPS_LOCK ? 2 : 0) |
                     (locks & CLACK_MOD_SCROLL_LOCK ? 4 : 0));
}
