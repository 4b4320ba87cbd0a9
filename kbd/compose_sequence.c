/* The states of CKBD that characters drive, a function to each. */
#include "compose.h"

#if CLACK_HAS_COMPOSE

static const struct clack_compose_table *pair_table(const struct clack_compose *compose)
{
    return compose->config.table ? compose->config.table : clack_dec_table();
}

static const struct clack_compose_table *dead_key_table(const struct clack_compose *compose)
{
    return compose->kbd->layout->dead_keys;
}

static bool is_printable(int32_t character)
{
    return character >= ' ' && character != CLACK_ASCII_DELETE;
}

static bool is_cancel(int32_t character)
{
    return character == CLACK_ASCII_ESCAPE || character == CLACK_ASCII_BACKSPACE;
}

static void end_sequence(struct clack_compose *compose)
{
    compose->stored = CLACK_NONE;
    clack_compose_go(compose, CLACK_STATE_NORMAL);
}

static void cancel_sequence(struct clack_compose *compose, struct clack_event *event)
{
    end_sequence(compose);
    clack_compose_swallow(event);
}

/* Output */

static void send_ahead(struct clack *kbd, uint8_t key, int32_t character)
{
    struct clack_event event;
    event.character = character;
    event.modifiers = kbd->modifiers;
    event.key = key;
    event.flags = CLACK_EVENT_COMPOSED;
    clack_state_enqueue(kbd, &event);
}

/* Queues `backspaces` Backspaces and then a result, all or nothing, except for the result's last
 * character, which it returns. `spare` is room needed behind that. CLACK_NONE if nothing went. */
static CLACK_HOT int32_t send_all_but_last(struct clack *kbd,
                                           const struct clack_compose_table *table, uint32_t result,
                                           unsigned backspaces, unsigned spare)
{
    uint32_t last = result & CLACK_RESULT_VALUE;
    const uint32_t *text = NULL;
    unsigned ahead = 0;
    if (result & CLACK_RESULT_IS_TEXT) {
        for (text = table->text + last; text[ahead + 1] != 0;)
            ahead++;
        last = text[ahead];
    }
    /* As a record, a character beyond 16 bits takes two slots. */
    if (last > 0xFFFF && kbd->listening)
        spare++;
    if (clack_queue_room(&kbd->queue) <= backspaces + ahead + spare) {
        clack_queue_overflow(kbd);
        return CLACK_NONE;
    }
    while (backspaces-- > 0)
        send_ahead(kbd, CLACK_KEY_BACKSPACE, CLACK_ASCII_BACKSPACE);
    for (unsigned i = 0; i < ahead; i++)
        send_ahead(kbd, CLACK_KEY_NONE, (int32_t)text[i]);
    return last == 0 ? CLACK_NONE : (int32_t)last;
}

/* Makes the key type a result in place of its own character. False if there was no room. */
static CLACK_HOT bool type_result(struct clack_compose *compose, struct clack_event *event,
                                  const struct clack_compose_table *table, uint32_t result,
                                  unsigned backspaces)
{
    event->character =
        backspaces == 0 && !(result & CLACK_RESULT_IS_TEXT) && result != CLACK_NO_RESULT
            ? (int32_t)(result & CLACK_RESULT_VALUE)
            : send_all_but_last(compose->kbd, table, result, backspaces, 0);
    if (event->character == CLACK_NONE) {
        clack_compose_swallow(event);
        return false;
    }
    event->flags |= CLACK_EVENT_COMPOSED;
    compose->stored = clack_queue_is_full(&compose->kbd->queue) ? CLACK_NONE : event->character;
    return true;
}

static void finish_sequence(struct clack_compose *compose, struct clack_event *event,
                            const struct clack_compose_table *table, uint32_t result)
{
    end_sequence(compose);
    type_result(compose, event, table, result, 0);
}

/* Queues the waiting accent by itself, if there is room for it and `spare` more. */
static bool send_accent(struct clack_compose *compose, unsigned spare)
{
    if (compose->accent == CLACK_NO_RESULT)
        return true;
    int32_t last =
        send_all_but_last(compose->kbd, dead_key_table(compose), compose->accent, 0, spare);
    if (last != CLACK_NONE)
        send_ahead(compose->kbd, CLACK_KEY_NONE, last);
    return last != CLACK_NONE;
}

/* Look-ups */

