/* Records on the test bench. */
#include "records_rig.h"

struct clack_records records;

void records_rig_init(size_t capacity)
{
    static struct clack_record details[RIG_QUEUE];
    rig.locked = false;
    rig_init(capacity);
    assert_ok(clack_records_init(&records, &kbd, details, capacity));
    clack_listen(&kbd, true);
}

const char *read_records(void)
{
    static char text[8192];
    struct clack_record all[RIG_QUEUE + 1];
    size_t count = clack_records_count(&records);
    assert_int_equal(clack_records_peek(&records, all, COUNT(all)), count);
    assert_int_equal(clack_records_read(&records, all, COUNT(all)), count);
    char *end = text;
    *end = '\0';
    for (const struct clack_record *record = all; record < all + count; record++) {
        const struct clack_key_record *key = &record->event.key;
        const struct clack_mouse_record *mouse = &record->event.mouse;
        end += sprintf(end, "%s", record == all ? "" : ", ");
        if (record->type == CLACK_RECORD_KEY)
            end +=
                sprintf(end, key->repeat_count == 1 ? "%c%02X %02X %X %X" : "%c%02X %02X %X %X x%u",
                        key->down ? '+' : '-', key->virtual_key, key->scan_code, key->character,
                        key->control_state, key->repeat_count);
        else if (record->type == CLACK_RECORD_MOUSE)
            end += sprintf(end, "m%d,%d %X %X %X", mouse->position.x, mouse->position.y,
                           mouse->buttons, mouse->flags, mouse->control_state);
        else
            end += sprintf(end, "t%X", record->type);
    }
    return text;
}
