/* The DOS byte stream with its key definitions, and the escape parser that makes them. */
#ifndef CLACK_STREAM_H
#define CLACK_STREAM_H

#define CLACK_STORE_MAX 65536u

/* Bytes of the store that a definition takes beside its text. */
#define CLACK_DEFINITION_OVERHEAD 6u

/* Private. */
struct clack_store {
    uint8_t *memory;
    uint32_t size, end, live, first_hole, draft_length;
    uint16_t chains[3 * 256 + 16];
    uint16_t playing_id, playing_at;
    const void *draft_owner;
    uint8_t draft[255];
};

/* All members are private. */
struct clack_stream {
    struct clack *kbd;
    struct clack_acorn *acorn;
    int32_t (*soft_key)(struct clack_acorn *acorn, const struct clack_stroke *stroke);
    struct clack_store store;
    int16_t second_byte;
    uint16_t modifiers;
    char report[9];
    uint8_t report_left, keys_counted;
    uint32_t typed_by_key[8], take_backs_left;
    uint32_t flushes;
    bool grey_keys_apart;
};

/* Setup. `store` holds the key definitions; with NULL and 0 there can be none.
 * CLACK_INVALID: `size` is above CLACK_STORE_MAX. */
enum clack_status clack_stream_init(struct clack_stream *stream, struct clack *kbd, void *store,
                                    size_t size);

/* Read. The next byte as DOS reads it from CON, or CLACK_NONE. A key with no character is 0 and
 * then its scan code. A key with a definition is replaced by its text, which is never expanded
 * again. Never waits. */
int clack_stream_read(struct clack_stream *stream);

enum clack_definition_kind {
    CLACK_DEFINES_CHARACTER, /* ESC[n;...p */
    CLACK_DEFINES_EXTENDED,  /* ESC[0;n;...p */
    CLACK_DEFINES_GREY,      /* ESC[224;n;...p, after ESC[1q */
    CLACK_DEFINES_SOFT_KEY
};

struct clack_definition {
    enum clack_definition_kind kind;
    uint8_t code;        /* the n above, or the soft key's number */
    uint16_t code_page;  /* ESC[...p definitions apply only while this page is active */
    const uint8_t *text; /* good until the next write or definition */
    size_t length;
};

/* Read. Lists the definitions: start with *position 0 and call it until it returns false. */
bool clack_stream_next_definition(const struct clack_stream *stream, size_t *position,
                                  struct clack_definition *definition);

/* Read. The bytes left in the store. */
size_t clack_stream_space(const struct clack_stream *stream);

#define CLACK_ANSI_PARAMETERS_MAX 16

/* A finished sequence that is not about keys, such as ESC[1;31m. */
struct clack_sequence {
    char final;
    char marker;                                    /* '=' or '?' if it had one, else 0 */
    uint8_t count;                                  /* parameters beyond the maximum are dropped */
    uint16_t parameters[CLACK_ANSI_PARAMETERS_MAX]; /* 0 if empty or absent; 65535 at most */
};

/* Every callback may be NULL. They run inside clack_ansi_write. */
struct clack_ansi_config {
    void *context;
    void (*text)(void *context, int32_t character); /* Unicode; control codes too, but no ESC */
    void (*sequence)(void *context, const struct clack_sequence *sequence);
    void (*defined)(void *context); /* a sequence has defined or cleared keys */
    bool code_page_bytes;           /* output is in the active code page, not UTF-8 */
};

/* All members are private. */
struct clack_ansi {
    struct clack_stream *stream;
    struct clack_ansi_config config;
    struct clack_sequence sequence;
    uint32_t number;
    char partial[4];
    uint8_t partial_length, state, quote, field, key_length, fault;
    bool quoted, foreign, locked;
};

/* Setup. */
void clack_ansi_init(struct clack_ansi *ansi, struct clack_stream *stream,
                     const struct clack_ansi_config *config);

/* Read. Parses console output, which may be split at any byte. It acts on ESC[...p and ESC[...q
 * itself and hands on the rest. All of the text is always parsed; the result is the first refusal:
 * CLACK_BAD_SEQUENCE, CLACK_BAD_NUMBER, CLACK_BAD_KEY, CLACK_NOT_IN_CODE_PAGE, CLACK_LOCKED or
 * CLACK_FULL. A text of over 255 bytes needs room beside the definition that it replaces. */
enum clack_status clack_ansi_write(struct clack_ansi *ansi, const char *text, size_t length);

/* Read. Drops a sequence that is still open, so that it cannot swallow later output. Call it at the
 * end of a file. CLACK_UNCLOSED_QUOTE or CLACK_BAD_SEQUENCE if there was one. */
enum clack_status clack_ansi_finish(struct clack_ansi *ansi);

/* Read. While locked, output can neither define a key nor add to the input. */
void clack_ansi_lock(struct clack_ansi *ansi, bool locked);

/* Read. Answers ESC[6n: puts ESC[rr;ccR and a CR ahead of all input, in place of any expansion.
 * CLACK_LOCKED; CLACK_INVALID: the row or column is not 1 to 99. */
enum clack_status clack_ansi_report_cursor(struct clack_ansi *ansi, unsigned row, unsigned column);

#endif