/* In DEC's table, a dead key stands for what it types before a space: ^ or ' or ". */
static CLACK_HOT int32_t as_table_symbol(const struct clack_compose *compose, int32_t symbol)
{
    if (!clack_is_dead_or_compose(symbol) || pair_table(compose)->exact)
        return symbol;
    uint32_t result = clack_table_find(dead_key_table(compose), symbol, ' ');
    if (result == CLACK_NO_RESULT || result > CLACK_RESULT_VALUE)
        return clack_table_accent(dead_key_table(compose), symbol);
    return (int32_t)result;
}

static CLACK_HOT uint32_t combine(const struct clack_compose *compose, int32_t symbol)
{
    uint32_t result = clack_table_find(pair_table(compose), compose->stored, symbol);
    if (result == CLACK_NO_RESULT && !compose->config.strict_order)
        result = clack_table_find_reversed(pair_table(compose), compose->stored, symbol);
    return result;
}

static bool is_extra_dead(const struct clack_compose *compose, int32_t character)
{
    for (unsigned i = 0; i < CLACK_DEAD_CHARACTERS_MAX && compose->config.dead[i] != 0; i++) {
        if (compose->config.dead[i] == character)
            return true;
    }
    return false;
}

/* The states */

void clack_sequence_begin(struct clack_compose *compose)
{
    if (compose->config.mode == CLACK_COMPOSE_OFF)
        return;
    if (compose->state == CLACK_STATE_DEADKEYS)
        send_accent(compose, 0);
    clack_click(compose->kbd);
    clack_compose_go(compose, compose->config.mode == CLACK_COMPOSE_DEC ? CLACK_STATE_COMPOSE_1
                                                                        : CLACK_STATE_COMPOSE_3);
}

static void hold_dead_key(struct clack_compose *compose, struct clack_event *event, int32_t symbol,
                          uint32_t accent)
{
    compose->stored = symbol;
    compose->accent = accent;
    clack_compose_go(compose, CLACK_STATE_DEADKEYS);
    clack_compose_swallow(event);
}

static void in_normal_operation(struct clack_compose *compose, struct clack_event *event)
{
    int32_t symbol = event->character;
    if (clack_is_dead_or_compose(symbol)) {
        hold_dead_key(compose, event, symbol, clack_table_find(dead_key_table(compose), symbol, 0));
    } else if (!(event->flags & CLACK_EVENT_COMPOSED) && is_extra_dead(compose, symbol)) {
        hold_dead_key(compose, event, symbol, (uint32_t)symbol);
    } else {
        /* Extkey may take this character back, but only if it ever arrives. */
        bool arrives = is_printable(symbol) && clack_queue_room(&compose->kbd->queue) > 0;
        compose->stored = arrives ? symbol : CLACK_NONE;
    }
}

static void in_compose_1(struct clack_compose *compose, struct clack_event *event)
{
    if (event->character == CLACK_NONE || is_cancel(event->character)) {
        end_sequence(compose);
    } else {
        compose->stored = as_table_symbol(compose, event->character);
        clack_compose_go(compose, CLACK_STATE_COMPOSE_2);
    }
    clack_compose_swallow(event);
}

static void in_compose_2(struct clack_compose *compose, struct clack_event *event)
{
    if (event->character == CLACK_NONE || is_cancel(event->character)) {
        cancel_sequence(compose, event);
        return;
    }
    uint32_t result = combine(compose, as_table_symbol(compose, event->character));
    if (result == CLACK_NO_RESULT) {
        cancel_sequence(compose, event);
        clack_bell(compose->kbd);
    } else if (result & CLACK_RESULT_IS_MORE) {
        compose->stored = (int32_t)(result & CLACK_RESULT_VALUE);
        clack_compose_swallow(event);
    } else {
        finish_sequence(compose, event, pair_table(compose), result);
    }
}

/* In multichar mode, Esc ends a sequence and is swallowed; other such keys end it and pass. */
static bool ends_multichar(struct clack_compose *compose, struct clack_event *event)
{
    if (is_printable(event->character))
        return false;
    if (event->character == CLACK_ASCII_ESCAPE)
        clack_compose_swallow(event);
    end_sequence(compose);
    return true;
}

/* Lets a character of a multichar sequence appear, and moves on to `next`. */
static void show_and_store(struct clack_compose *compose, struct clack_event *event, int32_t symbol,
                           int32_t next)
{
    event->character = symbol;
    if (symbol == CLACK_NONE || clack_is_dead_or_compose(symbol))
        clack_compose_swallow(event);
    else if (clack_queue_room(&compose->kbd->queue) > 0)
        compose->shown++;
    else
        return; /* It is about to be dropped, so a Backspace would take something else. */
    compose->stored = next;
    clack_compose_go(compose, CLACK_STATE_COMPOSE_MULTI);
}

