/* Plays the same keys on the library and on libxkbcommon, and reports where they differ. */
#include <stdarg.h>

#include "player.h"

enum {
    DIFFERENCES_SHOWN = 10
};

static unsigned difference_count;

void play_key(struct player *player, uint8_t key, bool down)
{
    clack_feed_key(&player->kbd, key, down);
    xkb_state_update_key(player->state, player->keymap->codes[key],
                         down ? XKB_KEY_DOWN : XKB_KEY_UP);
}

void play_route(struct player *player, const struct route *route)
{
    static const struct clack_host host;
    static const struct clack_compose_config config = {
        .compose_key = SPARE_COMPOSE_KEY, .no_alt_tap = true, .no_alt_nnn = true};
    const struct group *group = &player->model->groups[route->group];
    clack_init(&player->kbd, &host, player->queue, COUNT(player->queue));
    clack_compose_init(&player->compose, &player->kbd);
    clack_compose_set(&player->compose, &config);
    if (clack_set_layout(&player->kbd, player->layout) != CLACK_OK)
        fail("%s: the library refuses the table", player->model->name);
    clack_set_group(&player->kbd, route->group);

    xkb_state_unref(player->state);
    player->keymap = group->keymap;
    player->state = xkb_state_new(group->keymap->xkb);
    xkb_state_update_mask(player->state, 0, 0, 0, 0, 0, group->index);
    for (unsigned i = 0; i < route->length; i++)
        play_key(player, route->steps[i].key, route->steps[i].down);
    clack_flush(&player->kbd);
}

const char *describe_press(const struct player *player, const struct route *route, uint8_t key)
{
    static char text[ROUTE_STEPS_MAX * 16 + NAME_LIST_SIZE];
    text[0] = '\0';
    append(text, sizeof text, "%s", name_of_key(key));
    for (unsigned i = 0; i < route->length; i++)
        append(text, sizeof text, "%s%s %s", i == 0 ? " after " : ", ",
               name_of_key(route->steps[i].key), route->steps[i].down ? "down" : "up");
    if (player->model->group_count > 1)
        append(text, sizeof text, " in %s", player->model->groups[route->group].name);
    return text;
}

void report_difference(const struct player *player, const char *format, ...)
{
    if (difference_count++ >= DIFFERENCES_SHOWN)
        return;
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "clack-layout: %s: ", player->model->name);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

void fail_on_differences(const struct player *player)
{
    if (difference_count > 0)
        fail("%s: a table cannot do what this keymap does, in %u case%s%s; nothing is written",
             player->model->name, difference_count, difference_count == 1 ? "" : "s",
             difference_count > DIFFERENCES_SHOWN ? " such as these" : "");
}
