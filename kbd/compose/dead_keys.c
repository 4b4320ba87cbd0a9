/* Searches a layout's dead keys. struct clack_packed_pairs describes the packed form. */
#include "dead_keys.h"

enum {
    FIRST_SYMBOL_CODE = 0x80,
    NO_SYMBOL_CODE = 0x100
};

static unsigned code_of_symbol(const struct clack_packed_pairs *table, int32_t symbol)
{
    if (symbol < FIRST_SYMBOL_CODE)
        return symbol < 0 ? NO_SYMBOL_CODE : (unsigned)symbol;
    for (unsigned low = 0, high = table->symbol_count; low < high;) {
        unsigned middle = (low + high) / 2;
        if (table->symbols[middle] == symbol)
            return FIRST_SYMBOL_CODE + middle;
        if (table->symbols[middle] < symbol)
            low = middle + 1;
        else
            high = middle;
    }
    return NO_SYMBOL_CODE;
}

static uint32_t unpack_result(unsigned result)
{
    if (result < CLACK_STEP(0) || result > 0xDFFF)
        return result;
    return result < CLACK_PACKED_TEXT(0) ? CLACK_RESULT_IS_MORE | result
                                         : CLACK_TEXT(result - CLACK_PACKED_TEXT(0));
}

static uint32_t find_packed(const struct clack_packed_pairs *table, int32_t first, int32_t second)
{
    unsigned group = table->symbol_count + (unsigned)(first - CLACK_STEP(0));
    if (first < CLACK_STEP(0)) {
        group = code_of_symbol(table, first) - FIRST_SYMBOL_CODE;
        if (group >= table->symbol_count)
            return CLACK_NO_RESULT;
    }
    unsigned code = code_of_symbol(table, second);
    for (unsigned low = table->starts[group], high = table->starts[group + 1]; low < high;) {
        unsigned middle = (low + high) / 2;
        if (table->seconds[middle] == code)
            return unpack_result(table->results[middle]);
        if (table->seconds[middle] < code)
            low = middle + 1;
        else
            high = middle;
    }
    return CLACK_NO_RESULT;
}

uint32_t clack_dead_find(const struct clack_layout *layout, int32_t first, int32_t second)
{
    return layout->packed_dead_keys ? find_packed(layout->packed_dead_keys, first, second)
                                    : clack_table_find(layout->dead_keys, first, second);
}

int32_t clack_dead_accent(const struct clack_layout *layout, int32_t dead_key)
{
    uint32_t result = clack_dead_find(layout, dead_key, 0);
    if (result & CLACK_RESULT_IS_TEXT)
        return (int32_t)clack_dead_text(layout)[result & CLACK_RESULT_VALUE];
    return result == CLACK_NO_RESULT ? CLACK_NONE : (int32_t)(result & CLACK_RESULT_VALUE);
}
