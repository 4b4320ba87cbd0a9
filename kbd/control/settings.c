/* The host's settings. Most of them touch more than one stage. */
#include "../keys/groups.h"
#include "../keys/modifiers.h"
#include "../keys/repeat.h"
#include "../layout/layout.h"

void clack_listen(struct clack *kbd, bool on)
{
    clack_lock(kbd->host);
    CLACK_STORE(kbd->queue.listening, on);
    clack_unlock(kbd->host);
}

enum clack_status clack_set_locks(struct clack *kbd, unsigned locks)
{
    if (locks & ~CLACK_MOD_LOCKS)
        return CLACK_INVALID;
    clack_lock(kbd->host);
    clack_toggle_locks(kbd, (kbd->keys.toggled ^ locks) & CLACK_MOD_LOCKS);
    clack_unlock(kbd->host);
    return CLACK_OK;
}

void clack_get_typing(struct clack *kbd, struct clack_typing *typing)
{
    clack_lock(kbd->host);
    typing->delay_ms = clack_repeat_delay_ms(kbd);
    typing->period_ms = clack_repeat_period_ms(kbd);
    typing->mode = (enum clack_repeat_mode)kbd->repeat.mode;
    typing->click = kbd->queue.click;
    clack_unlock(kbd->host);
}

enum clack_status clack_set_typing(struct clack *kbd, const struct clack_typing *typing)
{
    if (typing->delay_ms > CLACK_REPEAT_MAX_MS || typing->period_ms > CLACK_REPEAT_MAX_MS ||
        (unsigned)typing->mode > CLACK_REPEAT_OFF)
        return CLACK_INVALID;
    clack_lock(kbd->host);
    kbd->repeat.mode = (uint8_t)typing->mode;
    kbd->queue.click = typing->click;
    clack_repeat_set_times(kbd, typing->delay_ms, typing->period_ms);
    clack_unlock(kbd->host);
    return CLACK_OK;
}

enum clack_status clack_set_layout(struct clack *kbd, const struct clack_layout *layout)
{
    if (!clack_layout_is_readable(layout))
        return CLACK_BAD_TABLE;
    clack_lock(kbd->host);
    clack_keys_use_layout(kbd, layout);
    clack_unlock(kbd->host);
    return CLACK_OK;
}

const struct clack_layout *clack_get_layout(const struct clack *kbd)
{
    return CLACK_LOAD(clack_whole_layout(kbd));
}

#if CLACK_HAS_REMAPPING

unsigned clack_get_group(const struct clack *kbd)
{
    return CLACK_LOAD(kbd->keys.groups.in_use);
}

enum clack_status clack_set_group(struct clack *kbd, unsigned group)
{
    clack_lock(kbd->host);
    bool exists = group < clack_group_count(clack_whole_layout(kbd));
    if (exists) {
        kbd->keys.groups.locked = (uint8_t)group;
        clack_modifiers_update(kbd);
    }
    clack_unlock(kbd->host);
    return exists ? CLACK_OK : CLACK_INVALID;
}

static enum clack_status remap_key(struct clack_keys *keys, uint8_t from, uint8_t to)
{
    unsigned index = 0;
    while (index < keys->remap_count && keys->remaps[index].from != from)
        index++;
    if (from == to) {
        if (index < keys->remap_count)
            keys->remaps[index] = keys->remaps[--keys->remap_count];
    } else if (index < CLACK_REMAP_MAX) {
        keys->remap_count += index == keys->remap_count;
        keys->remaps[index].from = from;
        keys->remaps[index].to = to;
    } else {
        return CLACK_FULL;
    }
    return CLACK_OK;
}

enum clack_status clack_remap_key(struct clack *kbd, uint8_t from, uint8_t to)
{
    if (from == CLACK_KEY_NONE)
        return CLACK_INVALID;
    clack_lock(kbd->host);
    enum clack_status status = remap_key(&kbd->keys, from, to);
    clack_unlock(kbd->host);
    return status;
}

#endif
