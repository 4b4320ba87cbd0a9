/* Types every dead-key and compose sequence on the new table, and compares with libxkbcommon. */
#include <string.h>

#include "../../lib/utf8.h"
#include "player.h"

struct trial {
    struct player *player;
    struct xkb_compose_state *state;
    const struct stroke *strokes, *typed[SEQUENCE_MAX];
    size_t stroke_count;
};

static void type_stroke(struct clack *kbd, const struct stroke *stroke)
{
    clack_set_group(kbd, stroke->route.group);
    for (unsigned i = 0; i < stroke->route.length; i++)
        clack_feed_key(kbd, stroke->route.steps[i].key, true);
    clack_feed_key(kbd, stroke->key, true);
    clack_feed_key(kbd, stroke->key, false);
    for (unsigned i = stroke->route.length; i-- > 0;)
        clack_feed_key(kbd, stroke->route.steps[i].key, false);
}

static void compare_results(const struct trial *trial, size_t length)
{
    struct player *player = trial->player;
    char expected[64];
    char typed[sizeof expected] = "";
    char keysyms[SEQUENCE_MAX * 64] = "";
    xkb_compose_state_get_utf8(trial->state, expected, sizeof expected);
    play_route(player, &(struct route){0});
    for (size_t i = 0; i < length; i++)
        type_stroke(&player->kbd, trial->typed[i]);
    for (int32_t character; (character = clack_read_char(&player->kbd)) != CLACK_NONE;) {
        char utf8[CLACK_UTF8_MAX];
        append(typed, sizeof typed, "%.*s", (int)clack_utf8_encode(character, utf8), utf8);
    }
    if (strcmp(typed, expected) == 0)
        return;
    for (size_t i = 0; i < length; i++)
        append(keysyms, sizeof keysyms, "<%s> ", keysym_name(trial->typed[i]->keysym));
    report_difference(player, "%sis \"%s\" in XKB, but the table types \"%s\"", keysyms, expected,
                      typed);
}

/* Tries the `length` strokes in trial->typed, and every way to go on from them. */
static void try_sequence(struct trial *trial, size_t length)
{
    xkb_compose_state_reset(trial->state);
    for (size_t i = 0; i < length; i++)
        xkb_compose_state_feed(trial->state, trial->typed[i]->keysym);
    enum xkb_compose_status status = xkb_compose_state_get_status(trial->state);
    const struct keysym_set *noted = &trial->player->model->noted_in_sequences;
    if ((status != XKB_COMPOSE_COMPOSED && status != XKB_COMPOSE_COMPOSING) ||
        (length > 1 && has_keysym(noted, trial->typed[length - 1]->keysym)))
        return;
    if (status == XKB_COMPOSE_COMPOSED)
        compare_results(trial, length);
    for (size_t i = 0;
         status == XKB_COMPOSE_COMPOSING && length < SEQUENCE_MAX && i < trial->stroke_count; i++) {
        trial->typed[length] = &trial->strokes[i];
        try_sequence(trial, length + 1);
    }
}

void check_sequences(struct player *player, struct xkb_compose_table *sequences,
                     const struct stroke *strokes, size_t count)
{
    static const struct stroke compose_key = {.keysym = XKB_KEY_Multi_key,
                                              .key = SPARE_COMPOSE_KEY};
    struct trial trial = {player, xkb_compose_state_new(sequences, 0), strokes, {NULL}, count};
    for (size_t i = 0; i < count; i++) {
        trial.typed[0] = &strokes[i];
        if (is_dead(symbol_of(strokes[i].keysym)))
            try_sequence(&trial, 1);
    }
    /* Without a table of its own, the Compose key has DEC's pairs. */
    trial.typed[0] = &compose_key;
    if (player->model->compose_pairs.count > 0)
        try_sequence(&trial, 1);
    xkb_compose_state_unref(trial.state);
}
