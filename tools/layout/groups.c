/* Makes a model's groups from a source, and adds us for those who could not type Latin letters. */
#include <string.h>

#include "generator.h"

/* An option such as grp:win_space_toggle sets its key in a second group, even if there is no second
 * layout. That is not a group that the user has asked for. */
static xkb_layout_index_t count_groups(struct xkb_context *context, const struct source *source,
                                       struct xkb_keymap *xkb)
{
    if (xkb_keymap_num_layouts(xkb) <= source->list.count || *source->options == '\0')
        return xkb_keymap_num_layouts(xkb);
    struct source without_options = *source;
    without_options.options[0] = '\0';
    struct xkb_keymap *layouts_alone = open_keymap(context, &without_options);
    xkb_layout_index_t count = xkb_keymap_num_layouts(layouts_alone);
    xkb_keymap_unref(layouts_alone);
    return count;
}

/* Adds each group of the source's keymap to the model. */
static void add_groups(struct model *model, struct keymap *keymap, const struct source *source,
                       struct xkb_context *context, struct xkb_keymap *plain)
{
    describe_keymap(keymap, open_keymap(context, source), plain);
    const struct name_list *list = &source->list;
    xkb_layout_index_t count = count_groups(context, source, keymap->xkb);
    if (count == 0)
        fail("%s has no characters on any key of a PC keyboard", spelling_of(list->names));
    if (count < list->count)
        fail("%zu layouts are named, but the keymap has %u", list->count, count);
    if (model->group_count + count > CLACK_GROUPS_MAX)
        fail("%s has %u groups, and a layout can have %d", spelling_of(list->names), count,
             CLACK_GROUPS_MAX);
    for (xkb_layout_index_t index = 0; index < count; index++) {
        struct group *group = &model->groups[model->group_count++];
        memset(group, 0, sizeof *group);
        /* A file can have more groups than names. */
        if (index < list->count)
            append(group->name, sizeof group->name, "%s", spelling_of(&list->names[index]));
        else
            append(group->name, sizeof group->name, "%s:%u", spelling_of(list->names), index + 1);
        group->keymap = keymap;
        group->index = index;
        probe_keys(group, &model->typeable);
        note_unreached(group, plain);
        encode_keys(group);
    }
}

static bool has_letter(const struct group *group, uint32_t letter)
{
    for (size_t row = 0; row < ROW_COUNT; row++) {
        const uint32_t *meanings = group->meanings[known_keys[row].key];
        if (meanings[0] == letter || meanings[CLACK_LEVEL_ALTGR] == letter)
            return true;
    }
    return false;
}

/* Some Latin layouts, such as hr(unicode), lack a few letters that commands need. */
static bool has_latin_group(const struct model *model)
{
    for (const struct group *group = model->groups; group < model->groups + model->group_count;
         group++) {
        uint32_t letter = 'a';
        while (letter <= 'z' && has_letter(group, letter))
            letter++;
        if (letter > 'z' && !(group->flags & CLACK_LAYOUT_NON_LATIN))
            return true;
    }
    return false;
}

void probe_groups(struct xkb_context *context, struct source *source, bool add_latin,
                  struct model *model)
{
    static struct keymap keymap;
    static struct keymap us_keymap;
    const struct layout_name us = {.layout = "us"};
    struct xkb_keymap *plain = plain_keymap(context);
    add_groups(model, &keymap, source, context, plain);
    bool needs_us = add_latin && !has_latin_group(model);
    if (needs_us && model->group_count == CLACK_GROUPS_MAX)
        fail("none of these %d layouts has Latin letters; put us in the place of one",
             CLACK_GROUPS_MAX);
    if (needs_us && goes_through_rules(source) && model->group_count == source->list.count) {
        /* XKB can add it, and then the options hold for it too. */
        source->list.names[source->list.count++] = us;
        model->group_count = 0;
        forget_notes();
        xkb_keymap_unref(keymap.xkb);
        add_groups(model, &keymap, source, context, plain);
    } else if (needs_us) {
        add_groups(model, &us_keymap, &(struct source){.list = {{us}, 1}}, context, plain);
    }
    if (needs_us && !has_latin_group(model))
        fail("us has no Latin letters either; is there a file of that name beside yours?");
    xkb_keymap_unref(plain);
    if (model->group_count > 1) {
        probe_switches(model);
        make_groups_reachable(model, describe_switch_option(context, source->options));
    }
    if (needs_us) {
        append(model->name, sizeof model->name, ",us");
        remark("us is added, for its Latin letters. To switch: %s", model->switch_name);
    }
}
