/* The list of the keys that are down.
 *
 * clack_key_is_down may run while the list changes. That is safe because keys only ever move
 * towards the start of the list, and it searches from the end: no key can slip past it. */
#include "held.h"

struct clack_held_key *clack_held_find(struct clack *kbd, unsigned place)
{
    struct clack_held_key *held = kbd->keys.held_end;
    while (held > kbd->keys.held) {
        if ((--held)->place == place)
            return held;
    }
    return NULL;
}

bool clack_source_holds(struct clack *kbd, const struct clack_source *source, unsigned place)
{
    const struct clack_held_key *held = clack_held_find(kbd, place);
    return held && (held->sources & source->bit);
}

struct clack_held_key *clack_held_add(struct clack *kbd, unsigned place)
{
    struct clack_held_key *held = kbd->keys.held_end;
    held->sources = 0;
    CLACK_STORE(held->place, (uint8_t)place);
    CLACK_STORE(kbd->keys.held_end, held + 1);
    return held;
}

void clack_held_remove(struct clack *kbd, struct clack_held_key *held)
{
    struct clack_held_key *last = kbd->keys.held_end - 1;
    held->sources = last->sources;
    held->job = last->job;
    CLACK_STORE(held->place, last->place);
    CLACK_STORE(kbd->keys.held_end, last);
}

bool clack_key_is_down(const struct clack *kbd, uint8_t key)
{
    const struct clack_held_key *held = CLACK_LOAD(kbd->keys.held_end);
    while (held > kbd->keys.held) {
        held--;
        if (CLACK_LOAD(held->place) == key)
            return true;
    }
    return false;
}
