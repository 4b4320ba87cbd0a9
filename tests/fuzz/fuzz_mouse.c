/* Bytes from the mouse. They must never become keys, or take the keys' half of the queue. */
#include "ports.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const unsigned ids[] = {0, 3, 4};
    struct choices choices = {data, data + size};
    ports_start(0, ids[take(&choices) % 3]);
    clack_listen(&rig.kbd, true);
    while (choices.next < choices.end) {
        uint8_t step = take(&choices);
        struct clack_record record;
        if (step == 0xF4)
            clack_tick(&rig.kbd, take(&choices) * 4u);
        else if (step == 0xF5)
            CHECK(clack_records_read(&rig.records, &record, 1) == 0 ||
                  record.type == CLACK_RECORD_MOUSE);
        else
            ports_interrupt(0x20 | (step == 0xF6 ? take(&choices) : 0), step);
        struct clack_coord place = clack_mouse_position(&rig.mouse);
        CHECK(place.x >= 0 && place.x < 80 && place.y >= 0 && place.y < 25);
    }
    for (unsigned i = 0; i < FUZZ_QUEUE / 2; i++)
        ports_interrupt(0, (uint8_t)(CLACK_KEY_1 + i));
    for (int i = 0; i < FUZZ_QUEUE / 2; i++)
        CHECK(clack_read_char(&rig.kbd) == '1' + i);
    return 0;
}
