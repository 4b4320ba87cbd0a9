/* The states of CKBD that characters drive, a function to each. */
#include "sequence.h"
#include "../queue/queue.h"
#include "dead_keys.h"

#if CLACK_HAS_COMPOSE

/* The compose table: the host's, or else the layout's. NULL stands for DEC's. */
static const struct clack_compose_table *table_of(const struct clack_compose *compose)
{
    return compose->config.table ? compose->config.table : compose->kbd->layout->compose_table;
}

static uint32_t find_pair(const struct clack_compose *compose, int32_t first, int32_t second)
{
    return table_of(compose) ? clack_table_find(table_of(compose), first, second)
                             : clack_dec_find(first, second);
}

static bool table_is_exact(const struct clack_compose *compose)
{
    return table_of(compose) && table_of(compose)->exact;
}

/* The result of the pair the other way round, unless its order is fixed. */
static uint32_t find_reversed(const struct clack_compose *compose, int32_t earlier, int32_t later)
{
    uint32_t result =
        table_is_exact(compose) ? CLACK_NO_RESULT : find_pair(compose, later, earlier);
    return result & CLACK_PAIR_FIXED ? CLACK_NO_RESULT : result;
}

static const uint32_t *pair_text(const struct clack_compose *compose)
{
    return table_of(compose) ? table_of(compose)->text : NULL;
}

/* What a dead key types with no letter, where that must be one character. */
static int32_t character_without_letter(const struct clack_compose *compose, int32_t dead_key)
{
    uint32_t result = clack_dead_alone(compose->kbd->layout, dead_key);
    if (result == CLACK_NO_RESULT || result > CLACK_RESULT_VALUE)
        return clack_dead_accent(compose->kbd->layout, dead_key);
    return (int32_t)result;
}

static bool is_printable(int32_t character)
{
    return character >= ' ' && character != CLACK_ASCII_DELETE;
}

static bool is_cancel(int32_t character)
{
    return character == CLACK_ASCII_ESCAPE || character == CLACK_ASCII_BACKSPACE;
}

void clack_sequence_end(struct clack_compose *compose)
{
    compose->stored = CLACK_NONE;
    clack_compose_go(compose, CLACK_STATE_NORMAL);
}

static void cancel_sequence(struct clack_compose *compose, struct clack_stroke *stroke)
{
    clack_sequence_end(compose);
    clack_stroke_silence(stroke);
}

/* Output */

/* Queues a character that the key of `stroke` types before its own. */
static void send_ahead(struct clack_compose *compose, const struct clack_stroke *stroke,
                       uint8_t key, int32_t character)
{
    struct clack_stroke ahead;
    clack_stroke_init(&ahead, key, CLACK_EVENT_COMPOSED);
    ahead.character = character;
    ahead.modifiers = stroke->modifiers;
    if (clack_queue_admits(compose->kbd, &ahead))
        clack_queue_put(&compose->kbd->queue, &ahead);
}

/* As a record, a character beyond 16 bits takes two slots. */
static unsigned slots_for(const struct clack_compose *compose, uint32_t character)
{
    return character > 0xFFFF && compose->kbd->queue.listening ? 2 : 1;
}

/* Queues `backspaces` Backspaces and then a result, all or nothing, except for the result's last
 * character, which it returns. `spare` is room needed behind that. CLACK_NONE if nothing went. */
static int32_t send_all_but_last(struct clack_compose *compose, const struct clack_stroke *stroke,
                                 const uint32_t *text, uint32_t result, unsigned backspaces,
                                 unsigned spare)
{
    uint32_t last = result & CLACK_RESULT_VALUE;
    unsigned slots = backspaces + spare;
    unsigned ahead = 0;
    if (result & CLACK_RESULT_IS_TEXT) {
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the table was checked */
        for (text += last; text[ahead + 1] != 0; ahead++)
            slots += slots_for(compose, text[ahead]);
        last = text[ahead];
    }
    if (clack_queue_room(&compose->kbd->queue) < slots + slots_for(compose, last)) {
        clack_queue_overflow(compose->kbd);
        return CLACK_NONE;
    }
    while (backspaces-- > 0)
        send_ahead(compose, stroke, CLACK_KEY_BACKSPACE, CLACK_ASCII_BACKSPACE);
    for (unsigned i = 0; i < ahead; i++)
        send_ahead(compose, stroke, CLACK_KEY_NONE, (int32_t)text[i]);
    return last == 0 ? CLACK_NONE : (int32_t)last;
}

