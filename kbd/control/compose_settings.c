/* The compose stage's settings. The keys stage needs to know the Compose key. */
#include "../compose/compose.h"
#include "../compose/sequence.h"
#include "../compose/table.h"

#if CLACK_HAS_COMPOSE

void clack_compose_init(struct clack_compose *compose, struct clack *kbd)
{
    clack_lock(kbd->host);
    clack_zero(compose, sizeof *compose);
    compose->step = clack_ckbd_step;
    compose->kbd = kbd;
    compose->stored = CLACK_NONE;
    kbd->compose = compose;
    kbd->keys.compose_key = CLACK_KEY_NONE;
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
    clack_compose_cancel(kbd);
    clack_unlock(kbd->host);
    return CLACK_OK;
}

enum clack_compose_state clack_compose_current(const struct clack_compose *compose)
{
    return clack_sequence_state(compose, clack_modifiers(compose->kbd));
}

#endif
