/* The store of key definitions, for ESC[...p and soft keys alike, and their expansion. */
#ifndef CLACK_STORE_H
#define CLACK_STORE_H

#include "../../base/code_page.h"

#define CLACK_NO_ID 0xFFFFu

/* A definition's id: its kind, the index of its code page, and its key's code. */
static inline uint16_t clack_store_id(const struct clack *kbd, unsigned kind, unsigned code)
{
    return (uint16_t)(kind << 12 | clack_page_index(clack_active_page(kbd)) << 8 | code);
}

static inline unsigned clack_id_kind(unsigned id)
{
    return id >> 12;
}

static inline const struct clack_page *clack_id_page(unsigned id)
{
    return clack_page_at(id >> 8 & 0xF);
}

CLACK_INTERNAL void clack_store_init(struct clack_store *store, void *memory, size_t size);

/* A text is drafted byte by byte, and replaces the old one only when it is committed whole. An
 * empty one deletes it. There is one draft, and `draft_owner` says whose it is. */
CLACK_INTERNAL void clack_store_draft(struct clack_store *store, const void *owner);
CLACK_INTERNAL bool clack_store_append(struct clack_store *store, uint8_t byte);
CLACK_INTERNAL bool clack_store_commit(struct clack_store *store, uint16_t id);

/* Removes all the soft keys, or all the other definitions. */
CLACK_INTERNAL void clack_store_clear(struct clack_store *store, bool soft_keys);

/* Starts to expand a definition. False if there is none. */
CLACK_INTERNAL bool clack_store_play(struct clack_store *store, uint16_t id);

/* The next byte of the expansion, or CLACK_NONE once it is over. */
CLACK_INTERNAL int clack_store_next_byte(struct clack_store *store);

#endif
