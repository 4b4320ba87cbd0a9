/* Joins a model's arrays into a layout, so that the library can type on it before it is written. */
#include "generator.h"

enum {
    FORMAT_WITH_OVERRIDES = 2,
    FORMAT_WITH_GROUPS = 3
};

static struct clack_compose_table as_table(const struct pair_table *table)
{
    return (struct clack_compose_table){table->pairs, table->text, (uint16_t)table->count, true};
}

/* All groups share their sequences. */
static void add_sequences(const struct model *model, struct clack_layout *table)
{
    static struct clack_packed_pairs packed_dead_keys;
    static struct clack_compose_table dead_keys;
    static struct clack_compose_table compose_table;
    const struct packed_table *packed = &model->packed;
    packed_dead_keys = (struct clack_packed_pairs){packed->symbols,
                                                   packed->starts,
                                                   packed->seconds,
                                                   packed->results,
                                                   packed->sorted.text,
                                                   (uint8_t)packed->dead_count,
                                                   (uint8_t)packed->symbol_count};
    dead_keys = as_table(&model->dead_keys);
    compose_table = as_table(&model->compose_pairs);
    if (model->is_packed)
        table->packed_dead_keys = &packed_dead_keys;
    else if (dead_keys.count > 0)
        table->dead_keys = &dead_keys;
    if (compose_table.count > 0)
        table->compose_table = &compose_table;
}

static struct clack_layout build_table(const struct model *model, const struct group *group,
                                       uint16_t *rows)
{
    /* The oldest format that will do, which older releases can read too. */
    struct clack_layout table = {
        .format = model->compose_pairs.count > 0 ? FORMAT_WITH_GROUPS : FORMAT_WITH_OVERRIDES,
        .flags = (uint8_t)group->flags,
        .row_length = (uint8_t)(1 + column_count(group)),
        .compose_key = group->compose_key,
        .name = model->group_count == 1 ? model->name : group->name,
        .rows = rows,
        .extras = group->extras,
        .extra_count = (uint16_t)group->extra_count,
        .overrides = group->overrides,
        .override_count = (uint16_t)group->override_count,
    };
    for (const struct row *row = group->rows; row < group->rows + ROW_COUNT; row++) {
        const uint8_t *caps = row->caps_columns;
        *rows++ = CLACK_CAPS(caps[0], caps[1], caps[2], caps[3]);
        for (unsigned column = 0; column < column_count(group); column++)
            *rows++ = row->symbols[column];
    }
    add_sequences(model, &table);
    return table;
}

const struct clack_layout *build_layout(const struct model *model)
{
    static uint16_t rows[CLACK_GROUPS_MAX][ROW_COUNT * (1 + COLUMN_COUNT)];
    static struct clack_layout tables[CLACK_GROUPS_MAX];
    static struct clack_groups groups;
    static struct clack_layout whole = {.format = FORMAT_WITH_GROUPS, .groups = &groups};
    groups = (struct clack_groups){
        .switches = model->switches,
        .switch_count = (uint16_t)model->switch_count,
        .no_alt_shift = model->no_alt_shift,
        .leds = model->leds,
        .switch_name = model->no_alt_shift ? model->switch_name : NULL,
    };
    for (size_t i = 0; i < model->group_count; i++) {
        tables[i] = build_table(model, &model->groups[i], rows[i]);
        groups.tables[i] = &tables[i];
    }
    whole.name = model->name;
    return model->group_count == 1 ? &tables[0] : &whole;
}
