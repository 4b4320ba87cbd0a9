/* The compose stage's settings. The keys stage needs to know the Compose key. */
#include "../compose/compose.h"
#include "../compose/table.h"
#include "../keys/modifiers.h"

#if CLACK_HAS_COMPOSE

void clack_compose_init(struct clack_compose *compose, struct clack *kbd)
{
    clack_lock(kbd->host);
    clack_compose_attach(compose, kbd);
    kbd->keys.compose_key = CLACK_KEY_NONE;
    clack_keys_find_taken_keys(kbd);
    clack_unlock(kbd->host);
}

void clack_compose_get(struct clack_compose *compose, struct clack_compose_config *config)
{
    clack_lock(compose->kbd->host);
    clack_move(config, &compose->config, sizeof *config);
    clack_unlock(compose->kbd->host);
}

enum clack_status clack_compose_set(struct clack_compose *compose,
                                    const struct clack_compose_config *config)
{
    if ((unsigned)config->mode > CLACK_COMPOSE_OFF)
        return CLACK_INVALID;
    for (unsigned i = 0; i < CLACK_DEAD_CHARACTERS_MAX && config->dead[i] != 0; i++) {
        uint16_t dead = config->dead[i];
        if (dead == ' ' || clack_is_control(dead) || !clack_is_unicode(dead))
            return CLACK_INVALID;
    }
    if (config->table && !clack_table_is_valid(config->table))
        return CLACK_BAD_TABLE;

    struct clack *kbd = compose->kbd;
    clack_lock(kbd->host);
    clack_move(&compose->config, config, sizeof *config);
    kbd->keys.compose_key =
        config->mode == CLACK_COMPOSE_OFF ? CLACK_KEY_NONE : config->compose_key;
    clack_keys_find_taken_keys(kbd);
    clack_compose_tell(kbd, CLACK_COMPOSE_CANCEL);
    clack_unlock(kbd->host);
    return CLACK_OK;
}

enum clack_compose_state clack_compose_current(const struct clack_compose *compose)
{
    return (enum clack_compose_state)CLACK_LOAD(compose->state);
}

#endif
