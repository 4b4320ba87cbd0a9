/* The player types scripts at a library and prints what comes out. It uses only the public API, so
 * the same source builds against each release and against today's library. */
#ifndef PLAYER_H
#define PLAYER_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clack.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum {
    QUEUE_SLOTS = 16 /* few, so that scripts can fill the queue */
};

/* The library's objects. Each script starts with new ones. */
struct parts {
    struct clack kbd;
    struct clack_event queue[QUEUE_SLOTS];
    struct clack_compose compose;
    struct clack_hotkey hotkey;
    struct clack_records records;
    struct clack_record details[QUEUE_SLOTS];
    struct clack_mouse mouse;
    struct clack_stream stream;
    uint8_t store[512];
    struct clack_ansi ansi;
    struct clack_acorn acorn;
    bool has_compose, has_records;
};

extern struct parts parts;

/* A step of a script is a name and up to two arguments; a missing one is "". */
struct step {
    const char *name, *first, *second;
};

static inline bool same(const char *one, const char *other)
{
    return strcmp(one, other) == 0;
}

static inline unsigned hex(const char *text)
{
    return (unsigned)strtoul(text, NULL, 16);
}

static inline unsigned decimal(const char *text)
{
    return (unsigned)strtoul(text, NULL, 10);
}

_Noreturn static inline void unknown(const char *word)
{
    fprintf(stderr, "the player does not know \"%s\"\n", word);
    exit(2);
}

/* Each of the three parts says whether a step was one of its own. */

/* keyboards.c */
void keyboards_reset(void);
bool keyboards_take(const struct step *step);
uint8_t key_named(const char *name);
void print_held_keys(void);

/* settings.c */
bool settings_take(const struct step *step);

/* readers.c */
void readers_reset(void);
bool readers_take(const struct step *step);
void print_news(void);

#endif
