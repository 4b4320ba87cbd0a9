/* The word that an IBM BIOS would have put in its buffer for a key. */
#ifndef CLACK_BIOS_WORD_H
#define CLACK_BIOS_WORD_H

#include "../base/code_page.h"
#include "../queue/queue.h"

/* In place of a character: a grey key, and a key that 84-key BIOSes ignored. */
#define CLACK_BIOS_GREY 0xE0u
#define CLACK_BIOS_NEW  0xF0u

/* The word as AH=10h reads it or, if not `enhanced`, AH=00h. CLACK_NONE if the key has none. */
CLACK_INTERNAL int32_t clack_bios_word(const struct clack *kbd, const struct clack_stroke *stroke,
                                       bool enhanced);

/* The first word in the open queue, after discarding the keys that have none; or CLACK_NONE. */
CLACK_INTERNAL int32_t clack_bios_search(struct clack *kbd, bool enhanced, bool remove);

static inline int32_t clack_bios_next_word(struct clack *kbd, bool enhanced, bool remove)
{
    struct clack_queue *queue = &kbd->queue;
    int32_t word;
    clack_queue_open(kbd);
    const struct clack_event *front = clack_queue_front(queue);
    /* Fast path: an ASCII character from the main block has no special cases. */
    if (!clack_queue_is_empty(queue) && front->flags == 0 && front->key <= CLACK_KEY_SPACE &&
        (front->character & (CLACK_SLOT_SYMBOL | CLACK_SLOT_TYPES_NOTHING)) - 1 < 0x7F) {
        word = front->key << 8 | (uint8_t)front->character;
        if (remove)
            clack_queue_drop_front(queue);
    } else {
        word = clack_bios_search(kbd, enhanced, remove);
    }
    clack_queue_close(kbd);
    return word;
}

/* Whether a word's low byte is a character, not a mark that there is none. */
static inline bool clack_word_has_character(unsigned word)
{
    unsigned low = word & 0xFF;
    return low != 0 && (word <= 0xFF || (low != CLACK_BIOS_GREY && low != CLACK_BIOS_NEW));
}

#endif
