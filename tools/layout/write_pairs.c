/* Writes dead keys and compose sequences as C, plain or packed. */
#include "generator.h"

static void write_text(FILE *out, const char *id, const struct pair_table *table)
{
    fprintf(out, "static const clack_uint32 %s_text[] = {\n", id);
    for (size_t i = 0; i < table->text_length; i++)
        fprintf(out, "%s%s,%s", i == 0 || table->text[i - 1] == 0 ? "    " : " ",
                as_c(table->text[i]), table->text[i] == 0 ? "\n" : "");
    fputs(table->text_length == 0 ? "    0,\n};\n\n" : "};\n\n", out);
}

void write_pair_table(FILE *out, const char *storage, const char *id,
                      const struct pair_table *table)
{
    fprintf(out, "static const struct clack_pair %s_pairs[] = {\n", id);
    for (size_t i = 0; i < table->count; i++) {
        const struct clack_pair *pair = &table->pairs[i];
        fprintf(out, "    CLACK_PAIR(%s, %s, %s),", as_c(pair->symbols >> 16),
                as_c(pair->symbols & 0xFFFF), as_c(pair->result));
        if (pair->result > 0xA0 && pair->result < CLACK_TEXT(0)) {
            fputs(" /*", out);
            write_glyph(out, pair->result);
            fputs(" */", out);
        }
        fputc('\n', out);
    }
    fputs("};\n\n", out);
    write_text(out, id, table);
    fprintf(out, "%sconst struct clack_compose_table %s = {\n", storage, id);
    fprintf(out, "    .pairs = %s_pairs,\n    .text = %s_text,\n", id, id);
    fprintf(out, "    .count = %zu,\n    .exact = 1,\n};\n", table->count);
}

static void write_results(FILE *out, const char *id, const struct packed_table *packed)
{
    fprintf(out, "static const unsigned short %s_results[] = {\n", id);
    for (size_t i = 0; i < packed->sorted.count; i++) {
        const struct clack_pair *pair = &packed->sorted.pairs[i];
        unsigned result = packed->results[i];
        if (result >= CLACK_PACKED_TEXT(0) && result <= 0xDFFF)
            fprintf(out, "    CLACK_PACKED_TEXT(%u),", result - CLACK_PACKED_TEXT(0));
        else
            fprintf(out, "    %s,", as_c(result));
        fprintf(out, " /* %s %s", as_c(pair->symbols >> 16), as_c(pair->symbols & 0xFFFF));
        write_glyph(out, pair->result);
        fputs(" */\n", out);
    }
    fputs("};\n\n", out);
}

void write_packed_table(FILE *out, const char *id, const struct packed_table *packed)
{
    fprintf(out, "static const unsigned short %s_symbols[] = {", id);
    for (size_t i = 0; i < packed->symbol_count; i++)
        fprintf(out, "%s%s,", i % 6 ? " " : "\n    ", as_c(packed->symbols[i]));
    fputs(packed->symbol_count == 0 ? "0" : "", out);
    fprintf(out, "\n};\n\nstatic const unsigned short %s_starts[] = {", id);
    for (size_t i = 0; i < packed->start_count; i++)
        fprintf(out, "%s%u,", i % 16 ? " " : "\n    ", packed->starts[i]);
    fprintf(out, "\n};\n\nstatic const unsigned char %s_seconds[] = {", id);
    for (size_t i = 0; i < packed->sorted.count; i++)
        fprintf(out, "%s0x%02X,", i % 16 ? " " : "\n    ", packed->seconds[i]);
    fputs("\n};\n\n", out);
    write_results(out, id, packed);
    write_text(out, id, &packed->sorted);

    fprintf(out, "static const struct clack_packed_pairs %s = {\n", id);
    static const char *const members[] = {"symbols", "starts", "seconds", "results", "text"};
    for (size_t i = 0; i < COUNT(members); i++)
        fprintf(out, "    .%s = %s_%s,\n", members[i], id, members[i]);
    fprintf(out, "    .dead_count = %u,\n    .symbol_count = %zu,\n};\n", packed->dead_count,
            packed->symbol_count);
}
