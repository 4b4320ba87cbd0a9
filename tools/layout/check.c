/* Types on the new table and on the keymap, and compares.
 *
 * From each group it presses every key, but for those that a note covers. Where a key leaves the
 * keyboards in a new state, by being held or tapped, it presses every key there too. */
#include <string.h>

#include "player.h"

enum {
    ROUTES_MAX = 8192,
    LEVEL_MODIFIERS = CLACK_MOD_ALTGR | CLACK_MOD_LEVEL_5 | CLACK_MOD_CAPS_LOCK | CLACK_MOD_NUM_LOCK
};

/* The state of both keyboards. It has no padding, so two can be compared as bytes. */
struct state {
    uint32_t depressed, latched, locked, group, locked_group;
    uint32_t clack_modifiers, clack_group;
    uint32_t held_keys[256 / 32];
};

static struct {
    struct route route;
    struct state state;
} found[ROUTES_MAX];
static size_t found_count;

static struct stroke strokes[KEYSYMS_MAX];
static size_t stroke_count;

static struct route with_step(struct route route, uint8_t key, bool down)
{
    if (route.length < ROUTE_STEPS_MAX) {
        route.steps[route.length].key = key;
        route.steps[route.length].down = down;
    }
    route.length++;
    return route;
}

static bool is_held(const struct state *state, uint8_t key)
{
    return state->held_keys[key / 32] >> key % 32 & 1;
}

static struct state state_after(const struct player *player, const struct route *route)
{
    unsigned modifiers = clack_modifiers(&player->kbd);
    struct state state = {
        .depressed = xkb_state_serialize_mods(player->state, XKB_STATE_MODS_DEPRESSED),
        .latched = xkb_state_serialize_mods(player->state, XKB_STATE_MODS_LATCHED),
        .locked = xkb_state_serialize_mods(player->state, XKB_STATE_MODS_LOCKED),
        .group = xkb_state_serialize_layout(player->state, XKB_STATE_LAYOUT_EFFECTIVE),
        .locked_group = xkb_state_serialize_layout(player->state, XKB_STATE_LAYOUT_LOCKED),
        .clack_modifiers =
            (modifiers & LEVEL_MODIFIERS) | (modifiers & CLACK_MOD_SHIFT ? CLACK_MOD_SHIFT : 0),
        .clack_group = clack_get_group(&player->kbd),
    };
    for (unsigned i = 0; i < route->length && i < ROUTE_STEPS_MAX; i++)
        state.held_keys[route->steps[i].key / 32] ^= 1u << route->steps[i].key % 32;
    return state;
}

/* XKB's modifiers, less those that only make up a level which is on. */
static xkb_mod_mask_t beside_levels(const struct keymap *keymap, const struct state *state)
{
    xkb_mod_mask_t mask = state->depressed | state->latched | state->locked;
    return mask & ~((mask & keymap->altgr) == keymap->altgr ? keymap->altgr : 0) &
           ~((mask & keymap->level_5) == keymap->level_5 ? keymap->level_5 : 0);
}

/* What Ctrl, Alt and Super make of a key is the BIOS's affair, so only switches count there. */
static xkb_mod_mask_t shortcut_modifiers(const struct keymap *keymap, const struct state *state)
{
    return beside_levels(keymap, state) & (keymap->ctrl | keymap->alt | keymap->gui);
}

static void add_route(const struct player *player, const struct route *route,
                      const struct state *state)
{
    const struct keymap *keymap = player->keymap;
    xkb_mod_mask_t shortcut = shortcut_modifiers(keymap, state);
    bool is_plain_chord = (shortcut & (shortcut - 1)) == 0 && state->locked == 0 &&
                          state->latched == 0 && (state->depressed & ~keymap->shift) == shortcut;
    /* Each locked group has its own turn. */
    bool is_wanted = (shortcut == 0 || is_plain_chord) && route->length <= ROUTE_STEPS_MAX &&
                     state->locked_group == player->model->groups[route->group].index;
    for (size_t i = 0; i < found_count && is_wanted; i++)
        is_wanted = memcmp(&found[i].state, state, sizeof *state) != 0;
    if (is_wanted && found_count < ROUTES_MAX) {
        found[found_count].route = *route;
        found[found_count++].state = *state;
    }
}

