/* Soft-key strings, each ended by a NUL. A refused one must change nothing. */
#include "fuzz.h"

static void check_plays_back(unsigned key)
{
    struct clack_definition definition;
    uint8_t code = (uint8_t)(0x80 + key);
    clack_acorn_osbyte(&rig.acorn, 138, &(uint8_t){0}, &code);
    for (size_t position = 0; clack_stream_next_definition(&rig.stream, &position, &definition);) {
        for (size_t i = 0; definition.code == key && i < definition.length; i++)
            CHECK(i < 255 && clack_acorn_read(&rig.acorn) == definition.text[i]);
    }
    CHECK(clack_acorn_read(&rig.acorn) == CLACK_NONE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_rig_init();
    clack_acorn_osbyte(&rig.acorn, 4, &(uint8_t){2}, &(uint8_t){0});
    for (size_t at = 0; at < size;) {
        unsigned key = data[at++] % 17;
        char *text = strndup((const char *)data + at, size - at);
        uint32_t before = fuzz_store_digest();
        if (clack_acorn_define(&rig.acorn, key, text) == CLACK_OK)
            check_plays_back(key);
        else
            CHECK(fuzz_store_digest() == before);
        at += strlen(text) + 1;
        free(text);
    }
    return 0;
}
