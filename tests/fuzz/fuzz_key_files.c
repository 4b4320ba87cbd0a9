/* A file, shown and then run by the demo's own shell. */
#include "fake_pc.h"
#include "kernel/files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char commands[] = "type f\rrun f\rremap\r";
    files_clear();
    files_add("f", data, size);
    fake_pc_run(commands, sizeof commands - 1);
    return 0;
}
