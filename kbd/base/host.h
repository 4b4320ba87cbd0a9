/* Calls to the host's optional callbacks, and to the driver. */
#ifndef CLACK_BASE_HOST_H
#define CLACK_BASE_HOST_H

#include "build.h"

#define CLACK_COUNT_ERROR(host, name) ((host)->counters ? (void)(host)->counters->name++ : (void)0)

static inline void clack_lock(const struct clack_host *host)
{
    if (host->lock)
        host->lock(host->context);
}

static inline void clack_unlock(const struct clack_host *host)
{
    if (host->unlock)
        host->unlock(host->context);
}

static inline void clack_notify(const struct clack_host *host, enum clack_notice notice)
{
    if (host->notify)
        host->notify(host->context, notice);
}

static inline void clack_tell_device(struct clack *kbd, unsigned changes, unsigned elapsed_ms)
{
    if (kbd->device)
        kbd->device->update(kbd->device, changes, elapsed_ms);
}

static inline void clack_announce_leds(struct clack *kbd)
{
    clack_tell_device(kbd, CLACK_CHANGED_LEDS, 0);
    clack_notify(kbd->host, CLACK_NOTICE_LEDS);
}

/* Starts a pause, unless the host could not hear of it or wants none. */
static inline bool clack_pause(struct clack *kbd)
{
    if (!kbd->host->notify || kbd->host->no_pause)
        return false;
    kbd->paused = true;
    clack_notify(kbd->host, CLACK_NOTICE_PAUSE);
    return true;
}

static inline void clack_resume(struct clack *kbd)
{
    if (kbd->paused) {
        kbd->paused = false;
        clack_notify(kbd->host, CLACK_NOTICE_RESUME);
    }
}

/* Lets the host pass the time. False if the read should give up. */
static inline bool clack_idle(const struct clack_host *host)
{
    return host->idle && host->idle(host->context);
}

static inline void clack_sound(const struct clack_host *host, unsigned hertz, unsigned milliseconds)
{
    if (host->tone)
        host->tone(host->context, hertz, milliseconds);
}

/* The AT's buffer-full beep. */
static inline void clack_bell(const struct clack_host *host)
{
    clack_sound(host, 1760, 62);
}

#endif
