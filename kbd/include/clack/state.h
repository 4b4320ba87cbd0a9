/* The keyboard layer's memory, stage by stage. It is here only so that the host can allocate it:
 * everything in this file is private. */
#ifndef CLACK_STATE_H
#define CLACK_STATE_H

#define CLACK_REMAP_MAX 32

#ifdef CLACK_MINIMAL
#define CLACK_SOURCE_COUNT 2
#define CLACK_HELD_MAX     12
#else
#define CLACK_SOURCE_COUNT 4
#define CLACK_HELD_MAX     128
#endif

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
    uint8_t bit;              /* its bit in a held key's `sources` */
    uint8_t scan_set, prefix; /* the decoder's state */
    bool lacks_releases;      /* it is in set 3, and most keys may send no release */
    bool repeats_itself;      /* it has been seen to */
    bool cannot_repeat;       /* as on USB: every press is a new one */
    struct {
        uint8_t place;
        bool was_sent_again;
        uint16_t silence_ms; /* since the keyboard last sent this key */
        uint16_t gap_ms;     /* the longest time between the keyboard's own repeats, or 0 */
    } last;                  /* the key that was pressed last on this keyboard */
    uint8_t came_up[32];     /* a bit for each place whose release has ever been seen */
};

/* How the USB keyboards are merged into one source. */
struct clack_usb_keys {
    uint32_t epoch; /* counts the calls of clack_release_all */
    uint8_t extra_holders[24], extra_count;
};

/* What a key does. It is decided when the key goes down, and kept until it comes up. */
struct clack_job {
    uint8_t kind;       /* enum clack_job_kind */
    uint8_t key;        /* the key that its events name; for a level key, its own place */
    uint16_t modifiers; /* the CLACK_MOD_ bits of a modifier, lock or level key */
};

struct clack_held_key {
    uint8_t place;
    uint8_t sources; /* a bit for each source that holds it */
    struct clack_job job;
};

struct clack_group_state {
    const struct clack_layout *layout; /* the one that was set, with or without groups */
    uint8_t locked;                    /* the group that is in use while no switch is held */
    uint8_t in_use;
    bool alt_shift_is_armed;
};

struct clack_keys {
    uint16_t toggled;      /* the CLACK_MOD_ bits of the locks that are on, and of Insert */
    uint16_t of_held_keys; /* those of the held keys: a lock's bit means that its key is down */
    uint16_t modifiers;    /* all of them together, for callers in any context */
    bool sysrq_is_down;
    struct clack_held_key *held_end;
    struct clack_held_key held[CLACK_HELD_MAX];
#ifndef CLACK_MINIMAL
    uint16_t latched, locked; /* the CLACK_MOD_ bits that level keys have left on */
    bool was_interrupted;     /* by a click or a fault, since the last modifier went down */
    uint8_t compose_key, remap_count;
    struct {
        uint8_t from, to;
    } remaps[CLACK_REMAP_MAX];
    struct clack_hotkey *hotkey;
    struct clack_group_state groups;
#endif
};

/* Times are in sixths of a millisecond, in which every AT rate is a whole number. */
struct clack_repeat {
    struct clack_source *source; /* of the last key press. Its `last` key is the one that repeats */
    struct {
        uint16_t waited; /* since the press or the last repeat */
        uint8_t count;
        bool stopped;
        uint16_t modifiers; /* at the press */
    } press;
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
    bool text_is_whole;  /* see clack_queue_begin_text */
    bool was_taken_from; /* by any reader, since the stream last looked */
    bool has_late_move;  /* a mouse move that found no room waits in `records` */
    uint32_t flushes;
    struct clack_records *records;
#endif
};

/* Optional stages are reached by pointers that their init calls set, so an unused one is never
 * linked. */
struct clack {
    const struct clack_host *host;
    const struct clack_layout *layout; /* the table of the group that is in use */
    struct clack_device *device;
    struct clack_queue queue;
    struct clack_repeat repeat;
    uint16_t keyboard_id;
    bool paused;
    struct clack_keys keys;
    struct clack_source sources[CLACK_SOURCE_COUNT];
#ifndef CLACK_MINIMAL
    struct clack_compose *compose;
    struct clack_usb_keys usb;
    const struct clack_page *code_page;
    uint32_t now_ms;
#endif
};

#endif
