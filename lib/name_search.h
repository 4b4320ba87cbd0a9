/* Finds the XKB name that a person means, from a description or a near spelling. The generator and
 * the demo's shell share it. */
#ifndef NAME_SEARCH_H
#define NAME_SEARCH_H

#include <stdbool.h>
#include <stddef.h>

struct known_name {
    const char *name;        /* "gb", "us(colemak)" or "ctrl:nocaps" */
    const char *language;    /* "en", or "" */
    const char *description; /* "English (UK)" */
};

/* Puts the names that fit every word of `wanted` in `found`, the best first, and returns how many.
 * A word fits in either case, by its beginning, or with one letter wrong. */
size_t search_names(const char *wanted, const struct known_name *names, size_t count,
                    const struct known_name **found, size_t capacity);

enum {
    SUGGESTIONS_MAX = 3
};

/* The same, but only the names that fit about as well as the best one. */
size_t suggest_names(const char *wanted, const struct known_name *names, size_t count,
                     const struct known_name *found[SUGGESTIONS_MAX]);

#endif
