/* Compares a search with each name, word by word. */
#include "name_search.h"

/* How well one word fits. */
enum fit {
    FITS_NOT,
    FITS_MISSPELT,
    FITS_STEM,
    FITS_BEGINNING,
    FITS_LANGUAGE,
    FITS_EXACTLY
};

enum {
    NEAR_LENGTH_MIN = 3, /* a shorter word is near to too many others */
    STEM_LENGTH_MIN = 4, /* as in Sweden and Swedish */
    ENDING_LENGTH_MAX = 2
};

struct word {
    const char *start;
    size_t length;
};

/* How well a whole name fits. is_better says which member counts most. */
struct rank {
    bool is_the_name;
    bool is_misspelt; /* in any word */
    bool is_variant;  /* these come after the layouts */
    bool is_in_name;  /* a word is in the name itself, and not just in its description */
    unsigned fit;     /* the sum of its words' fits, or 0 if one does not fit */
    bool is_us;       /* colemak alone means us(colemak) */
    unsigned words;   /* in its description: the fewer, the plainer the layout */
};

static char folded(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? (char)(letter - 'A' + 'a') : letter;
}

/* The bytes of other alphabets count as letters. */
static bool is_in_word(char byte)
{
    return (folded(byte) >= 'a' && folded(byte) <= 'z') || (byte >= '0' && byte <= '9') ||
           (unsigned char)byte > 0x7F;
}

/* Its length is 0 at the end of the text. */
static struct word take_next_word(const char **text)
{
    while (**text != '\0' && !is_in_word(**text))
        ++*text;
    struct word word = {*text, 0};
    for (; is_in_word(**text); ++*text)
        word.length++;
    return word;
}

static size_t shared_length(struct word a, struct word b)
{
    size_t length = 0;
    while (length < a.length && length < b.length &&
           folded(a.start[length]) == folded(b.start[length]))
        length++;
    return length;
}

static bool same_from(struct word a, size_t a_from, struct word b, size_t b_from)
{
    if (a_from > a.length || b_from > b.length || a.length - a_from != b.length - b_from)
        return false;
    struct word a_rest = {a.start + a_from, a.length - a_from};
    struct word b_rest = {b.start + b_from, b.length - b_from};
    return shared_length(a_rest, b_rest) == a_rest.length;
}

/* One letter is wrong, missing or too many, or two are swapped. The words first differ at `at`. */
static bool has_one_slip(struct word a, struct word b, size_t at)
{
    bool swapped = same_from(a, at + 2, b, at + 2) &&
                   folded(a.start[at]) == folded(b.start[at + 1]) &&
                   folded(a.start[at + 1]) == folded(b.start[at]);
    return swapped || same_from(a, at + 1, b, at + 1) || same_from(a, at + 1, b, at) ||
           same_from(a, at, b, at + 1);
}

static enum fit fit_of_word(struct word wanted, struct word word)
{
    size_t shared = shared_length(wanted, word);
    if (shared == wanted.length && shared == word.length)
        return FITS_EXACTLY;
    if (wanted.length < NEAR_LENGTH_MIN)
        return FITS_NOT;
    if (shared == wanted.length)
        return FITS_BEGINNING;
    if (shared >= STEM_LENGTH_MIN && wanted.length - shared <= ENDING_LENGTH_MAX)
        return FITS_STEM;
    return has_one_slip(wanted, word, shared) ? FITS_MISSPELT : FITS_NOT;
}

static enum fit best_fit_in(struct word wanted, const char *text)
{
    enum fit best = FITS_NOT;
    for (struct word word; (word = take_next_word(&text)).length > 0;) {
        enum fit fit = fit_of_word(wanted, word);
        best = fit > best ? fit : best;
    }
    return best;
}

static enum fit fit_of_name(struct word wanted, const struct known_name *name)
{
    enum fit in_name = best_fit_in(wanted, name->name);
    enum fit in_description = best_fit_in(wanted, name->description);
    enum fit best = in_name > in_description ? in_name : in_description;
    return best < FITS_LANGUAGE && best_fit_in(wanted, name->language) == FITS_EXACTLY
               ? FITS_LANGUAGE
               : best;
}

