/* The keyboard's part of the BIOS data area, and the interrupt vectors' segment that it lies in. */
#ifndef DATA_AREA_H
#define DATA_AREA_H

#include <stdint.h>

#define LOW_MEMORY(type, address) (*(volatile type __seg_fs *)(address))
#define VECTOR(number)            LOW_MEMORY(uint32_t, (number) * sizeof(uint32_t))

#define DATA_AREA         0x400u
#define AREA_BYTE(offset) LOW_MEMORY(uint8_t, DATA_AREA + (offset))
#define AREA_WORD(offset) LOW_MEMORY(uint16_t, DATA_AREA + (offset))

#define SHIFT_FLAGS AREA_WORD(0x17)
#define ALT_NUMBER  AREA_BYTE(0x19)
#define RING_HEAD   AREA_WORD(0x1A)
#define RING_TAIL   AREA_WORD(0x1C)
#define TICKS       LOW_MEMORY(uint32_t, DATA_AREA + 0x6C) /* normally 55 ms each */
#define BREAK_FLAG  AREA_BYTE(0x71)
#define RESET_FLAG  AREA_WORD(0x72)
#define RING_START  AREA_WORD(0x80)
#define RING_END    AREA_WORD(0x82)
#define MODE_FLAGS  AREA_BYTE(0x96)
#define LED_FLAGS   AREA_BYTE(0x97)

/* SHIFT_FLAGS */
enum {
    FLAG_RIGHT_SHIFT = 0x0001,
    FLAG_LEFT_SHIFT = 0x0002,
    FLAG_CTRL = 0x0004,
    FLAG_ALT = 0x0008,
    FLAG_SCROLL_LOCK = 0x0010,
    FLAG_NUM_LOCK = 0x0020,
    FLAG_CAPS_LOCK = 0x0040,
    FLAG_INSERT = 0x0080,
    FLAG_LEFT_CTRL = 0x0100,
    FLAG_LEFT_ALT = 0x0200,
    FLAG_SYSRQ_HELD = 0x0400,
    FLAG_PAUSED = 0x0800,
    FLAG_SCROLL_HELD = 0x1000,
    FLAG_NUM_HELD = 0x2000,
    FLAG_CAPS_HELD = 0x4000,
    FLAG_INSERT_HELD = 0x8000,

    FLAGS_OF_HELD_KEYS = 0xF70F,
    FLAGS_AS_IN_INT16 = 0x73FF, /* the bits that AH=12h returns in the same place */
    INT16_SYSRQ_HELD = 0x8000   /* where it returns that one */
};

/* MODE_FLAGS */
enum {
    MODE_AFTER_E1 = 0x01,
    MODE_AFTER_E0 = 0x02,
    MODE_RIGHT_CTRL = 0x04,
    MODE_RIGHT_ALT = 0x08,
    MODE_ENHANCED = 0x10,

    MODE_RIGHT_KEYS = MODE_RIGHT_CTRL | MODE_RIGHT_ALT /* AH=12h has them in the same place of AH */
};

/* A value that is called "flags" holds SHIFT_FLAGS, with MODE_RIGHT_KEYS above them. */
enum {
    MODE_FLAGS_AT = 16,
    FLAG_RIGHT_CTRL = MODE_RIGHT_CTRL << MODE_FLAGS_AT,
    FLAG_RIGHT_ALT = MODE_RIGHT_ALT << MODE_FLAGS_AT
};

/* LED_FLAGS */
enum {
    LED_LOCKS = 0x07, /* what the BIOS has last lit */
    LED_ACK_SEEN = 0x10,
    LED_RESEND_SEEN = 0x20
};

#endif
