/* RISC OS key codes, and what OS_Byte 221 to 228 make of them. */
#include "acorn.h"

#if CLACK_HAS_STREAM

enum {
    CODE_HOME = 0x1E,
    CODE_PRINT = 0x80, /* F1 to F9 follow */
    CODE_FIRST_CURSOR_RESULT = 0x87,
    CODE_COPY = 0x8B,
    CODE_SHIFT = 0x10,
    CODE_CTRL = 0x20,

    BLOCK_DISCARDS = 0,
    BLOCK_EXPANDS = 1,
    BLOCK_PREFIXES_NUL = 2,

    CURSOR_KEYS_EDIT = 0,
    CURSOR_KEYS_RETURN_CODES = 1
};

/* A keystroke as RISC OS buffers it. */
struct acorn_code {
    int value;    /* or CLACK_NONE */
    bool literal; /* a character, even if its top bit is set */
};

static int function_key_code(uint8_t key)
{
    /* The keypad's block of thirteen from 7 to the point, and the grey keys with the same codes. */
    static const uint8_t navigation[] = {CODE_HOME, 0x8F,      0x9F, 0,    0x8C, 0,   0x8D,
                                         0,         CODE_COPY, 0x8E, 0x9E, 0xCD, 0x7F};
    if (key >= CLACK_KEY_F1 && key <= CLACK_KEY_F9)
        return CODE_PRINT + 1 + key - CLACK_KEY_F1;
    if (key == CLACK_KEY_F10)
        return CLACK_ACORN_F10;
    if (key == CLACK_KEY_F11 || key == CLACK_KEY_F12)
        return CLACK_ACORN_F10 + 1 + key - CLACK_KEY_F11;
    if (key == CLACK_KEY_PRINT_SCREEN)
        return CODE_PRINT;
    unsigned code = clack_is_keypad_block(key & ~CLACK_KEY_IS_EXTENDED)
                        ? navigation[(key & ~CLACK_KEY_IS_EXTENDED) - CLACK_KEY_PAD_7]
                        : 0;
    return code != 0 ? (int)code : CLACK_NONE;
}

static bool is_on_keypad(uint8_t key)
{
    return clack_is_keypad_block(key) || key == CLACK_KEY_PAD_MULTIPLY ||
           key == CLACK_KEY_PAD_DIVIDE || key == CLACK_KEY_PAD_ENTER;
}

static struct acorn_code code_of(const struct clack_acorn *acorn, const struct clack_stroke *stroke)
{
    struct acorn_code code;
    unsigned modifiers = clack_stroke_modifiers(stroke);
    code.literal = false;
    if (stroke->flags & CLACK_EVENT_RAW) {
        code.value = stroke->modifiers;
    } else if (stroke->key == CLACK_KEY_TAB || stroke->character == CLACK_NONE) {
        code.value =
            stroke->key == CLACK_KEY_TAB ? acorn->tab_code : function_key_code(stroke->key);
        if (code.value >= 0x80)
            code.value ^= (modifiers & CLACK_MOD_SHIFT ? CODE_SHIFT : 0) |
                          (modifiers & CLACK_MOD_CTRL ? CODE_CTRL : 0);
    } else if (is_on_keypad(stroke->key) && stroke->character < 0x80 &&
               !(stroke->flags & CLACK_EVENT_COMPOSED)) {
        code.value = (uint8_t)(stroke->character - '0' + acorn->keypad_base);
    } else {
        code.value = clack_byte_of(acorn->stream->kbd, stroke->character);
        code.literal = true;
    }
    return code;
}

static bool any_block_prefixes_nul(const struct clack_acorn *acorn)
{
    for (unsigned i = 0; i < sizeof acorn->blocks; i++) {
        if (acorn->blocks[i] == BLOCK_PREFIXES_NUL)
            return true;
    }
    return false;
}

