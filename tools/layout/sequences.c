/* Finds compose sequences by trying every keysym at every step in libxkbcommon. */
#include <stdlib.h>
#include <string.h>

#include "../../lib/utf8.h"
#include "generator.h"

enum {
    RESULT_MAX = 4,
    STEPS_MAX = 1920
};

#define MORE_FLAG (CLACK_MORE(0) - CLACK_STEP(0))

/* Accents for the dead keys that X11's table never gives alone. */
static const struct {
    xkb_keysym_t keysym;
    uint16_t accent;
} other_accents[] = {
    {XKB_KEY_dead_voiced_sound, 0x309B},
    {XKB_KEY_dead_semivoiced_sound, 0x309C},
    {XKB_KEY_dead_psili, 0x1FBF},
    {XKB_KEY_dead_dasia, 0x1FFE},
    {XKB_KEY_dead_doublegrave, 0x02F5},
    {XKB_KEY_dead_belowring, 0x02F3},
    {XKB_KEY_dead_belowmacron, 0x02CD},
    {XKB_KEY_dead_belowcircumflex, 0xA788},
    {XKB_KEY_dead_belowtilde, 0x02F7},
    {XKB_KEY_dead_belowbreve, 0x032E},
    {XKB_KEY_dead_belowdiaeresis, 0x0324},
    {XKB_KEY_dead_invertedbreve, 0x0311},
    {XKB_KEY_dead_lowline, '_'},
    {XKB_KEY_dead_aboveverticalline, 0x02C8},
    {XKB_KEY_dead_belowverticalline, 0x02CC},
    {XKB_KEY_dead_longsolidusoverlay, '/'},
    {0xFE8D, 0x0621}, /* dead_hamza and dead_apostrophe, which libxkbcommon 1.5 has no names for */
    {0xFE8E, 0x2019},
};

struct walk {
    struct xkb_compose_state *state;
    const struct keysym_set *keysyms;
    struct pair_table *table;
    struct keysym_set *noted;
    bool with_accents;
    xkb_keysym_t typed[SEQUENCE_MAX];
};

static enum xkb_compose_status type_sequence(const struct walk *walk, const xkb_keysym_t *keysyms,
                                             size_t length)
{
    xkb_compose_state_reset(walk->state);
    for (size_t i = 0; i < length; i++)
        xkb_compose_state_feed(walk->state, keysyms[i]);
    return xkb_compose_state_get_status(walk->state);
}

/* The finished sequence's characters; how many, or 0 if there are too many. */
static size_t composed_text(const struct walk *walk, uint32_t *text)
{
    char utf8[64];
    size_t length = 0;
    xkb_compose_state_get_utf8(walk->state, utf8, sizeof utf8);
    for (const char *next = utf8; *next != '\0';) {
        if (length == RESULT_MAX)
            return 0;
        text[length++] = (uint32_t)clack_utf8_next(&next);
    }
    return length;
}

static uint32_t accent_of(const struct walk *walk, xkb_keysym_t dead_key)
{
    const xkb_keysym_t ways[][2] = {{dead_key, dead_key}, {dead_key, XKB_KEY_space}};
    uint32_t text[RESULT_MAX];
    for (size_t i = 0; i < COUNT(ways); i++) {
        if (type_sequence(walk, ways[i], 2) == XKB_COMPOSE_COMPOSED &&
            composed_text(walk, text) == 1)
            return text[0];
    }
    for (size_t i = 0; i < COUNT(other_accents); i++) {
        if (other_accents[i].keysym == dead_key)
            return other_accents[i].accent;
    }
    note("%s has no accent to type by itself", keysym_name(dead_key));
    return 0;
}

static uint32_t result_for(struct pair_table *table, const uint32_t *text, size_t length)
{
    if (length == 1)
        return text[0];
    size_t size = length * sizeof *text;
    size_t start = 0;
    while (start + length < table->text_length &&
           (memcmp(&table->text[start], text, size) != 0 || table->text[start + length] != 0))
        start++;
    if (start + length >= table->text_length) {
        start = table->text_length;
        table->text_length += length + 1;
        if (table->text_length > TEXT_MAX)
            fail("the compose results do not fit in one table");
        memcpy(&table->text[start], text, size);
    }
    return CLACK_TEXT((uint32_t)start);
}

/* The pair's result, which is 0 if the pair is new. */
static uint32_t *result_slot(struct pair_table *table, unsigned first, unsigned second)
{
    struct clack_pair pair = CLACK_PAIR(first, second, 0);
    for (size_t i = 0; i < table->count; i++) {
        if (table->pairs[i].symbols == pair.symbols)
            return &table->pairs[i].result;
    }
    if (table->count == PAIRS_MAX)
        fail("more than %d compose pairs", PAIRS_MAX);
    table->pairs[table->count] = pair;
    return &table->pairs[table->count++].result;
}

/* What an unfinished sequence types if it goes no further: each key's own accent or character. */
static void add_accents(const struct walk *walk, unsigned first, size_t length)
{
    uint32_t text[RESULT_MAX];
    size_t count = 0;
    for (size_t i = 0; i < length && count < RESULT_MAX; i++) {
        uint16_t symbol = symbol_of(walk->typed[i]);
        text[count] = is_dead(symbol) ? accent_of(walk, walk->typed[i]) : symbol;
        count += text[count] != 0 && symbol != CLACK_SYMBOL_COMPOSE;
    }
    if (count > 0)
        *result_slot(walk->table, first, 0) = result_for(walk->table, text, count);
}