static void remember_stroke(xkb_keysym_t keysym, const struct route *route, uint8_t key)
{
    bool is_wanted = symbol_of(keysym) != 0 && key_for_keysym(keysym) == CLACK_KEY_NONE &&
                     stroke_count < COUNT(strokes);
    for (unsigned i = 0; i < route->length; i++)
        is_wanted &= route->steps[i].down;
    for (size_t i = 0; i < stroke_count && is_wanted; i++)
        is_wanted = strokes[i].keysym != keysym;
    if (is_wanted)
        strokes[stroke_count++] = (struct stroke){keysym, *route, key};
}

static bool is_noted(const struct player *player, const struct state *state, uint8_t key)
{
    const struct group *group = &player->model->groups[state->clack_group];
    unsigned modifiers = state->clack_modifiers;
    unsigned level = (modifiers & CLACK_MOD_SHIFT ? CLACK_LEVEL_SHIFT : 0) |
                     (modifiers & CLACK_MOD_ALTGR ? CLACK_LEVEL_ALTGR : 0) |
                     (modifiers & CLACK_MOD_CAPS_LOCK ? CLACK_LEVEL_CAPS : 0) |
                     (modifiers & CLACK_MOD_LEVEL_5 ? CLACK_LEVEL_5 : 0) |
                     (modifiers & CLACK_MOD_NUM_LOCK ? CLACK_LEVEL_NUM : 0);
    return group->noted_levels[key] >> (level & group->levels) & 1;
}

/* As on any PC, Shift gives the keypad's digits while Num Lock is off, and PrintScreen is SysRq
 * with either Alt key. */
static bool follows_bios(const struct player *player, const struct known_key *key)
{
    unsigned modifiers = clack_modifiers(&player->kbd);
    if (key->key == CLACK_KEY_PRINT_SCREEN)
        return (modifiers & CLACK_MOD_ALTGR) && (modifiers & CLACK_MOD_ALT);
    return key->kind == KEY_ON_KEYPAD && (modifiers & CLACK_MOD_SHIFT) &&
           !(modifiers & CLACK_MOD_NUM_LOCK);
}

/* While a latch waits, libxkbcommon 1.5 loses Caps Lock if a latch key is pressed, and the level
 * sticks if the same key is now another modifier. Only a plain double tap is safe to compare. */
static bool upsets_xkb(const struct player *player, const struct route *route,
                       const struct state *state, uint8_t key)
{
    const struct clack_groups *groups = player->layout->groups;
    unsigned job = clack_key_job(groups ? groups->tables[state->clack_group] : player->layout, key,
                                 state->clack_modifiers);
    bool may_latch = job >= CLACK_LATCHES(0) && job < CLACK_LOCKS(0);
    for (unsigned i = 0; i < route->length; i++)
        may_latch |= route->steps[i].key == key;
    return may_latch && state->latched != 0 && route->length > 2;
}

/* Whether the library's press has done what the keysym stands for. Modifiers are judged apart. */
static bool typing_agrees(const struct player *player, const struct known_key *key,
                          xkb_keysym_t keysym, const struct clack_event *event)
{
    enum clack_compose_state waiting = clack_compose_current(&player->compose);
    uint32_t character = xkb_keysym_to_utf32(keysym);
    if (keysym == XKB_KEY_Multi_key || is_dead(symbol_of(keysym)))
        return waiting ==
               (keysym == XKB_KEY_Multi_key ? CLACK_STATE_COMPOSE_1 : CLACK_STATE_DEADKEYS);
    if (waiting != CLACK_STATE_NORMAL && waiting != CLACK_STATE_PREPARE_CC)
        return false;
    if (key->kind == KEY_ON_KEYPAD && keysym == key->usual[0])
        return event->key == key->key && event->character == CLACK_NONE;
    if (key_for_keysym(keysym) != CLACK_KEY_NONE && !is_modifier_keysym(keysym))
        return event->key == key_for_keysym(keysym) && event->character < ' ';
    /* Caps Lock must not make µ vanish. */
    if (keysym == XKB_KEY_NoSymbol && event->character == 0xB5)
        return event->modifiers & CLACK_MOD_CAPS_LOCK;
    /* A key that the keymap does not mention keeps its job. */
    if (keysym == XKB_KEY_NoSymbol && event->key == key->key &&
        (key->kind == KEY_HAS_JOB || player->keymap->codes[key->key] == XKB_KEYCODE_INVALID))
        return true;
    return event->character == (character != 0 ? (int32_t)character : CLACK_NONE);
}