static bool have_same_words(const char *a, const char *b)
{
    struct word word;
    do {
        word = take_next_word(&a);
        if (!same_from(word, 0, take_next_word(&b), 0))
            return false;
    } while (word.length > 0);
    return true;
}

static struct rank rank_of(const char *wanted, const struct known_name *name)
{
    const char *rest = name->name;
    struct rank rank = {.is_the_name = have_same_words(wanted, name->name)};
    rank.is_us = fit_of_word((struct word){"us", 2}, take_next_word(&rest)) == FITS_EXACTLY;
    rank.is_variant = *rest != '\0';
    for (rest = name->description; take_next_word(&rest).length > 0;)
        rank.words++;
    for (struct word word; (word = take_next_word(&wanted)).length > 0;) {
        enum fit fit = fit_of_name(word, name);
        if (fit == FITS_NOT)
            return (struct rank){0};
        rank.is_misspelt |= fit == FITS_MISSPELT;
        rank.is_in_name |= best_fit_in(word, name->name) >= FITS_STEM;
        rank.fit += fit;
    }
    return rank;
}

/* uk is in the description of gb, but it is also the code of Ukrainian. `a` is the better one. */
static bool are_of_one_class(struct rank a, struct rank b)
{
    return a.is_the_name == b.is_the_name && a.is_misspelt == b.is_misspelt &&
           (a.is_variant == b.is_variant || (b.is_in_name && !a.is_in_name)) &&
           (a.fit == b.fit || b.fit == FITS_LANGUAGE);
}

static bool is_better(struct rank a, struct rank b)
{
    if (a.is_the_name != b.is_the_name)
        return a.is_the_name;
    if (a.is_misspelt != b.is_misspelt)
        return b.is_misspelt;
    if (a.is_variant != b.is_variant)
        return b.is_variant;
    if (a.fit != b.fit)
        return a.fit > b.fit;
    return a.is_us != b.is_us ? a.is_us : a.words < b.words;
}

size_t search_names(const char *wanted, const struct known_name *names, size_t count,
                    const struct known_name **found, size_t capacity)
{
    size_t found_count = 0;
    for (const struct known_name *name = names; name < names + count; name++) {
        struct rank rank = rank_of(wanted, name);
        if (rank.fit == 0)
            continue;
        /* An insertion sort, in which the worst falls off the end. */
        size_t place = found_count;
        found_count += found_count < capacity;
        for (; place > 0 && is_better(rank, rank_of(wanted, found[place - 1])); place--) {
            if (place < capacity)
                found[place] = found[place - 1];
        }
        if (place < capacity)
            found[place] = name;
    }
    return found_count;
}

static bool are_of_one_layout(const struct known_name *a, const struct known_name *b)
{
    const char *a_name = a->name;
    const char *b_name = b->name;
    return same_from(take_next_word(&a_name), 0, take_next_word(&b_name), 0);
}

/* XKB has no names of countries, but a variant for another language tells its country: fr(geo) is
 * "Georgian (France, ...)". If a word is found only so, and in one layout, that layout is meant. */
static bool is_country(const char *wanted, const struct known_name **found, size_t count)
{
    const char *brackets = found[0]->description;
    while (*brackets != '\0' && *brackets != '(')
        brackets++;
    struct rank rank = rank_of(wanted, found[0]);
    return rank.is_variant && !rank.is_in_name && are_of_one_layout(found[0], found[count - 1]) &&
           are_of_one_layout(found[0], found[count / 2]) &&
           same_from(take_next_word(&wanted), 0, take_next_word(&brackets), 0);
}

size_t suggest_names(const char *wanted, const struct known_name *names, size_t count,
                     const struct known_name *found[SUGGESTIONS_MAX])
{
    size_t kept = search_names(wanted, names, count, found, SUGGESTIONS_MAX);
    while (kept > 1 &&
           !are_of_one_class(rank_of(wanted, found[0]), rank_of(wanted, found[kept - 1])))
        kept--;
    if (kept == 0 || !is_country(wanted, found, kept))
        return kept;
    /* Each layout stands before its variants. */
    found[1] = found[0];
    for (found[0] = names; !are_of_one_layout(found[0], found[1]);)
        found[0]++;
    return 2;
}
