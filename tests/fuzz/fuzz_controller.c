/* Bytes from the controller, with ticks, reads and changes of settings between them. */
#include "ports.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct choices choices = {data, data + size};
    ports_start(take(&choices) % 4, 4);
    while (choices.next < choices.end) {
        uint8_t step = take(&choices);
        if (step == 0xF4)
            clack_tick(&rig.kbd, take(&choices) * 4u);
        else if (step == 0xF5)
            fuzz_host_step(&choices);
        else if (step == 0xF6) {
            uint8_t status = take(&choices);
            ports_interrupt(status, take(&choices));
        } else {
            ports_interrupt(0, step);
        }
    }
    fuzz_check_recovery();
    return 0;
}