static bool group_differs(const struct player *player, const struct route *route,
                          const struct state *state)
{
    xkb_layout_index_t count = xkb_keymap_num_layouts(player->keymap->xkb);
    if (count == 1)
        return state->clack_group != route->group;
    /* A us that was added beside the keymap makes the round of groups longer than XKB's. */
    return count == player->model->group_count && state->clack_group != state->group;
}

/* The name of what differs between the two keyboards, or NULL. The levels beyond Shift have no
 * names in common; a difference there shows in what the next key types. */
static const char *difference_in(const struct player *player, const struct route *route,
                                 const struct state *state, bool with_locks)
{
    const struct keymap *keymap = player->keymap;
    unsigned ours = clack_modifiers(&player->kbd);
    xkb_mod_mask_t all = state->depressed | state->latched | state->locked;
    xkb_mod_mask_t in_levels = all & ~beside_levels(keymap, state);
    /* Right Alt cannot be Alt while AltGr is on, and left Ctrl with left Alt is AltGr. */
    const struct {
        const char *name;
        xkb_mod_mask_t theirs;
        unsigned ours;
    } modifiers[] = {
        {"Shift", keymap->shift, CLACK_MOD_SHIFT},
        {"Ctrl", keymap->ctrl, CLACK_MOD_CTRL},
        {"Alt", ours & CLACK_MOD_ALTGR ? 0 : keymap->alt, CLACK_MOD_ALT},
        {"Super", keymap->gui, CLACK_MOD_GUI},
        {"Caps Lock", with_locks ? keymap->caps : 0, CLACK_MOD_CAPS_LOCK},
        {"Num Lock", with_locks ? keymap->num : 0, CLACK_MOD_NUM_LOCK},
    };
    for (size_t i = 0; i < COUNT(modifiers); i++) {
        if ((modifiers[i].theirs & ~in_levels) &&
            !(all & modifiers[i].theirs) != !(ours & modifiers[i].ours))
            return modifiers[i].name;
    }
    return group_differs(player, route, state) ? "the group" : NULL;
}

static void check_switch(struct player *player, const struct route *route, uint8_t key)
{
    play_key(player, key, true);
    struct state state = state_after(player, route);
    /* Ctrl and then left Alt is kept for AltGr. */
    unsigned modifiers = clack_modifiers(&player->kbd);
    bool has_made_altgr = (modifiers & CLACK_MOD_CTRL) && (modifiers & CLACK_MOD_LEFT_ALT) &&
                          (player->model->groups[state.clack_group].flags & CLACK_LAYOUT_ALTGR);
    if (group_differs(player, route, &state) && !has_made_altgr)
        report_difference(player, "%s: the group is not as in XKB",
                          describe_press(player, route, key));
}

static bool check_typing(struct player *player, const struct route *route,
                         const struct known_key *key)
{
    struct clack_event event = {.character = CLACK_NONE};
    xkb_keysym_t keysym = keysym_in_state(player->state, player->keymap->codes[key->key]);
    clack_listen(&player->kbd, true);
    play_key(player, key->key, true);
    clack_read_event(&player->kbd, &event);
    if (typing_agrees(player, key, keysym, &event)) {
        remember_stroke(keysym, route, key->key);
        return true;
    }
    char typed[32] = "no character";
    if (event.character != CLACK_NONE)
        snprintf(typed, sizeof typed, "%s", keysym_name(xkb_utf32_to_keysym(event.character)));
    report_difference(player, "%s is %s in XKB, but the table types %s",
                      describe_press(player, route, key->key), keysym_name(keysym), typed);
    return false;
}

