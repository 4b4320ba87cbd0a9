/* The keyboard layer's memory, stage by stage. It is here only so that the host can allocate it:
 * everything in this file is private. */
#ifndef CLACK_STATE_H
#define CLACK_STATE_H

#define CLACK_REMAP_MAX 32

struct clack_stroke;
struct clack_records;
struct clack_compose;
struct clack_hotkey;
struct clack_page;

/* What a driver is told has changed. */
#define CLACK_CHANGED_LEDS 0x40u
#define CLACK_CHANGED_RATE 0x80u

/* The driver, which is told of changed settings and passing time. */
struct clack_device {
    void (*update)(struct clack_device *device, unsigned changes, unsigned elapsed_ms);
};

/* One keyboard. */
struct clack_source {
#ifdef CLACK_MINIMAL
    uint32_t held[8]; /* a bit for each key */
#else
    uint8_t bit; /* its bit in struct clack's `holders` */
#endif
    uint8_t decoder, last_key;
    bool repeats_itself;
};

/* How the USB keyboards are merged into one source. */
struct clack_usb_keys {
    uint32_t epoch; /* counts the calls of clack_release_all */
    uint8_t extra_holders[24], extra_count;
};

struct clack_keys {
    uint16_t pressed; /* the CLACK_MOD_ bits that modifier and lock keys have set */
    bool paused;

    /* A cache: all of this follows from the other members, the layout and listening. */
    uint8_t level;
    uint16_t modifiers;
#ifndef CLACK_MINIMAL
    uint16_t levels;                          /* the three sets below, together */
    uint8_t row_level, row_level_bits;        /* without Num Lock, if only the keypad needs it */
    uint8_t legend_mark;                      /* CLACK_LEGEND_NON_LATIN or 0 */
    bool row_key_is_taken, modifier_is_taken; /* for a job other than its own */
    bool watched;         /* a pause, a latch, a moved key or a listener needs every press */
    bool releases_matter; /* a listener or a moved key needs every release */
    uint8_t rules_apply;  /* not 0 if `watched`, or Ctrl or Alt is down */

    /* Settings and state again. */
    uint16_t levels_held, levels_latched, levels_locked; /* CLACK_MOD_ bits from level keys */
    uint8_t compose_key, remap_count, job_count;
    struct clack_hotkey *hotkey;
    struct {
        uint8_t from, to;
    } remaps[CLACK_REMAP_MAX];
    struct {
        uint16_t job;
        uint8_t place;
    } jobs[10]; /* the held keys that are not doing their own job */
#endif
};

/* The last key press. */
struct clack_press {
    uint16_t waited;     /* since the press or the last repeat */
    uint16_t silence_ms; /* since the keyboard last sent this key */
    uint8_t count, heard;
    uint16_t interrupted; /* a mouse click or a fault has come since */
};

/* Times are in sixths of a millisecond, in which every AT rate is a whole number. */
struct clack_repeat {
    struct clack_source *source; /* of the last key press */
    struct clack_press press;
    uint16_t delay, period;
    uint8_t mode, typematic;
    bool ticking;
};

struct clack_queue {
    struct clack_event *slots;
    uint16_t capacity;
    uint16_t back, discard_mark; /* the feeder's */
    uint16_t front;              /* belongs to whoever holds the claim */
    uint8_t claimed, discard_wanted;
    bool listening, click;
#ifndef CLACK_MINIMAL
    bool has_late_move; /* a mouse move that found no room waits in `records` */
    struct clack_records *records;
    unsigned long long flushes;
#endif
};

/* Optional stages are reached by pointers that their init calls set, so an unused one is never
 * linked. */
struct clack {
    const struct clack_host *host;
    const struct clack_layout *layout;
    struct clack_queue queue;
    struct clack_repeat repeat;
    struct clack_device *device;
    struct clack_keys keys;
    uint16_t keyboard_id;
#ifdef CLACK_MINIMAL
    struct clack_source sources[2];
#else
    struct clack_compose *compose;
    bool composing; /* the compose stage wants to see every key */
    struct clack_source sources[4];
    struct clack_usb_keys usb;
    union {
        uint8_t of_key[256]; /* a bit for each source that holds the key */
        uint32_t words[64];
    } holders;
    const struct clack_page *code_page;
    uint32_t now_ms;
#endif
};

#endif
