/* clack-layout: asks libxkbcommon what each key types, and writes the answers as a C table.
 *
 *     source.c     a name or a file -> a keymap
 *     probe.c      -> what each key means at each level of each group; switches.c, the switches
 *     sequences.c  -> the dead keys and compose sequences
 *     encode.c     -> rows, extras and overrides; table.c joins them as the library takes them
 *     check.c      types on that table and on the keymap, and compares
 *     write.c      -> C */
#ifndef GENERATOR_H
#define GENERATOR_H

#include <stdio.h>
#include <xkbcommon/xkbcommon-compose.h>
#include <xkbcommon/xkbcommon.h>

#include "clack.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum {
    ROW_COUNT = 49,
    COLUMN_COUNT = 4,
    COLUMN_IS_EXTRA = 4,
    LEVEL_COUNT = 32,
    CHORD_COUNT = 32,
    KNOWN_KEYS_MAX = 128,
    EXTRAS_MAX = 512,
    OVERRIDES_MAX = KNOWN_KEYS_MAX * LEVEL_COUNT,
    SWITCHES_MAX = 256,
    SECTIONS_MAX = 256,
    FOLDERS_MAX = 32,
    NAME_LENGTH_MAX = 60, /* of one layout, with its variant */
    NAME_LIST_SIZE = CLACK_GROUPS_MAX * (NAME_LENGTH_MAX + 4),
    UNKNOWN_JOB = 0xDFFF,
    KEYSYMS_MAX = 8192,
    SEQUENCE_MAX = 10,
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

/* The arrays of a struct clack_packed_pairs. */
struct packed_table {
    struct pair_table sorted; /* the pairs, in the order of `seconds` */
    uint16_t symbols[KEYSYMS_MAX], starts[PAIRS_MAX], results[PAIRS_MAX];
    uint8_t seconds[PAIRS_MAX];
    size_t symbol_count, start_count;
    unsigned dead_count;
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

/* Layouts as the user names them: us(intl),ru. */
struct name_list {
    struct layout_name {
        char layout[NAME_LENGTH_MAX + 1], variant[NAME_LENGTH_MAX + 1];
    } names[CLACK_GROUPS_MAX];
    size_t count;
};

/* Where a keymap comes from. */
struct source {
    const char *file;      /* NULL for a stock layout */
    struct name_list list; /* a file is one of the names, and its variant is the section */
    char model[NAME_LENGTH_MAX + 1], options[1024];
    const char *folders[FOLDERS_MAX]; /* searched for includes, in this order */
    size_t folder_count;
};

struct section {
    char name[64];
    const char *start, *end;
    bool is_keymap;
};

/* A keymap, with its numbers for the PC's keys and its masks for Clack's modifiers. */
struct keymap {
    struct xkb_keymap *xkb;
    xkb_keycode_t codes[256]; /* by key; XKB_KEYCODE_INVALID if the keymap lacks it */
    xkb_mod_mask_t shift, caps, num, ctrl, alt, gui;
    xkb_mod_mask_t altgr, level_5; /* 0 if no key reaches the level */
};

struct row {
    const char *key_name;
    uint16_t symbols[COLUMN_COUNT];
    uint8_t caps_columns[COLUMN_COUNT];
};

struct group {
    char name[NAME_LIST_SIZE];
    const struct keymap *keymap;
    xkb_layout_index_t index; /* in that keymap */

    unsigned levels;                     /* the CLACK_LEVEL_ bits that some key reaches */
    uint32_t meanings[256][LEVEL_COUNT]; /* by key: a symbol, a job, or 0 for nothing */
    uint32_t noted_levels[256];          /* by key: bit n is set if a note covers level n */

    unsigned flags;
    uint8_t compose_key;
    struct row rows[ROW_COUNT];
    struct clack_layout_extra extras[EXTRAS_MAX];
    struct clack_layout_override overrides[OVERRIDES_MAX];
    size_t extra_count, override_count;
};

struct model {
    char name[NAME_LIST_SIZE];
    struct group groups[CLACK_GROUPS_MAX];
    size_t group_count;

