/* Two keyboards side by side: the library with the new table, and libxkbcommon with the keymap. */
#ifndef PLAYER_H
#define PLAYER_H

#include "generator.h"

enum {
    ROUTE_STEPS_MAX = 12,
    /* Starts a compose sequence. It is none of the known keys. */
    SPARE_COMPOSE_KEY = CLACK_KEY_F24
};

/* How a person gets to a level: from a group, with every lock off, keys go down and up. */
struct route {
    unsigned group, length;
    struct {
        uint8_t key;
        bool down;
    } steps[ROUTE_STEPS_MAX];
};

struct player {
    const struct model *model;
    const struct clack_layout *layout;
    struct clack kbd;
    struct clack_compose compose;
    struct clack_event queue[32];
    const struct keymap *keymap;
    struct xkb_state *state;
};

/* A way to type a keysym that leaves nothing behind once its keys are up. */
struct stroke {
    xkb_keysym_t keysym;
    struct route route;
    uint8_t key;
};

/* Starts both keyboards afresh, and plays the route on them. */
void play_route(struct player *player, const struct route *route);
void play_key(struct player *player, uint8_t key, bool down);

/* Such as "AD03 with RALT in ru". The text lasts until the next call. */
const char *describe_press(const struct player *player, const struct route *route, uint8_t key);

/* Prints a difference between the two. The check goes on, and fails at its end. */
void report_difference(const struct player *player, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void fail_on_differences(const struct player *player);

/* check_sequences.c */
void check_sequences(struct player *player, struct xkb_compose_table *sequences,
                     const struct stroke *strokes, size_t count);

#endif
