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
    LEVEL_COUNT = 32,
    EXTRAS_MAX = 512,
    OVERRIDES_MAX = 128 * LEVEL_COUNT,
    SECTIONS_MAX = 256,
    FOLDERS_MAX = 32,
    UNKNOWN_JOB = 0xDFFF,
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

enum key_kind {
    KEY_IN_ROW,
    KEY_TYPES,     /* outside the rows */
    KEY_ON_KEYPAD, /* types or moves the cursor, as Num Lock says */
    KEY_HAS_JOB
};

struct known_key {
    const char *name;
    uint8_t key, kind;
    char standard;         /* what the library types for it if the layout says nothing */
    xkb_keysym_t usual[3]; /* the keysyms that mean its job, or its cursor movement */
};

/* Where a keymap comes from. */
struct source {
    const char *file, *layout, *variant, *options;
    const char *folders[FOLDERS_MAX]; /* searched for includes, in this order */
    size_t folder_count;
};

struct section {
    char name[64];
    const char *start, *end;
    bool is_keymap;
};

struct row {
    const char *key_name;
    uint16_t symbols[COLUMN_COUNT];
    uint8_t caps_columns[COLUMN_COUNT];
};

struct model {
    const char *name;
    const char *description;
    unsigned levels;                     /* the CLACK_LEVEL_ bits that some key reaches */
    uint32_t meanings[256][LEVEL_COUNT]; /* by key: a symbol, a job, or 0 for nothing */

    unsigned flags;
    uint8_t compose_key;
    struct row rows[ROW_COUNT];
    struct clack_layout_extra extras[EXTRAS_MAX];
    struct clack_layout_override overrides[OVERRIDES_MAX];
    size_t extra_count, override_count;
    struct keysym_set typeable;
    struct pair_table dead_keys;
};

static inline unsigned column_count(const struct model *model)
{
    return model->levels & CLACK_LEVEL_ALTGR ? COLUMN_COUNT : 2;
}

/* report.c */
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Records something that the table cannot express. */
void note(const char *format, ...) __attribute__((format(printf, 1, 2)));
void print_notes(FILE *out, const char *prefix);

/* source.c */
struct xkb_context *open_context(const struct source *source);
struct xkb_keymap *plain_keymap(struct xkb_context *context);
struct xkb_keymap *open_keymap(struct xkb_context *context, const struct source *source);

/* files.c */
char *read_text(const char *path);
char *read_xkb_text(const char *path);

/* sections.c */
size_t find_sections(const char *text, struct section *sections);
void for_each_include(const char *text,
                      void (*visit)(const char *file, const char *section, const char *at));

/* includes.c */
/* Makes the temporary folder, and returns its path. It is removed at exit. */
const char *open_staging(const struct source *source);
/* Adds a file, and all that it includes. */
void stage_text(const char *name, char *text);
/* The same for a file of this name, if one of the source's folders has it. */
void stage_include(const char *name);
bool users_files_mention(const char *word);

/* keysyms.c */
/* A keysym as a layout symbol, or 0 if it cannot be one. */
uint16_t symbol_of(xkb_keysym_t keysym);
const char *keysym_name(xkb_keysym_t keysym);
void add_keysym(struct keysym_set *set, xkb_keysym_t keysym);

/* key_names.c. The keys with a row come first, in the rows' order. */
extern const struct known_key known_keys[];
extern const size_t known_key_count;
/* The key whose usual job this keysym is, or CLACK_KEY_NONE. */
uint8_t key_for_keysym(xkb_keysym_t keysym);

/* probe.c. `plain` is the US keymap, to compare with. */
void probe_keys(struct xkb_keymap *keymap, struct xkb_keymap *plain, struct model *model);

/* encode.c */
uint32_t standard_meaning(const struct known_key *key, unsigned level);
void encode_keys(struct model *model);

/* sequences.c */
void collect_dead_keys(struct xkb_context *context, const char *compose_path, struct model *model);
void collect_multi_key(struct xkb_context *context, const char *compose_path,
                       struct pair_table *table);

/* values.c */
/* A symbol, job or result as C. The text lasts for four calls. */
const char *as_c(uint32_t value);
/* Shows, inside a comment, what a number stands for. */
void write_glyph(FILE *out, uint32_t symbol);
void write_text(FILE *out, const char *id, const struct pair_table *table);

/* pack.c. False if the pairs do not fit the packed form; it then writes nothing. */
bool write_packed_pairs(FILE *out, const char *id, const struct pair_table *table);

/* write.c */
void write_layout(FILE *out, const struct model *model);
void write_compose_table(FILE *out, const struct pair_table *table);

#endif