    struct clack_group_switch switches[SWITCHES_MAX];
    size_t switch_count;
    bool no_alt_shift;
    uint8_t leds;
    char switch_name[256];

    struct keysym_set typeable;
    struct keysym_set noted_in_sequences; /* a note covers the sequences that go on with these */
    struct pair_table dead_keys, compose_pairs;
    struct packed_table packed;
    bool is_packed;
};

static inline unsigned column_count(const struct group *group)
{
    return group->levels & CLACK_LEVEL_ALTGR ? COLUMN_COUNT : 2;
}

static inline bool is_dead(unsigned symbol)
{
    return symbol >= CLACK_DEAD(0) && symbol < CLACK_SYMBOL_COMPOSE;
}

/* report.c */
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Records something that the table cannot express. */
void note(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Records something else that the user should know. */
void remark(const char *format, ...) __attribute__((format(printf, 1, 2)));
void forget_notes(void);
void print_notes(FILE *out, const char *prefix);
/* Adds to the text in a buffer. It is an error if there is no room. */
void append(char *text, size_t size, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* names.c */
/* Takes layout(variant) or layout-variant, up to four, with commas between them. */
void parse_name_list(struct xkb_context *context, const char *text, struct name_list *list);
/* Takes them with commas or blanks between them. It writes into `list`. */
void add_options(struct source *source, char *list);
/* The list's count if it lacks that layout. */
size_t place_in_list(const struct name_list *list, const char *layout);
/* As layout(variant). The text lasts until the next call. */
const char *spelling_of(const struct layout_name *name);
/* A file's layout is named after it. */
const char *name_after_file(const char *path);

/* catalog.c */
/* Prints the layouts and options that fit the words; with NULL, every layout. */
void print_catalog(struct xkb_context *context, const char *words);
/* The end of an error message: the names that the user may have meant, or where to find one. */
const char *layout_advice(struct xkb_context *context, const char *wanted);
const char *option_advice(struct xkb_context *context, const char *wanted);
/* XKB's words for the grp: option in a list. NULL unless it is the only one that changes keys,
 * since another may take its key away. */
const char *describe_switch_option(struct xkb_context *context, const char *list);

/* settings_file.c, for a file in the form of /etc/default/keyboard */
bool is_settings_file(const char *path);
/* Puts the names that source->file has in the file's place. */
void read_settings_file(struct xkb_context *context, struct source *source);

/* log.c */
void watch_log(struct xkb_context *context);
/* libxkbcommon's first complaint since the last call, or NULL. The text lasts until the next. */
const char *take_logged_error(void);

/* source.c */
struct xkb_context *open_context(const struct source *source);
struct xkb_keymap *plain_keymap(struct xkb_context *context);
struct xkb_keymap *open_keymap(struct xkb_context *context, const struct source *source);
/* False for a whole keymap, which takes no options and no further layout. */
bool goes_through_rules(const struct source *source);

/* files.c */
char *read_text(const char *path);
/* An XKB or Compose file, with its keysyms under names that this libxkbcommon knows. */
char *read_xkb_text(const char *path);
char *read_compose_text(const char *path);

/* sections.c */
/* Skips blanks and comments, and returns the length of the token that `*text` then points at: a
 * word, a string with its quotes, or one sign. 0 at the end. */
size_t next_token(const char **text);
size_t find_sections(const char *text, struct section *sections);
void for_each_include(const char *text,
                      void (*visit)(const char *file, const char *section, const char *at));

/* includes.c */
#define STAGED_NAME "your_file"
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
/* For a keysym name that is too new for this libxkbcommon, another spelling; else NULL. It is never
 * the longer one. */
const char *older_spelling(const char *name, size_t length);
bool is_modifier_keysym(xkb_keysym_t keysym);
bool is_group_keysym(xkb_keysym_t keysym);
void add_keysym(struct keysym_set *set, xkb_keysym_t keysym);
bool has_keysym(const struct keysym_set *set, xkb_keysym_t keysym);

/* key_names.c. The keys with a row come first, in the rows' order. */
extern const struct known_key known_keys[];
extern const size_t known_key_count;
/* The key whose usual job this keysym is, or CLACK_KEY_NONE. */
uint8_t key_for_keysym(xkb_keysym_t keysym);
/* XKB's name for one of the known keys. */
const char *name_of_key(uint8_t key);

/* groups.c. Finds what the source's keys and switches do. With `add_latin`, us becomes the last
 * group if no other has Latin letters. */
void probe_groups(struct xkb_context *context, struct source *source, bool add_latin,
                  struct model *model);

/* keymap.c */

/* What pressing and releasing a key does. */
struct effect {
    xkb_keysym_t keysym;
    xkb_mod_mask_t modifiers;
    bool has_several_keysyms, latches, locks, switches_group;
};

/* `plain` is the US keymap, which has Linux's key codes. */
void describe_keymap(struct keymap *keymap, struct xkb_keymap *xkb, struct xkb_keymap *plain);
unsigned reachable_levels(const struct keymap *keymap);
xkb_keysym_t keysym_in_state(struct xkb_state *state, xkb_keycode_t code);
struct effect press(const struct keymap *keymap, xkb_layout_index_t group, uint8_t key,
                    unsigned level);

/* probe.c */
void probe_keys(struct group *group, struct keysym_set *typeable);

/* unreached.c. Notes what the keymap has on levels and keys that no table has. */
void note_unreached(const struct group *group, struct xkb_keymap *plain);

/* switches.c */
void probe_switches(struct model *model);
/* Adds its groups to an equal switch, if there is one. */
void add_switch(struct model *model, struct clack_group_switch added);
xkb_mod_mask_t mask_of_chord(const struct keymap *keymap, unsigned chord);

/* reachable.c. It may add a switch. `description` is what XKB calls its own, or NULL. */
void make_groups_reachable(struct model *model, const char *description);

/* encode.c */
uint32_t standard_meaning(const struct known_key *key, unsigned level);
void encode_keys(struct group *group);

/* compose_file.c */
const char *system_compose_file(void);
struct xkb_compose_table *open_compose_file(struct xkb_context *context, const char *path);
/* Adds every keysym that the file and its includes mention, and that a layout could type. */
void find_compose_keysyms(const char *path, struct keysym_set *set);

/* sequences.c */
void collect_dead_keys(struct xkb_compose_table *sequences, struct model *model);
/* The sequences that begin with Multi_key and go on with these keysyms. */
void collect_multi_key(struct xkb_compose_table *sequences, const struct keysym_set *keysyms,
                       struct model *model);

/* pack.c. False if the pairs do not fit the packed form. */
bool pack_pairs(const struct pair_table *table, struct packed_table *packed);

/* table.c. The layout as the library takes it. It points into the model. */
const struct clack_layout *build_layout(const struct model *model);

/* check.c. Any difference that no note covers is an error. */
void check_layout(const struct model *model, const struct clack_layout *layout,
                  struct xkb_compose_table *sequences);

/* code_page.c. Remarks on the letters that the byte readers would turn into question marks. */
void check_code_page(const struct model *model, const char *number);

/* values.c */
/* A symbol, job or result as C. The text lasts for four calls. */
const char *as_c(uint32_t value);
/* Shows, inside a comment, what a number stands for. */
void write_glyph(FILE *out, uint32_t symbol);

/* write_pairs.c. Each defines `id`, and its arrays under longer names. */
void write_pair_table(FILE *out, const char *storage, const char *id,
                      const struct pair_table *table);
void write_packed_table(FILE *out, const char *id, const struct packed_table *packed);

/* write.c */
void write_layout(FILE *out, bool as_header, const struct model *model,
                  const struct clack_layout *layout);
void write_compose_table(FILE *out, bool as_header, const struct pair_table *table);

#endif