/* Notes a character that is about to be queued, so that a later key can take it back. */
static void remember_typed(struct clack_compose *compose, int32_t symbol)
{
    compose->stored = symbol;
    clack_queue_begin_text(&compose->kbd->queue);
}

/* Makes the key type a result in place of its own character. False if there was no room. */
static bool type_result(struct clack_compose *compose, struct clack_stroke *stroke,
                        const uint32_t *text, uint32_t result, unsigned backspaces)
{
    /* If one character alone finds no room, the queue stage says so. */
    bool is_alone =
        backspaces == 0 && !(result & CLACK_RESULT_IS_TEXT) && result != CLACK_NO_RESULT;
    stroke->character = is_alone ? (int32_t)(result & CLACK_RESULT_VALUE)
                                 : send_all_but_last(compose, stroke, text, result, backspaces, 0);
    if (stroke->character == CLACK_NONE) {
        clack_stroke_silence(stroke);
        return false;
    }
    stroke->flags |= CLACK_EVENT_COMPOSED;
    remember_typed(compose, stroke->character);
    return true;
}

static void finish_sequence(struct clack_compose *compose, struct clack_stroke *stroke,
                            const uint32_t *text, uint32_t result)
{
    clack_sequence_end(compose);
    type_result(compose, stroke, text, result, 0);
}

/* Queues the waiting accent by itself, if there is room for it and `spare` more. */
static bool send_accent(struct clack_compose *compose, const struct clack_stroke *stroke,
                        unsigned spare)
{
    uint32_t accent = compose->accent;
    if (accent == CLACK_NO_RESULT)
        return true;
    int32_t last =
        send_all_but_last(compose, stroke, clack_dead_text(compose->kbd->layout), accent, 0, spare);
    if (last != CLACK_NONE)
        send_ahead(compose, stroke, CLACK_KEY_NONE, last);
    return last != CLACK_NONE;
}

/* Look-ups */

/* In DEC's table, a dead key stands for what it types before a space: ^ or ' or ". */
static int32_t as_table_symbol(const struct clack_compose *compose, int32_t symbol)
{
    if (!clack_is_dead_or_compose(symbol) || table_is_exact(compose))
        return symbol;
    return character_without_letter(compose, symbol);
}

