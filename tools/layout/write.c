/* Writes a layout or a compose table as C. The code is ASCII; only comments hold UTF-8. */
#include <ctype.h>
#include <string.h>

#include "generator.h"

enum {
    NAME_ID_MAX = NAME_LIST_SIZE + 16,
    ID_SIZE = NAME_ID_MAX + 32 /* with an ending such as _dead_keys */
};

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

static const char x11_notice[] =
    " * The sequences are from libX11's Compose table. Copyright The Open Group and the others "
    "named in\n"
    " * its COPYING file (in a Clack release: licenses/libX11.txt). Permission is hereby granted, "
    "free\n"
    " * of charge, to deal in them without restriction, provided that those copyright and "
    "permission\n"
    " * notices are included. They are provided \"as is\", without warranty of any kind.\n";

/* With clack_static.h there is no clack.h to find. In a release, it is above the layouts. */
static const char include_library[] =
    "#if !defined(CLACK_H) && defined(__has_include)\n"
    "#if !__has_include(\"clack.h\") && __has_include(\"../clack.h\")\n"
    "#include \"../clack.h\"\n"
    "#endif\n"
    "#endif\n"
    "#ifndef CLACK_H\n"
    "#include \"clack.h\"\n"
    "#endif\n\n";

/* Ends the opening comment. `type` and `id` are those of the file's one external name. */
static void begin_code(FILE *out, bool as_header, const char *type, const char *id)
{
    print_notes(out, " * ");
    fputs(" */\n", out);
    if (as_header)
        fprintf(out, "#ifndef %s_is_included\n#define %s_is_included\n\n", id, id);
    fputs(include_library, out);
    fprintf(out, "#ifdef __cplusplus\nextern \"C\" const struct %s %s;\n", type, id);
    fputs("#pragma GCC diagnostic push\n"
          "#pragma GCC diagnostic ignored \"-Wpragmas\"\n"
          "#pragma GCC diagnostic ignored \"-Wunknown-warning-option\"\n"
          "#pragma GCC diagnostic ignored \"-Wpedantic\"\n"
          "#pragma GCC diagnostic ignored \"-Wc++20-extensions\"\n"
          "#pragma GCC diagnostic ignored \"-Wmissing-field-initializers\"\n#endif\n\n",
          out);
    if (as_header) {
        fputs("/* So that several files may include this one. */\n", out);
        fprintf(out, "#ifdef __ELF__\n#pragma weak %s\n#endif\n\n", id);
    }
}

static void end_code(FILE *out, bool as_header)
{
    fputs("\n#ifdef __cplusplus\n#pragma GCC diagnostic pop\n#endif\n", out);
    fputs(as_header ? "\n#endif\n" : "", out);
}

