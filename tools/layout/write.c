/* Writes a layout or a compose table as C. The code is ASCII; only comments hold UTF-8. */
#include <ctype.h>
#include <string.h>

#include "generator.h"

static const char xkb_notice[] =
    " * From xkeyboard-config. Copyright 1996 Joseph Moss, 2002-2007 Free Software Foundation, "
    "Inc.,\n"
    " * 2003-2004 Dmitry Golubev, 2004 Gregory Mokhin, 2006 Erdal Ronahi, and the others named in "
    "its\n"
    " * COPYING file (in a Clack release: licenses/xkeyboard-config.txt).\n"
    " *\n"
    " * Permission to use, copy, modify, distribute, and sell this software and its documentation "
    "for\n"
    " * any purpose is hereby granted without fee, provided that the above copyright notice appear "
    "in\n"
    " * all copies and that both that copyright notice and this permission notice appear in "
    "supporting\n"
    " * documentation, and that the name of the copyright holder(s) not be used in advertising or\n"
    " * publicity pertaining to distribution of the software without specific, written prior\n"
    " * permission. The copyright holder(s) makes no representations about the suitability of "
    "this\n"
    " * software for any purpose. It is provided \"as is\" without express or implied warranty.\n";

/* With clack_static.h there is no clack.h to find. */
static const char include_header[] = " */\n#ifndef CLACK_H\n#include \"clack.h\"\n#endif\n\n";

static const char x11_notice[] =
    " * The sequences are from libX11's Compose table. Copyright The Open Group and the others "
    "named in\n"
    " * its COPYING file (in a Clack release: licenses/libX11.txt). Permission is hereby granted, "
    "free\n"
    " * of charge, to deal in them without restriction, provided that those copyright and "
    "permission\n"
    " * notices are included. They are provided \"as is\", without warranty of any kind.\n";

static void write_pairs(FILE *out, const char *id, const struct pair_table *table)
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
}

static void write_table_value(FILE *out, const char *id, const struct pair_table *table)
{
    fprintf(out, " = {\n    .pairs = %s_pairs,\n    .text = %s_text,\n", id, id);
    fprintf(out, "    .count = %zu,\n    .exact = 1,\n};\n", table->count);
}

static void write_rows(FILE *out, const char *id, const struct model *model, unsigned columns)
{
    fprintf(out, "/* Caps Lock's columns, then: plain, Shift%s. */\n",
            columns > 2 ? ", AltGr, AltGr+Shift" : "");
    fprintf(out, "static const unsigned short %s_rows[] = {\n", id);
    for (const struct row *row = model->rows; row < model->rows + ROW_COUNT; row++) {
        const uint8_t *caps = row->caps_columns;
        fprintf(out, "    CLACK_CAPS(%d, %d, %d, %d),", caps[0], caps[1], caps[2], caps[3]);
        for (unsigned column = 0; column < columns; column++)
            fprintf(out, " %6s,", as_c(row->symbols[column]));
        fprintf(out, " /* %s", row->key_name);
        for (unsigned column = 0; column < columns; column++)
            write_glyph(out, row->symbols[column]);
        fputs(" */\n", out);
    }
    fputs("};\n\n", out);
}

static void write_extras(FILE *out, const char *id, const struct model *model)
{
    fputs("/* The key, a bit for each level, and the symbol. */\n", out);
    fprintf(out, "static const struct clack_layout_extra %s_extras[] = {\n", id);
    for (size_t i = 0; i < model->extra_count; i++) {
        const struct clack_layout_extra *extra = &model->extras[i];
        fprintf(out, "    {0x%02X, 0x%02X, %s},\n", extra->key, extra->levels, as_c(extra->symbol));
    }
    fputs("};\n\n", out);
}

static void write_overrides(FILE *out, const char *id, const struct model *model)
{
    static const char *const level_jobs[] = {"HOLDS", "LATCHES", "LOCKS"};
    fputs("/* The key above its symbol or job, and a bit for each level. */\n", out);
    fprintf(out, "static const struct clack_layout_override %s_overrides[] = {\n", id);
    for (size_t i = 0; i < model->override_count; i++) {
        const struct clack_layout_override *override = &model->overrides[i];
        uint32_t symbol = override->key_and_symbol & 0xFFFFFF;
        fprintf(out, "    {0x%02X000000u | ", override->key_and_symbol >> 24);
        if (symbol >= CLACK_ACTS_AS(0) && symbol < CLACK_HOLDS(0))
            fprintf(out, "CLACK_ACTS_AS(0x%02X)", symbol - CLACK_ACTS_AS(0));
        else if (symbol >= CLACK_HOLDS(0) && symbol <= CLACK_LOCKS(0xF))
            fprintf(out, "CLACK_%s(%u)", level_jobs[(symbol - CLACK_HOLDS(0)) / 16], symbol % 16);
        else
            fputs(as_c(symbol), out);
        fprintf(out, ", 0x%08Xu}, /*", override->levels);
        write_glyph(out, symbol);
        fputs(" */\n", out);
    }
    fputs("};\n\n", out);
}

