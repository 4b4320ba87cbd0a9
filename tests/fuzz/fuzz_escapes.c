/* Console output. Splitting it must change nothing, and locking it must define nothing. */
#include "fuzz.h"

static uint32_t digest_after(const char *text, size_t size, size_t piece, bool locked)
{
    fuzz_rig_init();
    clack_ansi_lock(&rig.ansi, locked);
    for (size_t at = 0; at < size; at += piece)
        clack_ansi_write(&rig.ansi, text + at, size - at < piece ? size - at : piece);
    clack_ansi_finish(&rig.ansi);
    return fuzz_store_digest();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *text = (const char *)data;
    CHECK(digest_after(text, size, 3, true) == 0);
    CHECK(digest_after(text, size, 1, false) == digest_after(text, size, size, false));

    /* Whatever was defined, every expansion ends. */
    for (unsigned key = CLACK_KEY_ESCAPE; key <= CLACK_KEY_PAD_DECIMAL; key++) {
        clack_feed_key(&rig.kbd, (uint8_t)key, true);
        clack_feed_key(&rig.kbd, (uint8_t)key, false);
        for (unsigned count = 0; clack_stream_read(&rig.stream) != CLACK_NONE; count++)
            CHECK(count < FUZZ_STORE);
    }
    return 0;
}
