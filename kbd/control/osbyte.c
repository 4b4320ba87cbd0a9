/* The OS_Byte calls that concern the keyboard. */
#include "../keys/repeat.h"
#include "../queue/queue.h"
#include "../readers/stream/acorn.h"

#if CLACK_HAS_STREAM

enum {
    OSBYTE_CURSOR_KEYS = 4,
    OSBYTE_WRITE_DELAY = 11,
    OSBYTE_WRITE_PERIOD = 12,
    OSBYTE_FLUSH_CLASS = 15,
    OSBYTE_CLEAR_SOFT_KEYS = 18,
    OSBYTE_FLUSH_BUFFER = 21,
    OSBYTE_INSERT = 138,
    OSBYTE_INSERT_CHECKED = 153,
    OSBYTE_SERIAL_IS_LITERAL = 181,
    OSBYTE_DELAY = 196,
    OSBYTE_PERIOD = 197,
    OSBYTE_TAB_CODE = 219,
    OSBYTE_ESCAPE_CHARACTER = 220,
    OSBYTE_FIRST_BLOCK = 221,
    OSBYTE_LAST_BLOCK = 228,
    OSBYTE_KEYPAD_BASE = 238,

    BUFFER_SERIAL_INPUT = 1,
    MS_PER_CENTISECOND = 10,
    CONFIGURED_DELAY_MS = 320,
    CONFIGURED_PERIOD_MS = 80
};

static uint8_t *stored_variable(struct clack_acorn *acorn, unsigned number)
{
    if (number >= OSBYTE_FIRST_BLOCK && number <= OSBYTE_LAST_BLOCK)
        return &acorn->blocks[number - OSBYTE_FIRST_BLOCK];
    switch (number) {
    case OSBYTE_CURSOR_KEYS:
        return &acorn->cursor_keys;
    case OSBYTE_SERIAL_IS_LITERAL:
        return &acorn->serial_is_literal;
    case OSBYTE_TAB_CODE:
        return &acorn->tab_code;
    case OSBYTE_KEYPAD_BASE:
        return &acorn->keypad_base;
    default:
        return NULL;
    }
}

static uint8_t to_centiseconds(unsigned milliseconds)
{
    unsigned centiseconds = (milliseconds + MS_PER_CENTISECOND / 2) / MS_PER_CENTISECOND;
    return centiseconds > 0xFF ? 0xFF : (uint8_t)centiseconds;
}

/* Variables that Clack does not keep read as RISC OS's defaults. */
static uint8_t read_variable(struct clack_acorn *acorn, unsigned number)
{
    const uint8_t *variable = stored_variable(acorn, number);
    if (variable)
        return *variable;
    if (number == OSBYTE_DELAY)
        return to_centiseconds(clack_repeat_delay_ms(acorn->stream->kbd));
    if (number == OSBYTE_PERIOD)
        return to_centiseconds(clack_repeat_period_ms(acorn->stream->kbd));
    return number == OSBYTE_ESCAPE_CHARACTER ? CLACK_ASCII_ESCAPE : 0;
}

static enum clack_status update_variable(struct clack_acorn *acorn, unsigned number, uint8_t *r1,
                                         uint8_t *r2, uint8_t keep)
{
    struct clack *kbd = acorn->stream->kbd;
    uint8_t *variable = stored_variable(acorn, number);
    uint8_t old = read_variable(acorn, number);
    uint8_t value = (old & keep) ^ *r1;
    if (variable)
        *variable = value;
    else if (number != OSBYTE_DELAY && number != OSBYTE_PERIOD)
        return CLACK_UNSUPPORTED;
    else if (keep != 0xFF || *r1 != 0) /* Only reading must not round the times. */
        clack_repeat_set_times(
            kbd, number == OSBYTE_DELAY ? value * MS_PER_CENTISECOND : clack_repeat_delay_ms(kbd),
            number == OSBYTE_PERIOD ? value * MS_PER_CENTISECOND : clack_repeat_period_ms(kbd));
    *r1 = old;
    *r2 = read_variable(acorn, number + 1);
    return CLACK_OK;
}

static enum clack_status insert_code(struct clack_acorn *acorn, unsigned buffer, uint8_t code,
                                     bool check_escape)
{
    struct clack *kbd = acorn->stream->kbd;
    if (buffer > BUFFER_SERIAL_INPUT)
        return CLACK_INVALID;
    bool literal = buffer == BUFFER_SERIAL_INPUT && acorn->serial_is_literal;
    if (check_escape && !literal && code == CLACK_ASCII_ESCAPE) {
        clack_notify(kbd->host, CLACK_NOTICE_ESCAPE);
        return CLACK_OK;
    }
    struct clack_stroke stroke;
    clack_stroke_init(&stroke, CLACK_KEY_NONE, literal ? 0 : CLACK_EVENT_RAW);
    stroke.character =
        literal || (code > 0 && code < 0x80) ? clack_from_code_page(kbd, code) : CLACK_NONE;
    stroke.modifiers = literal ? 0 : code;
    return clack_queue_insert(&kbd->queue, &stroke) ? CLACK_OK : CLACK_FULL;
}

static enum clack_status osbyte(struct clack_acorn *acorn, unsigned r0, uint8_t *r1, uint8_t *r2)
{
    switch (r0) {
    case OSBYTE_CURSOR_KEYS:
        return update_variable(acorn, r0, r1, r2, 0);
    case OSBYTE_WRITE_DELAY:
        return update_variable(acorn, OSBYTE_DELAY, r1, r2, 0);
    case OSBYTE_WRITE_PERIOD:
        if (*r1 != 0)
            return update_variable(acorn, OSBYTE_PERIOD, r1, r2, 0);
        *r1 = read_variable(acorn, OSBYTE_PERIOD);
        clack_repeat_set_times(acorn->stream->kbd, CONFIGURED_DELAY_MS, CONFIGURED_PERIOD_MS);
        return CLACK_OK;
    case OSBYTE_CLEAR_SOFT_KEYS:
        clack_store_clear(&acorn->stream->store, true);
        return CLACK_OK;
    case OSBYTE_INSERT:
    case OSBYTE_INSERT_CHECKED:
        return insert_code(acorn, *r1, *r2, r0 == OSBYTE_INSERT_CHECKED);
    default:
        return update_variable(acorn, r0, r1, r2, *r2);
    }
}

enum clack_status clack_acorn_osbyte(struct clack_acorn *acorn, uint8_t r0, uint8_t *r1,
                                     uint8_t *r2)
{
    if (r0 == OSBYTE_FLUSH_BUFFER && *r1 > BUFFER_SERIAL_INPUT)
        return CLACK_INVALID;
    if (r0 == OSBYTE_FLUSH_BUFFER || r0 == OSBYTE_FLUSH_CLASS) {
        clack_flush(acorn->stream->kbd);
        return CLACK_OK;
    }
    clack_lock(acorn->stream->kbd->host);
    enum clack_status status = osbyte(acorn, r0, r1, r2);
    clack_unlock(acorn->stream->kbd->host);
    return status;
}

void clack_acorn_reset(struct clack_acorn *acorn)
{
    uint8_t r1 = 0;
    uint8_t r2 = 0;
    clack_acorn_restore_defaults(acorn);
    clack_flush(acorn->stream->kbd);
    clack_stream_notice_flush(acorn->stream);
    clack_acorn_osbyte(acorn, OSBYTE_WRITE_PERIOD, &r1,
                       &r2); /* with 0: the default delay and period */
    r1 = 0;
    r2 = CLACK_ACORN_F10;
    clack_acorn_osbyte(acorn, OSBYTE_INSERT, &r1, &r2);
}

#endif
