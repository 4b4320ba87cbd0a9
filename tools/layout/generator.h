/* clack-layout: asks libxkbcommon what each key types, and writes the answers as a C table. */
#ifndef GENERATOR_H
#define GENERATOR_H

#include <stdio.h>
#include <xkbcommon/xkbcommon.h>

#include "clack.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum {
    ROW_COUNT = 49,
    COLUMN_COUNT = 4,
    COLUMN_IS_EXTRA = 4,
    LEVEL_COUNT = 8,
    EXTRAS_MAX = 512,
    KEYSYMS_MAX = 8192,
    PAIRS_MAX = 16384,
    TEXT_MAX = 16384,
    NOTES_MAX = 256
};

struct keysym_set {
    xkb_keysym_t keysyms[KEYSYMS_MAX];
    size_t count;
};

struct pair_table {
    struct clack_pair pairs[PAIRS_MAX];
    uint32_t text[TEXT_MAX];
    size_t count, text_length;
    unsigned steps;
};

struct row {
    const char *key_name;
    uint16_t symbols[COLUMN_COUNT];
    uint8_t caps_columns[COLUMN_COUNT];
};

struct model {
    const char *name;
    const char *description;
    unsigned flags;
    uint8_t compose_key;
    struct row rows[ROW_COUNT];
    struct clack_layout_extra extras[EXTRAS_MAX];
    size_t extra_count;
    struct keysym_set typeable;
    struct pair_table dead_keys;
};

/* report.c */
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Records something that the table cannot express. */
void note(const char *format, ...) __attribute__((format(printf, 1, 2)));
void print_notes(FILE *out, const char *prefix);

/* source.c */
struct xkb_context *open_context(void);
struct xkb_keymap *keymap_from_name(struct xkb_context *context, const char *layout,
                                    const char *variant);
struct xkb_keymap *keymap_from_file(struct xkb_context *context, const char *path);
char *read_text(const char *path);

/* keys.c */
/* A keysym as a layout symbol, or 0 if it cannot be one. */
uint16_t symbol_of(xkb_keysym_t keysym);
const char *keysym_name(xkb_keysym_t keysym);
void add_keysym(struct keysym_set *set, xkb_keysym_t keysym);
void probe_keys(struct xkb_keymap *keymap, struct model *model);

/* sequences.c */
void collect_dead_keys(struct xkb_context *context, const char *compose_path, struct model *model);
void collect_multi_key(struct xkb_context *context, const char *compose_path,
                       struct pair_table *table);

/* write.c */
void write_layout(FILE *out, const struct model *model);
void write_compose_table(FILE *out, const struct pair_table *table);

#endif
