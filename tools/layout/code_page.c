/* Checks a layout against a code page, for hosts that read bytes. */
#include <stdlib.h>

#include "generator.h"

/* Counts the keys whose character on the first level is not in the code page. */
static unsigned keys_lost_in(const struct model *model, unsigned page)
{
    static const struct clack_host host;
    static struct clack kbd;
    struct clack_event queue[1];
    clack_init(&kbd, &host, queue, COUNT(queue));
    if (clack_set_code_page(&kbd, page) != CLACK_OK)
        fail("there is no code page %u; there are 437, 850, 852, 866 and 1252", page);
    unsigned lost = 0;
    for (const struct group *group = model->groups; group < model->groups + model->group_count;
         group++) {
        for (size_t row = 0; row < ROW_COUNT; row++) {
            uint32_t meaning = group->meanings[known_keys[row].key][0];
            bool is_character = meaning != 0 && (meaning < CLACK_DEAD(0) || meaning > 0xDFFF);
            lost += is_character && clack_to_code_page(&kbd, (int32_t)meaning) == CLACK_NONE;
        }
    }
    return lost;
}

void check_code_page(const struct model *model, const char *number)
{
    static const unsigned pages[] = {437, 850, 852, 866, 1252};
    unsigned page = (unsigned)strtoul(number, NULL, 10);
    unsigned lost = keys_lost_in(model, page);
    unsigned best = page;
    for (size_t i = 0; i < COUNT(pages); i++)
        best = keys_lost_in(model, pages[i]) < keys_lost_in(model, best) ? pages[i] : best;
    if (best != page && 2 * keys_lost_in(model, best) < lost)
        remark("%u of its keys type '?' in code page %u; code page %u fits better", lost, page,
               best);
    else if (lost > 0)
        remark("%u of its keys type '?' in code page %u", lost, page);
}