static uint32_t combine(const struct clack_compose *compose, int32_t symbol)
{
    uint32_t result = find_pair(compose, compose->stored, symbol);
    if (result == CLACK_NO_RESULT && !compose->config.strict_order)
        result = find_reversed(compose, compose->stored, symbol);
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

void clack_sequence_begin(struct clack_compose *compose, const struct clack_stroke *stroke)
{
    if (compose->config.mode == CLACK_COMPOSE_OFF)
        return;
    if (compose->state == CLACK_STATE_DEADKEYS)
        send_accent(compose, stroke, 0);
    clack_click(compose->kbd);
    clack_compose_go(compose, compose->config.mode == CLACK_COMPOSE_DEC ? CLACK_STATE_COMPOSE_1
                                                                        : CLACK_STATE_COMPOSE_3);
}

static void hold_dead_key(struct clack_compose *compose, struct clack_stroke *stroke,
                          int32_t symbol)
{
    compose->stored = symbol;
    /* The host's own dead characters stand for themselves. */
    compose->accent = clack_is_unicode(symbol) ? (uint32_t)symbol
                                               : clack_dead_alone(compose->kbd->layout, symbol);
    clack_compose_go(compose, CLACK_STATE_DEADKEYS);
    clack_stroke_silence(stroke);
}

static void in_normal_operation(struct clack_compose *compose, struct clack_stroke *stroke)
{
    int32_t symbol = stroke->character;
    if (clack_is_dead_or_compose(symbol) ||
        (is_extra_dead(compose, symbol) && !(stroke->flags & CLACK_EVENT_COMPOSED)))
        hold_dead_key(compose, stroke, symbol);
    else
        remember_typed(compose, symbol);
}

static void in_compose_1(struct clack_compose *compose, struct clack_stroke *stroke)
{
    if (stroke->character == CLACK_NONE || is_cancel(stroke->character)) {
        clack_sequence_end(compose);
    } else {
        compose->stored = as_table_symbol(compose, stroke->character);
        clack_compose_go(compose, CLACK_STATE_COMPOSE_2);
    }
    clack_stroke_silence(stroke);
}

static void in_compose_2(struct clack_compose *compose, struct clack_stroke *stroke)
{
    if (stroke->character == CLACK_NONE || is_cancel(stroke->character)) {
        cancel_sequence(compose, stroke);
        return;
    }
    uint32_t result = combine(compose, as_table_symbol(compose, stroke->character));
    if (result == CLACK_NO_RESULT) {
        cancel_sequence(compose, stroke);
        clack_bell(compose->kbd->host);
    } else if (result & CLACK_RESULT_IS_MORE) {
        compose->stored = (int32_t)(result & CLACK_RESULT_VALUE);
        clack_stroke_silence(stroke);
    } else {
        finish_sequence(compose, stroke, pair_text(compose), result);
    }
}

/* In multichar mode, Esc ends a sequence and is swallowed; other such keys end it and pass. */
static bool ends_multichar(struct clack_compose *compose, struct clack_stroke *stroke)
{
    if (is_printable(stroke->character))
        return false;
    if (stroke->character == CLACK_ASCII_ESCAPE)
        clack_stroke_silence(stroke);
    clack_sequence_end(compose);
    return true;
}

/* Lets a character of a multichar sequence appear, and moves on to `next`. */
static void show_and_store(struct clack_compose *compose, struct clack_stroke *stroke,
                           int32_t symbol, int32_t next)
{
    stroke->character = symbol;
    if (symbol == CLACK_NONE || clack_is_dead_or_compose(symbol))
        clack_stroke_silence(stroke);
    else if (!clack_queue_is_full(&compose->kbd->queue) && compose->shown < 0xFF)
        compose->shown++;
    else
        return; /* It is about to be dropped, so a Backspace would take something else. */
    remember_typed(compose, next);
    clack_compose_go(compose, CLACK_STATE_COMPOSE_MULTI);
}

static void in_compose_3(struct clack_compose *compose, struct clack_stroke *stroke)
{
    if (ends_multichar(compose, stroke))
        return;
    int32_t symbol = as_table_symbol(compose, stroke->character);
    compose->shown = 0;
    show_and_store(compose, stroke, symbol, symbol);
}

static void in_compose_multi(struct clack_compose *compose, struct clack_stroke *stroke)
{
    if (ends_multichar(compose, stroke))
        return;
    int32_t symbol = as_table_symbol(compose, stroke->character);
    uint32_t result = combine(compose, symbol);
    if (result == CLACK_NO_RESULT || !clack_queue_text_is_whole(&compose->kbd->queue)) {
        clack_sequence_end(compose);
        in_normal_operation(compose, stroke);
    } else if (result & CLACK_RESULT_IS_MORE) {
        show_and_store(compose, stroke, symbol, (int32_t)(result & CLACK_RESULT_VALUE));
    } else if (type_result(compose, stroke, pair_text(compose), result, compose->shown)) {
        compose->shown = 1;
    }
}

static void in_extkey(struct clack_compose *compose, struct clack_stroke *stroke)
{
    int32_t symbol = stroke->without_ctrl;
    uint32_t result = find_pair(compose, compose->stored, as_table_symbol(compose, symbol));
    if (result == CLACK_NO_RESULT || (result & CLACK_RESULT_IS_MORE) ||
        (stroke->modifiers & CLACK_MOD_ALT) || !is_printable(compose->stored) ||
        !clack_queue_text_is_whole(&compose->kbd->queue))
        in_normal_operation(compose, stroke);
    else
        type_result(compose, stroke, pair_text(compose), result, 1);
}

/* A dead character of the host's choosing uses the compose table, letter first if it can. */
static uint32_t combine_extra_dead(const struct clack_compose *compose, int32_t symbol)
{
    if (symbol == ' ' || symbol == compose->stored)
        return CLACK_NO_RESULT;
    uint32_t result = find_reversed(compose, compose->stored, symbol);
    if (result == CLACK_NO_RESULT)
        result = find_pair(compose, compose->stored, symbol);
    return result & CLACK_RESULT_IS_MORE ? CLACK_NO_RESULT : result;
}

static void in_deadkeys(struct clack_compose *compose, struct clack_stroke *stroke)
{
    int32_t symbol = stroke->character;
    if (symbol == CLACK_NONE)
        return;
    if (is_cancel(symbol)) {
        cancel_sequence(compose, stroke);
        return;
    }
    const struct clack_layout *layout = compose->kbd->layout;
    bool from_layout = !clack_is_unicode(compose->stored);
    const uint32_t *text = from_layout ? clack_dead_text(layout) : pair_text(compose);
    uint32_t result = symbol == 0   ? CLACK_NO_RESULT
                      : from_layout ? clack_dead_find(layout, compose->stored, symbol)
                                    : combine_extra_dead(compose, symbol);
    if (result & CLACK_RESULT_IS_MORE) {
        hold_dead_key(compose, stroke, (int32_t)(result & CLACK_RESULT_VALUE));
    } else if (result != CLACK_NO_RESULT) {
        finish_sequence(compose, stroke, text, result);
    } else if (symbol == CLACK_SYMBOL_COMPOSE) {
        clack_sequence_begin(compose, stroke);
    } else if (symbol == ' ' || symbol == compose->stored) {
        finish_sequence(compose, stroke, text, compose->accent);
    } else {
        if (!send_accent(compose, stroke, 1))
            clack_stroke_silence(stroke);
        else if (clack_is_dead_or_compose(symbol))
            stroke->character = character_without_letter(compose, symbol);
        clack_sequence_end(compose);
    }
}

enum clack_compose_state clack_sequence_state(const struct clack_compose *compose,
                                              unsigned modifiers)
{
    unsigned state = CLACK_LOAD(compose->state);
    if ((modifiers & CLACK_MOD_CTRL) && state == CLACK_STATE_NORMAL && compose->config.extkey)
        return CLACK_STATE_EXTKEY;
    return (enum clack_compose_state)state;
}

void clack_sequence_step(struct clack_compose *compose, struct clack_stroke *stroke)
{
    if (stroke->character == CLACK_SYMBOL_COMPOSE) {
        clack_repeat_stop(compose->kbd);
        /* A dead key may combine even with the Compose key. */
        if (compose->state != CLACK_STATE_DEADKEYS) {
            clack_sequence_begin(compose, stroke);
            return;
        }
    }
    switch (clack_sequence_state(compose, stroke->modifiers)) {
    case CLACK_STATE_COMPOSE_1:
        in_compose_1(compose, stroke);
        break;
    case CLACK_STATE_COMPOSE_2:
        in_compose_2(compose, stroke);
        break;
    case CLACK_STATE_COMPOSE_3:
        in_compose_3(compose, stroke);
        break;
    case CLACK_STATE_COMPOSE_MULTI:
        in_compose_multi(compose, stroke);
        break;
    case CLACK_STATE_EXTKEY:
        in_extkey(compose, stroke);
        break;
    case CLACK_STATE_DEADKEYS:
        in_deadkeys(compose, stroke);
        break;
    default:
        in_normal_operation(compose, stroke);
        break;
    }
}

#endif
