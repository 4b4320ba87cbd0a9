/* Definitions lie end to end in the caller's memory, each a header and its text.
 *
 * A key's definitions in the five code pages form a chain, so a look-up takes five steps at most
 * however many definitions there are. A removed one leaves a hole, and the holes are closed only
 * when the room is needed. */
#include "store.h"

#if CLACK_HAS_STREAM

/* The header's 16-bit fields. */
enum {
    ENTRY_NEXT = 0,
    ENTRY_ID = 2,
    ENTRY_LENGTH = 4,
    ENTRY_TEXT = CLACK_DEFINITION_OVERHEAD
};

#define NO_ENTRY 0xFFFFu

static unsigned entry_field(const struct clack_store *store, unsigned entry, unsigned field)
{
    return store->memory[entry + field] | (unsigned)store->memory[entry + field + 1] << 8;
}

static void set_entry_field(struct clack_store *store, unsigned entry, unsigned field,
                            unsigned value)
{
    store->memory[entry + field] = (uint8_t)value;
    store->memory[entry + field + 1] = (uint8_t)(value >> 8);
}

static unsigned entry_size(const struct clack_store *store, unsigned entry)
{
    return ENTRY_TEXT + entry_field(store, entry, ENTRY_LENGTH);
}

static unsigned chain_of(unsigned id)
{
    return clack_id_kind(id) * 256 + (uint8_t)id;
}

static unsigned find_entry(const struct clack_store *store, unsigned id)
{
    unsigned entry = store->chains[chain_of(id)];
    /* A soft key remembers its code page, but is the same key in all of them. */
    if (clack_id_kind(id) == CLACK_DEFINES_SOFT_KEY)
        return entry;
    while (entry != NO_ENTRY && entry_field(store, entry, ENTRY_ID) != id)
        entry = entry_field(store, entry, ENTRY_NEXT);
    return entry;
}

/* Makes whatever leads to `entry` lead to `target` instead. */
static void redirect(struct clack_store *store, unsigned entry, unsigned target)
{
    uint16_t *chain = &store->chains[chain_of(entry_field(store, entry, ENTRY_ID))];
    if (*chain == entry) {
        *chain = (uint16_t)target;
        return;
    }
    unsigned before = *chain;
    while (entry_field(store, before, ENTRY_NEXT) != entry)
        before = entry_field(store, before, ENTRY_NEXT);
    set_entry_field(store, before, ENTRY_NEXT, target);
}

static void remove_entry(struct clack_store *store, unsigned entry)
{
    if (entry_field(store, entry, ENTRY_ID) == store->playing_id)
        store->playing_id = CLACK_NO_ID;
    redirect(store, entry, entry_field(store, entry, ENTRY_NEXT));
    set_entry_field(store, entry, ENTRY_ID, CLACK_NO_ID);
    if (store->live == store->end || entry < store->first_hole)
        store->first_hole = entry;
    store->live -= entry_size(store, entry);
}

/* What does not fit in `draft` is written where the new entry's text will have it. */
static uint8_t *draft_tail(const struct clack_store *store)
{
    return store->memory + store->end + ENTRY_TEXT + sizeof store->draft;
}

/* Closes the holes if `needed` bytes do not fit behind the last entry. */
static void make_room(struct clack_store *store, unsigned needed)
{
    if (store->end + needed <= store->size)
        return;
    unsigned to = store->first_hole;
    for (unsigned from = to, size; from < store->end; from += size) {
        size = entry_size(store, from);
        if (entry_field(store, from, ENTRY_ID) != CLACK_NO_ID) {
            redirect(store, from, to);
            clack_move(store->memory + to, store->memory + from, size);
            to += size;
        }
    }
    unsigned closed = store->end - to;
    store->end = to;
    if (store->draft_length > sizeof store->draft)
        clack_move(draft_tail(store), draft_tail(store) + closed,
                   store->draft_length - sizeof store->draft);
}

void clack_store_init(struct clack_store *store, void *memory, size_t size)
{
    store->memory = (uint8_t *)memory;
    store->size = (uint32_t)size;
    store->playing_id = CLACK_NO_ID;
    volatile uint16_t *chains = store->chains; /* or the compiler calls memset */
    for (unsigned chain = 0; chain < CLACK_COUNT(store->chains); chain++)
        chains[chain] = NO_ENTRY;
}

void clack_store_draft(struct clack_store *store, const void *owner)
{
    store->draft_length = 0;
    store->draft_owner = owner;
}