static void write_rows(FILE *out, const char *id, const struct group *group)
{
    unsigned columns = column_count(group);
    fprintf(out, "/* Caps Lock's columns, then: plain, Shift%s. */\n",
            columns > 2 ? ", AltGr, AltGr+Shift" : "");
    fprintf(out, "static const unsigned short %s_rows[] = {\n", id);
    for (const struct row *row = group->rows; row < group->rows + ROW_COUNT; row++) {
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

static void write_extras(FILE *out, const char *id, const struct group *group)
{
    fputs("/* The key, a bit for each level, and the symbol. */\n", out);
    fprintf(out, "static const struct clack_layout_extra %s_extras[] = {\n", id);
    for (size_t i = 0; i < group->extra_count; i++) {
        const struct clack_layout_extra *extra = &group->extras[i];
        fprintf(out, "    {0x%02X, 0x%02X, %s},\n", extra->key, extra->levels, as_c(extra->symbol));
    }
    fputs("};\n\n", out);
}

static void write_overrides(FILE *out, const char *id, const struct group *group)
{
    static const char *const level_jobs[] = {"HOLDS", "LATCHES", "LOCKS"};
    fputs("/* The key above its symbol or job, and a bit for each level. */\n", out);
    fprintf(out, "static const struct clack_layout_override %s_overrides[] = {\n", id);
    for (size_t i = 0; i < group->override_count; i++) {
        const struct clack_layout_override *override = &group->overrides[i];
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

static void write_opening_comment(FILE *out, const struct model *model, const char *id,
                                  unsigned format)
{
    fprintf(out, "/* %s: ", model->name);
    for (size_t i = 0; i < model->group_count; i++) {
        const struct group *group = &model->groups[i];
        const char *description = xkb_keymap_layout_get_name(group->keymap->xkb, group->index);
        fputs(i > 0 ? "; " : "", out);
        write_comment_text(out, description ? description : "a keyboard layout");
    }
    fprintf(out, ". Generated by clack-layout in layout format %u.\n *\n", format);
    fprintf(out, " *     extern const struct clack_layout %s;\n *\n%s", id, xkb_notice);
    if (model->dead_keys.count + model->compose_pairs.count > 0)
        fprintf(out, " *\n%s", x11_notice);
}

static void write_sequences(FILE *out, const char *id, const struct model *model)
{
    char name[ID_SIZE];
    snprintf(name, sizeof name, "%.*s_dead_keys", NAME_ID_MAX, id);
    if (model->is_packed)
        write_packed_table(out, name, &model->packed);
    else if (model->dead_keys.count > 0)
        write_pair_table(out, "static ", name, &model->dead_keys);
    fputs(model->dead_keys.count > 0 ? "\n" : "", out);
    if (model->compose_pairs.count > 0) {
        snprintf(name, sizeof name, "%.*s_compose", NAME_ID_MAX, id);
        write_pair_table(out, "static ", name, &model->compose_pairs);
        fputc('\n', out);
    }
}

static void write_arrays(FILE *out, const char *id, const struct group *group)
{
    write_rows(out, id, group);
    if (group->extra_count > 0)
        write_extras(out, id, group);
    if (group->override_count > 0)
        write_overrides(out, id, group);
}

/* The sequences belong to the whole layout. The members come in the order that C++ demands. */
static void write_table(FILE *out, const char *id, const char *layout_id,
                        const struct clack_layout *table)
{
    fprintf(out, "const struct clack_layout %s = {\n    .format = %u,\n", id, table->format);
    fprintf(out, "    .flags = 0%s%s%s%s,\n",
            table->flags & CLACK_LAYOUT_ALTGR ? " | CLACK_LAYOUT_ALTGR" : "",
            table->flags & CLACK_LAYOUT_NON_LATIN ? " | CLACK_LAYOUT_NON_LATIN" : "",
            table->flags & CLACK_LAYOUT_CAPS_BACKSPACE ? " | CLACK_LAYOUT_CAPS_BACKSPACE" : "",
            table->flags & CLACK_LAYOUT_NUM_LOCK ? " | CLACK_LAYOUT_NUM_LOCK" : "");
    fprintf(out, "    .row_length = %u,\n", table->row_length);
    if (table->compose_key != 0)
        fprintf(out, "    .compose_key = 0x%02X,\n", table->compose_key);
    if (table->extra_count > 0)
        fprintf(out, "    .extra_count = %u,\n", table->extra_count);
    fprintf(out, "    .name = \"%s\",\n    .rows = %s_rows,\n", table->name, id);
    if (table->extra_count > 0)
        fprintf(out, "    .extras = %s_extras,\n", id);
    if (table->dead_keys || table->packed_dead_keys)
        fprintf(out, "    .%sdead_keys = &%s_dead_keys,\n", table->dead_keys ? "" : "packed_",
                layout_id);
    if (table->override_count > 0)
        fprintf(out, "    .overrides = %s_overrides,\n    .override_count = %u,\n", id,
                table->override_count);
    if (table->compose_table)
        fprintf(out, "    .compose_table = &%s_compose,\n", layout_id);
    fputs("};\n", out);
}

static void write_switches(FILE *out, const char *id, const struct clack_groups *groups)
{
    static const char *const actions[] = {"WHILE_HELD", "MOVE", "GO_TO"};
    fputs("/* The key, what it does, a bit for each group, and a bit for each chord. */\n", out);
    fprintf(out, "static const struct clack_group_switch %s_switches[] = {\n", id);
    for (size_t i = 0; i < groups->switch_count; i++) {
        const struct clack_group_switch *key = &groups->switches[i];
        fprintf(out, "    {0x%02X, CLACK_GROUP_%s(%u), 0x%X, 0x%08Xu}, /* %s */\n", key->key,
                actions[key->action / 16], key->action % 16, key->groups, key->chords,
                name_of_key(key->key));
    }
    fputs("};\n\n", out);
}

static void write_groups(FILE *out, const char *id, const struct model *model,
                         const struct clack_groups *groups)
{
    for (size_t i = 0; i < model->group_count; i++) {
        char group_id[ID_SIZE];
        snprintf(group_id, sizeof group_id, "%.*s_group_%zu", NAME_ID_MAX, id, i);
        write_arrays(out, group_id, &model->groups[i]);
        fputs("static ", out);
        write_table(out, group_id, id, groups->tables[i]);
        fputc('\n', out);
    }
    if (groups->switch_count > 0)
        write_switches(out, id, groups);
    fprintf(out, "static const struct clack_groups %s_groups = {\n    .tables = {", id);
    for (size_t i = 0; i < model->group_count; i++)
        fprintf(out, "%s&%s_group_%zu", i > 0 ? ", " : "", id, i);
    fputs("},\n", out);
    if (groups->switch_count > 0)
        fprintf(out, "    .switches = %s_switches,\n    .switch_count = %u,\n", id,
                groups->switch_count);
    fprintf(out, "    .no_alt_shift = %d,\n    .leds = %u,\n", groups->no_alt_shift, groups->leds);
    if (groups->switch_name) {
        fputs("    .switch_name = \"", out);
        for (const char *next = groups->switch_name; *next != '\0'; next++)
            fprintf(out, strchr("\"\\", *next) ? "\\%c" : "%c", *next);
        fputs("\",\n", out);
    }
    fputs("};\n\n", out);
}

/* us(intl),ru gives clack_layout_us_intl_ru. */
static void make_id(const char *name, char *id)
{
    id += sprintf(id, "clack_layout_");
    for (; *name != '\0'; name++) {
        if (*name != ')')
            *id++ = isalnum((uint8_t)*name) ? *name : '_';
    }
    *id = '\0';
}

void write_layout(FILE *out, bool as_header, const struct model *model,
                  const struct clack_layout *layout)
{
    char id[ID_SIZE];
    make_id(model->name, id);
    write_opening_comment(out, model, id, layout->format);
    begin_code(out, as_header, "clack_layout", id);
    if (layout->groups) {
        write_sequences(out, id, model);
        write_groups(out, id, model, layout->groups);
        fprintf(out, "const struct clack_layout %s = {\n    .format = %u,\n", id, layout->format);
        fprintf(out, "    .name = \"%s\",\n    .groups = &%s_groups,\n};\n", layout->name, id);
    } else {
        write_arrays(out, id, &model->groups[0]);
        write_sequences(out, id, model);
        write_table(out, id, id, layout);
    }
    end_code(out, as_header);
}

void write_compose_table(FILE *out, bool as_header, const struct pair_table *table)
{
    const char *id = "clack_compose_x11";
    fputs("/* X11's Multi_key sequences. Generated by clack-layout.\n *\n", out);
    fprintf(out, " *     extern const struct clack_compose_table %s;\n *\n%s", id, x11_notice);
    begin_code(out, as_header, "clack_compose_table", id);
    write_pair_table(out, "", id, table);
    end_code(out, as_header);
}
