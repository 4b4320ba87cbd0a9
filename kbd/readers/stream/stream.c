/* The DOS byte stream: the queue, with each reassigned key replaced by its text. */
#include "stream.h"
#include "../../queue/queue.h"
#include "../bios_word.h"

#if CLACK_HAS_STREAM

enum clack_status clack_stream_init(struct clack_stream *stream, struct clack *kbd, void *store,
                                    size_t size)
{
    if (size > CLACK_STORE_MAX || (size > 0 && !store))
        return CLACK_INVALID;
    clack_zero(stream, sizeof *stream);
    stream->kbd = kbd;
    stream->second_byte = CLACK_NONE;
    stream->flushes = kbd->queue.flushes;
    clack_store_init(&stream->store, store, size);
    return CLACK_OK;
}

void clack_stream_drop_pending(struct clack_stream *stream)
{
    stream->store.playing_id = CLACK_NO_ID;
    stream->second_byte = CLACK_NONE;
    stream->report_left = 0;
    stream->take_backs_left = 0;
}

void clack_stream_notice_flush(struct clack_stream *stream)
{
    clack_queue_open(stream->kbd);
    if (stream->flushes != stream->kbd->queue.flushes)
        clack_stream_drop_pending(stream);
    stream->flushes = stream->kbd->queue.flushes;
    clack_queue_close(stream->kbd);
}

bool clack_stream_take_stroke(struct clack_stream *stream, struct clack_stroke *stroke)
{
    clack_queue_open(stream->kbd);
    stream->flushes = stream->kbd->queue.flushes;
    if (stream->kbd->queue.was_taken_from && stream->keys_counted > 0)
        clack_stream_out_of_reach(stream);
    bool found = clack_queue_take_stroke(&stream->kbd->queue, stroke);
    stream->kbd->queue.was_taken_from = false;
    clack_queue_close(stream->kbd);
    return found;
}

int clack_stream_take_second_byte(struct clack_stream *stream)
{
    int byte = stream->second_byte;
    stream->second_byte = CLACK_NONE;
    return byte;
}

static int32_t next_of_expansion(struct clack_store *store)
{
    for (;;) {
        unsigned id = store->playing_id;
        int byte = clack_store_next_byte(store);
        if (byte == CLACK_NONE)
            return CLACK_NONE;
        if (byte != 0 || clack_id_kind(id) == CLACK_DEFINES_SOFT_KEY)
            return clack_page_decode(clack_id_page(id), (uint8_t)byte);
        /* In ESC[...p, 0;n is a key, 0;0 is skipped, and a 0 at the end is just that. */
        int scan = clack_store_next_byte(store);
        if (scan != 0)
            return scan == CLACK_NONE ? 0 : CLACK_EXTENDED(scan);
    }
}

/* CKBD takes back keys, not characters, and a reassigned key may have typed any number of those.
 * So the stream counts what each of the last few keys has typed, newest first. */

static void remember_key(struct clack_stream *stream)
{
    const unsigned most = CLACK_COUNT(stream->typed_by_key);
    clack_move(stream->typed_by_key + 1, stream->typed_by_key, (most - 1) * sizeof(uint32_t));
    stream->typed_by_key[0] = 0;
    stream->keys_counted += stream->keys_counted < most;
}

/* If the stream has given nothing yet, the key went to another reader, as one character. */
static uint32_t forget_last_key(struct clack_stream *stream)
{
    if (stream->keys_counted == 0)
        return 1;
    uint32_t typed = stream->typed_by_key[0];
    clack_move(stream->typed_by_key, stream->typed_by_key + 1,
               --stream->keys_counted * sizeof typed);
    return typed;
}

/* After Enter, a cursor key or the like, what came before it is out of reach. */
static int32_t count_typed(struct clack_stream *stream, int32_t key)
{
    if (key >= ' ' && key < CLACK_EXTENDED(0) && key != CLACK_ASCII_DELETE)
        stream->typed_by_key[0]++;
    else
        clack_stream_out_of_reach(stream);
    return key;
}

/* Starts the key's ESC[...p definition, if it has one. */
static bool play_reassignment(struct clack_stream *stream, const struct clack_stroke *stroke,
                              unsigned word)
{
    unsigned kind = CLACK_DEFINES_CHARACTER;
    unsigned code = word & 0xFF;
    if (!clack_word_has_character(word)) {
        kind = code == CLACK_BIOS_GREY && stream->grey_keys_apart ? CLACK_DEFINES_GREY
                                                                  : CLACK_DEFINES_EXTENDED;
        code = word >> 8;
    } else if (code == '?' && stroke->character != '?') {
        return false; /* It only stands in for a character outside the code page. */
    }
    return clack_store_play(&stream->store, clack_store_id(stream->kbd, kind, code));
}

/* What a stroke gives; CLACK_NONE if that is nothing, or an expansion that it has started. */
static int32_t resolve_stroke(struct clack_stream *stream, const struct clack_stroke *stroke)
{
    bool raw = stroke->flags & CLACK_EVENT_RAW;
    int32_t word = raw ? CLACK_NONE : clack_bios_word(stream->kbd, stroke, true);
    stream->modifiers = (uint16_t)clack_stroke_modifiers(stroke);
    if (word == 0)
        return CLACK_STREAM_BREAK;
    if ((stroke->flags & CLACK_EVENT_COMPOSED) && stroke->key == CLACK_KEY_BACKSPACE) {
        stream->take_backs_left = forget_last_key(stream);
        return CLACK_NONE;
    }
    if (stroke->character != CLACK_NONE)
        remember_key(stream);
    if (word != CLACK_NONE && play_reassignment(stream, stroke, (unsigned)word))
        return CLACK_NONE;
    if (stream->soft_key) {
        int32_t character = stream->soft_key(stream->acorn, stroke);
        if (raw || stream->store.playing_id != CLACK_NO_ID)
            return character;
    }
    if (word == CLACK_NONE || clack_word_has_character((unsigned)word))
        return stroke->character;
    return CLACK_EXTENDED(word >> 8);
}

int32_t clack_stream_next(struct clack_stream *stream)
{
    clack_stream_notice_flush(stream);
    stream->modifiers = 0;
    if (stream->report_left > 0)
        return stream->report[sizeof stream->report - stream->report_left--];
    for (;;) {
        struct clack_stroke stroke;
        if (stream->take_backs_left > 0) {
            stream->take_backs_left--;
            return CLACK_STREAM_TAKE_BACK;
        }
        int32_t key = next_of_expansion(&stream->store);
        if (key == CLACK_NONE) {
            if (!clack_stream_take_stroke(stream, &stroke))
                return CLACK_NONE;
            key = resolve_stroke(stream, &stroke);
        }
        if (key != CLACK_NONE)
            return count_typed(stream, key);
        stream->modifiers = 0;
    }
}

int clack_stream_read(struct clack_stream *stream)
{
    /* The 0 has been read, so its scan code must follow even if the queue was flushed. */
    if (stream->second_byte != CLACK_NONE)
        return clack_stream_take_second_byte(stream);
    int32_t key;
    do {
        key = clack_stream_next(stream);
    } while (key == CLACK_STREAM_BREAK);
    if (key == CLACK_NONE)
        return CLACK_NONE;
    if (key == CLACK_STREAM_TAKE_BACK)
        return CLACK_ASCII_BACKSPACE;
    if (key < CLACK_EXTENDED(0))
        return clack_byte_of(stream->kbd, key);
    stream->second_byte = (uint8_t)key;
    return 0;
}

#endif