static int interpret_top_bit_code(struct clack_acorn *acorn, unsigned code)
{
    struct clack_stream *stream = acorn->stream;
    unsigned low_nibble = code & 0xF;
    if (code < 0xC0 && low_nibble >= (CODE_COPY & 0xF)) {
        if (acorn->cursor_keys == CURSOR_KEYS_EDIT)
            return CLACK_NONE;
        if (acorn->cursor_keys == CURSOR_KEYS_RETURN_CODES)
            return (int)(CODE_FIRST_CURSOR_RESULT + low_nibble - (CODE_COPY & 0xF));
    }
    /* OS_Byte 221 is for C0 to CF; the blocks then wrap round to 80. */
    unsigned value = acorn->blocks[(code / 16 - 0xC) % 8];
    switch (value) {
    case BLOCK_DISCARDS:
        return CLACK_NONE;
    case BLOCK_EXPANDS:
        clack_store_play(&stream->store,
                         clack_store_id(stream->kbd, CLACK_DEFINES_SOFT_KEY, low_nibble));
        return CLACK_NONE;
    case BLOCK_PREFIXES_NUL:
        stream->second_byte = (int16_t)code;
        return 0;
    default:
        return (uint8_t)(value + low_nibble);
    }
}

/* The byte that a stroke gives; CLACK_NONE if that is nothing, or a soft key that it
 * has started. */
static int interpret(struct clack_acorn *acorn, const struct clack_stroke *stroke)
{
    struct acorn_code code = code_of(acorn, stroke);
    if (code.value == CLACK_NONE)
        return CLACK_NONE;
    /* A bare NUL in the buffer makes the next code a character. */
    code.literal |= acorn->after_nul;
    acorn->after_nul = code.value == 0 && !code.literal;
    if (acorn->after_nul)
        return CLACK_NONE;
    if (code.value == 0 && any_block_prefixes_nul(acorn))
        acorn->stream->second_byte = 0;
    if (code.literal || code.value < 0x80)
        return code.value;
    return interpret_top_bit_code(acorn, (unsigned)code.value);
}

/* Lets the DOS stream expand soft keys, and read what OS_Byte 138 has put in. */
static int32_t interpret_for_stream(struct clack_acorn *acorn, const struct clack_stroke *stroke)
{
    if (!(stroke->flags & CLACK_EVENT_RAW))
        acorn->after_nul = false;
    int byte = interpret(acorn, stroke);
    acorn->stream->second_byte = CLACK_NONE;
    return byte <= 0 ? CLACK_NONE : clack_from_code_page(acorn->stream->kbd, (uint8_t)byte);
}

void clack_acorn_restore_defaults(struct clack_acorn *acorn)
{
    static const uint8_t blocks[] = {1, 0xD0, 0xE0, 0xF0, 1, 0x80, 0x90, 0};
    clack_move(acorn->blocks, blocks, sizeof blocks);
    acorn->cursor_keys = CURSOR_KEYS_EDIT;
    acorn->serial_is_literal = 1;
    acorn->tab_code = '\t';
    acorn->keypad_base = '0';
    acorn->after_nul = false;
}

void clack_acorn_init(struct clack_acorn *acorn, struct clack_stream *stream)
{
    acorn->stream = stream;
    stream->acorn = acorn;
    stream->soft_key = interpret_for_stream;
    clack_acorn_restore_defaults(acorn);
}

int clack_acorn_read(struct clack_acorn *acorn)
{
    struct clack_stream *stream = acorn->stream;
    if (stream->second_byte != CLACK_NONE)
        return clack_stream_take_second_byte(stream);
    clack_stream_notice_flush(stream);
    for (;;) {
        struct clack_stroke stroke;
        int byte = clack_store_next_byte(&stream->store);
        if (byte != CLACK_NONE)
            return byte;
        if (!clack_stream_take_stroke(stream, &stroke)) {
            acorn->after_nul = false;
            return CLACK_NONE;
        }
        byte = interpret(acorn, &stroke);
        if (byte != CLACK_NONE)
            return byte;
    }
}

#endif
