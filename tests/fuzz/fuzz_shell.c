/* Lines on COM1, through the demo's own shell and console. */
#include "fake_pc.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fake_pc_run(data, size);
    return 0;
}