/* Notes that the table lacks the sequences which begin with the `length` keysyms typed so far. */
static void note_sequence(const struct walk *walk, size_t length, const char *reason)
{
    char keysyms[SEQUENCE_MAX * 64] = "";
    for (size_t i = 0; i < length; i++)
        append(keysyms, sizeof keysyms, "<%s> ", keysym_name(walk->typed[i]));
    note("%s%s", keysyms, reason);
    add_keysym(walk->noted, walk->typed[length - 1]);
}

/* Adds every way to go on from the `length` keysyms typed so far, which the table knows as `first`.
 * Keysyms that type the same character, such as 1 and keypad 1, share their pairs. */
static void explore(struct walk *walk, unsigned first, size_t length)
{
    if (walk->with_accents)
        add_accents(walk, first, length);
    /* After a dead key that begins no sequence, the next key would begin one of its own. */
    if (type_sequence(walk, walk->typed, length) != XKB_COMPOSE_COMPOSING)
        return;
    for (size_t i = 0; i < walk->keysyms->count && length < SEQUENCE_MAX; i++) {
        xkb_keysym_t keysym = walk->typed[length] = walk->keysyms->keysyms[i];
        enum xkb_compose_status status = type_sequence(walk, walk->typed, length + 1);
        if (status != XKB_COMPOSE_COMPOSING && status != XKB_COMPOSE_COMPOSED)
            continue;
        uint32_t text[RESULT_MAX];
        size_t count = status == XKB_COMPOSE_COMPOSED ? composed_text(walk, text) : 0;
        if (status == XKB_COMPOSE_COMPOSED && count == 0) {
            note_sequence(walk, length + 1, "gives no text, or over four characters");
            continue;
        }
        if (symbol_of(keysym) == 0) {
            note("sequences with a character beyond U+FFFF");
            add_keysym(walk->noted, keysym);
            continue;
        }
        if (keysym == XKB_KEY_Multi_key && walk->typed[0] == XKB_KEY_Multi_key) {
            note_sequence(walk, length + 1, "has a second Compose, which begins a new sequence");
            continue;
        }
        uint32_t *slot = result_slot(walk->table, first, symbol_of(keysym));
        uint32_t result = count > 0 ? result_for(walk->table, text, count) : 0;
        if (*slot == 0)
            *slot = count > 0 ? result : CLACK_MORE(walk->table->steps++);
        if (walk->table->steps > STEPS_MAX)
            fail("more than %d unfinished sequences", STEPS_MAX);
        if (count > 0 ? *slot != result : !(*slot & MORE_FLAG))
            note_sequence(walk, length + 1, "differs from another sequence only by keysym");
        else if (count == 0)
            explore(walk, *slot - MORE_FLAG, length + 1);
    }
}

static int compare_pairs(const void *a, const void *b)
{
    uint32_t left = ((const struct clack_pair *)a)->symbols;
    uint32_t right = ((const struct clack_pair *)b)->symbols;
    return (left > right) - (left < right);
}

static void finish_walk(const struct walk *walk)
{
    qsort(walk->table->pairs, walk->table->count, sizeof walk->table->pairs[0], compare_pairs);
    xkb_compose_state_unref(walk->state);
}

void collect_dead_keys(struct xkb_compose_table *sequences, struct model *model)
{
    struct walk walk = {.state = xkb_compose_state_new(sequences, 0),
                        .keysyms = &model->typeable,
                        .table = &model->dead_keys,
                        .noted = &model->noted_in_sequences,
                        .with_accents = true};
    for (size_t i = 0; i < model->typeable.count; i++) {
        xkb_keysym_t keysym = walk.typed[0] = model->typeable.keysyms[i];
        if (is_dead(symbol_of(keysym)))
            explore(&walk, symbol_of(keysym), 1);
        else if (keysym != XKB_KEY_Multi_key &&
                 type_sequence(&walk, &keysym, 1) != XKB_COMPOSE_NOTHING)
            note("X11's Compose table rewrites %s, which is not a dead key", keysym_name(keysym));
    }
    finish_walk(&walk);
}

void collect_multi_key(struct xkb_compose_table *sequences, const struct keysym_set *keysyms,
                       struct model *model)
{
    struct walk walk = {.state = xkb_compose_state_new(sequences, 0),
                        .keysyms = keysyms,
                        .table = &model->compose_pairs,
                        .noted = &model->noted_in_sequences,
                        .typed = {XKB_KEY_Multi_key}};
    bool has_any = type_sequence(&walk, walk.typed, 1) == XKB_COMPOSE_COMPOSING;
    for (size_t i = 0; has_any && i < keysyms->count; i++) {
        xkb_keysym_t keysym = walk.typed[1] = keysyms->keysyms[i];
        enum xkb_compose_status status = type_sequence(&walk, walk.typed, 2);
        if (status == XKB_COMPOSE_COMPOSED)
            note_sequence(&walk, 2, "has only one key after Compose");
        else if (status == XKB_COMPOSE_COMPOSING && keysym == XKB_KEY_Multi_key)
            note_sequence(&walk, 2, "has a second Compose, which begins a new sequence");
        else if (status == XKB_COMPOSE_COMPOSING && symbol_of(keysym) == 0)
            note("sequences with a character beyond U+FFFF");
        else if (status == XKB_COMPOSE_COMPOSING)
            explore(&walk, symbol_of(keysym), 2);
    }
    finish_walk(&walk);
}
