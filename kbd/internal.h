/* What every stage shares: the switches, the host's callbacks and the private event flags. */
#ifndef CLACK_INTERNAL_H
#define CLACK_INTERNAL_H

#include "include/clack.h"
#include "../lib/atomic.h"
#include "../lib/bytes.h"
#include "../lib/utf8.h"

/* The one-file build makes these functions static, so that they can be inlined across stages. */
#ifndef CLACK_INTERNAL
#define CLACK_INTERNAL
#endif

/* Marks a function off the common path, so that its registers and stack are not paid for there. */
#define CLACK_RARE __attribute__((noinline))

/* Marks a function on the way of an ordinary key. A build for size decides for itself. */
#if defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define CLACK_HOT inline __attribute__((always_inline))
#else
#define CLACK_HOT inline
#endif

#if defined(CLACK_NO_RAW_SETS) || defined(CLACK_MINIMAL)
#define CLACK_HAS_RAW_SETS 0
#else
#define CLACK_HAS_RAW_SETS 1
#endif

/* Short cuts only save time: the full way gives the same result. A build for size has none. */
#if defined(__OPTIMIZE_SIZE__) || defined(CLACK_MINIMAL)
#define CLACK_SHORT_CUTS 0
#else
#define CLACK_SHORT_CUTS 1
#endif

/* The optional stages. Where one is switched off, the code that would call it folds away. */
#ifdef CLACK_MINIMAL
#define CLACK_HOTKEY(kbd)      ((void)(kbd), (struct clack_stage *)NULL)
#define CLACK_COMPOSE(kbd)     ((void)(kbd), (struct clack_stage *)NULL)
#define CLACK_RECORDS(kbd)     ((void)(kbd), (struct clack_stage *)NULL)
#define CLACK_COMPOSE_KEY(kbd) CLACK_KEY_NONE
#else
#define CLACK_HOTKEY(kbd)      ((kbd)->hotkey)
#define CLACK_COMPOSE(kbd)     ((kbd)->compose)
#define CLACK_RECORDS(kbd)     ((kbd)->records)
#define CLACK_COMPOSE_KEY(kbd) ((kbd)->compose_key)
#endif

#define CLACK_EVENT_DETAILED 0x10u /* the records stage holds the whole record for this slot */
#define CLACK_EVENT_WORD     0x20u /* from INT 16h AH=05; `modifiers` holds the word */
#define CLACK_EVENT_RAW      0x40u /* from OS_Byte 138; `modifiers` holds the byte */

/* Reasons why a key needs more than a table look-up. With none, typing takes a short cut. */
#define CLACK_ATTEND_LISTENING    0x01u
#define CLACK_ATTEND_PAUSED       0x02u
#define CLACK_ATTEND_MODIFIERS    0x04u /* see clack_short_cut_prepare */
#define CLACK_ATTEND_COMPOSE      0x08u
#define CLACK_ATTEND_HOTKEY       0x10u /* a hotkey that needs no Ctrl, Alt or GUI */
#define CLACK_ATTEND_HOTKEY_ARMED 0x20u
#define CLACK_ATTEND_CLICK        0x40u
#define CLACK_ATTEND_CAPS_LOCK    0x80u

/* What the driver is told has changed. */
#define CLACK_CHANGED_LEDS 0x40u
#define CLACK_CHANGED_RATE 0x80u

/* The bit of a key's number that stands for an E0 prefix. */
#define CLACK_KEY_IS_EXTENDED 0x80u

#define CLACK_ASCII_BACKSPACE 0x08
#define CLACK_ASCII_ESCAPE    0x1B
#define CLACK_ASCII_DELETE    0x7F
#define CLACK_CTRL(letter)    ((letter)&0x1F)

#define CLACK_COUNT_ERROR(kbd, name)                                                               \
    ((kbd)->host->counters ? (void)(kbd)->host->counters->name++ : (void)0)

static inline void clack_lock(const struct clack *kbd)
{
    if (kbd->host->lock)
        kbd->host->lock(kbd->host->context);
}

static inline void clack_unlock(const struct clack *kbd)
{
    if (kbd->host->unlock)
        kbd->host->unlock(kbd->host->context);
}

static inline void clack_notify(const struct clack *kbd, enum clack_notice notice)
{
    if (kbd->host->notify)
        kbd->host->notify(kbd->host->context, notice);
}

/* Lets the host pass the time. False if the read should give up. */
static inline bool clack_idle(const struct clack *kbd)
{
    return kbd->host->idle && kbd->host->idle(kbd->host->context);
}

static inline void clack_sound(const struct clack *kbd, unsigned hertz, unsigned milliseconds)
{
    if (kbd->host->tone)
        kbd->host->tone(kbd->host->context, hertz, milliseconds);
}

/* The AT's buffer-full beep. */
static inline void clack_bell(const struct clack *kbd)
{
    clack_sound(kbd, 1760, 62);
}

static inline void clack_click(const struct clack *kbd)
{
    if (kbd->attention & CLACK_ATTEND_CLICK)
        clack_sound(kbd, 4000, 5);
}

static inline void clack_attend(struct clack *kbd, unsigned reason, bool on)
{
    kbd->attention = (uint8_t)(on ? kbd->attention | reason : kbd->attention & ~reason);
}

static inline void clack_tell_device(struct clack *kbd, unsigned changes, unsigned elapsed_ms)
{
    if (kbd->device)
        kbd->device->update(kbd->device, changes, elapsed_ms);
}

#endif
