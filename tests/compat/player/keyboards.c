/* The steps that feed the library: keys from several kinds of keyboard, time and the mouse. */
#include "key_codes.h"
#include "player.h"

enum {
    FIRST_USB_MODIFIER = 0xE0,
    TICK_MS = 10
};

struct usb_keyboard {
    struct clack_hid hid;
    uint8_t report[8];
};

static struct usb_keyboard usb[2];
static const char *keyboard; /* the one that the next keys come from */
static unsigned scan_set;

void keyboards_reset(void)
{
    usb[0] = usb[1] = (struct usb_keyboard){0};
    keyboard = "bytes";
    scan_set = 1;
}

static const struct key_codes *codes_of(const char *name)
{
    for (size_t i = 0; i < COUNT(key_codes); i++)
        if (key_codes[i].name[0] == name[0] && same(key_codes[i].name, name))
            return &key_codes[i];
    unknown(name);
}

uint8_t key_named(const char *name)
{
    return same(name, "none") ? 0 : codes_of(name)->key;
}

void print_held_keys(void)
{
    for (size_t i = 0; i < COUNT(key_codes); i++)
        if (clack_key_is_down(&parts.kbd, key_codes[i].key))
            printf(" %s", key_codes[i].name);
}

static void send_code(uint8_t set_1, uint8_t other_sets, bool down)
{
    if (scan_set != 1 && !down)
        clack_feed_byte(&parts.kbd, 0xF0);
    clack_feed_byte(&parts.kbd, scan_set == 1 ? (set_1 & 0x7F) | (down ? 0 : 0x80) : other_sets);
}

static void send_bytes(const struct key_codes *codes, bool down)
{
    if (scan_set != 3 && codes->key == CLACK_KEY_PAUSE) {
        clack_feed_byte(&parts.kbd, 0xE1);
        send_code(0x1D, 0x14, down);
    } else if (scan_set != 3 && codes->key & 0x80) {
        clack_feed_byte(&parts.kbd, 0xE0);
    }
    send_code(codes->key, scan_set == 3 ? codes->set_3 : codes->set_2, down);
}

static void send_report(struct usb_keyboard *from, uint8_t usage, bool down)
{
    if (usage >= FIRST_USB_MODIFIER) {
        uint8_t bit = (uint8_t)(1 << (usage - FIRST_USB_MODIFIER));
        from->report[0] = down ? from->report[0] | bit : from->report[0] & ~bit;
    } else {
        uint8_t *slot = memchr(from->report + 2, usage, 6);
        slot = slot ? slot : memchr(from->report + 2, 0, 6);
        if (slot)
            *slot = down ? usage : 0;
    }
    clack_feed_hid(&parts.kbd, &from->hid, from->report);
}

static void change_key(const char *name, bool down)
{
    const struct key_codes *codes = codes_of(name);
    if (same(keyboard, "bytes"))
        send_bytes(codes, down);
    else if (same(keyboard, "keys"))
        clack_feed_key(&parts.kbd, codes->key, down);
    else if (same(keyboard, "usb") || same(keyboard, "usb2"))
        send_report(&usb[same(keyboard, "usb2")], codes->usb, down);
    else
        unknown(keyboard);
}

/* The reader runs between the ticks, since a repeat is dropped while anything is unread. */
static void pass_time(unsigned milliseconds)
{
    for (unsigned passed = 0; passed < milliseconds; passed += TICK_MS) {
        clack_tick(&parts.kbd, TICK_MS);
        print_news();
    }
}

bool keyboards_take(const struct step *step)
{
    const char *name = step->name;
    if (name[0] == '+' || name[0] == '-') {
        change_key(name + 1, name[0] == '+');
    } else if (same(name, "wait")) {
        pass_time(decimal(step->first));
    } else if (same(name, "on")) {
        keyboard = step->first;
    } else if (same(name, "scanset")) {
        scan_set = decimal(step->first);
        clack_set_scan_set(&parts.kbd, scan_set);
    } else if (same(name, "overrun")) {
        clack_feed_byte(&parts.kbd, scan_set == 1 ? 0xFF : 0x00);
    } else if (same(name, "unplug")) {
        memset(usb[0].report, 0, sizeof usb[0].report);
        clack_feed_hid(&parts.kbd, &usb[0].hid, usb[0].report);
    } else if (same(name, "release-all")) {
        clack_release_all(&parts.kbd);
    } else if (same(name, "mouse")) {
        struct clack_motion motion = {.x = (int32_t)decimal(step->first),
                                      .buttons = decimal(step->second)};
        clack_mouse_feed(&parts.mouse, &motion);
    } else {
        return false;
    }
    return true;
}
