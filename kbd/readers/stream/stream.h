/* The stream as the editor and the RISC OS reader see it. */
#ifndef CLACK_STREAM_INTERNAL_H
#define CLACK_STREAM_INTERNAL_H

#include "../../base/stroke.h"
#include "store.h"

/* Beside characters and CLACK_EXTENDED keys, the stream gives these. */
#define CLACK_STREAM_BREAK     CLACK_EXTENDED(0)
#define CLACK_STREAM_TAKE_BACK CLACK_EXTENDED(0x100) /* CKBD's Backspace; its result comes next */

/* The next key after reassignment, with characters in Unicode; or CLACK_NONE. */
CLACK_INTERNAL int32_t clack_stream_next(struct clack_stream *stream);

/* The last character that the stream gave was refused, so a take-back must not count it. */
static inline void clack_stream_not_kept(struct clack_stream *stream)
{
    stream->typed_by_key[0] -= stream->typed_by_key[0] > 0;
}

/* What the stream has given so far is no longer the end of the text, so nothing takes it back. */
static inline void clack_stream_out_of_reach(struct clack_stream *stream)
{
    clack_zero(stream->typed_by_key, sizeof stream->typed_by_key);
    stream->keys_counted = CLACK_COUNT(stream->typed_by_key);
}

/* Drops the expansion and everything else that is half read. */
CLACK_INTERNAL void clack_stream_drop_pending(struct clack_stream *stream);

/* Does that if the queue has been flushed since the last read. */
CLACK_INTERNAL void clack_stream_notice_flush(struct clack_stream *stream);

/* Takes the next keystroke that is not silent. */
CLACK_INTERNAL bool clack_stream_take_stroke(struct clack_stream *stream,
                                             struct clack_stroke *stroke);

/* The second byte of a two-byte result, or CLACK_NONE. */
CLACK_INTERNAL int clack_stream_take_second_byte(struct clack_stream *stream);

#endif
