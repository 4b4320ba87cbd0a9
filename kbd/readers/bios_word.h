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

/* The first word in the queue, after discarding the keys that have none; or CLACK_NONE. */
CLACK_INTERNAL int32_t clack_bios_next_word(struct clack *kbd, bool enhanced, bool remove);

/* Whether a word's low byte is a character, not a mark that there is none. */
static inline bool clack_word_has_character(unsigned word)
{
    unsigned low = word & 0xFF;
    return low != 0 && (word <= 0xFF || (low != CLACK_BIOS_GREY && low != CLACK_BIOS_NEW));
}

#endif