bool clack_store_append(struct clack_store *store, uint8_t byte)
{
    if (store->draft_length < sizeof store->draft) {
        store->draft[store->draft_length++] = byte;
        return true;
    }
    unsigned needed = ENTRY_TEXT + store->draft_length + 1;
    if (store->live + needed > store->size)
        return false;
    make_room(store, needed);
    draft_tail(store)[store->draft_length++ - sizeof store->draft] = byte;
    return true;
}

/* A text of the same length takes the old one's place, and leaves no hole. */
static void overwrite_entry(struct clack_store *store, unsigned entry)
{
    uint8_t *text = store->memory + entry + ENTRY_TEXT;
    for (unsigned i = 0; i < store->draft_length; i++) {
        uint8_t byte =
            i < sizeof store->draft ? store->draft[i] : draft_tail(store)[i - sizeof store->draft];
        /* A prompt may make the same definition again and again; that must not cut it short. */
        if (text[i] != byte && entry_field(store, entry, ENTRY_ID) == store->playing_id)
            store->playing_id = CLACK_NO_ID;
        text[i] = byte;
    }
}

static void add_entry(struct clack_store *store, unsigned id)
{
    unsigned length = store->draft_length;
    make_room(store, ENTRY_TEXT + length);
    unsigned entry = store->end;
    set_entry_field(store, entry, ENTRY_NEXT, store->chains[chain_of(id)]);
    set_entry_field(store, entry, ENTRY_ID, id);
    set_entry_field(store, entry, ENTRY_LENGTH, length);
    clack_move(store->memory + entry + ENTRY_TEXT, store->draft,
               length < sizeof store->draft ? length : sizeof store->draft);
    store->chains[chain_of(id)] = (uint16_t)entry;
    store->end += ENTRY_TEXT + length;
    store->live += ENTRY_TEXT + length;
}

bool clack_store_commit(struct clack_store *store, uint16_t id)
{
    unsigned old = find_entry(store, id);
    unsigned old_size = old == NO_ENTRY ? 0 : entry_size(store, old);
    unsigned new_size = store->draft_length == 0 ? 0 : ENTRY_TEXT + store->draft_length;
    if (store->live - old_size + new_size > store->size)
        return false;
    if (old != NO_ENTRY && old_size == new_size && entry_field(store, old, ENTRY_ID) == id) {
        overwrite_entry(store, old);
        return true;
    }
    if (old != NO_ENTRY)
        remove_entry(store, old);
    if (new_size > 0)
        add_entry(store, id);
    return true;
}

void clack_store_clear(struct clack_store *store, bool soft_keys)
{
    clack_store_draft(store, NULL);
    for (unsigned entry = 0; entry < store->end; entry += entry_size(store, entry)) {
        unsigned id = entry_field(store, entry, ENTRY_ID);
        if (id != CLACK_NO_ID && (clack_id_kind(id) == CLACK_DEFINES_SOFT_KEY) == soft_keys)
            remove_entry(store, entry);
    }
    /* Close the holes now, so that clearing again has nothing to walk over. */
    if (store->live < store->end)
        make_room(store, store->size);
}

bool clack_store_play(struct clack_store *store, uint16_t id)
{
    unsigned entry = find_entry(store, id);
    if (entry == NO_ENTRY)
        return false;
    store->playing_id = (uint16_t)entry_field(store, entry, ENTRY_ID);
    store->playing_at = 0;
    return true;
}

int clack_store_next_byte(struct clack_store *store)
{
    if (store->playing_id == CLACK_NO_ID)
        return CLACK_NONE;
    /* Looked up afresh each time, because other definitions may have moved it. */
    unsigned entry = find_entry(store, store->playing_id);
    if (store->playing_at < entry_field(store, entry, ENTRY_LENGTH))
        return store->memory[entry + ENTRY_TEXT + store->playing_at++];
    store->playing_id = CLACK_NO_ID;
    return CLACK_NONE;
}

bool clack_stream_next_definition(const struct clack_stream *stream, size_t *position,
                                  struct clack_definition *definition)
{
    const struct clack_store *store = &stream->store;
    while (*position < store->end) {
        unsigned entry = (unsigned)*position;
        unsigned id = entry_field(store, entry, ENTRY_ID);
        *position += entry_size(store, entry);
        if (id != CLACK_NO_ID) {
            definition->kind = (enum clack_definition_kind)clack_id_kind(id);
            definition->code = (uint8_t)id;
            definition->code_page = (uint16_t)clack_page_number(clack_id_page(id));
            definition->text = store->memory + entry + ENTRY_TEXT;
            definition->length = entry_field(store, entry, ENTRY_LENGTH);
            return true;
        }
    }
    return false;
}

size_t clack_stream_space(const struct clack_stream *stream)
{
    return stream->store.size - stream->store.live;
}

#endif
