/* Writes dead keys in the packed form that struct clack_packed_pairs describes. */
#include <stdlib.h>

#include "generator.h"

enum {
    FIRST_SYMBOL_CODE = 0x80,
    SYMBOLS_MAX = 128,
    PACKED_STEPS_MAX = CLACK_PACKED_TEXT(0) - CLACK_STEP(0),
    PACKED_TEXT_MAX = 0xE000 - CLACK_PACKED_TEXT(0)
};

static struct keysym_set symbols; /* the set is just as good for symbols */
static struct pair_table packed;

static unsigned dead_count;

static bool is_dead(unsigned symbol)
{
    return symbol >= CLACK_DEAD(0) && symbol < CLACK_SYMBOL_COMPOSE;
}

static unsigned code_of(unsigned symbol)
{
    unsigned index = 0;
    while (index < symbols.count && symbols.keysyms[index] != symbol)
        index++;
    if (is_dead(symbol))
        return FIRST_SYMBOL_CODE + symbol - CLACK_DEAD(0);
    return symbol < FIRST_SYMBOL_CODE ? symbol : FIRST_SYMBOL_CODE + dead_count + index;
}

static unsigned group_of(const struct clack_pair *pair)
{
    unsigned first = pair->symbols >> 16;
    return first >= CLACK_STEP(0) ? dead_count + first - CLACK_STEP(0) : first - CLACK_DEAD(0);
}

static int compare_codes(const void *a, const void *b)
{
    const struct clack_pair *left = a;
    const struct clack_pair *right = b;
    int groups = (int)group_of(left) - (int)group_of(right);
    return groups != 0
               ? groups
               : (int)code_of(left->symbols & 0xFFFF) - (int)code_of(right->symbols & 0xFFFF);
}

static void note_symbol(unsigned symbol)
{
    if (is_dead(symbol) && symbol - CLACK_DEAD(0) >= dead_count)
        dead_count = symbol - CLACK_DEAD(0) + 1;
    else if (!is_dead(symbol) && symbol >= FIRST_SYMBOL_CODE)
        add_keysym(&symbols, symbol);
}

/* A result has 16 bits, so a character beyond that becomes a text of one. */
static bool prepare(const struct pair_table *table)
{
    packed = *table;
    for (size_t i = 0; i < packed.count; i++) {
        struct clack_pair *pair = &packed.pairs[i];
        if (pair->symbols >> 16 < CLACK_STEP(0))
            note_symbol(pair->symbols >> 16);
        note_symbol(pair->symbols & 0xFFFF);
        if (pair->result > 0xFFFF && pair->result < CLACK_TEXT(0) &&
            packed.text_length < PACKED_TEXT_MAX) {
            packed.text[packed.text_length] = pair->result;
            pair->result = CLACK_TEXT((uint32_t)packed.text_length);
            packed.text_length += 2;
        }
    }
    qsort(packed.pairs, packed.count, sizeof packed.pairs[0], compare_codes);
    return dead_count + symbols.count <= SYMBOLS_MAX && packed.steps <= PACKED_STEPS_MAX &&
           packed.text_length < PACKED_TEXT_MAX;
}

static void write_results(FILE *out, const char *id)
{
    fprintf(out, "static const unsigned short %s_results[] = {\n", id);
    for (size_t i = 0; i < packed.count; i++) {
        const struct clack_pair *pair = &packed.pairs[i];
        if (pair->result >= CLACK_MORE(0))
            fprintf(out, "    CLACK_STEP(%u),", pair->result - CLACK_MORE(0));
        else if (pair->result >= CLACK_TEXT(0))
            fprintf(out, "    CLACK_PACKED_TEXT(%u),", pair->result - CLACK_TEXT(0));
        else
            fprintf(out, "    %s,", as_c(pair->result));
        fprintf(out, " /* %s %s", as_c(pair->symbols >> 16), as_c(pair->symbols & 0xFFFF));
        write_glyph(out, pair->result);
        fputs(" */\n", out);
    }
    fputs("};\n\n", out);
}

bool write_packed_pairs(FILE *out, const char *id, const struct pair_table *table)
{
    if (!prepare(table))
        return false;
    fprintf(out, "static const unsigned short %s_symbols[] = {", id);
    for (size_t i = 0; i < symbols.count; i++)
        fprintf(out, "%s%s,", i % 6 ? " " : "\n    ", as_c(symbols.keysyms[i]));
    fputs(symbols.count == 0 ? "0" : "", out);
    fprintf(out, "\n};\n\nstatic const unsigned short %s_starts[] = {", id);
    for (size_t group = 0, start = 0; group <= dead_count + packed.steps; group++) {
        while (start < packed.count && group_of(&packed.pairs[start]) < group)
            start++;
        fprintf(out, "%s%zu,", group % 16 ? " " : "\n    ", start);
    }
    fprintf(out, "\n};\n\nstatic const unsigned char %s_seconds[] = {", id);
    for (size_t i = 0; i < packed.count; i++)
        fprintf(out, "%s0x%02X,", i % 16 ? " " : "\n    ",
                code_of(packed.pairs[i].symbols & 0xFFFF));
    fputs("\n};\n\n", out);
    write_results(out, id);
    write_text(out, id, &packed);

    fprintf(out, "static const struct clack_packed_pairs %s_dead_keys = {\n", id);
    static const char *const members[] = {"symbols", "starts", "seconds", "results", "text"};
    for (size_t i = 0; i < COUNT(members); i++)
        fprintf(out, "    .%s = %s_%s,\n", members[i], id, members[i]);
    fprintf(out, "    .dead_count = %u,\n    .symbol_count = %zu,\n};\n\n", dead_count,
            symbols.count);
    return true;
}
