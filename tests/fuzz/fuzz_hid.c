/* USB reports. After one of all zeros, no key may be down. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct choices choices = {data, data + size};
    struct clack_hid hid = {{0}};
    uint8_t report[8] = {0};
    fuzz_rig_init();
    while (choices.next < choices.end) {
        uint8_t step = take(&choices);
        if (step >= 0xE0) {
            fuzz_host_step(&choices);
        } else if (step >= 0xD0) {
            clack_tick(&rig.kbd, take(&choices) * 4u);
        } else {
            report[step % 8] = take(&choices);
            if (step & 8)
                clack_feed_hid(&rig.kbd, &hid, report);
        }
        fuzz_check_state();
    }
    clack_feed_hid(&rig.kbd, &hid, (const uint8_t[8]){0});
    for (unsigned key = 0; key <= 0xFF; key++)
        CHECK(!clack_key_is_down(&rig.kbd, (uint8_t)key));
    fuzz_check_recovery();
    return 0;
}