/* In XKB, a tap on Shift ends Shift Lock, and so on. In the library only the lock's key does. */
static bool ends_lock_in_xkb_only(const struct state *before, const struct state *held,
                                  const struct state *tapped)
{
    return (before->locked & held->depressed & ~tapped->locked) &&
           (before->clack_modifiers & ~tapped->clack_modifiers) == 0;
}

static void check_key(struct player *player, const struct route *route, const struct state *before,
                      const struct known_key *key)
{
    if (!check_typing(player, route, key))
        return;
    struct route held_route = with_step(*route, key->key, true);
    struct state held = state_after(player, &held_route);
    const char *difference = difference_in(player, route, &held, false);
    /* The library's own Alt+Shift acts on the release. */
    bool was_shortcut = shortcut_modifiers(player->keymap, &held) != 0 ||
                        (clack_modifiers(&player->kbd) & CLACK_MOD_LEFT_ALT);

    play_key(player, key->key, false);
    struct route tapped_route = with_step(held_route, key->key, false);
    struct state tapped = state_after(player, &tapped_route);
    if (ends_lock_in_xkb_only(before, &held, &tapped)) {
        note("a tap on %s ends a lock that another key has set", key->name);
        return;
    }
    if (!difference && !was_shortcut)
        difference = difference_in(player, route, &tapped, true);
    if (difference) {
        report_difference(player, "%s: %s is not as in XKB",
                          describe_press(player, route, key->key), difference);
        return;
    }
    /* Only a key that selects something leads on. XKB ends a lock when its key comes up, and a PC
     * when it goes down, so a lock key is never held. */
    bool is_lock = tapped.locked != before->locked || tapped.locked_group != before->locked_group;
    bool selects = (held.depressed & ~before->depressed) || held.group != before->group ||
                   (held.clack_modifiers & ~before->clack_modifiers);
    if (selects && !is_lock)
        add_route(player, &held_route, &held);
    if ((selects || is_lock) && !was_shortcut)
        add_route(player, &tapped_route, &tapped);
}

/* Versions of libxkbcommon differ on whether a latch holds if another modifier came in between. And
 * it ends both of two held switches when the first comes up. */
static void check_release(struct player *player, const struct route *route,
                          const struct state *before, uint8_t key)
{
    struct route released_route = with_step(*route, key, false);
    play_key(player, key, false);
    struct state released = state_after(player, &released_route);
    if (released.latched == before->latched && released.clack_group == before->clack_group)
        add_route(player, &released_route, &released);
}

static void check_route(struct player *player, const struct route *route, const struct state *state)
{
    bool is_shortcut = shortcut_modifiers(player->keymap, state) != 0;
    for (const struct known_key *key = known_keys; key < known_keys + known_key_count; key++) {
        play_route(player, route);
        if (is_held(state, key->key)) {
            if (!is_shortcut)
                check_release(player, route, state, key->key);
        } else if (is_noted(player, state, key->key) || follows_bios(player, key) ||
                   upsets_xkb(player, route, state, key->key)) {
            continue;
        } else if (is_shortcut) {
            check_switch(player, route, key->key);
        } else {
            check_key(player, route, state, key);
        }
    }
}

void check_layout(const struct model *model, const struct clack_layout *layout,
                  struct xkb_compose_table *sequences)
{
    static struct player player;
    player.model = model;
    player.layout = layout;
    for (unsigned group = 0; group < model->group_count; group++) {
        struct route start = {.group = group};
        play_route(&player, &start);
        struct state state = state_after(&player, &start);
        found_count = 0;
        add_route(&player, &start, &state);
        for (size_t i = 0; i < found_count; i++)
            check_route(&player, &found[i].route, &found[i].state);
    }
    check_sequences(&player, sequences, strokes, stroke_count);
    fail_on_differences(&player);
}
