/* The INT 16h functions. */
#include "../keys/repeat.h"
#include "../queue/queue.h"
#include "../readers/bios_word.h"

enum {
    INT16_READ = 0x00,
    INT16_PEEK = 0x01,
    INT16_SHIFT_FLAGS = 0x02,
    INT16_TYPEMATIC = 0x03,
    INT16_CLICK = 0x04,
    INT16_STORE = 0x05,
    INT16_CAPABILITIES = 0x09,
    INT16_KEYBOARD_ID = 0x0A,
    INT16_ENHANCED = 0x10, /* added to the first three */

    SYSRQ_IS_DOWN = 0x8000,
    TYPEMATIC_SET_RATE = 5,
    TYPEMATIC_GET_RATE = 6,
    CAPABILITIES = 0x3F /* 0300h, 0304h, 0305h, 0306h, 0Ah and 10h to 12h */
};

static void set_al(struct clack_registers *registers, unsigned value)
{
    registers->ax = (uint16_t)((registers->ax & 0xFF00) | value);
}

static enum clack_status peek_word(struct clack *kbd, struct clack_registers *registers,
                                   bool enhanced)
{
    int32_t word = clack_bios_next_word(kbd, enhanced, false);
    registers->zero_flag = word == CLACK_NONE;
    if (word == CLACK_NONE)
        return CLACK_EMPTY;
    registers->ax = (uint16_t)word;
    return CLACK_OK;
}

static enum clack_status read_word(struct clack *kbd, struct clack_registers *registers,
                                   bool enhanced)
{
    int32_t word;
    while ((word = clack_bios_next_word(kbd, enhanced, true)) == CLACK_NONE) {
        if (!clack_idle(kbd->host))
            return CLACK_EMPTY;
    }
    registers->ax = (uint16_t)word;
    return CLACK_OK;
}

/* AH=12h's result: the BIOS's shift flags below its byte of held keys. */
static unsigned shift_flags(const struct clack *kbd)
{
    static const uint16_t modifier_of_bit[] = {
        CLACK_MOD_RIGHT_SHIFT, CLACK_MOD_LEFT_SHIFT, CLACK_MOD_CTRL,      CLACK_MOD_ALT,
        CLACK_MOD_SCROLL_LOCK, CLACK_MOD_NUM_LOCK,   CLACK_MOD_CAPS_LOCK, CLACK_MOD_INSERT,
    };
    static const uint8_t held_key_of_bit[] = {
        CLACK_MOD_LEFT_CTRL,   CLACK_MOD_LEFT_ALT, CLACK_MOD_RIGHT_CTRL, CLACK_MOD_RIGHT_ALT,
        CLACK_MOD_SCROLL_LOCK, CLACK_MOD_NUM_LOCK, CLACK_MOD_CAPS_LOCK,  0,
    };
    unsigned flags = CLACK_LOAD(kbd->keys.sysrq_is_down) ? SYSRQ_IS_DOWN : 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        if (CLACK_LOAD(kbd->keys.modifiers) & modifier_of_bit[bit])
            flags |= 0x001u << bit;
        if (CLACK_LOAD(kbd->keys.of_held_keys) & held_key_of_bit[bit])
            flags |= 0x100u << bit;
    }
    return flags;
}

static enum clack_status typematic(struct clack *kbd, struct clack_registers *registers)
{
    unsigned al = registers->ax & 0xFF;
    unsigned delay = registers->bx >> 8;
    unsigned rate = registers->bx & 0xFF;
    if (al <= CLACK_REPEAT_OFF)
        kbd->repeat.mode = (uint8_t)al;
    else if (al == TYPEMATIC_SET_RATE && delay <= 3 && rate <= 0x1F)
        clack_repeat_set_typematic(kbd, delay << 5 | rate);
    else if (al == TYPEMATIC_GET_RATE)
        registers->bx =
            (uint16_t)(kbd->repeat.typematic >> 5 << 8 | (kbd->repeat.typematic & 0x1F));
    else
        return CLACK_INVALID;
    return CLACK_OK;
}

static enum clack_status store_word(struct clack *kbd, struct clack_registers *registers)
{
    unsigned word = registers->cx;
    struct clack_stroke stroke;
    clack_stroke_init(&stroke, word >> 8 <= CLACK_KEY_PAD_DECIMAL ? word >> 8 : CLACK_KEY_NONE,
                      CLACK_EVENT_WORD);
    stroke.character = clack_word_has_character(word)
                           ? clack_page_decode(clack_active_page(kbd), (uint8_t)word)
                           : CLACK_NONE;
    stroke.modifiers = (uint16_t)word;
    bool stored = clack_queue_insert(&kbd->queue, &stroke);
    set_al(registers, !stored);
    return stored ? CLACK_OK : CLACK_FULL;
}

/* The functions that run under the lock. */
static enum clack_status control(struct clack *kbd, struct clack_registers *registers)
{
    switch (registers->ax >> 8) {
    case INT16_TYPEMATIC:
        return typematic(kbd, registers);
    case INT16_CLICK:
        if ((registers->ax & 0xFF) > 1)
            return CLACK_INVALID;
        kbd->queue.click = registers->ax & 1;
        return CLACK_OK;
    case INT16_STORE:
        return store_word(kbd, registers);
    case INT16_KEYBOARD_ID:
        registers->bx = CLACK_LOAD(kbd->keyboard_id);
        return CLACK_OK;
    default:
        return CLACK_UNSUPPORTED;
    }
}

enum clack_status clack_int16(struct clack *kbd, struct clack_registers *registers)
{
    unsigned function = registers->ax >> 8;
    switch (function) {
    case INT16_READ:
    case INT16_READ + INT16_ENHANCED:
        return read_word(kbd, registers, function & INT16_ENHANCED);
    case INT16_PEEK:
    case INT16_PEEK + INT16_ENHANCED:
        return peek_word(kbd, registers, function & INT16_ENHANCED);
    case INT16_SHIFT_FLAGS:
        set_al(registers, shift_flags(kbd) & 0xFF);
        return CLACK_OK;
    case INT16_SHIFT_FLAGS + INT16_ENHANCED:
        registers->ax = (uint16_t)shift_flags(kbd);
        return CLACK_OK;
    case INT16_CAPABILITIES:
        set_al(registers, CAPABILITIES);
        return CLACK_OK;
    default:
        clack_lock(kbd->host);
        enum clack_status status = control(kbd, registers);
        clack_unlock(kbd->host);
        return status;
    }
}