static void write_comment_text(FILE *out, const char *text)
{
    for (; *text != '\0'; text++)
        fputc(*text == '*' || (uint8_t)*text < ' ' ? ' ' : *text, out);
}

void write_layout(FILE *out, const struct model *model)
{
    char id[160];
    snprintf(id, sizeof id, "clack_layout_%s", model->name);
    id[strcspn(id, ")")] = '\0';
    for (char *letter = id; *letter != '\0'; letter++)
        *letter = isalnum((uint8_t)*letter) ? *letter : '_';
    unsigned columns = column_count(model);

    fprintf(out, "/* %s: ", model->name);
    write_comment_text(out, model->description ? model->description : "a keyboard layout");
    fprintf(out, ". Generated by clack-layout in layout format %d.\n *\n", CLACK_LAYOUT_FORMAT);
    fprintf(out, " *     extern const struct clack_layout %s;\n *\n%s", id, xkb_notice);
    if (model->dead_keys.count > 0)
        fprintf(out, " *\n%s", x11_notice);
    print_notes(out, " * ");
    fputs(include_header, out);

    write_rows(out, id, model, columns);
    if (model->extra_count > 0)
        write_extras(out, id, model);
    if (model->override_count > 0)
        write_overrides(out, id, model);
    bool packed = model->dead_keys.count > 0 && write_packed_pairs(out, id, &model->dead_keys);
    if (model->dead_keys.count > 0 && !packed) {
        write_pairs(out, id, &model->dead_keys);
        fprintf(out, "static const struct clack_compose_table %s_dead_keys", id);
        write_table_value(out, id, &model->dead_keys);
        fputc('\n', out);
    }

    fprintf(out, "const struct clack_layout %s = {\n    .format = %d,\n", id, CLACK_LAYOUT_FORMAT);
    fprintf(out, "    .flags = 0%s%s%s%s,\n",
            model->flags & CLACK_LAYOUT_ALTGR ? " | CLACK_LAYOUT_ALTGR" : "",
            model->flags & CLACK_LAYOUT_NON_LATIN ? " | CLACK_LAYOUT_NON_LATIN" : "",
            model->flags & CLACK_LAYOUT_CAPS_BACKSPACE ? " | CLACK_LAYOUT_CAPS_BACKSPACE" : "",
            model->flags & CLACK_LAYOUT_NUM_LOCK ? " | CLACK_LAYOUT_NUM_LOCK" : "");
    fprintf(out, "    .row_length = %u,\n", 1 + columns);
    if (model->compose_key != 0)
        fprintf(out, "    .compose_key = 0x%02X,\n", model->compose_key);
    fprintf(out, "    .name = \"%s\",\n    .rows = %s_rows,\n", model->name, id);
    if (model->extra_count > 0)
        fprintf(out, "    .extras = %s_extras,\n    .extra_count = %zu,\n", id, model->extra_count);
    if (model->dead_keys.count > 0)
        fprintf(out, "    .%sdead_keys = &%s_dead_keys,\n", packed ? "packed_" : "", id);
    if (model->override_count > 0)
        fprintf(out, "    .overrides = %s_overrides,\n    .override_count = %zu,\n", id,
                model->override_count);
    fputs("};\n", out);
}

void write_compose_table(FILE *out, const struct pair_table *table)
{
    const char *id = "clack_compose_x11";
    fprintf(out,
            "/* X11's Multi_key sequences. Generated by clack-layout in layout format %d.\n *\n",
            CLACK_LAYOUT_FORMAT);
    fprintf(out, " *     extern const struct clack_compose_table %s;\n *\n%s", id, x11_notice);
    print_notes(out, " * ");
    fputs(include_header, out);
    write_pairs(out, id, table);
    fprintf(out, "const struct clack_compose_table %s", id);
    write_table_value(out, id, table);
}
