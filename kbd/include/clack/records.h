/* Input records: the queue as a Win32 console shows it. Values and layouts are Win32's. */
#ifndef CLACK_RECORDS_H
#define CLACK_RECORDS_H

#define CLACK_RECORD_KEY   0x01u
#define CLACK_RECORD_MOUSE 0x02u
#define CLACK_RECORD_SIZE  0x04u
#define CLACK_RECORD_MENU  0x08u
#define CLACK_RECORD_FOCUS 0x10u

/* A record's control_state. */
#define CLACK_RIGHT_ALT_PRESSED  0x001u
#define CLACK_LEFT_ALT_PRESSED   0x002u
#define CLACK_RIGHT_CTRL_PRESSED 0x004u
#define CLACK_LEFT_CTRL_PRESSED  0x008u
#define CLACK_SHIFT_PRESSED      0x010u
#define CLACK_NUM_LOCK_ON        0x020u
#define CLACK_SCROLL_LOCK_ON     0x040u
#define CLACK_CAPS_LOCK_ON       0x080u
#define CLACK_ENHANCED_KEY       0x100u

#define CLACK_BUTTON_LEFT   0x01u
#define CLACK_BUTTON_RIGHT  0x02u
#define CLACK_BUTTON_MIDDLE 0x04u
#define CLACK_BUTTON_4      0x08u
#define CLACK_BUTTON_5      0x10u

/* A mouse record's flags; 0 is a press or release. For a wheel, the high word of `buttons` is
 * signed: 120 for each step away from the user, or to the right. */
#define CLACK_MOUSE_MOVED        0x1u
#define CLACK_MOUSE_DOUBLE_CLICK 0x2u
#define CLACK_MOUSE_WHEELED      0x4u
#define CLACK_MOUSE_HWHEELED     0x8u

#define CLACK_MODE_PROCESSED 0x001u /* Ctrl+C goes to the handlers, and is no record */
#define CLACK_MODE_LINE      0x002u /* the editor edits; Pause and Ctrl+S pause */
#define CLACK_MODE_ECHO      0x004u /* the editor echoes; needs CLACK_MODE_LINE */
#define CLACK_MODE_WINDOW    0x008u /* clack_records_resized queues a record */
#define CLACK_MODE_MOUSE     0x010u /* the mouse queues records */
#define CLACK_MODE_INSERT    0x020u /* the editor starts a line inserting */
#define CLACK_MODE_EXTENDED  0x080u /* without it or INSERT, INSERT stays as it was */

struct clack_coord {
    int16_t x, y;
};

/* Both corners are inside. */
struct clack_rect {
    int16_t left, top, right, bottom;
};

struct clack_key_record {
    int32_t down;
    uint16_t repeat_count; /* stops at 65535 */
    uint16_t virtual_key;
    uint16_t scan_code;
    uint16_t character; /* UTF-16, or 0 */
    uint32_t control_state;
};

struct clack_mouse_record {
    struct clack_coord position;
    uint32_t buttons;
    uint32_t control_state;
    uint32_t flags;
};

struct clack_record {
    uint16_t type; /* CLACK_RECORD_... */
    union {
        struct clack_key_record key;
        struct clack_mouse_record mouse;
        struct clack_coord size;
        uint32_t menu_command;
        int32_t focused;
    } event;
};

enum clack_signal {
    CLACK_SIGNAL_C,
    CLACK_SIGNAL_BREAK
};

struct clack_handler {
    /* Returns true if it has dealt with the signal. It runs without the lock, and may remove
     * itself. */
    bool (*handle)(void *context, enum clack_signal signal);
    void *context;
    struct clack_handler *next; /* private */
};

/* All members are private. */
struct clack_records {
    bool (*admit)(struct clack_records *records, struct clack_stroke *stroke);
    void (*count_repeat)(struct clack_records *records, struct clack_stroke *stroke);
    struct clack *kbd;
    struct clack_record *details; /* what does not fit in an event, slot for slot */
    struct clack_handler *handlers;
    struct clack_record late_move; /* the newest mouse move that found no room */
    uint16_t mode, high_surrogate;
    uint8_t signalled[2];
    bool ignore_ctrl_c;
    bool were_used; /* the host has read or written a record */
};

/* Setup. Adds the stage in mode 0x17 (processed, line, echo, mouse). Until clack_listen is on,
 * records show just the keys that type, and no handler runs. The editor always follows the mode.
 * CLACK_INVALID: `details` has fewer entries than the queue. */
enum clack_status clack_records_init(struct clack_records *records, struct clack *kbd,
                                     struct clack_record *details, size_t count);

/* Read. Each copies up to `limit` records and returns how many, after running any handlers that
 * are due. Read removes them, and waits for the first through the host's `idle`. */
size_t clack_records_read(struct clack_records *records, struct clack_record *out, size_t limit);
size_t clack_records_peek(struct clack_records *records, struct clack_record *out, size_t limit);

/* Read. How many records are waiting. clack_flush discards them. */
size_t clack_records_count(struct clack_records *records);

/* Control. Appends all `count` records or none. A single record merges with the last one if both
 * are mouse moves, or presses of the same key. CLACK_FULL; CLACK_INVALID: an unknown type. */
enum clack_status clack_records_write(struct clack_records *records, const struct clack_record *in,
                                      size_t count);

/* Control. Reports that the user resized the screen buffer. CLACK_FULL. */
enum clack_status clack_records_resized(struct clack_records *records, struct clack_coord size);

/* Control. Drops every queued record that is not a key, as switching screen buffers must. */
void clack_records_keep_keys(struct clack_records *records);

/* Read and Control. Win32's quick-edit and auto-position bits are kept, and do nothing.
 * CLACK_INVALID: an unknown bit, or echo without line. */
unsigned clack_records_mode(const struct clack_records *records);
enum clack_status clack_records_set_mode(struct clack_records *records, unsigned mode);

/* Read, one reader at a time. Handlers run newest first until one returns true; if none does, the
 * host gets CLACK_NOTICE_TERMINATE. A NULL handler turns the ignoring of Ctrl+C on or off.
 * CLACK_INVALID: adding a handler twice, or removing one that was not added. */
enum clack_status clack_records_set_handler(struct clack_records *records,
                                            struct clack_handler *handler, bool add);

/* Read, one reader at a time. Runs the handlers for Ctrl+C and Ctrl+Break typed since the last
 * call, and says whether there were any. Reading records and polling the editor do this too. */
bool clack_records_dispatch(struct clack_records *records);

/* Read, one reader at a time. Runs the handlers now. CLACK_INVALID: an unknown signal. */
enum clack_status clack_records_signal(struct clack_records *records, enum clack_signal signal);

#endif
