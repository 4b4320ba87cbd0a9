/* Fits what each key does into a table: the rows first, then extras, and overrides for the rest. */
#include "generator.h"

enum {
    LATIN_LETTERS_MIN = 13,
    LEVELS_OF_EXTRAS = 8
};

static bool moves_cursor(const struct known_key *key, unsigned level)
{
    return key->kind == KEY_ON_KEYPAD && !(level & CLACK_LEVEL_NUM) == !(level & CLACK_LEVEL_SHIFT);
}

uint32_t standard_meaning(const struct known_key *key, unsigned level)
{
    if (key->kind == KEY_HAS_JOB)
        return CLACK_ACTS_AS(key->key);
    return moves_cursor(key, level) ? 0 : (uint32_t)key->standard;
}

/* A meaning as a cell of a row or an extra. 0 leaves it to an override. */
static uint16_t as_cell(uint32_t meaning)
{
    return meaning > 0xFFFF || (meaning >= CLACK_ACTS_AS(0) && meaning <= 0xDFFF)
               ? 0
               : (uint16_t)meaning;
}

static void add_extra(struct group *group, uint8_t key, unsigned level, uint16_t symbol)
{
    struct clack_layout_extra *extra = group->extras;
    while (extra < group->extras + group->extra_count &&
           (extra->key != key || extra->symbol != symbol))
        extra++;
    if (extra == group->extras + group->extra_count) {
        *extra = (struct clack_layout_extra){key, 0, symbol};
        group->extra_count++;
    }
    extra->levels |= (uint8_t)(1u << level);
}

static void encode_row(struct group *group, const struct known_key *key, struct row *row)
{
    const uint32_t *meanings = group->meanings[key->key];
    unsigned columns = column_count(group);
    row->key_name = key->name;
    for (unsigned level = 0; level < columns; level++)
        row->symbols[level] = as_cell(meanings[level]);
    for (unsigned level = 0; level < columns; level++) {
        uint16_t symbol = as_cell(meanings[level | CLACK_LEVEL_CAPS]);
        /* Its own column first, then the one that Shift would give. */
        unsigned flip = 0;
        while (flip < columns && row->symbols[level ^ flip] != symbol)
            flip++;
        row->caps_columns[level] = (uint8_t)(flip < columns ? level ^ flip : COLUMN_IS_EXTRA);
        if (flip == columns)
            add_extra(group, key->key, level | CLACK_LEVEL_CAPS, symbol);
    }
    for (unsigned level = 0; level < CLACK_LEVEL_NUM; level++) {
        if (meanings[level] != meanings[level | CLACK_LEVEL_NUM])
            group->flags |= CLACK_LAYOUT_NUM_LOCK;
    }
}

/* What the rows and extras hold for a key at a level. */
static uint32_t without_overrides(const struct group *group, const struct known_key *key,
                                  unsigned level)
{
    if (key->kind == KEY_HAS_JOB || moves_cursor(key, level))
        return standard_meaning(key, level);
    level %= LEVELS_OF_EXTRAS;
    return as_cell(
        group->meanings[key->key][moves_cursor(key, level) ? level | CLACK_LEVEL_NUM : level]);
}

static bool is_always(const struct group *group, uint8_t key, uint32_t meaning)
{
    for (unsigned level = 0; level < LEVEL_COUNT; level++) {
        if (group->meanings[key][level] != meaning)
            return false;
    }
    return true;
}

/* Format 1 has fields for these two, which a minimal build also reads. */
static bool encode_as_field(struct group *group, const struct known_key *key)
{
    if (key->key == CLACK_KEY_CAPS_LOCK &&
        is_always(group, key->key, CLACK_ACTS_AS(CLACK_KEY_BACKSPACE)))
        group->flags |= CLACK_LAYOUT_CAPS_BACKSPACE;
    else if (key->kind == KEY_HAS_JOB && group->compose_key == 0 &&
             is_always(group, key->key, CLACK_SYMBOL_COMPOSE))
        group->compose_key = key->key;
    else
        return false;
    return true;
}

static void encode_overrides(struct group *group, const struct known_key *key)
{
    size_t first = group->override_count;
    for (unsigned level = 0; level < LEVEL_COUNT; level++) {
        uint32_t meaning = group->meanings[key->key][level];
        if ((level & ~group->levels) || meaning == without_overrides(group, key, level))
            continue;
        uint32_t key_and_symbol = (uint32_t)key->key << 24 | meaning;
        size_t index = first;
        while (index < group->override_count &&
               group->overrides[index].key_and_symbol != key_and_symbol)
            index++;
        group->override_count += index == group->override_count;
        group->overrides[index].key_and_symbol = key_and_symbol;
        group->overrides[index].levels |= 1u << level;
    }
}

void encode_keys(struct group *group)
{
    unsigned latin_letters = 0;
    unsigned symbols = 0;
    for (size_t i = 0; i < known_key_count; i++) {
        const struct known_key *key = &known_keys[i];
        if (key->kind == KEY_IN_ROW) {
            encode_row(group, key, &group->rows[i]);
            unsigned symbol = group->meanings[key->key][0];
            latin_letters += (symbol | 0x20) >= 'a' && (symbol | 0x20) <= 'z';
            symbols += symbol != 0;
        }
        for (unsigned level = 0; level < LEVELS_OF_EXTRAS; level++) {
            unsigned typing = moves_cursor(key, level) ? level | CLACK_LEVEL_NUM : level;
            uint32_t symbol = without_overrides(group, key, typing);
            if (key->kind != KEY_IN_ROW && !(level & ~group->levels) &&
                symbol != standard_meaning(key, typing))
                add_extra(group, key->key, level, (uint16_t)symbol);
        }
    }
    if (symbols == 0)
        fail("%s has no characters on any key of a PC keyboard", group->name);
    if (latin_letters < LATIN_LETTERS_MIN)
        group->flags |= CLACK_LAYOUT_NON_LATIN;
    /* The library searches the overrides by key. */
    for (unsigned number = 0; number < COUNT(group->meanings); number++) {
        for (size_t i = 0; i < known_key_count; i++) {
            if (known_keys[i].key == number && !encode_as_field(group, &known_keys[i]))
                encode_overrides(group, &known_keys[i]);
        }
    }
}
