/* What the host kernel gives the library. */
#ifndef CLACK_HOST_H
#define CLACK_HOST_H

/* Things that the host may want to act on. The library itself never stops or reboots anything. */
enum clack_notice {
    CLACK_NOTICE_BREAK,        /* Ctrl+Break; the queue has been emptied */
    CLACK_NOTICE_PAUSE,        /* hold your output; the next ordinary key will be swallowed */
    CLACK_NOTICE_RESUME,       /* the pause is over */
    CLACK_NOTICE_SYSRQ_DOWN,   /* Alt+PrintScreen */
    CLACK_NOTICE_SYSRQ_UP,     /* its release */
    CLACK_NOTICE_PRINT_SCREEN, /* PrintScreen without Ctrl or Alt */
    CLACK_NOTICE_REBOOT,       /* Ctrl+Alt+Del */
    CLACK_NOTICE_LEDS,         /* a lock or a group's LED changed: see clack_leds */
    CLACK_NOTICE_ESCAPE,       /* OS_Byte 153 met the Escape character */
    CLACK_NOTICE_TERMINATE,    /* clack_records_dispatch found no taker for Ctrl+C or Ctrl+Break */
    CLACK_NOTICE_GROUP         /* another group of the layout is in use: see clack_get_group */
};

enum clack_trace {
    CLACK_TRACE_READ,   /* a byte from port 60 */
    CLACK_TRACE_WRITE,  /* a byte to port 60 */
    CLACK_TRACE_COMMAND /* a byte to port 64 */
};

/* The library only ever adds to these. */
struct clack_counters {
    uint32_t dropped_keys;      /* the queue was full */
    uint32_t overruns;          /* the keyboard reported that it lost keys */
    uint32_t parity_errors;     /* bytes with the controller's parity flag */
    uint32_t timeout_errors;    /* bytes with the controller's timeout flag */
    uint32_t lost_bytes;        /* damaged bytes that the keyboard did not send again */
    uint32_t resends;           /* a device asked for a byte again */
    uint32_t missing_replies;   /* a device did not answer in time */
    uint32_t failed_commands;   /* given up after retries, or answered with a failure code */
    uint32_t stray_bytes;       /* replies to nothing, and bytes from a mouse that is off */
    uint32_t replugs;           /* a keyboard or mouse announced itself */
    uint32_t bad_mouse_packets; /* damaged, cut short or out of step */
    uint32_t dropped_clicks;    /* mouse buttons and wheel steps that found no room */
};

/* The library keeps a pointer to this, so it can be const and live in ROM. Only the PS/2 driver
 * needs port_in and port_out; everything else may be NULL.
 *
 * Callbacks other than `idle` may run in the interrupt and under the lock. They must not wait, and
 * may call only functions marked Any. */
struct clack_host {
    void *context; /* the first argument of every callback */

    uint8_t (*port_in)(void *context, uint16_t port);
    void (*port_out)(void *context, uint16_t port, uint8_t value);

    /* Milliseconds from any start, for the driver's timeouts. With no clock, or one that stands
     * still because interrupts are off, the driver counts port reads as a microsecond each. */
    uint32_t (*clock)(void *context);

    /* Starts a click or a bell and returns at once. The host ends it. */
    void (*tone)(void *context, unsigned hertz, unsigned milliseconds);

    /* Both or neither. The lock must also keep this CPU's interrupts off, as xv6's spinlocks do.
     * The library never takes it twice. */
    void (*lock)(void *context);
    void (*unlock)(void *context);

    /* Called again and again by a read that waits, without the lock: halt, yield or poll here.
     * Return false to end the wait. With no `idle`, no read waits. */
    bool (*idle)(void *context);

    /* Without it, Pause pauses nothing and swallows nothing. */
    void (*notify)(void *context, enum clack_notice notice);

    /* Sees each scan code byte first, like INT 15h AH=4Fh. Returns the byte to use, or CLACK_NONE
     * to drop it. Replies to the driver's commands do not come here. */
    int (*filter)(void *context, uint8_t byte);

    /* Sees every byte that the driver moves. `status` is port 64's value for a read, else 0. */
    void (*trace)(void *context, enum clack_trace what, uint8_t byte, uint8_t status);

    struct clack_counters *counters;

    bool no_pause; /* Pause pauses nothing and swallows nothing, even with `notify` */
};

#endif
