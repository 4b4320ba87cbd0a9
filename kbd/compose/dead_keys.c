/* Searches a layout's dead keys. struct clack_packed_pairs describes the packed form. */
#include "dead_keys.h"

enum {
    FIRST_SYMBOL_CODE = 0x80,
    NO_SYMBOL_CODE = 0x100
};

static unsigned code_of_symbol(const struct clack_packed_pairs *table, int32_t symbol)
{
    unsigned dead = (unsigned)(symbol - CLACK_DEAD(0));
    if (symbol < FIRST_SYMBOL_CODE)
        return symbol < 0 ? NO_SYMBOL_CODE : (unsigned)symbol;
    if (dead < table->dead_count)
        return FIRST_SYMBOL_CODE + dead;
    unsigned index = 0;
    while (index < table->symbol_count && table->symbols[index] != symbol)
        index++;
    return index < table->symbol_count ? FIRST_SYMBOL_CODE + table->dead_count + index
                                       : NO_SYMBOL_CODE;
}

static uint32_t unpack_result(unsigned result)
{
    if (result < CLACK_STEP(0) || result > 0xDFFF)
        return result;
    return result < CLACK_PACKED_TEXT(0) ? CLACK_RESULT_IS_MORE | result
                                         : CLACK_TEXT(result - CLACK_PACKED_TEXT(0));
}

/* The start and the end of a dead key's or step's pairs; NULL if it has none. */
static const uint16_t *run_of(const struct clack_packed_pairs *table, int32_t first)
{
    unsigned run = (unsigned)(first - CLACK_DEAD(0));
    if (first >= CLACK_STEP(0))
        run = table->dead_count + (unsigned)(first - CLACK_STEP(0));
    else if (run >= table->dead_count)
        return NULL;
    return table->starts[run] < table->starts[run + 1] ? &table->starts[run] : NULL;
}

uint32_t clack_dead_find(const struct clack_layout *layout, int32_t first, int32_t second)
{
    const struct clack_packed_pairs *table = layout->packed_dead_keys;
    if (!table)
        return clack_table_find(layout->dead_keys, first, second);
    const uint16_t *run = run_of(table, first);
    if (!run)
        return CLACK_NO_RESULT;
    unsigned code = code_of_symbol(table, second);
    unsigned low = run[0];
    for (unsigned high = run[1]; high - low > 1;) {
        unsigned middle = (low + high) / 2;
        if (table->seconds[middle] <= code)
            low = middle;
        else
            high = middle;
    }
    return table->seconds[low] == code ? unpack_result(table->results[low]) : CLACK_NO_RESULT;
}

uint32_t clack_dead_alone(const struct clack_layout *layout, int32_t first)
{
    uint32_t with_space = clack_dead_find(layout, first, ' ');
    bool ends = with_space != CLACK_NO_RESULT && !(with_space & CLACK_RESULT_IS_MORE);
    return ends ? with_space : clack_dead_find(layout, first, 0);
}

int32_t clack_dead_accent(const struct clack_layout *layout, int32_t dead_key)
{
    uint32_t result = clack_dead_find(layout, dead_key, 0);
    if (result & CLACK_RESULT_IS_TEXT)
        return (int32_t)clack_dead_text(layout)[result & CLACK_RESULT_VALUE];
    return result == CLACK_NO_RESULT ? CLACK_NONE : (int32_t)(result & CLACK_RESULT_VALUE);
}