static void in_compose_3(struct clack_compose *compose, struct clack_event *event)
{
    if (ends_multichar(compose, event))
        return;
    int32_t symbol = as_table_symbol(compose, event->character);
    compose->shown = 0;
    show_and_store(compose, event, symbol, symbol);
}

static void in_compose_multi(struct clack_compose *compose, struct clack_event *event)
{
    if (ends_multichar(compose, event))
        return;
    int32_t symbol = as_table_symbol(compose, event->character);
    uint32_t result = combine(compose, symbol);
    if (result == CLACK_NO_RESULT) {
        end_sequence(compose);
        in_normal_operation(compose, event);
    } else if (result & CLACK_RESULT_IS_MORE) {
        show_and_store(compose, event, symbol, (int32_t)(result & CLACK_RESULT_VALUE));
    } else if (type_result(compose, event, pair_table(compose), result, compose->shown)) {
        compose->shown = 1;
    }
}

static void in_extkey(struct clack_compose *compose, struct clack_event *event)
{
    int32_t symbol = clack_layout_symbol(compose->kbd->layout, event->key, event->modifiers);
    uint32_t result =
        clack_table_find(pair_table(compose), compose->stored, as_table_symbol(compose, symbol));
    if (result == CLACK_NO_RESULT || (result & CLACK_RESULT_IS_MORE) ||
        (event->modifiers & CLACK_MOD_ALT))
        in_normal_operation(compose, event);
    else
        type_result(compose, event, pair_table(compose), result, 1);
}

/* A dead character of the host's choosing uses the compose table, letter first if it can. */
static uint32_t combine_extra_dead(const struct clack_compose *compose, int32_t symbol)
{
    if (symbol == ' ' || symbol == compose->stored)
        return CLACK_NO_RESULT;
    uint32_t result = clack_table_find_reversed(pair_table(compose), compose->stored, symbol);
    if (result == CLACK_NO_RESULT)
        result = clack_table_find(pair_table(compose), compose->stored, symbol);
    return result & CLACK_RESULT_IS_MORE ? CLACK_NO_RESULT : result;
}

static void in_deadkeys(struct clack_compose *compose, struct clack_event *event)
{
    int32_t symbol = event->character;
    if (symbol == CLACK_NONE)
        return;
    if (is_cancel(symbol)) {
        cancel_sequence(compose, event);
        return;
    }
    bool from_layout = !clack_is_unicode(compose->stored);
    const struct clack_compose_table *table =
        from_layout ? dead_key_table(compose) : pair_table(compose);
    uint32_t result = symbol == 0   ? CLACK_NO_RESULT
                      : from_layout ? clack_table_find(table, compose->stored, symbol)
                                    : combine_extra_dead(compose, symbol);
    if (result & CLACK_RESULT_IS_MORE) {
        int32_t step = (int32_t)(result & CLACK_RESULT_VALUE);
        hold_dead_key(compose, event, step, clack_table_find(table, step, 0));
    } else if (result != CLACK_NO_RESULT) {
        finish_sequence(compose, event, table, result);
    } else if (symbol == CLACK_SYMBOL_COMPOSE) {
        clack_sequence_begin(compose);
    } else if (symbol == ' ' || symbol == compose->stored) {
        finish_sequence(compose, event, table, compose->accent);
    } else {
        end_sequence(compose);
        if (!send_accent(compose, 1))
            clack_compose_swallow(event);
        else if (clack_is_dead_or_compose(symbol))
            event->character = clack_table_accent(dead_key_table(compose), symbol);
    }
}

void clack_sequence_step(struct clack_compose *compose, struct clack_event *event)
{
    if (event->character == CLACK_SYMBOL_COMPOSE && compose->state != CLACK_STATE_DEADKEYS) {
        clack_sequence_begin(compose);
        return;
    }
    switch (compose->state) {
    case CLACK_STATE_COMPOSE_1:
        in_compose_1(compose, event);
        break;
    case CLACK_STATE_COMPOSE_2:
        in_compose_2(compose, event);
        break;
    case CLACK_STATE_COMPOSE_3:
        in_compose_3(compose, event);
        break;
    case CLACK_STATE_COMPOSE_MULTI:
        in_compose_multi(compose, event);
        break;
    case CLACK_STATE_EXTKEY:
        in_extkey(compose, event);
        break;
    case CLACK_STATE_DEADKEYS:
        in_deadkeys(compose, event);
        break;
    default:
        in_normal_operation(compose, event);
        break;
    }
}

#endif
