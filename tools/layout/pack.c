/* Puts dead keys in the packed form that struct clack_packed_pairs describes. */
#include <stdlib.h>

#include "generator.h"

enum {
    FIRST_SYMBOL_CODE = 0x80,
    SYMBOLS_MAX = 128,
    PACKED_STEPS_MAX = CLACK_PACKED_TEXT(0) - CLACK_STEP(0),
    PACKED_TEXT_MAX = 0xE000 - CLACK_PACKED_TEXT(0)
};

static struct keysym_set symbols; /* the set is just as good for symbols */
static unsigned dead_count;

static unsigned code_of(unsigned symbol)
{
    unsigned index = 0;
    while (index < symbols.count && symbols.keysyms[index] != symbol)
        index++;
    if (is_dead(symbol))
        return FIRST_SYMBOL_CODE + symbol - CLACK_DEAD(0);
    return symbol < FIRST_SYMBOL_CODE ? symbol : FIRST_SYMBOL_CODE + dead_count + index;
}

static unsigned run_of(const struct clack_pair *pair)
{
    unsigned first = pair->symbols >> 16;
    return first >= CLACK_STEP(0) ? dead_count + first - CLACK_STEP(0) : first - CLACK_DEAD(0);
}

static int compare_codes(const void *a, const void *b)
{
    const struct clack_pair *left = a;
    const struct clack_pair *right = b;
    int runs = (int)run_of(left) - (int)run_of(right);
    return runs != 0 ? runs
                     : (int)code_of(left->symbols & 0xFFFF) - (int)code_of(right->symbols & 0xFFFF);
}

static void give_code(unsigned symbol)
{
    if (is_dead(symbol) && symbol - CLACK_DEAD(0) >= dead_count)
        dead_count = symbol - CLACK_DEAD(0) + 1;
    else if (!is_dead(symbol) && symbol >= FIRST_SYMBOL_CODE)
        add_keysym(&symbols, symbol);
}

/* A result has 16 bits, so a character beyond that becomes a text of one. */
static void sort_by_codes(struct pair_table *table)
{
    for (struct clack_pair *pair = table->pairs; pair < table->pairs + table->count; pair++) {
        if (pair->symbols >> 16 < CLACK_STEP(0))
            give_code(pair->symbols >> 16);
        give_code(pair->symbols & 0xFFFF);
        if (pair->result > 0xFFFF && pair->result < CLACK_TEXT(0) &&
            table->text_length < PACKED_TEXT_MAX) {
            table->text[table->text_length] = pair->result;
            pair->result = CLACK_TEXT((uint32_t)table->text_length);
            table->text_length += 2;
        }
    }
    qsort(table->pairs, table->count, sizeof table->pairs[0], compare_codes);
}

static uint16_t pack_result(uint32_t result)
{
    if (result >= CLACK_MORE(0))
        return (uint16_t)CLACK_STEP(result - CLACK_MORE(0));
    return (uint16_t)(result >= CLACK_TEXT(0) ? CLACK_PACKED_TEXT(result - CLACK_TEXT(0)) : result);
}

bool pack_pairs(const struct pair_table *table, struct packed_table *packed)
{
    struct pair_table *sorted = &packed->sorted;
    *sorted = *table;
    sort_by_codes(sorted);
    if (dead_count + symbols.count > SYMBOLS_MAX || sorted->steps > PACKED_STEPS_MAX ||
        sorted->text_length >= PACKED_TEXT_MAX)
        return false;

    packed->dead_count = dead_count;
    packed->symbol_count = symbols.count;
    for (size_t i = 0; i < symbols.count; i++)
        packed->symbols[i] = (uint16_t)symbols.keysyms[i];
    packed->start_count = dead_count + sorted->steps + 1;
    for (size_t run = 0, start = 0; run < packed->start_count; run++) {
        while (start < sorted->count && run_of(&sorted->pairs[start]) < run)
            start++;
        packed->starts[run] = (uint16_t)start;
    }
    for (size_t i = 0; i < sorted->count; i++) {
        packed->seconds[i] = (uint8_t)code_of(sorted->pairs[i].symbols & 0xFFFF);
        packed->results[i] = pack_result(sorted->pairs[i].result);
    }
    return true;
}
