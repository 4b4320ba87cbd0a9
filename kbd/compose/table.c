/* Searches and checks tables of pairs. */
#include "table.h"

uint32_t clack_table_find(const struct clack_compose_table *table, int32_t first, int32_t second)
{
    if (!table || table->count == 0 || (uint32_t)(first | second) > 0xFFFF)
        return CLACK_NO_RESULT;
    uint32_t wanted = (uint32_t)first << 16 | (uint32_t)second;
    size_t low = 0;
    for (size_t high = table->count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        if (table->pairs[middle].symbols <= wanted)
            low = middle;
        else
            high = middle;
    }
    return table->pairs[low].symbols == wanted ? table->pairs[low].result : CLACK_NO_RESULT;
}

#if CLACK_HAS_COMPOSE

static bool text_is_valid(const uint32_t *text)
{
    for (unsigned length = 0; length <= CLACK_RESULT_TEXT_MAX; length++) {
        if (text[length] == 0)
            return length > 0;
        if (!clack_is_unicode((int32_t)text[length]))
            break;
    }
    return false;
}

static bool result_is_valid(const struct clack_compose_table *table, uint32_t result)
{
    uint32_t value = result & CLACK_RESULT_VALUE;
    switch (result & ~(CLACK_PAIR_FIXED | CLACK_RESULT_VALUE)) {
    case 0:
        return value != 0 && clack_is_unicode((int32_t)value);
    case CLACK_RESULT_IS_MORE:
        return value >= CLACK_STEP(0) && value <= 0xDFFF;
    case CLACK_RESULT_IS_TEXT:
        return table->text && text_is_valid(table->text + value);
    default:
        return false;
    }
}

bool clack_table_is_valid(const struct clack_compose_table *table)
{
    if (table->count > 0 && !table->pairs)
        return false;
    for (size_t i = 0; i < table->count; i++) {
        if ((i > 0 && table->pairs[i - 1].symbols >= table->pairs[i].symbols) ||
            !result_is_valid(table, table->pairs[i].result))
            return false;
    }
    return true;
}

#endif
